// Finds where a program uses a name that the library marks `@internal`, and so leaves out of its published types.
import { join } from "node:path";
import ts from "typescript";

const OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
  allowImportingTsExtensions: true,
};

function* nodesIn(node) {
  yield node;
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* nodesIn(child);
}

/** On the declaration itself, or on the statement that exports or declares it. */
function isInternal(declaration) {
  const owner = ts.isExportSpecifier(declaration) ? declaration.parent.parent : declaration;
  return ts.getJSDocTags(owner).some(({ tagName }) => tagName.text === "internal");
}

function internalNames(sources) {
  const marked = sources.filter(({ text }) => text.includes("@internal"));
  const nodes = marked.flatMap((source) => [...nodesIn(source)]);
  return new Set(nodes.filter((node) => node.name?.text && isInternal(node)).map(({ name }) => name.text));
}

/** What an identifier stands for: a key's property in the type that is asked of its object, and an import at each step of its way. */
function symbolsAt(checker, node) {
  const { parent } = node;
  const propertyOf = (type) => (type && checker.getNonNullableType(type).getProperty(node.text)) ?? [];
  if (ts.isObjectLiteralExpression(parent.parent) && parent.name === node)
    return [propertyOf(checker.getContextualType(parent.parent))].flat();
  if (ts.isObjectBindingPattern(parent.parent)) return [propertyOf(checker.getTypeAtLocation(parent.parent))].flat();
  const symbols = [];
  for (let symbol = checker.getSymbolAtLocation(node); symbol; ) {
    symbols.push(symbol);
    symbol = symbol.flags & ts.SymbolFlags.Alias ? checker.getImmediateAliasedSymbol(symbol) : undefined;
  }
  return symbols;
}

/** A fault for each such name in each of `users`, which are among `paths`. Only names that could be one cost a type check. */
export function internalUses(folder, paths, users) {
  const program = ts.createProgram(
    paths.map((path) => join(folder, path)),
    OPTIONS,
  );
  const checker = program.getTypeChecker();
  const sourceAt = (path) => program.getSourceFile(join(folder, path));
  const names = internalNames(paths.map(sourceAt));
  const isUse = (node) =>
    ts.isIdentifier(node) &&
    names.has(node.text) &&
    symbolsAt(checker, node).some(({ declarations }) => declarations?.some(isInternal));
  const faultsIn = (path) =>
    [...nodesIn(sourceAt(path))].filter(isUse).map(({ text }) => `${path}: ${text} is internal to the library`);
  return new Set(users.flatMap(faultsIn));
}

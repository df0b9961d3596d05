// A POSIX pattern as a tree, and as the source of a RegExp with the flags `s` and `u`.

export type Tree =
  /** `source` matches one character. */
  | { kind: "character"; source: string }
  /** `source` takes no text, as an anchor. */
  | { kind: "condition"; source: string }
  | { kind: "sequence"; parts: Tree[] }
  | { kind: "either"; options: Tree[] }
  | { kind: "repeat"; body: Tree; min: number; max: number }
  | Group
  | { kind: "reference"; group: Group };

export interface Group {
  kind: "group";
  body: Tree;
  /** Only a group that is referred to has one. A name, unlike a number, holds when patterns are joined. */
  name?: string;
}

function childrenOf(tree: Tree): Tree[] {
  if (tree.kind === "sequence") return tree.parts;
  if (tree.kind === "either") return tree.options;
  return "body" in tree ? [tree.body] : [];
}

/** Whether `test` holds for the tree or for any part of it. */
export function hasPart(tree: Tree, test: (part: Tree) => boolean): boolean {
  return test(tree) || childrenOf(tree).some((child) => hasPart(child, test));
}

export function hasReference(tree: Tree): boolean {
  return hasPart(tree, ({ kind }) => kind === "reference");
}

/**
 * A tree that matches the same lines, without the optional parts at its ends. JavaScript would run the `.*` of `.*a` from
 * every place in a line, which takes quadratic time.
 */
export function trimmed(tree: Tree): Tree {
  if (tree.kind === "either") return { kind: "either", options: tree.options.map(trimmed) };
  if (tree.kind !== "sequence") return tree;
  const isNeeded = (part: Tree): boolean => part.kind !== "repeat" || part.min > 0;
  const { parts } = tree;
  return { kind: "sequence", parts: parts.slice(parts.findIndex(isNeeded), parts.findLastIndex(isNeeded) + 1) };
}

function canBeEmpty(tree: Tree): boolean {
  if (tree.kind === "character") return false;
  if (tree.kind === "either") return tree.options.some(canBeEmpty);
  return (tree.kind === "repeat" && tree.min === 0) || childrenOf(tree).every(canBeEmpty);
}

/** To POSIX a group that took no part matches nothing, and to JavaScript the empty text, which alone fits at the end. */
function referenceSource({ name, body }: Group): string {
  const reference = `\\k<${name}>`;
  return canBeEmpty(body) ? reference : `${reference}(?!.*$${reference})`;
}

function repeatSource(body: Tree, min: number, max: number): string {
  const once = body.kind === "character" || body.kind === "group" ? sourceOf(body) : `(?:${sourceOf(body)})`;
  if (max === Infinity) return once + (["*", "+"][min] ?? `{${min},}`);
  return once + (min === 0 && max === 1 ? "?" : `{${min},${max}}`);
}

export function sourceOf(tree: Tree): string {
  switch (tree.kind) {
    case "sequence":
      return tree.parts.map(sourceOf).join("");
    case "either":
      return `(?:${tree.options.map(sourceOf).join("|")})`;
    case "repeat":
      return repeatSource(tree.body, tree.min, tree.max);
    case "group":
      return `(?${tree.name ? `<${tree.name}>` : ":"}${sourceOf(tree.body)})`;
    case "reference":
      return referenceSource(tree.group);
    default:
      return tree.source;
  }
}

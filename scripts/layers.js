// Holds the shape of the imports: none points up the layers, and none makes a cycle. Imports of types count too.
// And it holds the programs in this repository to the public API: its entry points, and no name marked `@internal`.
// `node scripts/layers.js [FOLDER]` prints each fault, and fails if there is one.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { internalUses } from "./internal-uses.js";
import { root } from "./tools.js";

/** From the bottom up. A file may import from its own entry here, and from those before it. */
const CORE = [
  "arguments.ts",
  "line-slice-error.ts",
  "byte-source.ts",
  "bytes/",
  "flow/",
  "encoding/",
  "codec.ts",
  "options.ts",
  "format/",
  "blocks/",
  "locate/",
  "sequence/",
  "views/",
];
const FEATURES = [
  "ansi.ts",
  "loadable.ts",
  "late-sequence.ts",
  "per-read.ts",
  "formats/",
  "archive/",
  "forward-only/",
  "remote/",
  "range-bytes/",
  "saved-index/",
  "append/",
  "select/",
  "search/",
  "threads/",
  "layouts/",
  "time/",
  "fields/",
  "follow/",
  "sets/",
  "methods.ts",
  "on-demand.ts",
  "at-hand.ts",
];
const ENTRIES = [
  "open.ts",
  "open-sync.ts",
  "open-all.ts",
  "key-index.ts",
  "streams/",
  "lite/",
  "mod.ts",
  "adapter-api.ts",
  "thread-api.ts",
];
const LAYERS = [
  ...CORE.map((name) => `src/core/${name}`),
  ...FEATURES.map((name) => `src/features/${name}`),
  ...ENTRIES.map((name) => `src/${name}`),
  "adapters/",
  "viewer/",
  "cli/",
  "examples/",
];

/** The one place where the core names its features. It holds types alone, so no code goes through it. */
const SEAM = "src/core/features.ts";

const ADAPTER_DOORS = ["src/adapter-api.ts", "src/thread-api.ts"];

const { exports: published } = JSON.parse(readFileSync(join(root, "jsr.json"), "utf8"));
const ENTRY_POINTS = Object.values(published).map(posix.normalize);

const LIBRARY = ["src", "adapters"];

/** The public types name each other: a `View`'s `map` gives a `Lines`, which is a `View`. No code goes this way. */
const RECURSIVE_TYPES = {
  "src/core/views/base-view.ts": ["lines", "lite-lines", "sync-lines"].map((name) => `src/core/views/${name}.ts`),
};

const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));
const topFolder = (path) => path.split("/")[0];

/** By path, each file's imports of the project's own TypeScript. */
function importsIn(folder) {
  const tops = [...new Set(LAYERS.map(topFolder))].filter((top) => existsSync(join(folder, top)));
  const paths = tops
    .flatMap((top) => readdirSync(join(folder, top), { recursive: true }).map((name) => `${top}/${name}`))
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts"));
  return new Map(paths.map((path) => [path, importsOf(path, readFileSync(join(folder, path), "utf8"))]));
}

function importsOf(path, text) {
  const { statements } = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith(".") && fileName.endsWith(".ts"))
    .map(({ fileName, pos }) => {
      const statement = statements.find(({ end }) => pos < end);
      return {
        target: posix.join(posix.dirname(path), fileName),
        isReexport: ts.isExportDeclaration(statement),
        isTypeOnly: !!(statement.importClause ?? statement).isTypeOnly,
      };
    });
}

function faultOf(path, { target, isReexport }) {
  if (target === SEAM && topFolder(path) === "src") return undefined;
  if (path.startsWith("src/core/") && target.startsWith("src/features/"))
    return "is a feature, which the core may not import";
  if (layerOf(target) > layerOf(path)) return "points up the layers";
  if (topFolder(path) === topFolder(target)) return undefined;
  if (topFolder(path) === "adapters") {
    const isAllowed = ADAPTER_DOORS.includes(target) || (target === "src/mod.ts" && isReexport);
    return isAllowed ? undefined : "should come through src/adapter-api.ts";
  }
  const isInsideLibrary = LIBRARY.includes(topFolder(target)) && !ENTRY_POINTS.includes(target);
  return isInsideLibrary ? "is not an entry point" : undefined;
}

function* cyclesIn(imports) {
  const finished = new Set();
  function* visit(path, trail) {
    if (trail.includes(path)) return yield [...trail.slice(trail.indexOf(path)), path];
    if (finished.has(path)) return;
    for (const { target, isTypeOnly } of imports.get(path) ?? []) {
      if (!(isTypeOnly && RECURSIVE_TYPES[path]?.includes(target))) yield* visit(target, [...trail, path]);
    }
    finished.add(path);
  }
  for (const path of imports.keys()) yield* visit(path, []);
}

function* faultsIn(imports) {
  for (const { target, isTypeOnly } of imports.get(SEAM) ?? [])
    if (!isTypeOnly) yield `${SEAM}: ${target} is imported for more than its types`;
  imports.delete(SEAM);
  for (const [path, list] of imports) {
    if (layerOf(path) < 0) {
      yield `${path}: is in no layer; give it one in scripts/layers.js`;
      continue;
    }
    for (const one of list) {
      const fault = faultOf(path, one);
      if (fault) yield `${path}: ${one.target} ${fault}`;
    }
  }
  for (const cycle of cyclesIn(imports)) yield `a cycle: ${cycle.join(" -> ")}`;
}

const folder = process.argv[2] ?? root;
const imports = importsIn(folder);
const paths = [...imports.keys()];
const users = paths.filter((path) => !LIBRARY.includes(topFolder(path)));
for (const fault of [...faultsIn(imports), ...internalUses(folder, paths, users)]) {
  console.error(fault);
  process.exitCode = 1;
}

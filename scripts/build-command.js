// Builds the command. Starting is most of a short command's time, and the library's chunks take long to load one by one,
// so it has a minified bundle of its own: one chunk that every run loads, and others that come on demand.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { builtins } from "./builtins.js";
import { bundleInto, minified } from "./bundling.js";
import { commandWasm } from "./command-wasm.js";
import { root } from "./tools.js";

/** These are entries of the library's build, and imported from there. */
export const ON_DEMAND = { view: "cli/view.ts", parse: "src/features/search/parse.ts" };

const fromLibrary = {
  name: "from-library",
  async resolveDynamicImport(specifier, importer) {
    const path = join(importer, "..", String(specifier));
    const name = Object.keys(ON_DEMAND).find((name) => path === join(root, ON_DEMAND[name]));
    return name ? { id: `./${name}.js`, external: true } : null;
  },
};

/** Most runs use one of these features. Each is small, and an `import()` costs more than compiling it. */
const IN_FIRST_CHUNK = ["src/features/range-bytes/mod.ts", "src/features/search/mod.ts"].map((path) =>
  join(root, path),
);

const inFirstChunk = {
  name: "in-first-chunk",
  transform(code, path) {
    if (IN_FIRST_CHUNK.includes(path)) return { code, moduleSideEffects: "no-treeshake" };
    const imports = IN_FIRST_CHUNK.map((feature) => `import ${JSON.stringify(feature)};`).join("");
    return path === join(root, "cli/bin.ts") ? code + imports : null;
  },
};

/** A helper thread's script runs as a module on Deno and Bun, and as text on Node, where `import()` is slow to start. */
const withoutImport = {
  name: "without-import",
  renderDynamicImport: () => ({ left: "Promise.resolve((process.getBuiltinModule ?? require)(", right: "))" }),
};

export async function buildCommand() {
  const inModule = builtins('(await import("node:module")).createRequire(import.meta.url)');
  const commandPlugins = [fromLibrary, inFirstChunk, inModule, commandWasm, minified];
  const threadPlugins = [builtins("require"), commandWasm, withoutImport, minified];
  await Promise.all([
    bundleInto({ bin: "cli/bin.ts" }, { chunkFileNames: "command-[hash].js" }, commandPlugins),
    bundleInto({ "lineslice-thread": "adapters/local/lineslice-thread.ts" }, { format: "iife" }, threadPlugins),
  ]);
  chmodSync(join(root, "dist/bin.js"), 0o755);
}

// What the builds of the library and of the command share: Rollup, which sees through `adapter-api.ts`, and puts what an
// entry always loads into one chunk. esbuild puts all that a module re-exports within the reach of each of its importers.
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { rollup } from "rollup";

/** It is bundled, so that dist/ runs in a page as it is and the package installs nothing else. */
const PARSER = "@eslint-community/regexpp";

const parser = {
  name: "parser",
  resolveId: (id) => (id === PARSER ? fileURLToPath(import.meta.resolve(PARSER)) : null),
};

const typescript = {
  name: "typescript",
  async transform(source, path) {
    const loader = path.endsWith(".json") ? "json" : "ts";
    const { code } = await transform(source, { loader, format: "esm", target: "es2022", sourcefile: path });
    return code;
  },
};

export const minified = {
  name: "minified",
  renderChunk: async (source) => (await transform(source, { minify: true, target: "es2022" })).code,
};

/** Bundles `input` into dist/. `plugins` come before the usual ones. */
export async function bundleInto(input, output, plugins = []) {
  const builtin = { name: "builtin", resolveId: (id) => (id.startsWith("node:") ? false : null) };
  const bundle = await rollup({
    input,
    plugins: [...plugins, builtin, parser, typescript],
    treeshake: { moduleSideEffects: false },
    preserveEntrySignatures: output.format === "iife" ? false : "exports-only",
  });
  // A hoisted import is a bare one, of which users' bundlers warn.
  await bundle.write({ dir: "dist", hoistTransitiveImports: false, ...output });
  await bundle.close();
}

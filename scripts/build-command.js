// Builds the command. Starting is most of a short command's time, and the library's chunks take long to load one by one,
// so it has minified bundles of its own. dist/bin.js runs one of two: command-script.js, where V8's bytecode for it is
// at hand, and otherwise command.js, which leaves what is seldom needed to a chunk.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { builtins } from "./builtins.js";
import { nativeHex, zstdFromFile, zstdInline } from "./command-wasm.js";
import { deferred } from "./deferred.js";
import { root } from "./tools.js";

/** These are entries of the library's build, and imported from there. A third chunk here would slow every start. */
export const ON_DEMAND = { view: "cli/view.ts", parse: "src/search/parse.ts" };

const fromLibrary = {
  name: "from-library",
  setup({ onResolve }) {
    onResolve({ filter: /\.ts$/ }, ({ path, resolveDir, kind }) => {
      const name = Object.keys(ON_DEMAND).find((name) => join(resolveDir, path) === join(root, ON_DEMAND[name]));
      return name && kind === "dynamic-import" ? { path: `./${name}.js`, external: true } : undefined;
    });
  },
};

const REQUIRE = '(await import("node:module")).createRequire(import.meta.url)';

const AS_MODULE = {
  format: "esm",
  banner: { js: `const loadBuiltin=globalThis.process?.getBuiltinModule??${REQUIRE};` },
};

/** Node 20 can cache only a script. This one is a function that is given what a module has, and gives its exports. */
const AS_SCRIPT = {
  format: "iife",
  globalName: "command",
  banner: { js: '(function(loadBuiltin,moduleUrl){"use strict";const require=loadBuiltin;' },
  footer: { js: "return command})" },
  define: { "import.meta.url": "moduleUrl" },
  // A script has no `import()`. All that it loads on demand is built in, which `require` gives.
  supported: { "dynamic-import": false },
};

/** A helper thread's script runs as a module on Deno and Bun, and as text on Node. */
const AS_THREAD = {
  format: "iife",
  banner: { js: '"use strict";const loadBuiltin=globalThis.process?.getBuiltinModule??require;' },
  supported: { "dynamic-import": false },
};

function bundle(entry, name, options) {
  return build({
    absWorkingDir: root,
    entryPoints: { [name]: entry },
    outdir: "dist",
    plugins: [builtins, nativeHex],
    bundle: true,
    minify: true,
    platform: "node",
    target: "es2022",
    logLevel: "warning",
    ...options,
  });
}

export async function buildCommand() {
  const inChunks = {
    plugins: [builtins, nativeHex, fromLibrary, deferred, zstdInline()],
    splitting: true,
    chunkNames: "command-[hash]",
  };
  await Promise.all([
    bundle("cli/bin.ts", "command", { ...AS_MODULE, ...inChunks }),
    bundle("cli/main.ts", "command-script", { ...AS_SCRIPT, plugins: [builtins, nativeHex, zstdFromFile()] }),
    bundle("adapters/local/lineslice-thread.ts", "lineslice-thread", AS_THREAD),
  ]);
  copyFileSync(join(root, "scripts/launcher.js"), join(root, "dist/bin.js"));
  chmodSync(join(root, "dist/bin.js"), 0o755);
  // In a process of its own, as V8 refuses bytecode that was made under other flags.
  execFileSync(process.execPath, [join(root, "scripts/code-cache.js")], { stdio: ["ignore", "pipe", "inherit"] });
}

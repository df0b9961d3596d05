// Builds the library's entries into dist/, with the chunks that they share, and their types.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { bundleInto } from "./bundling.js";

/** Entries that nobody imports by name. They only say where chunks end. */
const SEPARABLE = {
  // A user's bundler leaves out a chunk that is not used, but not an unused class with a computed key.
  open: "src/open.ts",
  "line-split-stream": "src/streams/line-split-stream.ts",
  // So that `import.meta.main` stays in dist/cli.js.
  "cli-main": "cli/main.ts",
};

/** Chunks for what would otherwise lie in dist/index.js, and so be carried by every user of that. */
const OWN_CHUNKS = {
  extras: /[\\/](line-(join|page|select)-stream|key-index)\.ts$/,
  "lite-streams": /[\\/]lite[\\/]streams\.ts$/,
  sets: /[\\/]src[\\/](features[\\/]sets[\\/][\w-]+|open-all)\.ts$/,
};

const PASSED_ON = /^export \{.*\} from '.*';$/gm;

/**
 * When esbuild splits a program, it loads at once every chunk whose names a used file passes on, if a feature needs that
 * chunk too. A file of nothing but `export *` does not count as used. So each entry becomes one, and its own code and each
 * chunk's names go into files of their own.
 */
const starExportsOnly = {
  name: "star-exports-only",
  generateBundle(_, files) {
    const parts = new Map();
    const starFrom = (source) => {
      if (!parts.has(source)) parts.set(source, `names-${parts.size}.js`);
      return `export * from './${parts.get(source)}';\n`;
    };
    for (const entry of Object.values(files).filter(
      ({ exports }) => exports?.includes("LineSplitStream") && exports.length > 1,
    )) {
      const own = entry.code.replace(PASSED_ON, "").trim();
      entry.code = [...entry.code.match(PASSED_ON), ...(own ? [own] : [])].map(starFrom).join("");
    }
    for (const [source, fileName] of parts) this.emitFile({ type: "asset", fileName, source });
  },
};

/** Rollup imports a chunk for no name, to keep an order of loading. No module has effects, and users' bundlers warn of it. */
const withoutBareImports = {
  name: "without-bare-imports",
  renderChunk: (code) => code.replace(/^import '\.[^']+';\n/gm, ""),
};

export function buildLibrary(entries) {
  return bundleInto(
    { ...entries, ...SEPARABLE },
    {
      chunkFileNames: "chunk-[hash].js",
      manualChunks: (path) => Object.keys(OWN_CHUNKS).find((name) => OWN_CHUNKS[name].test(path)),
      onlyExplicitManualChunks: true,
    },
    [withoutBareImports, starExportsOnly],
  );
}

/** Given sources, tsup checks all of them once for each folder of entries. Given declarations, it only joins them. */
export async function buildTypes(entries) {
  const { build } = await import("tsup");
  const folder = mkdtempSync(join(tmpdir(), "lineslice-types-"));
  try {
    // `npm run lint` is what checks the types.
    const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--stripInternal", "--noCheck"];
    const tsc = "node_modules/typescript/bin/tsc";
    await promisify(execFile)(process.execPath, [tsc, ...flags, "--rootDir", ".", "--outDir", folder]);
    const declared = Object.entries(entries).map(([name, path]) => [name, join(folder, path.replace(/ts$/, "d.ts"))]);
    await build({
      config: false,
      entry: Object.fromEntries(declared),
      format: "esm",
      silent: true,
      // `Symbol.dispose` is in no `lib` up to es2024. The source cannot say so, as JSR refuses such directives.
      dts: { only: true, banner: '/// <reference lib="esnext.disposable" />' },
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

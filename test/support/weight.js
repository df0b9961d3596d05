import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/tools.js";
import { bundle, esbuild } from "./bundle.js";

const takingName = (name, entry) => ({ contents: `export { ${name} } from "${entry}";`, resolveDir: root });

/** A program that takes one name from the built package, as one file. */
export function programWith(name, entry, options) {
  return bundle(undefined, { entryPoints: undefined, stdin: takingName(name, entry), ...options });
}

/** The same, split as bundlers do: by file name each chunk's code, and the names of those that load before it runs. */
export async function chunksWith(name, entry, options) {
  const splitting = { bundle: true, splitting: true, format: "esm", outdir: "out", write: false, metafile: true };
  const { outputFiles, metafile } = await esbuild.build({ stdin: takingName(name, entry), ...splitting, ...options });
  const outputs = new Map(Object.entries(metafile.outputs).map(([path, output]) => [basename(path), output]));
  const first = new Set(["stdin.js"]);
  for (const chunk of first)
    for (const { path, kind, external } of outputs.get(chunk).imports)
      if (kind === "import-statement" && !external) first.add(basename(path));
  return { code: new Map(outputFiles.map(({ path, text }) => [basename(path), text])), first: [...first] };
}

export const kilobytes = (texts) => texts.reduce((sum, text) => sum + gzipSync(text, { level: 9 }).length, 0) / 1000;

/** The kilobytes that it first loads, minified and gzipped. */
export async function weightOf(name, entry) {
  const { code, first } = await chunksWith(name, entry, { minify: true });
  return kilobytes(first.map((chunk) => code.get(chunk)));
}

/** The most that each may first load. None is raised to fit a feature, which may add a few hundred bytes at most. */
export const WEIGHTS = [
  ["LineSplitStream", "lineslice", 10],
  ["open", "lineslice/browser", 40],
  ["zstd", "lineslice/zstd", 30],
];

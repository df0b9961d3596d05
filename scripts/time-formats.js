// Writes the table of stamp formats in docs/time.md from src/features/time. A test fails while the two differ.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { root } from "./tools.js";

export const TIME_PAGE = join(root, "docs/time.md");

const HEAD = "| format | example | written by |\n| --- | --- | --- |\n";

/** The oldest Node that is supported cannot import TypeScript. */
async function loadFormats() {
  const contents = 'export * from "./formats.ts"; export * from "./samples.ts";';
  const stdin = { contents, resolveDir: join(root, "src/features/time") };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}

export async function formatTable() {
  const { knownFormats, SAMPLES } = await loadFormats();
  const rows = knownFormats().map(({ name, pattern }) => {
    const line = SAMPLES[name][0][1].split("\n").at(-1);
    const { start, end } = pattern.next(line, 0);
    const writers = new Set(SAMPLES[name].map(([writer]) => writer));
    return `| ${name} | \`${line.slice(start, end).replaceAll("|", "\\|")}\` | ${[...writers].join(", ")} |\n`;
  });
  return `${HEAD}${rows.join("")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const table = await formatTable();
  const page = readFileSync(TIME_PAGE, "utf8");
  writeFileSync(
    TIME_PAGE,
    page.replace(/^\| format +\| example .*\n(\|.*\n)*\n/m, () => table),
  );
}

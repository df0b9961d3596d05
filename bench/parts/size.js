// What an import adds to a page, minified by esbuild and gzipped: what it first loads when split, and all of it as one file.
import { kilobytes, programWith, WEIGHTS, weightOf } from "../../test/support/weight.js";
import { figure, printTable } from "../report.js";

const rows = [];
for (const [name, entry, atMost] of WEIGHTS) {
  const firstLoad = figure(await weightOf(name, entry), "KB", { atMost });
  const oneFile = figure(kilobytes([await programWith(name, entry, { minify: true })]), "KB");
  rows.push([`\`${name}\` from \`${entry}\``, `${atMost} KB`, firstLoad, oneFile]);
}
printTable("Bundle size", ["import", "target", "first load", "as one file"], rows);

// `node bench/chart.js`: draws docs/performance.svg from the tables in docs/performance.md.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/tools.js";

const ROWS = [
  "`count()` against `wc -l`",
  "`pages()` against readline's `line` events",
  "`pages()` against split2",
  "`for await` against readline's",
];
const COLOURS = ["#9ecae1", "#2171b5", "#31a354", "#e6893c"];
const [LEFT, TOP, UNIT, BAR, GROUP] = [330, 64, 52, 11, 58];

const table = readFileSync(join(root, "docs/performance.md"), "utf8")
  .split("## Figures")[1]
  .split("##")[0]
  .split("\n")
  .filter((line) => line.startsWith("|"))
  .map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
const text = (x, y, content, more = "") => `<text x="${x}" y="${y}" ${more}>${content}</text>`;
const bar = (x, y, width, i) => `<rect x="${x}" y="${y}" width="${width}" height="${BAR - 1}" fill="${COLOURS[i]}"/>`;
const height = TOP + ROWS.length * GROUP + 16;

const shapes = [
  text(16, 24, "Times as fast as the peer, on 37-byte lines", 'font-size="15" font-weight="bold"'),
  `<path d="M${LEFT + UNIT} ${TOP - 6}V${height - 24}" stroke="#888" stroke-dasharray="3"/>`,
  text(LEFT + UNIT, height - 10, "the peer", 'text-anchor="middle"'),
  ...table[0].slice(1).flatMap((name, i) => [bar(16 + i * 110, 36, BAR, i), text(32 + i * 110, 45, name)]),
  ...ROWS.flatMap((work, row) => {
    const y = TOP + row * GROUP;
    const cells = table.find(([name]) => name === work).slice(1);
    return [
      text(LEFT - 10, y + 2.4 * BAR, work.replaceAll("`", ""), 'text-anchor="end"'),
      ...cells.flatMap((cell, i) => {
        const ratio = Number(/[\d.]+/.exec(cell)[0]);
        const width = Math.round(ratio * UNIT);
        return [
          bar(LEFT, y + i * BAR, width, i),
          text(LEFT + Math.max(width, UNIT) + 4, y + i * BAR + 9, `${ratio}×`, 'font-size="10"'),
        ];
      }),
    ];
  }),
];
writeFileSync(
  join(root, "docs/performance.svg"),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 ${height}" font-family="sans-serif" font-size="12" fill="#222">
<title>Speed beside peers</title>
<rect width="100%" height="100%" fill="#fff"/>
${shapes.join("\n")}
</svg>
`,
);

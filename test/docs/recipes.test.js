// Runs each recipe as it is printed, on files made for it, and checks what it has done.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { numbered, shellIn } from "../cli/shell.js";
import { fencesIn, markdownOf } from "./pages.js";
import { FILES, install } from "./run-block.js";

const NODE = `"${process.execPath}"`;
const sections = markdownOf("docs/recipes.md").split(/^## /m).slice(1);
const recipes = new Map(sections.map((text) => [text.split("\n")[0], fencesIn(text)]));
const untested = new Set(recipes.keys());

/** Checks each block of a recipe in a folder of its own. `check` gets the shell command that runs the block. */
function recipe(heading, files, check) {
  untested.delete(heading);
  for (const { language, code } of recipes.get(heading)) {
    const shell = shellIn({ ...files, "recipe.mjs": code });
    const read = (name) => readFileSync(join(shell.folder, name), "utf8");
    test(`${heading} (${language})`, async () => {
      install(shell.folder);
      await check({ js: `${NODE} recipe.mjs`, sh: code }[language], { ...shell, read, language });
    });
  }
}

const failure = (n) =>
  `2026-01-01T10:0${n}:00Z ERROR failed ${n}\n    at write (disk.js:${n})\n    at main (app.js:1)\n`;
const TRACES = [1, 2, 3, 4].map((n) => `${failure(n)}2026-01-01T10:0${n}:30Z INFO retrying\n  in a while\n`).join("");

recipe("Show the last errors with their stack traces", { "app.log": TRACES }, (command, { out }) => {
  expect(out(command)).toBe([2, 3, 4].map(failure).join(""));
});

/** A line a minute from midnight on, so the hour is lines 1410 up to 1470, and lies in all three files. */
const MINUTES = FILES["app.log"].split(/^/m);
const ROTATED = {
  "app.log.2.gz": gzipSync(MINUTES.slice(0, 1420).join("")),
  "app.log.1": MINUTES.slice(1420, 1460).join(""),
  "app.log": MINUTES.slice(1460).join(""),
};

recipe("Read an hour across rotated archives", ROTATED, (command, { out }) => {
  expect(out(command)).toBe(MINUTES.slice(1410, 1470).join(""));
});

const SERVICES = {
  "api.log": '{"time":"2026-01-01T10:00:00Z","path":"/pay","status":502}\n',
  "jobs.log": "time=2026-01-01T10:00:01Z path=/mail status=500\ntime=2026-01-01T10:00:02Z path=/pay status=200\n",
  "web.log": '10.0.0.9 - - [01/Jan/2026:10:00:03 +0000] "POST /pay HTTP/1.1" 503 12\n',
};

recipe("Count failures by path, across formats", SERVICES, (command, { out }) => {
  expect(out(command)).toBe("2\t/pay\n1\t/mail\n");
});

const PRICES = { "prices.csv": 'id;name;price\r\n1;nail;2\r\n2;"saw; large";30\r\n' };

recipe("Turn rows of CSV into JSON Lines", PRICES, (command, { out }) => {
  expect(out(command)).toBe('{"name":"saw; large","price":"30"}\n');
});

const TABLE = Array.from({ length: 2500 }, (_, i) => (i % 7 ? `${i},plain\r\n` : `${i},"two ""quoted""\nlines"\r\n`));
const withHeader = (rows) => `id,note\r\n${rows.join("")}`;

recipe("Split a CSV and keep its header", { "table.csv": withHeader(TABLE) }, (command, { out, read }) => {
  expect(out(`${command}; echo part-*`)).toBe("part-1.csv part-2.csv part-3.csv\n");
  for (const i of [0, 1, 2]) expect(read(`part-${i + 1}.csv`)).toBe(withHeader(TABLE.slice(i * 1000, i * 1000 + 1000)));
});

const ROWS = FILES["rows.jsonl"].trimEnd().split("\n").map(JSON.parse);

recipe("Page a table in a web app", FILES, async (command, { start, out }) => {
  const server = start(`PORT=0 ${command}`);
  await server.prints(expect.stringMatching(/^http:.*\n/));
  const get = (page) => fetch(`${server.out.trim()}/?page=${page}`);
  expect(await (await get(3)).json()).toEqual({ total: 3000, rows: ROWS.slice(150, 200) });
  out(`echo '{"id":"new"}' >> rows.jsonl`);
  expect(await (await get(-1)).json()).toEqual({ total: 3001, rows: [...ROWS.slice(-49), { id: "new" }] });
  expect((await get("x")).status).toBe(400);
});

const CRON_FILES = {
  "app.log": "ERROR 1\nfine\n",
  "send.mjs": "if (process.env.IS_DOWN) process.exit(1); process.stdin.pipe(process.stdout);",
};

recipe("Read only what is new, from cron", CRON_FILES, (command, { out, run, language }) => {
  if (language === "sh") expect(run(`IS_DOWN=1 ${command}`).code).toBe(1);
  expect(out(command)).toBe("ERROR 1\n");
  expect(out(command)).toBe("");
  out("printf 'ERROR 2\\nERR' >> app.log");
  expect(out(command)).toBe("ERROR 2\n");
  out("echo 'OR 3' >> app.log; mv app.log app.log.1; echo 'ERROR 4' > app.log");
  expect(out(command)).toBe("ERROR 3\nERROR 4\n");
  out("echo 'ERROR 5' >> app.log; mv app.log.1 app.log.2; mv app.log app.log.1");
  expect(out(command)).toBe("ERROR 5\n");
});

const DATABASE = `import { appendFileSync } from "node:fs";
  export async function insert(rows) {
    if (rows.some(({ id }) => String(id) === process.env.CRASH_AT)) process.exit(9);
    appendFileSync("inserted", rows.map(({ id }) => id + "\\n").join(""));
  }`;

recipe("Resume an import", { ...FILES, "database.mjs": DATABASE }, (command, { out, read, run }) => {
  const ids = (count) => numbered(count, (n) => n - 1);
  expect(run(`CRASH_AT=2500 ${command}`).code).toBe(9);
  expect(read("inserted")).toBe(ids(2000));
  out(`${command}; ${command}`);
  expect(read("inserted")).toBe(ids(3000));
});

const BUILD = String.raw`console.log("compiling\nwarning: one\nno warning\n\x1b[33mWarning\x1b[0m: two"); process.exitCode = 3;`;

recipe("Read a child process's output", { "build.mjs": BUILD }, (command, { run }) => {
  const { code, out } = run(`set -o pipefail; ${command}`);
  expect([code, stripVTControlCharacters(out)]).toEqual([3, "warning: one\nWarning: two\n"]);
});

test("no recipe goes unrun", () => expect([...untested]).toEqual([]));

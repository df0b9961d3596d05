// Every ```ts and ```js block of the manual and the JSDoc runs, unless it is marked ```ts ignore. run-block.js says
// what a block can count on, and how `console.log(x); // expected` is checked.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../../scripts/tools.js";
import { scratchFolder } from "../support/scratch.js";
import { blocksIn, filesIn, markdownOf } from "./pages.js";
import { install, runBlock, runtimeFor } from "./run-block.js";

const folder = scratchFolder();
install(folder);

const pages = ["README.md", ...filesIn(["docs"], ".md"), ...filesIn(["src", "adapters", "cli"], ".ts")];
// The recipes need files and partners of their own, which recipes.test.js gives them.
const blocks = pages
  .filter((page) => page !== "docs/recipes.md")
  .flatMap((page) => blocksIn(markdownOf(page)).map((block) => ({ ...block, place: `${page}:${block.line}` })));

test.concurrent.for(blocks.map((block) => [block.place, block]))("%s", async ([, block], { expect }) => {
  expect(await runBlock(folder, block)).toEqual([]);
});

test("the TypeScript blocks pass a strict type check", () => {
  const typed = join(folder, "typed");
  mkdirSync(typed);
  for (const { language, code, place } of blocks) {
    if (language !== "ts") continue;
    // The types of Deno's and Bun's own globals are not installed.
    const globals = runtimeFor(code) === "node-24" ? "" : "declare const Deno: any, Bun: any;";
    writeFileSync(join(typed, `${place.replace(/\W/g, "-")}.ts`), `${code}\nexport {};${globals}`);
  }
  const { exports } = JSON.parse(readFileSync(join(root, "jsr.json"), "utf8"));
  const paths = Object.entries(exports).map(([entry, path]) => [`lineslice${entry.slice(1)}`, [join(root, path)]]);
  const compilerOptions = {
    paths: Object.fromEntries(paths),
    typeRoots: [join(root, "node_modules/@types")],
    noUnusedLocals: false,
  };
  const config = { extends: join(root, "tsconfig.json"), compilerOptions, include: ["*.ts"] };
  writeFileSync(join(typed, "tsconfig.json"), JSON.stringify(config));
  const { stdout, status } = spawnSync(join(root, "node_modules/.bin/tsc"), { cwd: typed, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

describe("the check itself", () => {
  test("finds blocks in pages and in JSDoc, and passes over those marked ignore", () => {
    expect(blocks.map(({ place }) => place.split(":")[0])).toEqual(
      expect.arrayContaining(["docs/api.md", "src/core/views/line-file.ts"]),
    );
    expect(blocksIn("```sh\na\n```\n\n```ts ignore\nb\n```\n\n```js\nc\n```\n")).toEqual([
      { language: "js", code: "c\n", line: 9 },
    ]);
  });

  test("reports a wrong comment, and a checked line that never runs", async () => {
    const lines = [
      'console.log(["a"], 1); // ["a"] 1',
      "for (const n of [1, 2]) console.log(n); // 1, 2",
      "console.log(1 + 1); // 3",
      "if (false) console.log(1); // 1",
    ];
    expect(await runBlock(folder, { language: "js", code: lines.join("\n") })).toEqual([
      { code: lines[2], printed: "2" },
      { code: lines[3], printed: "(it never ran)" },
    ]);
  });

  test("serves a block's URLs from its folder", async () => {
    const code = `import { open } from "lineslice/http";
      console.log(await (await open("https://logs.invalid/any/app.log")).count()); // 3000`;
    expect(await runBlock(folder, { language: "js", code })).toEqual([]);
  });

  test("rejects a block that throws", async () => {
    await expect(runBlock(folder, { language: "ts", code: 'throw new Error("on purpose");' })).rejects.toThrow(
      "on purpose",
    );
  });
});

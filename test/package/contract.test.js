import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, toolPath } from "../../scripts/tools.js";
import { publicApi } from "./api.js";

const read = (name) => JSON.parse(readFileSync(join(root, name), "utf8"));
const [npm, jsr, deno] = ["package.json", "jsr.json", "deno.json"].map(read);

function passes(command, ...args) {
  const { status, stdout, stderr } = spawnSync(toolPath(command), args, { cwd: root, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
}

// A program written against a release keeps working. To add to the API, run `npm test -- contract -u`, and
// check that the snapshot's diff only adds.
test("the public API is as its snapshot has it", async () => {
  await expect(publicApi()).toMatchFileSnapshot("api.snapshot.txt");
});

test("package.json, jsr.json and deno.json agree", () => {
  expect([jsr.name, jsr.version, jsr.license]).toEqual([`@${npm.name}/${npm.name}`, npm.version, npm.license]);
  expect(
    Object.fromEntries(Object.keys(jsr.exports).map((name) => [name, `./dist/${name.slice(2) || "index"}.js`])),
  ).toEqual({ ...npm.exports, "./package.json": undefined });
  expect(Object.values(jsr.exports).filter((path) => !existsSync(join(root, path)))).toEqual([]);
  const parser = "@eslint-community/regexpp";
  expect(deno.imports[parser]).toBe(`npm:${parser}@${npm.devDependencies[parser]}`);
  expect(npm.dependencies).toBeUndefined();
});

test("deno.json says nothing of what is published", () => {
  expect(["name", "version", "exports", "publish"].filter((key) => key in deno)).toEqual([]);
});

/** The source files of a folder whose code, less its comments, matches. */
const offenders = (folder, pattern) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .filter((name) => pattern.test(readFileSync(join(root, folder, name), "utf8").replace(/^\s*(\/?\*|\/\/).*/gm, "")));

test("the core knows no runtime", () => {
  expect(offenders("src", /"node:|\b(Deno|Bun|process|Buffer)\.[a-z]/)).toEqual([]);
});

// Rollup (4.71) does not see the calls of a function taken that way, and drops the code for arguments that only they pass.
test("no module of ours is destructured as it is imported on demand", () => {
  const destructured = /\} = await import\("\.|import\("\.[^"]*"\)\.then\(\(\{/;
  expect(["src", "adapters", "cli", "viewer"].flatMap((folder) => offenders(folder, destructured))).toEqual([]);
});

test("every public symbol is documented", () => passes("deno", "doc", "--lint", ...Object.values(jsr.exports)));

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/tools.js";
import { scratchFolder } from "../support/scratch.js";

const scratch = scratchFolder();

function check(files) {
  const folder = mkdtempSync(join(scratch, "tree-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const { status, stderr } = spawnSync(process.execPath, [join(root, "scripts/layers.js"), folder]);
  return { status, faults: String(stderr).split("\n").filter(Boolean).sort() };
}

test("imports that point down pass", () => {
  const tree = {
    "src/core/views/a.ts": 'import { b } from "../bytes/b.ts";',
    "src/core/features.ts": 'import type { Search } from "../features/search/mod.ts";',
    "src/features/search/mod.ts": 'import { a } from "../../core/views/a.ts";',
    "adapters/node.ts": 'import { c } from "../src/adapter-api.ts"; export * from "../src/mod.ts";',
    "cli/main.ts": 'import { open } from "../adapters/node.ts";',
  };
  expect(check(tree)).toEqual({ status: 0, faults: [] });
});

test("each kind of wrong import fails the check", () => {
  const tree = {
    "src/core/bytes/up.ts": 'import type { Lines } from "../views/lines.ts";',
    "src/core/flow/later.ts": 'const later = () => import("../../features/time/during.ts");',
    "src/core/features.ts": 'import { search } from "../features/search/mod.ts";',
    "src/features/time/a.ts": 'import { b } from "./b.ts";',
    "src/features/time/b.ts": 'import type { A } from "./a.ts";',
    "src/core/views/view.ts": 'import { Lines } from "./lines.ts";',
    "src/core/views/lines.ts": 'import { View } from "./view.ts";',
    "src/new/thing.ts": "",
    "adapters/deep.ts": 'import { hash } from "../src/core/bytes/bytes.ts";',
    "viewer/peek.ts": 'import { x } from "../adapters/local/open.ts";',
  };
  expect(check(tree)).toEqual({
    status: 1,
    faults: [
      "a cycle: src/features/time/a.ts -> src/features/time/b.ts -> src/features/time/a.ts",
      "a cycle: src/core/views/lines.ts -> src/core/views/view.ts -> src/core/views/lines.ts",
      "adapters/deep.ts: src/core/bytes/bytes.ts should come through src/adapter-api.ts",
      "src/core/flow/later.ts: src/features/time/during.ts is a feature, which the core may not import",
      "src/core/features.ts: src/features/search/mod.ts is imported for more than its types",
      "src/new/thing.ts: is in no layer; give it one in scripts/layers.js",
      "src/core/bytes/up.ts: src/core/views/lines.ts points up the layers",
      "viewer/peek.ts: adapters/local/open.ts is not an entry point",
    ].sort(),
  });
});

test("the command may use no private door, and no name that is marked internal", () => {
  const tree = {
    "src/mod.ts": `/** @internal */
      export { door } from "./open.ts";
      export { Lines, open } from "./open.ts";`,
    "src/open.ts": `export const door = 1;
      export class Lines {
        /** @internal */
        state = 1;
      }
      export function open(options?: {
        /** @internal */
        hint?: number;
      }): Lines {}`,
    "adapters/command.ts": "",
    "cli/door.ts": 'import "../adapters/command.ts"; import { door } from "../src/mod.ts";',
    "cli/member.ts": 'import { open } from "../src/mod.ts"; open({ hint: 1 }).state;',
    "cli/own.ts": "const own = { state: 1, hint: 2 }; export const door = own.state;",
  };
  expect(check(tree).faults).toEqual([
    "cli/door.ts: adapters/command.ts is not an entry point",
    "cli/door.ts: door is internal to the library",
    "cli/member.ts: hint is internal to the library",
    "cli/member.ts: state is internal to the library",
  ]);
});

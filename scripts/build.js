// Builds dist/. With --quick it skips the declarations, and does nothing if dist/ is newer than the source.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { installPackages, root } from "./tools.js";

const quick = process.argv.includes("--quick");
const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

function isFresh() {
  const built = statSync(join(root, "dist/index.js"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ["src", "adapters", "cli", "viewer", "examples/viewer"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  return [...sources, "package.json", "jsr.json"].every((path) => statSync(join(root, path)).mtimeMs < built);
}

if (!quick || !isFresh()) {
  if (!existsSync(join(root, "node_modules/tsup"))) installPackages(root);
  // Before esbuild loads, as it remembers the folder.
  process.chdir(root);
  const { buildLibrary, buildTypes } = await import("./build-library.js");
  const { buildCommand, ON_DEMAND } = await import("./build-command.js");
  // jsr.json says where each entry's source is.
  const entries = Object.entries(read("jsr.json").exports).map(([name, path]) => [name.slice(2) || "index", path]);
  rmSync("dist", { recursive: true, force: true });
  await buildLibrary({ ...Object.fromEntries(entries.filter(([name]) => name !== "viewer")), ...ON_DEMAND });
  if (!quick) await buildTypes(Object.fromEntries(entries));
  await buildCommand();
  await (await import("./build-viewer.js")).buildViewer();
}

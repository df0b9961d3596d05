// Builds dist/. With --if-stale it does nothing if dist/ is newer than the source; --quick also skips the declarations.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { installPackages, root } from "./tools.js";

const quick = process.argv.includes("--quick");
const onlyIfStale = quick || process.argv.includes("--if-stale");
const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

function isFresh() {
  // The viewer is built last, so a build that failed has none.
  const needed = ["index.js", "viewer.js", ...(quick ? [] : ["index.d.ts"])];
  if (!needed.every((name) => existsSync(join(root, "dist", name)))) return false;
  const built = statSync(join(root, "dist/index.js")).mtimeMs;
  const sources = ["src", "adapters", "cli", "viewer", "examples/viewer", "scripts"].flatMap((folder) =>
    [".", ...readdirSync(join(root, folder), { recursive: true })].map((name) => join(folder, name)),
  );
  const settings = ["package.json", "package-lock.json", "jsr.json", "tsconfig.json"];
  return [...sources, ...settings].every((path) => statSync(join(root, path)).mtimeMs < built);
}

if (!onlyIfStale || !isFresh()) {
  if (!existsSync(join(root, "node_modules/tsup"))) installPackages(root);
  // Before esbuild loads, as it remembers the folder.
  process.chdir(root);
  const { buildLibrary, buildTypes } = await import("./build-library.js");
  const { buildCommand, ON_DEMAND } = await import("./build-command.js");
  // jsr.json says where each entry's source is.
  const entries = Object.entries(read("jsr.json").exports).map(([name, path]) => [name.slice(2) || "index", path]);
  rmSync("dist", { recursive: true, force: true });
  const library = { ...Object.fromEntries(entries.filter(([name]) => name !== "viewer")), ...ON_DEMAND };
  await Promise.all([quick || buildTypes(Object.fromEntries(entries)), buildLibrary(library).then(buildCommand)]);
  await (await import("./build-viewer.js")).buildViewer();
}

// `npm test [-- FILTER]`: installs what is missing, builds what is stale, and runs the tests.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { installCondaTools, installPackages, installSystemTools, root, toolPath, toolsFolder } from "./tools.js";

installPackages(toolsFolder);
installSystemTools();
installCondaTools();
for (const args of [
  [join(root, "scripts/build.js"), "--if-stale"],
  [toolPath("vitest"), "run", ...process.argv.slice(2)],
]) {
  const { status } = spawnSync(process.execPath, args, { cwd: toolsFolder, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// The heavy development tools (runtimes, browsers, linters, peers) are dependencies of test/package.json, outside the
// root package, so that installing lineslice from git stays light.
import { execFileSync, spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const toolsFolder = join(root, "test");

function npm(cwd, ...args) {
  // Its output goes to stderr, so that `npm start` prints only lines on stdout. On Windows it is a batch file.
  const options = { cwd, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  execFileSync("npm", [...args, "--include=dev", "--no-audit", "--no-fund"], options);
}

const packagesIn = (lockFile) => JSON.parse(readFileSync(lockFile, "utf8")).packages;

/** Whether npm's record of what it has installed in `folder` has each locked package, at its version. */
function hasLockedPackages(folder) {
  const record = join(folder, "node_modules/.package-lock.json");
  if (!existsSync(record)) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn(join(folder, "package-lock.json"))).every(
    // The optional ones are for other systems.
    ([path, { version, optional }]) =>
      path === "" || (path in installed ? installed[path].version === version : optional),
  );
}

/** Runs `npm ci` in `folder`, unless it has what its lock file names. */
export function installPackages(folder) {
  if (hasLockedPackages(folder)) return;
  const modules = join(folder, "node_modules");
  // `npm ci` would first empty it.
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink())
    throw new Error(
      `${modules} lacks locked packages, and is a link. Install them in the checkout that it belongs to.`,
    );
  npm(folder, "ci", ...(folder === root ? ["--ignore-scripts"] : []));
}

/** Lets the tests import one of their tools, at its locked version, without installing all of them. */
export function installOneTool(name) {
  const path = `node_modules/${name}`;
  if ([toolsFolder, root].some((folder) => existsSync(join(folder, path)))) return;
  const { version } = packagesIn(join(toolsFolder, "package-lock.json"))[path];
  npm(root, "install", "--no-save", "--ignore-scripts", `${name}@${version}`);
}

/** Loads one of those packages. */
export function requireTool(name) {
  installPackages(toolsFolder);
  return createRequire(join(toolsFolder, "package.json"))(name);
}

/** The path of a command that one of them provides. */
export function toolPath(name) {
  return join(toolsFolder, "node_modules/.bin", name);
}

/** The first of `names` on PATH or in an sbin folder. */
export function findCommand(...names) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin", "/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const file = (path) => () => (existsSync(path) ? path : undefined);

/** WebKitGTK's browser, which Debian keeps in a folder named after the architecture and the API version. */
function findMiniBrowser() {
  const places = readdirSync("/usr/lib").flatMap((architecture) =>
    ["webkit2gtk-4.1", "webkit2gtk-4.0", "webkitgtk-6.0"].map((api) => `/usr/lib/${architecture}/${api}/MiniBrowser`),
  );
  return places.find(isExecutable);
}

/** By Debian package: how to find what it provides. */
const SYSTEM_TOOLS = {
  chromium: () => process.env.CHROMIUM_PATH ?? findCommand("chromium", "chromium-browser", "google-chrome"),
  "chromium-headless-shell": () => process.env.CHROMIUM_PATH ?? findCommand("chromium-headless-shell"),
  "firefox-esr": () => process.env.FIREFOX_PATH ?? findCommand("firefox-esr", "firefox"),
  "webkit2gtk-driver": findMiniBrowser,
  xvfb: () => findCommand("xvfb-run"),
  xauth: () => findCommand("xauth"),
  "nginx-light": () => findCommand("nginx"),
  time: file("/usr/bin/time"),
  logrotate: () => findCommand("logrotate"),
  ripgrep: () => findCommand("rg"),
  bat: () => findCommand("bat", "batcat"),
  pigz: () => findCommand("pigz"),
  isal: () => findCommand("igzip"),
  zstd: () => findCommand("zstd"),
  gztool: () => findCommand("gztool"),
  tabix: () => findCommand("bgzip"),
  "xz-utils": () => findCommand("xz"),
  bzip2: () => findCommand("bzip2"),
  jq: () => findCommand("jq"),
  miller: () => findCommand("mlr"),
  zsh: () => findCommand("zsh"),
  fish: () => findCommand("fish"),
  wamerican: file("/usr/share/dict/american-english"),
};

/** What only the benchmark needs. */
const PEERS = { lnav: () => findCommand("lnav") };

/** The path of what a Debian package provides. It is installed if missing, or else the error says how. */
export function systemTool(name) {
  return installSystemTools([name])[0];
}

export function installSystemTools(names = Object.keys(SYSTEM_TOOLS)) {
  const find = (name) => (SYSTEM_TOOLS[name] ?? PEERS[name])();
  const missing = () => names.filter((name) => !find(name));
  if (missing().length > 0 && process.getuid?.() === 0 && findCommand("apt-get")) {
    const options = { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
    spawnSync("apt-get", ["update", "-qq"], options);
    spawnSync("apt-get", ["install", "-y", "-qq", ...missing()], options);
  }
  if (missing().length > 0) {
    throw new Error(
      `Missing: ${missing().join(", ")}. On Debian, run \`sudo apt-get install ${missing().join(" ")}\`. ` +
        "CHROMIUM_PATH and FIREFOX_PATH name browsers that are not on PATH.",
    );
  }
  return names.map(find);
}

/** By command: its package in conda-forge, for what Debian lacks, and the variable that may name a copy instead. */
const CONDA_TOOLS = {
  node: { spec: "nodejs=24", variable: "NODE_24_PATH" },
  duckdb: { spec: "duckdb-cli", variable: "DUCKDB_PATH", isPeer: true },
  actionlint: { spec: "actionlint", variable: "ACTIONLINT_PATH" },
};

/** The path of such a command. micromamba installs it if it is missing, or else the error says how. */
export function condaTool(name) {
  const { spec, variable } = CONDA_TOOLS[name];
  const prefix = join(toolsFolder, "node_modules/.conda", name);
  const path = process.env[variable] ?? join(prefix, "bin", name);
  if (!isExecutable(path) && !process.env[variable]) {
    const channel = ["--override-channels", "--channel", "conda-forge"];
    spawnSync("micromamba", ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, spec], {
      stdio: ["ignore", 2, 2],
    });
  }
  if (isExecutable(path)) return path;
  throw new Error(`Missing: ${spec}. Put micromamba on PATH to have it installed, or give its path in ${variable}.`);
}

export function installCondaTools() {
  for (const [name, { isPeer }] of Object.entries(CONDA_TOOLS)) if (!isPeer) condaTool(name);
}

/** The real runtimes, each as the command and arguments that run a script. */
export function runtimes() {
  return {
    node: [process.execPath],
    "node-24": [condaTool("node")],
    deno: [toolPath("deno"), "run", "--allow-all", "--node-modules-dir=manual", "--no-lock", "--quiet"],
    bun: [toolPath("bun"), "run"],
  };
}

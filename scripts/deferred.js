// An esbuild plugin that moves large parts of the library out of the command's start, into the chunk of cli/seldom.ts.
// The library imports them statically, as its methods are synchronous. Here those imports become variables, which are
// set as that chunk loads.
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { root } from "./tools.js";

const SELDOM = join(root, "cli/seldom.ts");

/** By module, the names that are moved. The command loads cli/seldom.ts before it uses any. */
const SET_ON_LOAD = {
  "src/time/during.ts": ["during"],
  "src/time/records.ts": ["records"],
  "src/time/times.ts": ["timesOf"],
  "src/time/spans.ts": ["timeSpansOf"],
  "src/time/options.ts": ["timeSettings"],
  "src/views/follower.ts": ["Follower", "followBatches", "planFor"],
  "src/sets/line-set.ts": ["LineSet", "memberOptions", "openListing"],
  "src/sets/names.ts": ["windowOf"],
  "src/sets/time-range.ts": ["isNamedOutside", "rangeOfNames"],
  "src/sets/set-chunks.ts": ["chunksOfSet"],
  "src/sets/open-all.ts": ["arrayListing", "memberOf", "openAll"],
};

/** Asynchronous functions, which load it themselves. */
const LOADING = {
  "adapters/http.ts": ["open", "openAll"],
  "adapters/local/sets/open-all.ts": ["openAllLocal"],
  "adapters/http/open.ts": ["openUrl"],
};

/** The folders that are moved. Among themselves they import as usual. */
const MOVED = /^(src\/(time\/|follow\/|sets\/|views\/follower)|adapters\/(http|local\/sets|command-sets))/;

const MODULES = { ...SET_ON_LOAD, ...LOADING };
const quoted = JSON.stringify;
const nameOf = (path) => relative(root, path).replaceAll("\\", "/");

/** What is imported in place of a module. */
function standIn(module) {
  const names = MODULES[module];
  if (module in SET_ON_LOAD) return `export let ${names}; export function set(real) { ({ ${names} } = real); }`;
  const loaders = names.map(
    (name) => `export const ${name} = (...args) => import(${quoted(SELDOM)}).then(() => real.${name}(...args));`,
  );
  return `let real; export function set(loaded) { real = loaded; } ${loaders.join("\n")}`;
}

/** What cli/seldom.ts gains, to hand a module's names to its stand-in. */
function handOver([module, names], i) {
  const aliases = (between) => names.map((name) => `${name}${between}${name}${i}`);
  return `import { ${aliases(" as ")} } from ${quoted(join(root, module))};
    import { set as set${i} } from "stand-in:${module}";
    set${i}({ ${aliases(": ")} });`;
}

export const deferred = {
  name: "deferred",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^stand-in:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "stand-in" }));
    onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir, importer }) => {
      const module = nameOf(join(resolveDir, path));
      return module in MODULES && !MOVED.test(nameOf(importer)) ? { path: module, namespace: "stand-in" } : undefined;
    });
    onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({ contents: standIn(path), resolveDir: root }));
    onLoad({ filter: /cli[\\/]seldom\.ts$/ }, () => ({
      contents: [readFileSync(SELDOM, "utf8"), ...Object.entries(MODULES).map(handOver)].join("\n"),
      loader: "ts",
      resolveDir: dirname(SELDOM),
    }));
  },
};

// A Rollup plugin for the command. To import a built-in module, Node evaluates all its lazy exports, such as
// `fs.promises` and `process.stdin`, which takes longer than a short command does. Here each stands for a module that
// reads only the names that are used.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const [STAND_IN, LOADER] = ["\0stand-in:", "\0load-builtin"];

/** A plain function loads its module when it is first called. Bun and Deno take a millisecond or more over each. */
function exportOf(id, name) {
  const isFunction = typeof Object.getOwnPropertyDescriptor(require(id), name).value === "function";
  const isPlainFunction = isFunction && /^[a-z]/.test(name);
  return isPlainFunction ? `(...args) => builtin().${name}(...args)` : `/* @__PURE__ */ (() => builtin().${name})()`;
}

function standIn(id) {
  const names = Object.keys(require(id)).filter((name) => name !== "default");
  const exports = names.map((name, i) => `const name${i} = ${exportOf(id, name)}; export { name${i} as ${name} };`);
  return `import { loadBuiltin } from ${JSON.stringify(LOADER)};
    let loaded; const builtin = () => (loaded ??= loadBuiltin("${id}"));
    export default /* @__PURE__ */ builtin(); ${exports.join("\n")}`;
}

/** `fallback` is an expression for a `require`, where there is no `process.getBuiltinModule`. */
export function builtins(fallback) {
  return {
    name: "builtins",
    resolveId(id, importer) {
      if (id === LOADER) return id;
      return id.startsWith("node:") && importer !== LOADER ? STAND_IN + id : null;
    },
    resolveDynamicImport: (id) => (String(id).startsWith("node:") ? false : null),
    load(id) {
      if (id === LOADER) return `export const loadBuiltin = globalThis.process?.getBuiltinModule ?? FALLBACK_REQUIRE;`;
      return id.startsWith(STAND_IN) ? standIn(id.slice(STAND_IN.length)) : null;
    },
    // It goes in last, as Rollup cuts a program that has a top-level `await` into many more chunks.
    renderChunk: (code) => code.replace("FALLBACK_REQUIRE", fallback),
  };
}

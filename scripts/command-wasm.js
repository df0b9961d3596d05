// A Rollup plugin that gives the command its WebAssembly sooner than the portable code can.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./tools.js";

const [, zstdHex] = readFileSync(join(root, "src/features/archive/zstd/zstd-wasm.ts"), "utf8").split('"');

const moduleFrom = (text, encoding) => `
  try {
    return new WebAssembly.Module(Buffer.from(${text}, "${encoding}"));
  } catch {
    return undefined;
  }`;

/** By the path of a module, what stands in its place. */
const STAND_INS = {
  // Its loop is long enough to start the optimising compiler.
  [join(root, "src/core/bytes/wasm.ts")]: `export function compiled(hex) { ${moduleFrom("hex", "hex")} }`,
  // Base64 is a third shorter than hex, and is decoded natively.
  [join(root, "src/features/archive/zstd/module.ts")]: `let compiled;
    function compile() { ${moduleFrom(`"${Buffer.from(zstdHex, "hex").toString("base64")}"`, "base64")} }
    export const compileZstd = () => (compiled ??= compile());`,
};

export const commandWasm = {
  name: "command-wasm",
  load: (path) => (path in STAND_INS ? `import { Buffer } from "node:buffer"; ${STAND_INS[path]}` : null),
};

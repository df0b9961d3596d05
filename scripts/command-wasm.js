// A Rollup plugin that gives the command its WebAssembly sooner than the portable code can. That decodes hex in a loop
// long enough to start the optimising compiler, while every runtime of the command decodes base64 natively.
import { join } from "node:path";
import { root } from "./tools.js";

const FROM_BASE64 = `import { Buffer } from "node:buffer";
  export function compiled(base64) {
    try {
      return new WebAssembly.Module(Buffer.from(base64, "base64"));
    } catch {
      return undefined;
    }
  }`;

const asBase64 = (_, hex) => `"${Buffer.from(hex, "hex").toString("base64")}"`;

export const commandWasm = {
  name: "command-wasm",
  load: (path) => (path === join(root, "src/core/bytes/wasm.ts") ? FROM_BASE64 : null),
  transform: (code, path) => (/-wasm\.ts$/.test(path) ? code.replace(/"(0061736d[\da-f]+)"/, asBase64) : null),
};

// The built command has another of these: see `scripts/command-wasm.js`.

import { compiled } from "../../../core/bytes/wasm.ts";
import { ZSTD_WASM } from "./zstd-wasm.ts";

let compiledZstd: WebAssembly.Module | undefined;

export function compileZstd(): WebAssembly.Module | undefined {
  compiledZstd ??= compiled(ZSTD_WASM);
  return compiledZstd;
}

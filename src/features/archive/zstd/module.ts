import { compiled } from "../../../core/bytes/wasm.ts";
import { ZSTD_WASM } from "./zstd-wasm.ts";

let compiledZstd: WebAssembly.Module | undefined;

export function compileZstd(): WebAssembly.Module | undefined {
  compiledZstd ??= compiled(ZSTD_WASM);
  return compiledZstd;
}

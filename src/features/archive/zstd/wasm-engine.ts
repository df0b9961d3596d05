// Facebook's decoder, as the zstddec package compiles it to WebAssembly. That package's own wrapper can only start
// asynchronously, by fetching a data URL, and does not look at the decoder's error codes.

import { NO_BYTES } from "../../../core/bytes/bytes.ts";
import type { Reporter } from "../../../core/line-slice-error.ts";
import type { Engine } from "./decoder.ts";
import { compileZstd } from "./module.ts";

interface Exports {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BUFFER_SIZE = 2 ** 18;

/** Memory never shrinks, so only an instance that has stayed small is kept for the next archive. */
const KEPT_MEMORY = 2 ** 25;

/** The C structs for input and output: an address, a size and a position. */
const [ADDRESS, SIZE, POSITION] = [0, 4, 8];

interface Instance {
  wasm: Exports;
  input: number;
  output: number;
}

let spare: Instance | undefined;

function instantiate(from: WebAssembly.Module): Instance {
  const wasm = new WebAssembly.Instance(from, { env: { emscripten_notify_memory_growth() {} } })
    .exports as unknown as Exports;
  const [input, output] = [0, 1].map(() => {
    const struct = wasm.malloc(12);
    const buffer = wasm.malloc(BUFFER_SIZE);
    new DataView(wasm.memory.buffer).setUint32(struct + ADDRESS, buffer, true);
    return struct;
  });
  return { wasm, input, output };
}

export function wasmEngine(reporter: Reporter): Engine {
  const code = compileZstd();
  if (!code)
    throw reporter.error("UNSUPPORTED", "is zstd data, whose decoder needs WebAssembly; allow 'wasm-unsafe-eval'");
  const instance = spare ?? instantiate(code);
  const { wasm, input, output } = instance;
  spare = undefined;
  let context = wasm.ZSTD_createDCtx();
  let pending = NO_BYTES;
  let mayHaveMore = false;
  const get = (at: number): number => new DataView(wasm.memory.buffer).getUint32(at, true);
  const set = (at: number, value: number): void => new DataView(wasm.memory.buffer).setUint32(at, value, true);
  return {
    feed(bytes) {
      pending = bytes;
    },
    take() {
      while (pending.length > 0 || mayHaveMore) {
        const part = pending.subarray(0, BUFFER_SIZE);
        new Uint8Array(wasm.memory.buffer).set(part, get(input + ADDRESS));
        set(input + SIZE, part.length);
        set(input + POSITION, 0);
        set(output + SIZE, BUFFER_SIZE);
        set(output + POSITION, 0);
        const hint = wasm.ZSTD_decompressStream(context, output, input);
        if (hint < 0) throw new Error(`error ${-hint}`);
        pending = pending.subarray(get(input + POSITION));
        const length = get(output + POSITION);
        mayHaveMore = hint > 0 && length === BUFFER_SIZE;
        if (length > 0) return new Uint8Array(wasm.memory.buffer, get(output + ADDRESS), length);
      }
      return NO_BYTES;
    },
    close() {
      if (context === 0) return;
      wasm.ZSTD_freeDCtx(context);
      context = 0;
      if (wasm.memory.buffer.byteLength <= KEPT_MEMORY) spare = instance;
    },
  };
}

import { compiled } from "../../core/bytes/wasm.ts";
import * as source from "./deflate/exports.ts";
import { MEMORY_SIZE } from "./deflate/layout.ts";
import { useMemory } from "./deflate/memory.ts";
import { INFLATE_WASM } from "./inflate-wasm.ts";

/** The functions of `deflate/`, and a memory of their own. */
export interface Inflater {
  bytes: Uint8Array;
  view: DataView;
  /** Gives the functions, ready to work on this memory. */
  calls(): typeof source;
}

// Compiled as the module loads, the only time workerd allows it.
const compiledInflater = /* @__PURE__ */ compiled(INFLATE_WASM);

/** Making one costs more than a small archive's whole text, so a few are kept. */
const MOST_SPARE = 2;
const spare: Inflater[] = [];

function ready(bytes: Uint8Array, calls: Inflater["calls"]): Inflater {
  calls().buildCrcTables();
  return { bytes, view: new DataView(bytes.buffer), calls };
}

export function plainInflater(): Inflater {
  const bytes = new Uint8Array(MEMORY_SIZE);
  return ready(bytes, () => {
    useMemory(bytes);
    return source;
  });
}

export function wasmInflater(): Inflater | undefined {
  if (!compiledInflater) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: MEMORY_SIZE / 2 ** 16 });
    const exports = new WebAssembly.Instance(compiledInflater, { env: { memory } }).exports as unknown as typeof source;
    return ready(new Uint8Array(memory.buffer), () => exports);
  } catch {
    // Each memory reserves gigabytes of addresses, of which there may be no more.
    return undefined;
  }
}

export function borrowInflater(): Inflater {
  return spare.pop() ?? wasmInflater() ?? plainInflater();
}

export function giveBackInflater(inflater: Inflater): void {
  if (spare.length < MOST_SPARE) spare.push(inflater);
}

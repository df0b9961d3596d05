// Most lines of a log agree in the fields that a job is about. So a kernel cuts each line down to those, without decoding
// it, and gives equal projections one number. Only a projection that is new is read, by the layout's own reader.

import { compiled } from "../../core/bytes/wasm.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import type { Layout } from "./layouts.ts";
import { PROJECT_WASM } from "./project-wasm.ts";
import { isAllFields, keysFor, LEVEL, LEVEL_NAMES } from "./values.ts";

// Compiled as the module loads, the only time workerd allows it.
const MODULE = /* @__PURE__ */ compiled(PROJECT_WASM);

/** The number of a line that has to be read whole. */
export const IRREGULAR = -1;

/** A run of a stream is a block and the line carried into it. */
export const LONGEST_RUN: number = 2 * BLOCK_SIZE;

// As `assembly/exports.as` has them. Behind the arena is room for one more projection, and then the input and the output.
const WANTED = 0x400;
const MOST_WANTED = 0x8000;
const STARTS = 0x30000;
const ARENA_END = 0x140000;
const INPUT = ARENA_END + 2 * LONGEST_RUN;
const OUTPUT = INPUT + LONGEST_RUN + 64;
const PAGES = Math.ceil((OUTPUT + 8 * LONGEST_RUN) / 2 ** 16);

/** The numbers start afresh before a run once there are so many, or their projections take so many bytes. */
const MOST_KNOWN = { entries: 12_000, end: ARENA_END - LONGEST_RUN };

interface Exports {
  reset(): void;
  entryCount(): number;
  project(from: number, end: number, to: number, separator: number, columns: number, isLog: number): number;
}

/** What the kernel is told to keep, or `undefined` if it cannot serve this layout or these names. */
function wantedBytes(layout: Layout, names: readonly string[]): number[] | undefined {
  const keys = [...new Set(names.flatMap((name) => (name === LEVEL ? LEVEL_NAMES : name)).flatMap(keysFor))];
  const { columns } = layout;
  if (!isAllFields(layout)) return undefined;
  if (!columns) {
    const fits = keys.every((key) => /^[ -~]{1,255}$/.test(key));
    return fits ? [...keys.flatMap((key) => [key.length, ...new TextEncoder().encode(key)]), 0] : undefined;
  }
  const { separator, quote, escape: escaper, hasBrackets, isPadded } = columns.dialect;
  const isUsual = /^[\t !$-/:-@|]$/.test(separator) && !isPadded && (hasBrackets || escaper === '"') && quote === '"';
  const wanted = new Set(keys.map(columns.indexOf));
  const flags = Array.from({ length: columns.count }, (_, column) => Number(wanted.has(column)));
  const needed = Math.max(columns.leastCells ?? columns.count, flags.lastIndexOf(1) + 1);
  return isUsual ? flags.slice(0, needed) : undefined;
}

export class Projector {
  readonly #kernel: Exports;
  readonly #bytes: Uint8Array;
  readonly #words: Int32Array;
  #settings: [separator: number, columns: number, isLog: number] = [0, 0, 0];

  private constructor(module: WebAssembly.Module) {
    const memory = new WebAssembly.Memory({ initial: PAGES });
    this.#kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports;
    this.#bytes = new Uint8Array(memory.buffer);
    this.#words = new Int32Array(memory.buffer);
  }

  /** Gives `undefined` where WebAssembly is refused. */
  static create(): Projector | undefined {
    try {
      return MODULE && new Projector(MODULE);
    } catch {
      return undefined;
    }
  }

  /** Makes it ready for a file, and says whether it can serve that. */
  prepare(layout: Layout, names: readonly string[]): boolean {
    const wanted = wantedBytes(layout, names);
    if (!wanted || wanted.length > MOST_WANTED) return false;
    const dialect = layout.columns?.dialect;
    this.#bytes.set(wanted, WANTED);
    this.#settings = [dialect?.separator.charCodeAt(0) ?? 0, wanted.length, Number(!!dialect?.hasBrackets)];
    this.#kernel.reset();
    return true;
  }

  /** How many numbers have been given out. */
  get known(): number {
    return this.#kernel.entryCount();
  }

  /**
   * For each line of `bytes`, which end with an LF: its number, and where it ends. That is valid until the next call.
   * With `isAfresh`, the numbers from before no longer hold.
   */
  project(bytes: Uint8Array): { lines: Int32Array; isAfresh: boolean } {
    const { known } = this;
    const isAfresh = known > MOST_KNOWN.entries || this.#words[STARTS / 4 + known] > MOST_KNOWN.end;
    if (isAfresh) this.#kernel.reset();
    this.#bytes.set(bytes, INPUT);
    const count = this.#kernel.project(INPUT, INPUT + bytes.length, OUTPUT, ...this.#settings);
    return { lines: this.#words.subarray(OUTPUT / 4, OUTPUT / 4 + 2 * count), isAfresh };
  }

  /** The projection that has this number. */
  bytesOf(number: number): Uint8Array {
    return this.#bytes.subarray(this.#words[STARTS / 4 + number], this.#words[STARTS / 4 + number + 1]);
  }
}

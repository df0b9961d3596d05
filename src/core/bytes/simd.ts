import { BUFFER_SIZE, type Kernel } from "./operations.ts";
import { LARGEST_TABLE, type Prefilter } from "./prefilter.ts";
import { SIMD_WASM } from "./simd-wasm.ts";
import { swarKernel } from "./swar.ts";
import { compiled } from "./wasm.ts";

type Blocks = [
  at: number,
  end: number,
  blockEnd: number,
  blockSize: number,
  pattern: number,
  width: number,
  counts: number,
];

interface FinderExports {
  scan(...request: [...Blocks, table: number, to: number, most: number]): number;
}

interface Exports {
  count(at: number, end: number, pattern: number, width: number): number;
  nth(at: number, end: number, pattern: number, width: number, n: number): number;
  unitPositions(at: number, end: number, pattern: number, width: number, to: number): number;
  textPositions(at: number, end: number, pattern: number, utf8: number, to: number): number;
  likeness(at: number, ends: number, count: number, to: number): void;
  toUtf16(at: number, end: number, to: number): number;
  countBlocks(...blocks: Blocks): void;
  reverseLines(at: number, end: number, pattern: number, to: number): void;
}

// The memory never grows, since growing would detach buffers that reads in flight are filling.
// Pages cost nothing until touched. The counts, table, scratch and output areas are used only within one
// synchronous call, and a slot belongs to one reader, so concurrent reads cannot disturb each other.
const PAGE = 2 ** 16;
const SLOT_SIZE = BUFFER_SIZE;
const SLOT_COUNT = 12;
const COUNTS = 2048;
const SCRATCH = PAGE;
const OUTPUT = SCRATCH + SLOT_SIZE;
const SLOTS = OUTPUT + SLOT_SIZE + PAGE;
const TABLE = SLOTS + SLOT_COUNT * SLOT_SIZE + PAGE;
const PAGES = (TABLE + LARGEST_TABLE) / PAGE;

const MOST_FOUND = Math.floor(SLOT_SIZE / 12);

function patternOf(unit: Uint8Array): number {
  const mask = unit.length - 1;
  return unit[0] | (unit[1 & mask] << 8) | (unit[2 & mask] << 16) | (unit[3 & mask] << 24);
}

/** A bit for each slot that so many bytes take. */
function slotBits(length: number): number {
  return 2 ** Math.ceil((length || 1) / SLOT_SIZE) - 1;
}

/** The SIMD kernel, or `undefined` where WebAssembly or its SIMD is refused. */
export function createSimdKernel(): Kernel | undefined {
  let wasm: Exports;
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const module = compiled(SIMD_WASM);
    if (!module) return undefined;
    wasm = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports;
  } catch {
    return undefined;
  }
  const { buffer } = memory;
  const heap = new Uint8Array(buffer);
  const words = new Int32Array(buffer);
  let loaded: Prefilter | undefined;
  let finder: FinderExports | undefined;
  /** A bit for each slot that is lent. A large buffer takes several in a row. */
  let lent = 0;

  const holds = (bytes: Uint8Array): boolean => bytes.buffer === buffer;
  const isTooLong = (bytes: Uint8Array): boolean => bytes.length > SLOT_SIZE && !holds(bytes);

  function address(bytes: Uint8Array): number {
    if (holds(bytes)) return bytes.byteOffset;
    heap.set(bytes, SCRATCH);
    return SCRATCH;
  }

  function find(blocks: Blocks, prefilter: Prefilter, most: number): Int32Array | undefined {
    finder ??= new WebAssembly.Instance(prefilter.finder as WebAssembly.Module, { env: { memory } })
      .exports as unknown as FinderExports;
    if (loaded !== prefilter) heap.set(prefilter.table, TABLE);
    loaded = prefilter;
    const lines = finder.scan(...blocks, TABLE, OUTPUT, Math.min(most, MOST_FOUND));
    return lines < 0 ? undefined : words.slice(OUTPUT / 4, OUTPUT / 4 + lines * 3);
  }

  // Only a very long line outgrows the scratch area.
  return {
    count(bytes, unit) {
      if (isTooLong(bytes)) return swarKernel.count(bytes, unit);
      const at = address(bytes);
      return wasm.count(at, at + bytes.length, patternOf(unit), unit.length);
    },

    nth(bytes, unit, n) {
      if (isTooLong(bytes) || Math.abs(n) > bytes.length) return swarKernel.nth(bytes, unit, n);
      const at = address(bytes);
      const end = wasm.nth(at, at + bytes.length, patternOf(unit), unit.length, n);
      return end < 0 ? -1 : end - at;
    },

    positions(bytes, unit, utf8) {
      if (bytes.length * Int32Array.BYTES_PER_ELEMENT > SLOT_SIZE) return undefined;
      const at = address(bytes);
      const count =
        unit.length === 1
          ? wasm.textPositions(at, at + bytes.length, patternOf(unit), Number(utf8), OUTPUT)
          : wasm.unitPositions(at, at + bytes.length, patternOf(unit), unit.length, OUTPUT);
      return new Int32Array(buffer, OUTPUT, count);
    },

    likeness(bytes, ends) {
      if (ends.byteLength * 3 > SLOT_SIZE) return undefined;
      const to = OUTPUT + ends.byteLength;
      wasm.likeness(address(bytes), OUTPUT, ends.length, to);
      return new Int32Array(buffer, to, ends.length * 2);
    },

    toUtf16(bytes) {
      if (bytes.length * 2 > SLOT_SIZE) return undefined;
      const at = address(bytes);
      return heap.subarray(OUTPUT, OUTPUT + wasm.toUtf16(at, at + bytes.length, OUTPUT));
    },

    scan(bytes, request) {
      const { unit, firstBlock, blockSize, prefilter, most } = request;
      const lacksFinder = prefilter && (!prefilter.finder || prefilter.table.length > LARGEST_TABLE);
      if (isTooLong(bytes) || lacksFinder) return swarKernel.scan(bytes, request);
      const at = address(bytes);
      const blocks: Blocks = [
        at,
        at + bytes.length,
        at + firstBlock,
        blockSize,
        unit ? patternOf(unit) : 0,
        unit?.length ?? 0,
        COUNTS,
      ];
      if (!prefilter) wasm.countBlocks(...blocks);
      const found = prefilter && find(blocks, prefilter, most);
      const blockCount = bytes.length && 1 + Math.max(0, Math.ceil((bytes.length - firstBlock) / blockSize));
      const countsEnd = COUNTS / 4 + blockCount;
      return { count: words[countsEnd], counts: words.slice(COUNTS / 4, countsEnd), found };
    },

    reverseLines(bytes, terminator) {
      if (bytes.length > SLOT_SIZE || bytes.length === 0) return swarKernel.reverseLines(bytes, terminator);
      const at = address(bytes);
      wasm.reverseLines(at, at + bytes.length, Math.imul(terminator, 0x01010101), OUTPUT);
      return heap.slice(OUTPUT, OUTPUT + bytes.length);
    },

    borrow(length) {
      const wanted = slotBits(length);
      for (let slot = 0; wanted * 2 ** slot < 2 ** SLOT_COUNT; slot++) {
        if (lent & (wanted << slot)) continue;
        lent |= wanted << slot;
        return new Uint8Array(buffer, SLOTS + slot * SLOT_SIZE, length);
      }
      return undefined;
    },

    holds,

    giveBack({ byteOffset, length }) {
      lent &= ~(slotBits(length) << ((byteOffset - SLOTS) / SLOT_SIZE));
    },
  };
}

import { lastUnitEnd, nextUnitEnd } from "./bytes.ts";
import type { Kernel } from "./operations.ts";

function countOneByOne(bytes: Uint8Array, unit: Uint8Array): number {
  let count = 0;
  for (let at = nextUnitEnd(bytes, 0, unit); at >= 0; at = nextUnitEnd(bytes, at, unit)) count++;
  return count;
}

/** Counts a byte four at a time, in the lanes of a 32-bit word. */
function countInWords(words: Int32Array, byte: number): number {
  const pattern = Math.imul(byte, 0x01010101);
  let count = 0;
  for (let i = 0; i < words.length; ) {
    // A lane holds 255 at most.
    const stop = Math.min(words.length, i + 255);
    let lanes = 0;
    for (; i < stop; i++) {
      const x = words[i] ^ pattern;
      lanes = (lanes + ((~(((x & 0x7f7f7f7f) + 0x7f7f7f7f) | x) >>> 7) & 0x01010101)) | 0;
    }
    count += (lanes & 255) + ((lanes >>> 8) & 255) + ((lanes >>> 16) & 255) + (lanes >>> 24);
  }
  return count;
}

/** The kernel for runtimes and pages that refuse WebAssembly. */
export const swarKernel: Kernel = {
  count(bytes, unit) {
    if (unit.length > 1 || bytes.length < 16) return countOneByOne(bytes, unit);
    const lead = -bytes.byteOffset & 3;
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + lead, (bytes.length - lead) >>> 2);
    return (
      countOneByOne(bytes.subarray(0, lead), unit) +
      countInWords(words, unit[0]) +
      countOneByOne(bytes.subarray(lead + words.byteLength), unit)
    );
  },

  nth(bytes, unit, n) {
    let at = n < 0 ? bytes.length + unit.length : 0;
    for (let left = n < 0 ? -n : n + 1; left > 0 && at >= 0; left--) {
      at = n < 0 ? lastUnitEnd(bytes, at - unit.length, unit) || -1 : nextUnitEnd(bytes, at, unit);
    }
    return at;
  },

  scan(bytes, { unit, firstBlock, blockSize, prefilter, most }) {
    const counts: number[] = [];
    for (let from = 0, to = firstBlock; from < bytes.length; from = to, to += blockSize)
      counts.push(unit ? swarKernel.count(bytes.subarray(from, to), unit) : 0);
    const count = counts.reduce((sum, count) => sum + count, 0);
    return { count, counts: Int32Array.from(counts), found: prefilter?.findPlainly(bytes, unit, most) };
  },

  reverseLines(bytes, terminator) {
    const reversed = new Uint8Array(bytes.length);
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = bytes.indexOf(terminator, start) + 1;
      reversed.set(bytes.subarray(start, end), bytes.length - end);
    }
    return reversed;
  },

  positions: () => undefined,
  borrow: () => undefined,
  holds: () => false,
  giveBack() {},
};

// The table of a prefilter, which the SIMD kernel reads, and the same reading in plain JavaScript.

import { lastUnitEnd, nextUnitEnd } from "../../core/bytes/bytes.ts";
import { swarKernel } from "../../core/bytes/swar.ts";

export interface Keys {
  /** With `fold` set in every byte. */
  literals: Uint8Array[];
  /** The bits of a byte that are not compared. */
  fold: number;
  keyLength: number;
  /** For each literal, where its key begins. */
  keyAts: number[];
  /** By byte, 1 if a key begins with it. */
  keyBytes: Uint8Array;
  table: Uint8Array;
}

/** Where the table's fields lie. The buckets are followed by the bitmap, if it has one, and then the entries. */
export const AT = {
  method: 0,
  fold: 4,
  keyMask: 8,
  pairCount: 16,
  bucketShift: 24,
  bitmap: 28,
  keys: 32,
  buckets: 128,
};
export const ENTRY_SIZE = 12;

/** The hash of the key at `at`, as the kernel makes it. */
export function keyHash(bytes: Uint8Array, at: number, length: number, fold: number): number {
  let [low, high] = [0, 0];
  for (let i = 0; i < length; i++) {
    if (i < 4) low |= (bytes[at + i] | fold) << (8 * i);
    else high |= (bytes[at + i] | fold) << (8 * (i - 4));
  }
  return (Math.imul(low, 0x1e35a7bd) + Math.imul(high, 0x2545f491)) | 0;
}

/** Where the next literal from `from` on has its key, or -1. */
function nextLiteral(bytes: Uint8Array, from: number, { table, fold, keyLength, keyBytes }: Keys): number {
  const view = new DataView(table.buffer);
  const word = (at: number): number => view.getInt32(at, true);
  for (let at = from; at < bytes.length; at++) {
    if (keyBytes[bytes[at] | fold] === 0) continue;
    const bucket = keyHash(bytes, at, keyLength, fold) >>> word(AT.bucketShift);
    for (let entry = word(AT.buckets + 4 * bucket); entry > 0; entry = word(entry)) {
      const [start, length] = [at - word(entry + 4), word(entry + 8)];
      let same = 0;
      while (same < length && (bytes[start + same] | fold) === table[entry + ENTRY_SIZE + same]) same++;
      if (same === length && start >= 0 && start + length <= bytes.length) return at;
    }
  }
  return -1;
}

export function findLines(
  keys: Keys,
  bytes: Uint8Array,
  unit: Uint8Array | undefined,
  most: number,
): number[] | undefined {
  const found: number[] = [];
  let [counted, line] = [0, 0];
  for (let at = nextLiteral(bytes, 0, keys); at >= 0; ) {
    if (found.length === most * 3) return undefined;
    let [start, end] = [at, at + 1];
    if (unit) {
      start = lastUnitEnd(bytes, at, unit);
      end = Math.min(bytes.length, nextUnitEnd(bytes, start, unit) >>> 0);
      line += swarKernel.count(bytes.subarray(counted, start), unit);
      counted = start;
    }
    found.push(start, end, line);
    at = nextLiteral(bytes, end, keys);
  }
  return found;
}

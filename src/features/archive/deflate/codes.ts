// Huffman codes as look-up tables. The next few bits of input index a table. A longer code takes a second look.

import { CODE_LENGTHS, DISTANCE_TABLE, LITERAL_TABLE, SCRATCH } from "./layout.ts";
import { fill, type int, load8, load32, store32 } from "./memory.ts";

// An entry has the code's length in bits 0 to 3, its number of extra bits in 4 to 7, these flags, and from bit 16
// its value: a byte, the least length or distance, or where its second table is. 0 is for bits that are no code.
export const IS_LITERAL: int = 0x100;
export const IS_MATCH: int = 0x200;
export const IS_END: int = 0x400;
export const IS_LINK: int = 0x800;

export const LITERAL_BITS: int = 11;
export const DISTANCE_BITS: int = 8;
export const LONGEST_CODE: int = 15;

const LITERALS: int = 0;
const DISTANCES: int = 1;
export const LENGTHS: int = 2;

const COUNTS: int = SCRATCH;
const NEXT_CODES: int = SCRATCH + 64;

/** The lowest `length` bits of `code`, last first. */
export function reversed(code: int, length: int): int {
  let bits: int = ((code & 0x5555) << 1) | ((code >>> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >>> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >>> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >>> 8)) >>> (16 - length);
}

function matchEntry(least: int, extraBits: int): int {
  return (least << 16) | IS_MATCH | (extraBits << 4);
}

function entryOf(alphabet: int, symbol: int): int {
  if (alphabet === DISTANCES) {
    if (symbol < 4) return matchEntry(symbol + 1, 0);
    return symbol < 30 ? matchEntry(((2 + (symbol & 1)) << ((symbol >> 1) - 1)) + 1, (symbol >> 1) - 1) : 0;
  }
  if (symbol < 256) return (symbol << 16) | IS_LITERAL;
  if (symbol === 256) return IS_END;
  if (symbol < 265) return matchEntry(symbol - 254, 0);
  if (symbol >= 285) return symbol === 285 ? matchEntry(258, 0) : 0;
  const extraBits: int = (symbol - 261) >> 2;
  return matchEntry(((4 + ((symbol - 261) & 3)) << extraBits) + 3, extraBits);
}

/** Gives each length its first code. As in zlib, the codes must be complete, unless there is one at most. */
function assignCodes(lengths: int, count: int, alphabet: int): boolean {
  fill(COUNTS, 0, 64);
  for (let symbol: int = 0; symbol < count; symbol++) {
    const length: int = load8(lengths + symbol);
    if (length > LONGEST_CODE) return false;
    store32(COUNTS + length * 4, load32(COUNTS + length * 4) + 1);
  }
  let code: int = 0;
  for (let length: int = 1; length <= LONGEST_CODE; length++) {
    store32(NEXT_CODES + length * 4, code);
    code = (code + load32(COUNTS + length * 4)) << 1;
  }
  const used: int = count - load32(COUNTS);
  return code === 0x10000 || (alphabet !== LENGTHS && used <= 1 && used === load32(COUNTS + 4));
}

/** Fills `table` from `count` code lengths. Gives whether they make a code. */
export function buildTable(table: int, firstBits: int, lengths: int, count: int, alphabet: int): boolean {
  if (!assignCodes(lengths, count, alphabet)) return false;
  const firstSize: int = 1 << firstBits;
  const secondSize: int = 1 << (LONGEST_CODE - firstBits);
  let free: int = firstSize;
  fill(table, 0, firstSize * 4);
  for (let symbol: int = 0; symbol < count; symbol++) {
    const length: int = load8(lengths + symbol);
    if (length === 0) continue;
    const code: int = load32(NEXT_CODES + length * 4);
    store32(NEXT_CODES + length * 4, code + 1);
    const bits: int = reversed(code, length);
    const entry: int = entryOf(alphabet, symbol) | length;
    if (length <= firstBits) {
      for (let i: int = bits; i < firstSize; i += 1 << length) store32(table + i * 4, entry);
      continue;
    }
    const link: int = table + (bits & (firstSize - 1)) * 4;
    if (load32(link) === 0) {
      store32(link, (free << 16) | IS_LINK);
      free += secondSize;
    }
    const second: int = table + (load32(link) >>> 16) * 4;
    for (let i: int = bits >>> firstBits; i < secondSize; i += 1 << (length - firstBits))
      store32(second + i * 4, entry);
  }
  return true;
}

/** Makes both tables of a block from the code lengths in the state. */
export function buildTables(): boolean {
  return (
    load8(CODE_LENGTHS + 256) > 0 &&
    buildTable(LITERAL_TABLE, LITERAL_BITS, CODE_LENGTHS, 288, LITERALS) &&
    buildTable(DISTANCE_TABLE, DISTANCE_BITS, CODE_LENGTHS + 288, 32, DISTANCES)
  );
}

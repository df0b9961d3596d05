// An inflater (RFC 1951) that can stop after any byte of output, and go on from a copy of its state. No library's can,
// and some packers write a whole file as one block. This folder keeps to what both TypeScript and AssemblyScript
// accept: `npm run kernel` compiles it to WebAssembly, and it runs as it is where that is refused.

import {
  buildTable,
  buildTables,
  DISTANCE_BITS,
  IS_END,
  IS_LINK,
  IS_LITERAL,
  IS_MATCH,
  LENGTHS,
  LITERAL_BITS,
  LONGEST_CODE,
} from "./codes.ts";
import {
  AT_END,
  BETWEEN_BLOCKS,
  BIT,
  CODE_LENGTHS,
  CODED,
  DAMAGED,
  DISTANCE,
  DISTANCE_TABLE,
  FINISHED,
  IS_LAST,
  LEFT,
  LITERAL_TABLE,
  MODE,
  NEEDS_INPUT,
  OUTPUT_END,
  OUTPUT_FULL,
  SCRATCH,
  STORED,
} from "./layout.ts";
import { copy, copy8, fill, type int, load8, load32, loadBits, store8, store32 } from "./memory.ts";

/** The block is over, or its header has been read. */
const GO_ON: int = -1;

const HEADER_LENGTHS: int = SCRATCH + 128;
const READ_LENGTHS: int = SCRATCH + 160;

function lowBits(bits: int, count: int): int {
  return bits & ((1 << count) - 1);
}

/** Bits past the input's end are leftovers, so what they seem to say is no fault. */
function faultBy(bit: int, endBit: int): int {
  return bit > endBit ? NEEDS_INPUT : DAMAGED;
}

/** The order of a header's own code lengths: 16, 17, 18, 0, then 8, 7, 9, 6 and on outward. */
function headerSymbol(i: int): int {
  if (i < 4) return i < 3 ? 16 + i : 0;
  return (i & 1) === 0 ? 6 + (i >> 1) : 9 - (i >> 1);
}

/** Reads a block's own code lengths into the state, and moves past them. */
function readCodeLengths(start: int, endBit: int): int {
  const sizes: int = loadBits(start);
  const literals: int = 257 + lowBits(sizes, 5);
  const total: int = literals + 1 + lowBits(sizes >>> 5, 5);
  const headerCount: int = 4 + lowBits(sizes >>> 10, 4);
  let bit: int = start + 14;
  if (literals > 286 || total - literals > 30) return faultBy(bit, endBit);
  fill(HEADER_LENGTHS, 0, 19);
  for (let i: int = 0; i < headerCount; i++, bit += 3) store8(HEADER_LENGTHS + headerSymbol(i), loadBits(bit) & 7);
  if (!buildTable(DISTANCE_TABLE, 7, HEADER_LENGTHS, 19, LENGTHS)) return faultBy(bit, endBit);
  for (let i: int = 0; i < total; ) {
    const entry: int = load32(DISTANCE_TABLE + (loadBits(bit) & 127) * 4);
    const symbol: int = entry >>> 16;
    bit += entry & 15;
    if (symbol < 16) {
      store8(READ_LENGTHS + i++, symbol);
      continue;
    }
    const extraBits: int = symbol === 18 ? 7 : symbol - 14;
    const repeats: int = (symbol === 18 ? 11 : 3) + lowBits(loadBits(bit), extraBits);
    bit += extraBits;
    if (i + repeats > total || (symbol === 16 && i === 0)) return faultBy(bit, endBit);
    fill(READ_LENGTHS + i, symbol === 16 ? load8(READ_LENGTHS + i - 1) : 0, repeats);
    i += repeats;
  }
  if (bit > endBit) return NEEDS_INPUT;
  fill(CODE_LENGTHS, 0, 320);
  copy(CODE_LENGTHS, READ_LENGTHS, literals);
  copy(CODE_LENGTHS + 288, READ_LENGTHS + literals, total - literals);
  store32(BIT, bit);
  return GO_ON;
}

function useFixedCodeLengths(): void {
  fill(CODE_LENGTHS, 8, 288);
  fill(CODE_LENGTHS + 144, 9, 112);
  fill(CODE_LENGTHS + 256, 7, 24);
  fill(CODE_LENGTHS + 288, 5, 32);
}

/** Reads a block's header, all of it or none. */
function beginBlock(endBit: int): int {
  const bit: int = load32(BIT) + 3;
  if (bit > endBit) return NEEDS_INPUT;
  const header: int = loadBits(bit - 3);
  const kind: int = (header >>> 1) & 3;
  if (kind === 3) return DAMAGED;
  if (kind === 0) {
    const aligned: int = (bit + 7) & ~7;
    if (aligned + 32 > endBit) return NEEDS_INPUT;
    const lengths: int = loadBits(aligned);
    if (((lengths ^ (lengths >>> 16)) & 0xffff) !== 0xffff) return DAMAGED;
    store32(LEFT, lengths & 0xffff);
    store32(BIT, aligned + 32);
  } else {
    const status: int = kind === 2 ? readCodeLengths(bit, endBit) : GO_ON;
    if (status !== GO_ON) return status;
    if (kind === 1) {
      useFixedCodeLengths();
      store32(BIT, bit);
    }
    if (!buildTables()) return DAMAGED;
  }
  store32(MODE, kind === 0 ? STORED : CODED);
  store32(IS_LAST, header & 1);
  return GO_ON;
}

function endBlock(): int {
  store32(MODE, load32(IS_LAST) === 0 ? BETWEEN_BLOCKS : FINISHED);
  return GO_ON;
}

function least(a: int, b: int): int {
  return a < b ? a : b;
}

function copyStored(endBit: int, limit: int): int {
  const at: int = load32(BIT) >>> 3;
  const out: int = load32(OUTPUT_END);
  const left: int = load32(LEFT);
  const length: int = least(left, least((endBit >>> 3) - at, limit - out));
  copy(out, at, length);
  store32(BIT, (at + length) << 3);
  store32(OUTPUT_END, out + length);
  store32(LEFT, left - length);
  if (length === left) return endBlock();
  return out + length === limit ? OUTPUT_FULL : NEEDS_INPUT;
}

/** Repeats `length` bytes from `distance` back, a byte at a time, as far as there is room. The rest is kept for later. */
function copyWithinLimit(out: int, distance: int, length: int, limit: int): int {
  const end: int = least(out + length, limit);
  if (distance === 1) fill(out, load8(out - 1), end - out);
  else for (let at: int = out; at < end; at++) store8(at, load8(at - distance));
  store32(LEFT, out + length - end);
  store32(DISTANCE, out + length > end ? distance : 0);
  return end;
}

/** The loop in which nearly all the time goes. A symbol takes effect only if all its bits are there. */
function decodeSymbols(endBit: int, floor: int, limit: int): int {
  let bit: int = load32(BIT);
  let out: int = load32(OUTPUT_END);
  let status: int = OUTPUT_FULL;
  if (load32(LEFT) > 0) out = copyWithinLimit(out, load32(DISTANCE), load32(LEFT), limit);
  while (out < limit) {
    let bits: int = loadBits(bit);
    let entry: int = load32(LITERAL_TABLE + ((bits & ((1 << LITERAL_BITS) - 1)) << 2));
    if ((entry & IS_LINK) !== 0)
      entry = load32(
        LITERAL_TABLE +
          (((entry >>> 16) + ((bits >>> LITERAL_BITS) & ((1 << (LONGEST_CODE - LITERAL_BITS)) - 1))) << 2),
      );
    let next: int = bit + (entry & 15);
    bits >>>= entry & 15;
    if ((entry & IS_LITERAL) !== 0 && next <= endBit) {
      store8(out++, entry >>> 16);
      bit = next;
      // Literals come in company, and the bits at hand are enough for another.
      entry = load32(LITERAL_TABLE + ((bits & ((1 << LITERAL_BITS) - 1)) << 2));
      if ((entry & IS_LITERAL) !== 0 && out < limit && bit + LITERAL_BITS <= endBit) {
        store8(out++, entry >>> 16);
        bit += entry & 15;
      }
      continue;
    }
    if ((entry & IS_MATCH) === 0) {
      const isEnd: boolean = (entry & IS_END) !== 0 && next <= endBit;
      status = isEnd ? endBlock() : faultBy(next + 1, endBit);
      if (isEnd) bit = next;
      break;
    }
    let extraBits: int = (entry >>> 4) & 15;
    const length: int = (entry >>> 16) + (bits & ((1 << extraBits) - 1));
    next += extraBits;

    bits = loadBits(next);
    entry = load32(DISTANCE_TABLE + ((bits & ((1 << DISTANCE_BITS) - 1)) << 2));
    if ((entry & IS_LINK) !== 0)
      entry = load32(
        DISTANCE_TABLE +
          (((entry >>> 16) + ((bits >>> DISTANCE_BITS) & ((1 << (LONGEST_CODE - DISTANCE_BITS)) - 1))) << 2),
      );
    extraBits = (entry >>> 4) & 15;
    const distance: int = (entry >>> 16) + ((bits >>> (entry & 15)) & ((1 << extraBits) - 1));
    next += (entry & 15) + extraBits;
    if (next > endBit || distance === 0 || out - distance < floor) {
      status = faultBy(distance === 0 ? next + 1 : next, endBit);
      break;
    }
    bit = next;

    const end: int = out + length;
    if (distance < 8 || end > limit) out = copyWithinLimit(out, distance, length, limit);
    else {
      // Copying too much is cheaper than deciding how much, and is written over by what follows.
      do {
        copy8(out, out - distance);
        copy8(out + 8, out + 8 - distance);
        copy8(out + 16, out + 16 - distance);
        copy8(out + 24, out + 24 - distance);
        out += 32;
      } while (out < end);
      out = end;
    }
  }
  store32(BIT, bit);
  store32(OUTPUT_END, out);
  return status;
}

/** Inflates the input before `inputEnd` to the addresses from `out` up to `limit`. Matches may reach back to `floor`. */
export function inflate(inputEnd: int, floor: int, out: int, limit: int): int {
  const endBit: int = inputEnd << 3;
  let status: int = GO_ON;
  store32(OUTPUT_END, out);
  while (status === GO_ON) {
    const mode: int = load32(MODE);
    if (load32(OUTPUT_END) === limit) status = OUTPUT_FULL;
    else if (mode === CODED) status = decodeSymbols(endBit, floor, limit);
    else if (mode === STORED) status = copyStored(endBit, limit);
    else status = mode === FINISHED ? AT_END : beginBlock(endBit);
  }
  return status;
}

// Packs an access point as one deflate block with the fixed codes. A runtime's own packer would do a fifth better, but
// is not always synchronous, and would make an index differ from one runtime to the next.

import { reversed } from "./codes.ts";
import { HASHES } from "./layout.ts";
import { fill, type int, load8, load32, store32 } from "./memory.ts";

const HASH_BITS: int = 13;
const SHORTEST: int = 4;
const LONGEST: int = 257;

/** Writes up to 24 bits, and gives the next bit address. */
function put(bit: int, value: int, count: int): int {
  const kept: int = load8(bit >>> 3) & ((1 << (bit & 7)) - 1);
  store32(bit >>> 3, kept | (value << (bit & 7)));
  return bit + count;
}

function putSymbol(bit: int, symbol: int): int {
  if (symbol < 144) return put(bit, reversed(0x30 + symbol, 8), 8);
  if (symbol < 256) return put(bit, reversed(0x100 + symbol, 9), 9);
  return symbol < 280 ? put(bit, reversed(symbol - 256, 7), 7) : put(bit, reversed(symbol - 88, 8), 8);
}

/** How many low bits are left over when `value` is cut to be under `size`. */
function extraBitsOf(value: int, size: int): int {
  let count: int = 0;
  while (value >>> count >= size) count++;
  return count;
}

function putMatch(start: int, length: int, distance: int): int {
  let extraBits: int = extraBitsOf(length - 3, 8);
  let bit: int = putSymbol(start, 257 + extraBits * 4 + ((length - 3) >>> extraBits));
  bit = put(bit, (length - 3) & ((1 << extraBits) - 1), extraBits);
  extraBits = extraBitsOf(distance - 1, 4);
  bit = put(bit, reversed(extraBits * 2 + ((distance - 1) >>> extraBits), 5), 5);
  return put(bit, (distance - 1) & ((1 << extraBits) - 1), extraBits);
}

/** Notes the four bytes at `at`, and gives where such bytes were last seen. */
function swapLatest(at: int): int {
  const word: int = load32(at);
  const mixed: int = word ^ (word >>> 5) ^ (word >>> 11) ^ (word >>> 19);
  const slot: int = HASHES + (mixed & ((1 << HASH_BITS) - 1)) * 4;
  const earlier: int = load32(slot);
  store32(slot, at);
  return earlier;
}

/** Packs the bytes from `from` up to `end` to `to`, and gives where that ends. */
export function pack(from: int, end: int, to: int): int {
  fill(HASHES, 0, 4 << HASH_BITS);
  let bit: int = put(to << 3, 3, 3);
  for (let at: int = from; at < end; ) {
    const earlier: int = at + SHORTEST <= end ? swapLatest(at) : 0;
    let length: int = 0;
    if (earlier > 0 && at - earlier <= 0x8000)
      while (length < LONGEST && at + length < end && load8(earlier + length) === load8(at + length)) length++;
    if (length < SHORTEST) bit = putSymbol(bit, load8(at++));
    else {
      bit = putMatch(bit, length, at - earlier);
      for (let i: int = 1; i < length && at + i + SHORTEST <= end; i++) swapLatest(at + i);
      at += length;
    }
  }
  return (putSymbol(bit, 256) + 7) >>> 3;
}

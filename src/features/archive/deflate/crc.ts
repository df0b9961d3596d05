// CRC-32. Long input is first folded into a short one with the same checksum, by exclusive or alone, and tables do the rest.
//
// The checksum is a remainder, so taking away a multiple of its polynomial does not change it. One such multiple is
// y³⁰⁰ + y¹⁵⁵ + y¹¹⁷ + y⁸⁹ + 1, where y is a step of eight bytes (Sam Russell, "Chorba", 2024). Taking it away clears a
// word, and adds that word to four later ones.

import { CRC_TABLES, FOLDS } from "./layout.ts";
import { copy, fill, type int, load8, load32, store32, xor8 } from "./memory.ts";

const POLYNOMIAL: int = -0x12477ce0;

/** How far on a cleared word still has an effect. So many bytes of cleared words are kept at `FOLDS`. */
const REACH: int = 300 * 8;
const FOLDED_AT_ONCE: int = 0x4000;

/** Table `n` holds the effect of a byte that has `n` more after it. */
export function buildCrcTables(): void {
  for (let byte: int = 0; byte < 256; byte++) {
    let crc: int = byte;
    for (let bit: int = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
    store32(CRC_TABLES + byte * 4, crc);
  }
  for (let i: int = 256; i < 4096; i++) {
    const crc: int = load32(CRC_TABLES + (i - 256) * 4);
    store32(CRC_TABLES + i * 4, (crc >>> 8) ^ load32(CRC_TABLES + (crc & 255) * 4));
  }
}

/** The effect of four bytes that have `after` more after them. */
function effectOf(word: int, after: int): int {
  const tables: int = CRC_TABLES + after * 1024;
  return (
    load32(tables + 3072 + ((word & 255) << 2)) ^
    load32(tables + 2048 + (((word >>> 8) & 255) << 2)) ^
    load32(tables + 1024 + (((word >>> 16) & 255) << 2)) ^
    load32(tables + ((word >>> 24) << 2))
  );
}

function byTables(before: int, from: int, to: int): int {
  let crc: int = before;
  let at: int = from;
  for (; at + 16 <= to; at += 16) {
    const later: int = effectOf(load32(at + 4), 8) ^ effectOf(load32(at + 8), 4) ^ effectOf(load32(at + 12), 0);
    crc = later ^ effectOf(load32(at) ^ crc, 12);
  }
  for (; at < to; at++) crc = (crc >>> 8) ^ load32(CRC_TABLES + ((crc ^ load8(at)) & 255) * 4);
  return crc;
}

/** Copies words, adding to each the four cleared ones that reach it. */
function addCleared(to: int, from: int, length: int): void {
  for (let i: int = 0; i < length; i += 8)
    xor8(to + i, from + i, FOLDS + i, FOLDS + 89 * 8 + i, FOLDS + 117 * 8 + i, FOLDS + 155 * 8 + i);
}

/** Folds whole words into the `REACH` bytes at `FOLDS`, whose checksum from zero is theirs from `before`. */
function fold(before: int, from: int, to: int): void {
  // As the earliest cleared word, the checksum so far reaches the first word and no other.
  fill(FOLDS, 0, REACH);
  store32(FOLDS, before);
  const kept: int = to - REACH;
  for (let at: int = from; at < kept; at += FOLDED_AT_ONCE) {
    const length: int = kept - at < FOLDED_AT_ONCE ? kept - at : FOLDED_AT_ONCE;
    addCleared(FOLDS + REACH, at, length);
    copy(FOLDS, FOLDS + length, REACH);
  }
  // The last words are not cleared, and so add nothing to each other.
  fill(FOLDS + REACH, 0, REACH);
  addCleared(FOLDS, kept, REACH);
}

export function crc32(before: int, from: int, to: int): int {
  if (to - from < 2 * REACH) return ~byTables(~before, from, to);
  const wordsEnd: int = to - ((to - from) & 7);
  fold(~before, from, wordsEnd);
  return ~byTables(byTables(0, FOLDS, FOLDS + REACH), wordsEnd, to);
}

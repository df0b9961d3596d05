// Finding any of some literals. A cheap test on the bytes at each place proposes it, and the literals whose key is there
// are then compared in full. `../make-prefilter.ts` lays out the table that `table` points to, and says what its fields mean.

import { sumOfLanes } from "../../../core/bytes/assembly/lines";

const METHOD = 0;
const FOLD = 4;
const KEY_MASK = 8;
const PAIR_COUNT = 16;
const BUCKET_SHIFT = 24;
const BITMAP_AT = 28;
/** Pairs and nibbles share this place. A pair is two bytes, and then at 4 how far the second is from the first. */
const KEYS = 32;
const BUCKETS = 128;

const BY_PAIRS = 0;
const BY_NIBBLES = 1;

/** Places are proposed in steps of 64 bytes, for at most 64 steps at a time. So many bytes stay in the first cache. */
export const STRETCH = 4096;

/** Here each step has a word, with a bit for each place proposed in it. Whoever takes a word clears it. */
export const PROPOSALS = 1024;

/** Here is a bit for each step that has a proposal. */
export const STEPS = 1016;

@inline function propose(step: i32, places: u64): void {
  store<u64>(step << 3, load<u64>(step << 3, PROPOSALS) | places, PROPOSALS);
  store<u64>(STEPS, load<u64>(STEPS) | (u64(1) << step));
}

@inline function hashOf(key: u64): i32 {
  return i32(key) * 0x1e35a7bd + i32(key >> 32) * 0x2545f491;
}

@inline function foldOfWord(table: i32): u64 {
  return u64(load<u8>(table, FOLD)) * 0x0101010101010101;
}

/** Whether a literal that has its key at `at` lies wholly from `from` up to `end`. */
export function isLiteralAt(at: i32, from: i32, end: i32, table: i32): bool {
  const fold = load<u8>(table, FOLD);
  const bucket = hashOf((load<u64>(at) | foldOfWord(table)) & load<u64>(table, KEY_MASK)) >>> load<i32>(table, BUCKET_SHIFT);
  // An entry: the offset of the next, where its key begins, its length, and its bytes.
  for (let entry = load<i32>(table + (bucket << 2), BUCKETS); entry; entry = load<i32>(table + entry)) {
    const start = at - load<i32>(table + entry, 4);
    const length = load<i32>(table + entry, 8);
    if (start < from || start + length > end) continue;
    let same = 0;
    while (same < length && (load<u8>(start + same) | fold) == load<u8>(table + entry + same, 12)) same++;
    if (same == length) return true;
  }
  return false;
}

@inline function bitsOfTwo(a: v128, b: v128): u32 {
  return u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
}

@inline function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  return u64(bitsOfTwo(a, b)) | (u64(bitsOfTwo(c, d)) << 32);
}

@inline function pairsIn(keys: v128, partners: v128, key: v128, partner: v128): v128 {
  return v128.and(i8x16.eq(keys, key), i8x16.eq(partners, partner));
}

/**
 * The usual search: one pair, in one case, over a whole stretch. The same loads count the terminator, which costs half
 * of what a second pass would. No loop here makes a call, which lets the vectors stay in registers.
 */
function countAndProposeByPair(from: i32, pair: i32, pattern: i32): i32 {
  const key = v128.load8_splat(pair);
  const partner = v128.load8_splat(pair, 1);
  const distance = load<i32>(pair, 4);
  const terminator = i32x4.splat(pattern);
  let low = i32x4.splat(0);
  let high = low;
  for (let at = from, end = from + STRETCH; at < end; at += 64) {
    const partners = at + distance;
    const first = v128.load(at);
    const second = v128.load(at, 16);
    low = i8x16.sub(i8x16.sub(low, i8x16.eq(first, terminator)), i8x16.eq(second, terminator));
    const a = pairsIn(first, v128.load(partners), key, partner);
    const b = pairsIn(second, v128.load(partners, 16), key, partner);
    const third = v128.load(at, 32);
    const fourth = v128.load(at, 48);
    high = i8x16.sub(i8x16.sub(high, i8x16.eq(third, terminator)), i8x16.eq(fourth, terminator));
    const c = pairsIn(third, v128.load(partners, 32), key, partner);
    const d = pairsIn(fourth, v128.load(partners, 48), key, partner);
    if (i8x16.bitmask(v128.or(v128.or(a, b), v128.or(c, d)))) propose((at - from) >> 6, bitsOf(a, b, c, d));
  }
  return sumOfLanes(low) + sumOfLanes(high);
}

/** For alternatives: three pairs in one pass, which is all that the registers hold. */
function proposeByThreePairs(from: i32, end: i32, pairs: i32): void {
  const key0 = v128.load8_splat(pairs);
  const key1 = v128.load8_splat(pairs, 8);
  const key2 = v128.load8_splat(pairs, 16);
  const partner0 = v128.load8_splat(pairs, 1);
  const partner1 = v128.load8_splat(pairs, 9);
  const partner2 = v128.load8_splat(pairs, 17);
  const distance0 = load<i32>(pairs, 4);
  const distance1 = load<i32>(pairs, 12);
  const distance2 = load<i32>(pairs, 20);
  for (let at = from; at < end; at += 32) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    let a = pairsIn(first, v128.load(at + distance0), key0, partner0);
    let b = pairsIn(second, v128.load(at + distance0, 16), key0, partner0);
    a = v128.or(a, pairsIn(first, v128.load(at + distance1), key1, partner1));
    b = v128.or(b, pairsIn(second, v128.load(at + distance1, 16), key1, partner1));
    a = v128.or(a, pairsIn(first, v128.load(at + distance2), key2, partner2));
    b = v128.or(b, pairsIn(second, v128.load(at + distance2, 16), key2, partner2));
    if (i8x16.bitmask(v128.or(a, b))) propose((at - from) >> 6, u64(bitsOfTwo(a, b)) << (at - from));
  }
}

@inline function foldedPairsIn(keys: v128, partners: v128, key: v128, partner: v128, fold: v128): v128 {
  return pairsIn(v128.or(keys, fold), v128.or(partners, fold), key, partner);
}

/** For one literal: two of its rarest bytes, at their distance, in either case if the table says so. */
function proposeByPair(from: i32, end: i32, pair: i32, table: i32): void {
  const key = v128.load8_splat(pair);
  const partner = v128.load8_splat(pair, 1);
  const distance = load<i32>(pair, 4);
  const fold = v128.load8_splat(table, FOLD);
  for (let at = from; at < end; at += 64) {
    const partners = at + distance;
    const a = foldedPairsIn(v128.load(at), v128.load(partners), key, partner, fold);
    const b = foldedPairsIn(v128.load(at, 16), v128.load(partners, 16), key, partner, fold);
    const c = foldedPairsIn(v128.load(at, 32), v128.load(partners, 32), key, partner, fold);
    const d = foldedPairsIn(v128.load(at, 48), v128.load(partners, 48), key, partner, fold);
    if (i8x16.bitmask(v128.or(v128.or(a, b), v128.or(c, d)))) propose((at - from) >> 6, bitsOf(a, b, c, d));
  }
}

/** For each of 16 bytes, the groups of literals that have one with both its nibbles at this place of their key. */
@inline function groupsOf(at: i32, lows: v128, highs: v128, nibble: v128): v128 {
  const bytes = v128.load(at);
  return v128.and(i8x16.swizzle(lows, v128.and(bytes, nibble)), i8x16.swizzle(highs, v128.and(i16x8.shr_u(bytes, 4), nibble)));
}

/** For some literals, in eight groups: the nibbles of three bytes in a row. */
function proposeByNibbles(from: i32, end: i32, table: i32): void {
  const nibble = i8x16.splat(15);
  const low0 = v128.load(table, KEYS);
  const high0 = v128.load(table, KEYS + 16);
  const low1 = v128.load(table, KEYS + 32);
  const high1 = v128.load(table, KEYS + 48);
  const low2 = v128.load(table, KEYS + 64);
  const high2 = v128.load(table, KEYS + 80);
  for (let at = from; at < end; at += 16) {
    const firstTwo = v128.and(groupsOf(at, low0, high0, nibble), groupsOf(at + 1, low1, high1, nibble));
    const groups = v128.and(firstTwo, groupsOf(at + 2, low2, high2, nibble));
    if (v128.any_true(groups)) propose((at - from) >> 6, u64(i8x16.bitmask(i8x16.ne(groups, i8x16.splat(0)))) << (at - from));
  }
}

/** For many: one bit for each hash of a key. */
function proposeByHash(from: i32, end: i32, table: i32): void {
  const bitmap = table + load<i32>(table, BITMAP_AT);
  const fold = foldOfWord(table);
  const mask = load<u64>(table, KEY_MASK);
  for (let at = from; at < end; at++) {
    const bit = hashOf((load<u64>(at) | fold) & mask) >>> 12;
    if ((load<i32>(bitmap + ((bit >>> 5) << 2)) >>> bit) & 1) propose((at - from) >> 6, u64(1) << (at - from));
  }
}

/** Proposes the places of at most a stretch. Gives how many terminators it has, or -1 if they are yet to be counted. */
export function proposeIn(from: i32, end: i32, pattern: i32, width: i32, table: i32): i32 {
  const method = load<i32>(table, METHOD);
  if (method == BY_PAIRS) {
    const pairs = table + KEYS;
    const pairCount = load<i32>(table, PAIR_COUNT);
    const folds = load<u8>(table, FOLD) != 0;
    if (pairCount == 1 && !folds && width == 1 && end - from == STRETCH) return countAndProposeByPair(from, pairs, pattern);
    if (pairCount == 1 || folds) for (let i = 0; i < pairCount; i++) proposeByPair(from, end, pairs + (i << 3), table);
    else for (let i = 0; i < pairCount; i += 3) proposeByThreePairs(from, end, pairs + (i << 3));
  } else if (method == BY_NIBBLES) proposeByNibbles(from, end, table);
  else proposeByHash(from, end, table);
  return -1;
}

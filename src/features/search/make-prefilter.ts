// Making a prefilter. Each literal's key is the bytes of it that are rarest in the text.

import type { Prefilter } from "../../core/bytes/prefilter.ts";
import { compiled } from "../../core/bytes/wasm.ts";
import { FIND_WASM } from "./find-wasm.ts";
import { AT, ENTRY_SIZE, findLines, type Keys, keyHash } from "./prefilter-table.ts";

// Compiled as the module loads, the only time workerd allows it.
const FINDER = /* @__PURE__ */ compiled(FIND_WASM);

/** The bit that tells an ASCII letter's two cases apart. */
const CASE_BIT = 0x20;

const METHODS = { pairs: 0, nibbles: 1, hash: 2 };
const KEY_LENGTHS = [1, 3, 8];
const BITMAP_SIZE = 2 ** 17;
const PAIR_SIZE = 8;

/** A pass takes three pairs, and three passes cost what one by nibbles does. */
const MOST_BY_PAIRS = 6;

/** With more, the eight groups are so full that nearly any three bytes pass. */
const MOST_BY_NIBBLES = 24;

/** The partner byte lies at most this far from the key. */
const PARTNER_REACH = 32;

/** So many of a key byte show what tends to stand beside it. */
const MOST_KEYS_SAMPLED = 128;

/** How often a byte stands in some text. */
type Frequency = (byte: number) => number;

/** Counts as `Kernel.count` does. */
type Count = (bytes: Uint8Array, unit: Uint8Array) => number;

/** No byte counts as never there. */
function frequencyIn(sample: Uint8Array, fold: number, count: Count): Frequency {
  const known: number[] = [];
  const times = (byte: number): number => count(sample, Uint8Array.of(byte));
  return (byte) => (known[byte] ??= 0.5 + times(byte) + (fold ? times(byte ^ fold) : 0));
}

/** The position below `count` with the least cost. */
function cheapest(count: number, costOf: (at: number) => number): number {
  let [best, least] = [0, Infinity];
  for (let at = 0; at < count; at++) {
    const cost = costOf(at);
    if (cost < least) [best, least] = [at, cost];
  }
  return best;
}

function chooseKeys(literals: Uint8Array[], keyLength: number, frequency: Frequency): number[] {
  const taken = new Map<number, number>();
  return literals.map((literal) => {
    // Literals with one key have to be compared one by one, so a key that is taken costs more.
    const keyAt = cheapest(Math.min(literal.length - keyLength + 1, 64), (at) => {
      let cost = 1000 ** (taken.get(keyHash(literal, at, keyLength, 0)) ?? 0);
      for (let i = 0; i < keyLength; i++) cost *= frequency(literal[at + i]);
      return cost;
    });
    const hash = keyHash(literal, keyAt, keyLength, 0);
    taken.set(hash, Math.min(50, (taken.get(hash) ?? 0) + 1));
    return keyAt;
  });
}

/** For each byte of the literal, how often the sample has it at its distance from the literal's key. */
function timesBesideKey(literal: Uint8Array, keyAt: number, fold: number, sample: Uint8Array): number[] {
  const times = Array<number>(Math.min(literal.length, keyAt + PARTNER_REACH + 1)).fill(0);
  const key = literal[keyAt];
  let at = sample.indexOf(key);
  for (let seen = 0; at >= 0 && seen < MOST_KEYS_SAMPLED; seen++, at = sample.indexOf(key, at + 1))
    for (let i = 0; i < times.length; i++) if ((sample[at - keyAt + i] | fold) === literal[i]) times[i]++;
  return times;
}

function writePairs(view: DataView, { literals, keyAts, fold }: Keys, frequency: Frequency, sample: Uint8Array): void {
  view.setInt32(AT.pairCount, literals.length, true);
  for (const [i, literal] of literals.entries()) {
    const keyAt = keyAts[i];
    const together = timesBesideKey(literal, keyAt, fold, sample);
    const partnerAt = cheapest(together.length, (at) => {
      if (at === keyAt || keyAt - at > PARTNER_REACH) return Infinity;
      // Rare bytes may still come together, as in a common word. Of those that were not seen to, the rarest is taken.
      return together[at] + frequency(literal[at]) / (sample.length + 1);
    });
    // The last pair fills the places that are left.
    for (let pairAt = AT.keys + i * PAIR_SIZE; pairAt < AT.keys + MOST_BY_PAIRS * PAIR_SIZE; pairAt += PAIR_SIZE) {
      view.setUint8(pairAt, literal[keyAt]);
      view.setUint8(pairAt + 1, literal[partnerAt]);
      view.setInt32(pairAt + 4, partnerAt - keyAt, true);
    }
  }
}

function writeNibbles({ table, literals, keyAts, keyLength, fold }: Keys): void {
  table.fill(0xff, AT.keys + keyLength * 32, AT.buckets);
  for (const [i, literal] of literals.entries()) {
    for (let place = 0; place < keyLength; place++) {
      const byte = literal[keyAts[i] + place];
      const lows = AT.keys + place * 32;
      table[lows + (byte & 15)] |= 1 << (i % 8);
      for (const spelling of [byte, byte & ~fold]) table[lows + 16 + (spelling >> 4)] |= 1 << (i % 8);
    }
  }
}

function methodFor(literals: number): number {
  if (literals <= MOST_BY_PAIRS) return METHODS.pairs;
  return literals <= MOST_BY_NIBBLES ? METHODS.nibbles : METHODS.hash;
}

/** `sample` is some of the text, which shows what is rare in it. */
export function makePrefilter(given: Uint8Array[], ignoreCase: boolean, sample: Uint8Array, count: Count): Prefilter {
  const fold = ignoreCase ? CASE_BIT : 0;
  const literals = fold ? given.map((literal) => literal.map((byte) => byte | fold)) : given;
  const method = methodFor(literals.length);
  const keyLength = literals.reduce((least, { length }) => Math.min(least, length), KEY_LENGTHS[method]);
  const frequency = frequencyIn(sample, fold, count);
  const keyAts = chooseKeys(literals, keyLength, frequency);

  const bucketBits = Math.ceil(Math.log2(literals.length)) + 2;
  const bitmapAt = AT.buckets + (4 << bucketBits);
  let entryAt = bitmapAt + (method === METHODS.hash ? BITMAP_SIZE : 0);
  const table = new Uint8Array(literals.reduce((size, { length }) => size + ENTRY_SIZE + length, entryAt));
  const keyBytes = new Uint8Array(256);
  const view = new DataView(table.buffer);
  view.setInt32(AT.method, method, true);
  view.setUint8(AT.fold, fold);
  view.setInt32(AT.bucketShift, 32 - bucketBits, true);
  view.setInt32(AT.bitmap, bitmapAt, true);
  table.fill(0xff, AT.keyMask, AT.keyMask + keyLength);
  for (const [i, literal] of literals.entries()) {
    const hash = keyHash(literal, keyAts[i], keyLength, 0);
    const bucketAt = AT.buckets + 4 * (hash >>> (32 - bucketBits));
    for (const [field, value] of [view.getInt32(bucketAt, true), keyAts[i], literal.length].entries())
      view.setInt32(entryAt + 4 * field, value, true);
    table.set(literal, entryAt + ENTRY_SIZE);
    view.setInt32(bucketAt, entryAt, true);
    keyBytes[literal[keyAts[i]]] = 1;
    entryAt += ENTRY_SIZE + literal.length;
    if (method === METHODS.hash) table[bitmapAt + (hash >>> 15)] |= 1 << ((hash >>> 12) & 7);
  }
  const keys = { literals, fold, keyLength, keyAts, keyBytes, table };
  if (method === METHODS.pairs) writePairs(view, keys, frequency, sample);
  if (method === METHODS.nibbles) writeNibbles(keys);
  return { table, finder: FINDER, findPlainly: (...request) => findLines(keys, ...request) };
}

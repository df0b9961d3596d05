// Cuts each line down to the fields that are wanted, and gives equal results one number. `../projector.ts` lays out the
// memory and says what for. `npm run kernel` compiles this into project-wasm.ts.
//
// A projection must read as its line does, under `../../layouts/json.ts` and `cells.ts`. Whatever those treat in a
// special way is left to them: such a line gets IRREGULAR. The input ends with an LF, and loads may run 16 bytes past it.

const IRREGULAR = -1;
const LF = 10;
const CR = 13;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const PLACEHOLDER = 0x78;

/** The settings: for JSON, keys as a length and bytes, ended by a length of 0; for columns, a byte for each, 1 if it is wanted. */
const WANTED = 0x400;
const SLOTS = 0x10000;
const SLOT_MASK = 0x7fff;
/** By number, where a projection begins in the arena. The next says where it ends. */
const STARTS = 0x30000;
const MOST_ENTRIES = 0x3fff;
const ARENA = 0x40000;
const ARENA_END = 0x140000;

let entries = 0;
/** Where the next byte of the projection under way goes. */
let out = ARENA;

export function reset(): void {
  memory.fill(SLOTS, 0, (SLOT_MASK + 1) << 2);
  entries = 0;
  store<i32>(STARTS, ARENA);
}

export function entryCount(): i32 {
  return entries;
}

@inline function byteAt(at: i32): i32 {
  return load<u8>(at);
}

/** The first of three bytes from `at` on. One of them must come. */
@inline function nextOf(from: i32, a: v128, b: v128, c: v128): i32 {
  let at = from;
  let bits = 0;
  do {
    const bytes = v128.load(at);
    bits = i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)), i8x16.eq(bytes, c)));
    at += 16;
  } while (!bits);
  return at - 16 + ctz(bits);
}

@inline function nextInString(from: i32): i32 {
  return nextOf(from, i8x16.splat(<i8>QUOTE), i8x16.splat(<i8>BACKSLASH), i8x16.splat(<i8>LF));
}

@inline function copy(from: i32, to: i32): void {
  for (let at = from; at < to; at += 16) v128.store(out + at - from, v128.load(at));
  out += to - from;
}

@inline function put(byte: i32): void {
  store<u8>(out++, byte);
}

@inline function isSame(a: i32, b: i32, length: i32): bool {
  let same = 0;
  let bits = 0;
  do {
    bits = ~i8x16.bitmask(i8x16.eq(v128.load(a + same), v128.load(b + same))) & 0xffff;
    same += 16;
  } while (!bits && same < length);
  return !bits || same - 16 + ctz(bits) >= length;
}

/** Just past the string that opens at `open`, in which a backslash escapes; or 0 if the line ends first. */
@inline function stringEnd(open: i32): i32 {
  let at = nextInString(open + 1);
  while (byteAt(at) == BACKSLASH) at = nextInString(at + (byteAt(at + 1) == LF ? 1 : 2));
  return byteAt(at) == QUOTE ? at + 1 : 0;
}

@inline function pastSpaces(from: i32): i32 {
  let at = from;
  while (byteAt(at) <= 0x20 && byteAt(at) != LF) at++;
  return at;
}

function nestedEnd(open: i32): i32 {
  for (let at = open, depth = 0; at && byteAt(at) != LF; ) {
    const byte = byteAt(at);
    at = byte == QUOTE ? stringEnd(at) : at + 1;
    // Brackets differ from braces in one bit.
    if ((byte | 0x20) == 0x7b) depth++;
    else if ((byte | 0x20) == 0x7d && --depth == 0) return at;
  }
  return 0;
}

@inline function scalarEnd(start: i32): i32 {
  let at = start;
  while (byteAt(at) > 0x20 && byteAt(at) != 0x2c && byteAt(at) != 0x7d) at++;
  return at > start ? at : 0;
}

@inline function isWantedKey(key: i32, length: i32): bool {
  let entry = WANTED;
  while (byteAt(entry) && !(byteAt(entry) == length && isSame(entry + 1, key, length))) entry += 1 + byteAt(entry);
  return byteAt(entry) != 0;
}

/** Projects an object onto its wanted members. Gives the address of the line's LF, or 0. */
function projectJson(start: i32): i32 {
  if (byteAt(start) != 0x7b) return 0;
  const first = out;
  let at = start;
  do {
    const key = pastSpaces(at + 1);
    if (byteAt(key) != QUOTE) return 0;
    const keyEnd = nextInString(key + 1);
    at = pastSpaces(keyEnd + i32(byteAt(keyEnd) == QUOTE));
    if (byteAt(keyEnd) != QUOTE || byteAt(at) != 0x3a) return 0;
    at = pastSpaces(at + 1);
    const byte = byteAt(at);
    at = byte == QUOTE ? stringEnd(at) : (byte | 0x20) == 0x7b ? nestedEnd(at) : scalarEnd(at);
    if (!at) return 0;
    if (isWantedKey(key + 1, keyEnd - key - 1)) {
      put(out == first ? 0x7b : 0x2c);
      copy(key, at);
    }
    at = pastSpaces(at);
  } while (byteAt(at) == 0x2c);
  if (byteAt(at) != 0x7d) return 0;
  if (out == first) put(0x7b);
  put(0x7d);
  at = pastSpaces(at + 1);
  return byteAt(at) == LF ? at : 0;
}

/** Just past the cell that opens with a quote at `open`, in which a quote is doubled; or 0. */
@inline function doubledEnd(open: i32): i32 {
  let at = nextInString(open + 1);
  while (byteAt(at) == QUOTE && byteAt(at + 1) == QUOTE) at = nextInString(at + 2);
  return byteAt(at) == QUOTE ? at + 1 : 0;
}

/** Projects a row. Of a cell that is not wanted, it keeps only how it begins and whether it is empty. Of a log it keeps only `columns`. */
function projectCells(start: i32, separator: i32, columns: i32, isLog: bool): i32 {
  const separators = i8x16.splat(<i8>separator);
  const lineFeeds = i8x16.splat(<i8>LF);
  if (byteAt(start) == 0x23) return 0;
  for (let at = start, column = 0; true; column++) {
    const first = byteAt(at);
    const isBracketed = isLog && first == 0x5b;
    if (first == 0x20 && separator != 0x20) return 0;
    let end = 0;
    if (first == QUOTE) end = isLog ? stringEnd(at) : doubledEnd(at);
    else if (isBracketed) end = nextOf(at, i8x16.splat(0x5d), lineFeeds, lineFeeds) + 1;
    else end = nextOf(at, separators, lineFeeds, i8x16.splat(<i8>CR));
    if (!end || (isBracketed && byteAt(end - 1) == LF)) return 0;

    if (column >= columns || byteAt(WANTED + column)) copy(at, end);
    else if (first == QUOTE || isBracketed) {
      put(first);
      if (end - at > 2) put(PLACEHOLDER);
      put(byteAt(end - 1));
    } else if (end > at) put(PLACEHOLDER);

    if (byteAt(end) != separator) {
      end += i32(byteAt(end) == CR);
      return byteAt(end) == LF && column > 0 ? end : 0;
    }
    if (isLog && column + 1 == columns) return nextOf(end, lineFeeds, lineFeeds, lineFeeds);
    put(separator);
    at = end + 1;
  }
  return 0;
}

/** The number of the projection that has just been written at `start`. */
function numberOf(start: i32): i32 {
  const length = out - start;
  store<u64>(out, 0);
  let hash: u64 = 0;
  for (let at = start; at < out; at += 8) hash = (rotl<u64>(hash, 23) ^ load<u64>(at)) * 0x9e3779b97f4a7c15;
  let slot = i32(hash >> 49);
  for (let held = load<i32>(SLOTS + (slot << 2)); held; held = load<i32>(SLOTS + (slot << 2))) {
    const other = load<i32>(STARTS + ((held - 1) << 2));
    if (load<i32>(STARTS + (held << 2)) - other == length && isSame(other, start, length)) return held - 1;
    slot = (slot + 1) & SLOT_MASK;
  }
  if (entries == MOST_ENTRIES || out > ARENA_END) return IRREGULAR;
  store<i32>(SLOTS + (slot << 2), ++entries);
  store<i32>(STARTS + (entries << 2), out);
  return entries - 1;
}

/** Writes two words for each line to `to`: its projection's number, and where it ends. Gives how many lines there are. */
export function project(from: i32, end: i32, to: i32, separator: i32, columns: i32, isLog: bool): i32 {
  let lines = 0;
  const lineFeeds = i8x16.splat(<i8>LF);
  for (let at = from; at < end; lines++) {
    const start = load<i32>(STARTS + (entries << 2));
    out = start;
    const last = separator ? projectCells(at, separator, columns, isLog) : projectJson(at);
    at = (last ? last : nextOf(at, lineFeeds, lineFeeds, lineFeeds)) + 1;
    store<i32>(to + (lines << 3), last ? numberOf(start) : IRREGULAR);
    store<i32>(to + (lines << 3), at - from, 4);
  }
  return lines;
}

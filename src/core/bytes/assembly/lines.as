// Counting and finding terminators. `pattern` is the code unit repeated to fill 32 bits, and `width` its size in bytes.

/** Long scans go by stretches of this many bytes, in which no lane of a sum can overflow. */
const STRETCH = 2048;

@inline function equalBits(vector: v128, wanted: v128): i32 {
  return i8x16.bitmask(i8x16.eq(vector, wanted));
}

/** One bit for each whole unit that matches in the 16 bytes at `at`, none of them at or past `end`. */
function matches(at: i32, end: i32, pattern: i32, width: i32): i32 {
  let bits = equalBits(v128.load(at), i32x4.splat(pattern));
  if (end - at < 16) bits &= (1 << (end - at)) - 1;
  if (width >= 2) bits &= (bits >>> 1) & 0x5555;
  if (width == 4) bits &= (bits >>> 2) & 0x1111;
  return bits;
}

export function sumOfLanes(lanes: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}

/** Counts a byte in whole steps of 64, up to a stretch of them. */
function countSteps(at: i32, end: i32, pattern: i32): i32 {
  const wanted = i32x4.splat(pattern);
  let lanes = i32x4.splat(0);
  for (; at < end; at += 64) {
    const first = i8x16.add(i8x16.eq(v128.load(at), wanted), i8x16.eq(v128.load(at, 16), wanted));
    const second = i8x16.add(i8x16.eq(v128.load(at, 32), wanted), i8x16.eq(v128.load(at, 48), wanted));
    // A match is -1 in its lane, so subtracting adds one.
    lanes = i8x16.sub(lanes, i8x16.add(first, second));
  }
  return sumOfLanes(lanes);
}

export function count(at: i32, end: i32, pattern: i32, width: i32): i32 {
  let total = 0;
  while (width == 1 && end - at >= 64) {
    const stop = at + min(STRETCH, (end - at) & -64);
    total += countSteps(at, stop, pattern);
    at = stop;
  }
  for (; at < end; at += 16) total += popcnt(matches(at, end, pattern, width));
  return total;
}

/** Writes to `counts` a count for each block, of which the first ends at `blockEnd`, and then their sum. */
export function countBlocks(at: i32, end: i32, blockEnd: i32, blockSize: i32, pattern: i32, width: i32, counts: i32): void {
  let total = 0;
  for (; at < end; at = blockEnd, blockEnd += blockSize, counts += 4) {
    const found = width ? count(at, min(end, blockEnd), pattern, width) : 0;
    store<i32>(counts, found);
    total += found;
  }
  store<i32>(counts, total);
}

/** The address just past the first match, or `end`. */
export function lineEndAfter(at: i32, end: i32, pattern: i32, width: i32): i32 {
  for (; at < end; at += 16) {
    const bits = matches(at, end, pattern, width);
    if (bits) return at + ctz(bits) + width;
  }
  return end;
}

/** The address just past the last match, or `from`. */
export function lineStartBefore(from: i32, end: i32, pattern: i32, width: i32): i32 {
  for (; end > from; end -= 16) {
    const at = max(from, end - 16);
    const bits = matches(at, end, pattern, width);
    if (bits) return at + 31 - clz(bits) + width;
  }
  return from;
}

/** The address just past match `n`, counted from 0, or from the end when `n` is negative; else -1. */
export function nth(at: i32, end: i32, pattern: i32, width: i32, n: i32): i32 {
  if (n < 0) n += count(at, end, pattern, width);
  if (n < 0) return -1;
  for (; end - at >= STRETCH; at += STRETCH) {
    const found = count(at, at + STRETCH, pattern, width);
    if (found > n) break;
    n -= found;
  }
  for (; at < end; at += 16) {
    for (let bits = matches(at, end, pattern, width); bits; bits &= bits - 1) if (n-- == 0) return at + ctz(bits) + width;
  }
  return -1;
}

/** Writes the position of each match, in units, to `to`, and gives how many it wrote. */
export function unitPositions(from: i32, end: i32, pattern: i32, width: i32, to: i32): i32 {
  let written = 0;
  for (let at = from; at < end; at += 16) {
    for (let bits = matches(at, end, pattern, width); bits; bits &= bits - 1)
      store<i32>(to + (written++ << 2), (at - from + ctz(bits)) >>> ctz(width));
  }
  return written;
}

/** Shifted left by one, the second bit of each byte comes under its top bit: 10 is a continuation. */
@inline function continuations(vector: v128): i32 {
  return i8x16.bitmask(v128.andnot(vector, i8x16.add(vector, vector)));
}

/** Less 0x70, only bytes from 0xF0 up still have their top bit. */
@inline function leadsOfFour(vector: v128): i32 {
  return i8x16.bitmask(i8x16.sub_sat_u(vector, i8x16.splat(0x70)));
}

/**
 * The same for a width of one. With `utf8`, positions are those in the decoded string, where a continuation byte takes
 * no place and the lead of a four-byte character takes two.
 */
export function textPositions(at: i32, end: i32, pattern: i32, utf8: bool, first: i32): i32 {
  const wanted = i32x4.splat(pattern);
  let to = first;
  for (let position = 0; at < end; at += 32) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    let none = 0;
    let two = 0;
    if (utf8) {
      none = continuations(low) | (continuations(high) << 16);
      two = leadsOfFour(low) | (leadsOfFour(high) << 16);
    }
    let bits = equalBits(low, wanted) | (equalBits(high, wanted) << 16);
    if (end - at < 32) bits &= (1 << (end - at)) - 1;
    // One position is written even if there is none, and not kept: whether a step has one cannot be predicted.
    do {
      const before = (bits - 1) & ~bits;
      store<i32>(to, position + ctz(bits) + popcnt(two & before) - popcnt(none & before));
      to += i32(bits != 0) << 2;
      bits &= bits - 1;
    } while (bits);
    position += 32 + popcnt(two) - popcnt(none);
  }
  return (to - first) >>> 2;
}

/**
 * Writes valid UTF-8 to `first` as UTF-16, and gives how many bytes that is. Each vector is widened as if it were ASCII,
 * and kept up to its first byte that is not.
 */
export function toUtf16(at: i32, end: i32, first: i32): i32 {
  let to = first;
  while (at < end) {
    const vector = v128.load(at);
    v128.store(to, i16x8.extend_low_i8x16_u(vector));
    v128.store(to, i16x8.extend_high_i8x16_u(vector), 16);
    const high = i8x16.bitmask(vector);
    // A branch, so that the next load need not wait for this one.
    if (!high) {
      at += 16;
      to += 32;
      continue;
    }
    at += ctz(high);
    to += ctz(high) << 1;
    for (let word = load<i32>(at); at < end && word & 0x80; word = load<i32>(at)) {
      // 110xxxxx, 1110xxxx or 11110xxx, then one, two or three of 10xxxxxx.
      let point = ((word & 0x1f) << 6) | ((word >>> 8) & 0x3f);
      at += 2;
      if (word & 0x20) {
        point = (point << 6) | ((word >>> 16) & 0x3f);
        at++;
        if (word & 0x10) {
          point = ((point & 0x7fff) << 6) | ((word >>> 24) & 0x3f);
          at++;
          store<u16>(to, (point >>> 10) + 0xd7c0);
          to += 2;
          point = (point & 0x3ff) | 0xdc00;
        }
      }
      store<u16>(to, point);
      to += 2;
    }
  }
  // What was widened past the end counts for nothing.
  return to - first - ((at - end) << 1);
}

/** Writes the lines, last first, to `to`. The byte before `end` is a terminator. */
export function reverseLines(at: i32, end: i32, pattern: i32, to: i32): void {
  const wanted = i32x4.splat(pattern);
  let window = end - 1;
  let bits = 0;
  while (end > at) {
    // Slides a 16-byte window back until it holds a terminator, or has passed the start.
    while (!bits && window > at) {
      window -= 16;
      bits = equalBits(v128.load(window), wanted);
    }
    const past = 32 - clz(bits);
    const start = max(at, window + past);
    bits &= ((1 << past) - 1) >>> 1;
    for (let i = 0; i < end - start; i += 16) v128.store(to + i, v128.load(start + i));
    to += end - start;
    end = start;
  }
}

// How each line begins, beside the line before it.

@inline function bitsOf(low: v128, high: v128): i32 {
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}

@inline function notDigits(bytes: v128): v128 {
  return i8x16.gt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(9));
}

/** `ends` has the positions of `count` terminators. Writes two words for each line but the first, as `Kernel.likeness`. */
export function likeness(at: i32, ends: i32, count: i32, to: i32): void {
  let lastLow = v128.load(at);
  let lastHigh = v128.load(at, 16);
  for (let line = 1; line < count; line++) {
    const start = at + load<i32>(ends + ((line - 1) << 2)) + 1;
    const low = v128.load(start);
    const high = v128.load(start, 16);
    store<i32>(to + (line << 3), bitsOf(i8x16.ne(low, lastLow), i8x16.ne(high, lastHigh)));
    store<i32>(to + (line << 3), bitsOf(notDigits(low), notDigits(high)), 4);
    lastLow = low;
    lastHigh = high;
  }
}

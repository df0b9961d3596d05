export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** A copy of the parts, end to end. */
export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let length = 0;
  for (const part of parts) {
    whole.set(part, length);
    length += part.length;
  }
  return whole;
}

/** How many leading bytes of `needle` stand in `bytes` at `at`. */
export function matchLength(bytes: Uint8Array, at: number, needle: ArrayLike<number>): number {
  let length = 0;
  while (length < needle.length && bytes[at + length] === needle[length]) length++;
  return length;
}

export function hasAt(bytes: Uint8Array, at: number, needle: ArrayLike<number>): boolean {
  return matchLength(bytes, at, needle) === needle.length;
}

/** 32-bit FNV-1a. Saved indexes, checkpoints and key indexes store it, so it can never change. */
export function hash(bytes: Uint8Array): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) value = Math.imul(value ^ bytes[i], 0x01000193);
  return value >>> 0;
}

/** The position just past the next `unit` that stands on a unit boundary, or -1. `from` is on a boundary. */
export function nextUnitEnd(bytes: Uint8Array, from: number, unit: Uint8Array): number {
  if (unit.length === 1) return bytes.indexOf(unit[0], from) + 1 || -1;
  for (let at = from; at < bytes.length; at += unit.length) if (hasAt(bytes, at, unit)) return at + unit.length;
  return -1;
}

/** The position just past the last `unit` that ends at or before `to`, or 0. */
export function lastUnitEnd(bytes: Uint8Array, to: number, unit: Uint8Array): number {
  if (unit.length === 1) return to > 0 ? bytes.lastIndexOf(unit[0], to - 1) + 1 : 0;
  let end = to - (to % unit.length);
  while (end > 0 && !hasAt(bytes, end - unit.length, unit)) end -= unit.length;
  return end;
}

/** The position of the first byte from `from` on that is not NUL, or -1. */
export function firstNonNul(bytes: Uint8Array, from = 0): number {
  for (let at = from; at < bytes.length; at++) if (bytes[at] !== 0) return at;
  return -1;
}

/** The length of `bytes` without the NULs at their end. */
export function lengthLessNuls(bytes: Uint8Array): number {
  let length = bytes.length;
  while (length > 0 && bytes[length - 1] === 0) length--;
  return length;
}

// The memory that the inflater works in, where it runs as JavaScript. For WebAssembly, `memory.as` takes this file's place.

/** A 32-bit integer. */
export type int = number;

let bytes: Uint8Array;
let view: DataView;

/** Makes the functions below work on `memory`. */
export function useMemory(memory: Uint8Array): void {
  if (memory === bytes) return;
  bytes = memory;
  view = new DataView(memory.buffer);
}

export function load8(at: int): int {
  return bytes[at];
}

export function load32(at: int): int {
  return view.getInt32(at, true);
}

export function store8(at: int, value: int): void {
  bytes[at] = value;
}

export function store32(at: int, value: int): void {
  view.setInt32(at, value, true);
}

/** The 32 bits from bit address `bit` on, lowest first. */
export function loadBits(bit: int): int {
  const at = bit >>> 3;
  return (view.getInt32(at, true) >>> (bit & 7)) | ((bytes[at + 4] << 24) << (8 - (bit & 7)));
}

export function copy8(to: int, from: int): void {
  view.setInt32(to, view.getInt32(from, true), true);
  view.setInt32(to + 4, view.getInt32(from + 4, true), true);
}

/** Stores the exclusive or of the eight bytes at each of five places. */
export function xor8(to: int, a: int, b: int, c: int, d: int, e: int): void {
  store32(to, load32(a) ^ load32(b) ^ load32(c) ^ load32(d) ^ load32(e));
  store32(to + 4, load32(a + 4) ^ load32(b + 4) ^ load32(c + 4) ^ load32(d + 4) ^ load32(e + 4));
}

export function copy(to: int, from: int, length: int): void {
  bytes.copyWithin(to, from, from + length);
}

export function fill(at: int, byte: int, length: int): void {
  bytes.fill(byte, at, at + length);
}

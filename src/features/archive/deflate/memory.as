// memory.ts, in AssemblyScript.

export type int = i32;

@inline export function load8(at: int): int {
  return load<u8>(at);
}

@inline export function load32(at: int): int {
  return load<i32>(at);
}

@inline export function store8(at: int, value: int): void {
  store<u8>(at, value);
}

@inline export function store32(at: int, value: int): void {
  store<i32>(at, value);
}

@inline export function loadBits(bit: int): int {
  return i32(load<u64>(bit >>> 3) >>> u64(bit & 7));
}

@inline export function copy8(to: int, from: int): void {
  store<u64>(to, load<u64>(from));
}

@inline export function xor8(to: int, a: int, b: int, c: int, d: int, e: int): void {
  store<u64>(to, load<u64>(a) ^ load<u64>(b) ^ load<u64>(c) ^ load<u64>(d) ^ load<u64>(e));
}

@inline export function copy(to: int, from: int, length: int): void {
  memory.copy(to, from, length);
}

@inline export function fill(at: int, byte: int, length: int): void {
  memory.fill(at, u8(byte), length);
}

// Knowing a file by its content, whatever its name and id have become.

import { readUpTo } from "../../core/blocks/source-calls.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { firstNonNul, hash, lengthLessNuls } from "../../core/bytes/bytes.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import { type Checkpoint, SIGNATURE_SIZE, signature } from "./checkpoint.ts";

/** Some bytes of a file, by their hashes. */
export type Likeness = Pick<Checkpoint, "offset" | "head" | "anchor">;

/** How much of its text a rotated file is remembered by. */
export const OPENING_SIZE = 4096;

/** Scans over NULs begin with a short read, which is nearly always enough, and double up to a long one. */
const SCAN_SIZES = { least: 2 ** 12, most: 2 ** 20 };

export function* holds(source: ByteSource, { offset, head, anchor }: Likeness, settings: Settings): Task<boolean> {
  for (const [from, [length, expected]] of [[0, head] as const, [offset - anchor[0], anchor] as const]) {
    const bytes = yield* readUpTo(source, settings, from, from + length);
    if (bytes.length !== length || hash(bytes) !== expected) return false;
  }
  return true;
}

/** The likeness of the bytes before `offset`. */
export function* likenessAt(source: ByteSource, offset: number, settings: Settings): Task<Likeness> {
  const length = Math.min(offset, SIGNATURE_SIZE);
  const head = signature(yield* readUpTo(source, settings, 0, length));
  return { offset, head, anchor: signature(yield* readUpTo(source, settings, offset - length, offset)) };
}

/** The offset of the first byte from `from` up to `to` that is not NUL, if there is one. */
export function* nextData(source: ByteSource, from: number, to: number, settings: Settings): Task<number | undefined> {
  for (let at = from, size = SCAN_SIZES.least; at < to; size = Math.min(size * 2, SCAN_SIZES.most)) {
    const bytes = yield* readUpTo(source, settings, at, Math.min(to, at + size));
    if (bytes.length === 0) break;
    const first = firstNonNul(bytes);
    if (first >= 0) return at + first;
    at += bytes.length;
  }
  return undefined;
}

/** The offset just past the last byte before `size` that is not NUL. */
export function* writtenSize(source: ByteSource, size: number, settings: Settings): Task<number> {
  for (let to = size, step = SCAN_SIZES.least; to > 0; step = Math.min(step * 2, SCAN_SIZES.most)) {
    const from = Math.max(0, to - step);
    const length = lengthLessNuls(yield* readUpTo(source, settings, from, to));
    if (length > 0) return from + length;
    to = from;
  }
  return 0;
}

/** Up to `most` of the file's first bytes, after any hole and before any room that is yet to be filled. */
export function* openingOf(source: ByteSource, settings: Settings, most = OPENING_SIZE): Task<Uint8Array> {
  const first = (yield* nextData(source, 0, Infinity, settings)) ?? 0;
  const bytes = yield* readUpTo(source, settings, first, first + Math.min(most, OPENING_SIZE));
  return bytes.subarray(0, lengthLessNuls(bytes));
}

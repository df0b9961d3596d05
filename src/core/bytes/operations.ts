// What a kernel does. `simd.ts` and `swar.ts` each do all of it.

import type { Prefilter } from "./prefilter.ts";

/** The most bytes that the kernel takes from outside its own memory, and so the usual size of a buffer. */
export const BUFFER_SIZE: number = 2 ** 20;

/**
 * The most that it lends. Each buffer pushes the loop's own code and data out of the processor's cache, so a turn of
 * the loop takes 50 µs however short it is. That is half of what reading 1 MiB takes.
 */
export const LARGEST_BUFFER: number = 2 ** 22;

/** What to count and to find in one pass. */
export interface ScanRequest {
  /** What ends a line. Without it nothing is counted, and each place found stands for a line of one byte. */
  unit: Uint8Array | undefined;
  /** Counts are given by block. The first block has `firstBlock` bytes, and the others `blockSize`. At most 10,000. */
  firstBlock: number;
  blockSize: number;
  prefilter: Prefilter | undefined;
  /** With more lines than this to find, it gives up finding. */
  most: number;
}

export interface ScanResult {
  /** How many terminators it has, and each of its blocks. */
  count: number;
  counts: Int32Array;
  /**
   * For each line that has one of the literals, three numbers: its start, its end, and how many lines come before it.
   * The first and last may be parts of lines. It is `undefined` without a prefilter, or with too many.
   */
  found: ArrayLike<number> | undefined;
}

/** A `unit` is a code unit of 1, 2 or 4 bytes, and matches only at multiples of its length. */
export interface Kernel {
  /** How often `unit` occurs. */
  count(bytes: Uint8Array, unit: Uint8Array): number;
  /** The position just past occurrence `n`, counted from 0, or from the end when negative; -1 if there is none. */
  nth(bytes: Uint8Array, unit: Uint8Array, n: number): number;
  /**
   * Where each `unit` stands, in code units; with `utf8`, in the string that valid UTF-8 decodes to.
   * Valid until the next call. It gives `undefined` where searching the string would be no slower.
   */
  positions(bytes: Uint8Array, unit: Uint8Array, utf8: boolean): Int32Array | undefined;
  /**
   * For line n, but not the first, word 2n has a bit for each of its first 32 bytes that differs from the line before,
   * and word 2n + 1 for each that is no digit. `ends` is what `positions` has just given, and stays valid.
   */
  likeness?(bytes: Uint8Array, ends: Int32Array): Int32Array | undefined;
  /** Valid UTF-8 as UTF-16LE, until the next call; `undefined` if it is too long. Only SIMD makes that worth having. */
  toUtf16?(bytes: Uint8Array): Uint8Array | undefined;
  /** Counts and finds together. */
  scan(bytes: Uint8Array, request: ScanRequest): ScanResult;
  /** A copy of `bytes`, which end with `terminator`, with the lines in reverse order. */
  reverseLines(bytes: Uint8Array, terminator: number): Uint8Array;
  /** A buffer that is scanned without a copy, when one is free. It is the borrower's alone until returned. */
  borrow(length: number): Uint8Array | undefined;
  /** Whether the bytes lie in such a buffer. */
  holds(bytes: Uint8Array): boolean;
  giveBack(buffer: Uint8Array): void;
}

// How a terminator that is more than one code unit is found.

/** What follows the bytes at hand: more soon, more perhaps but not for now, or nothing. */
export type Edge = "more" | "quiet" | "end";

/**
 * Adds the start and end offsets of each terminator in `bytes`, which lie at `offset`, to `marks`.
 * Returns how many bytes it has decided; the caller presents the rest again, with what follows.
 */
export type Scanner = (bytes: Uint8Array, offset: number, edge: Edge, marks: number[]) => number;

/** Any other terminator. It depends on what came before, so a scanner marks it. */
export interface ScannedTerminator {
  kind: "scanned";
  key: string;
  reach: number;
  scanner(): Scanner;
  /**
   * Whether a scan from `at` agrees with one from the start of the file. It looks `reach` bytes to
   * each side. Absent when only a scan from the start will do.
   */
  canResume?(bytes: Uint8Array, at: number): boolean;
}

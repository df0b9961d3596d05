import type { Kernel } from "../bytes/operations.ts";
import { type Block, marksUpTo } from "../format/block.ts";
import type { Terminator } from "../format/terminator.ts";

/** How many terminators end in the block. */
export function countIn(block: Block, terminator: Terminator, kernel: Kernel): number {
  block.count ??=
    terminator.kind === "unit" ? kernel.count(block.bytes, terminator.unit) : marksUpTo(block.marks ?? [], Infinity);
  return block.count;
}

/** The position just past terminator `n` of the block, counted from 0, or from its end when negative; else -1. */
export function nthEnd(block: Block, terminator: Terminator, n: number, kernel: Kernel): number {
  if (terminator.kind === "unit") return kernel.nth(block.bytes, terminator.unit, n);
  const end = block.marks?.at(n * 2 + 1);
  return end === undefined ? -1 : end - block.offset;
}

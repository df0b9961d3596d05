import { concat, hasAt, lastUnitEnd, nextUnitEnd } from "../bytes/bytes.ts";
import type { Terminator } from "./terminator.ts";

/** Consecutive bytes of a file, cut anywhere on a code-unit boundary. Valid only until the next is pulled. */
export interface Block {
  /** How many of the file's bytes before it lie just before it in memory too. */
  behind?: number;
  bytes: Uint8Array;
  /** Where they lie in the file. */
  offset: number;
  /** For a scanned terminator: the start and end offsets of each one that ends in this block. */
  marks?: number[];
  /** How many terminators end in it, once counted. */
  count?: number;
  /** In a one-pass read: the index of the line its first byte belongs to. */
  index?: number;
  /** In a search: what was found in the buffer that it is cut from, if it lacks at most that one's first and last lines. */
  found?: Found | undefined;
}

/** The lines of a buffer that may match, as `ScanResult.found` gives them, and the buffer's offset. */
export interface Found {
  offset: number;
  lines: ArrayLike<number>;
}

/**
 * The most bytes in a block. Decoding and splitting on Node runs at half speed at four times this. A saved index has a
 * count for each block of this size, so it cannot change.
 */
export const BLOCK_SIZE = 2 ** 16;

export function endOf(block: Block): number {
  return block.offset + block.bytes.length;
}

/** A copy that outlives the next pull. */
export function keepBlock<P extends Block>(block: P): P {
  return { ...block, bytes: block.bytes.slice(), behind: 0 };
}

/** How many of `marks` end at or before `offset`. */
export function marksUpTo(marks: number[], offset: number): number {
  let low = 0;
  for (let high = marks.length / 2; low < high; ) {
    const middle = (low + high) >>> 1;
    if (marks[middle * 2 + 1] <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The bytes of `block` between two positions, with the terminators that end there. */
export function partOf(block: Block, from: number, to: number = block.bytes.length): Block {
  if (from === 0 && to === block.bytes.length) return block;
  const { bytes, offset, marks } = block;
  return {
    bytes: bytes.subarray(from, to),
    offset: offset + from,
    marks: marks?.slice(marksUpTo(marks, offset + from) * 2, marksUpTo(marks, offset + to) * 2),
  };
}

/** The position just past the block's first terminator, or 0. */
export function firstLineEnd({ bytes, offset, marks }: Block, terminator: Terminator): number {
  if (terminator.kind === "unit") return Math.max(0, nextUnitEnd(bytes, 0, terminator.unit));
  return (marks?.[1] ?? offset) - offset;
}

/** The position just past the block's last terminator, or 0. */
export function lastLineEnd({ bytes, offset, marks }: Block, terminator: Terminator): number {
  if (terminator.kind === "unit") return lastUnitEnd(bytes, bytes.length, terminator.unit);
  return (marks?.at(-1) ?? offset) - offset;
}

/** Whether the block ends with a terminator. */
export function endsLine(block: Block, terminator: Terminator): boolean {
  if (terminator.kind === "scanned") return block.marks?.at(-1) === endOf(block);
  const at = block.bytes.length - terminator.unit.length;
  return at % terminator.unit.length === 0 && hasAt(block.bytes, at, terminator.unit);
}

/** Adds the line that begins at `start` to `spans`, as three positions: start, end of text, end of terminator. */
export function addSpan(
  spans: number[],
  { bytes, offset, marks }: Block,
  start: number,
  terminator: Terminator,
): number {
  let stop = bytes.length;
  let end = bytes.length;
  if (terminator.kind === "unit") {
    const { unit, cr } = terminator;
    const found = nextUnitEnd(bytes, start, unit);
    if (found > 0) {
      end = found;
      stop = found - unit.length;
      if (cr && stop > start && hasAt(bytes, stop - cr.length, cr)) stop -= cr.length;
    }
  } else if (marks) {
    const mark = marksUpTo(marks, offset + start) * 2;
    if (mark < marks.length) [stop, end] = [marks[mark] - offset, marks[mark + 1] - offset];
  }
  spans.push(start, stop, end);
  return end;
}

/** The spans of all lines in a block that begins at a line's start. */
export function spansOf(block: Block, terminator: Terminator): number[] {
  const spans: number[] = [];
  let start = 0;
  const { marks = [], offset } = block;
  for (let mark = 0; mark < marks.length; mark += 2) {
    spans.push(start, marks[mark] - offset, marks[mark + 1] - offset);
    start = marks[mark + 1] - offset;
  }
  while (start < block.bytes.length) start = addSpan(spans, block, start, terminator);
  return spans;
}

/** A block for each line. */
export function linesOf(block: Block, terminator: Terminator): Block[] {
  const spans = spansOf(block, terminator);
  return Array.from({ length: spans.length / 3 }, (_, line) => partOf(block, spans[line * 3], spans[line * 3 + 2]));
}

/** A copy of consecutive blocks as one. */
export function joinBlocks(blocks: Block[]): Block {
  const marks = blocks[0].marks && blocks.flatMap((block) => block.marks ?? []);
  return { bytes: concat(blocks.map((block) => block.bytes)), offset: blocks[0].offset, marks };
}

import type { Matcher, ScanRange } from "../blocks/scan-loop.ts";
import type { Kernel } from "../bytes/operations.ts";
import { each, type Flow, flatMap, Pause } from "../flow/flow.ts";
import { windowOf } from "../flow/window.ts";
import {
  type Block,
  endOf,
  endsLine,
  firstLineEnd,
  joinBlocks,
  keepBlock,
  lastLineEnd,
  partOf,
} from "../format/block.ts";
import type { Format } from "../format/detect.ts";
import { type LineLimit, lineTooLong, type Run, Splitter } from "../format/splitter.ts";
import type { Terminator } from "../format/terminator.ts";
import type { Locator } from "./locator.ts";
import { countIn, nthEnd } from "./terminators.ts";

/** The bytes of lines `start` up to `end` of `blocks`, found by counting as they go by. */
export function sliceBlocks(
  blocks: Flow<Block>,
  terminator: Terminator,
  start: number,
  end: number,
  kernel: Kernel,
): Flow<Block> {
  if (start === 0 && end === Infinity) return blocks;
  return windowOf(blocks, start, end, {
    size: (block) => countIn(block, terminator, kernel),
    isOpen: (block) => !endsLine(block, terminator),
    keep: keepBlock,
    cut(block, from, to) {
      const count = countIn(block, terminator, kernel);
      const position = (line: number): number => {
        if (line <= 0) return 0;
        return line > count ? block.bytes.length : nthEnd(block, terminator, line - 1, kernel);
      };
      const [first, last] = [position(from), position(to)];
      if (first >= last) return undefined;
      return { ...partOf(block, first, last), index: (block.index ?? 0) + Math.max(0, from) };
    },
  });
}

export function* runsForward(blocks: Flow<Block>, format: Format, limit: LineLimit, inPlace?: boolean): Flow<Run> {
  const splitter = new Splitter(format, limit, inPlace);
  yield* flatMap(blocks, (block) => splitter.push(block));
  yield* splitter.end();
}

/** Going backward, a longer line is not gathered: it is read again, forward, once its start is found. */
const GATHER_LIMIT = 2 ** 20;

/** One long line's runs, last first. Only their places are kept meanwhile. */
export function* longLineBackward(locator: Locator, start: number, end: number, limit: LineLimit): Flow<Run> {
  const fronts: [number, number][] = [];
  yield* flatMap(runsForward(locator.readBlocks(start, end), locator.snapshot.format, limit), (run) => {
    if (!run.continues) return [run];
    fronts.push([run.offset, endOf(run)]);
    return [];
  });
  for (const [from, to] of fronts.reverse()) {
    const blocks: Block[] = [];
    yield* each(locator.readBlocks(from, to), (block) => blocks.push(keepBlock(block)));
    yield { ...joinBlocks(blocks), continues: true };
  }
}

/** A range's blocks; or for a search, its buffers with what was found in them. */
export function blocksOrBuffers(locator: Locator, range: ScanRange, matcher: Matcher | undefined): Flow<Block> {
  return matcher
    ? locator.scan(range, matcher, (buffer) => [buffer])
    : locator.readBlocks(range.start, range.end, range);
}

/**
 * The runs from `end` back to `start`. `readLong` supplies those of a line too long to gather. For a search, only the
 * lines that span two buffers are copied.
 */
export function* runsBackward<L>(
  locator: Locator,
  start: number,
  end: number,
  limit: LineLimit,
  readLong: (start: number, end: number) => Flow<L>,
  matcher?: Matcher,
): Flow<Run | L> {
  const { terminator, hole } = locator.snapshot.format;
  const reachesHole = hole && start === 0;
  // The end of the line whose start has not been reached, and its blocks so far, last first.
  let lineEnd = end;
  let gathered: Block[] | undefined = [];
  let scratch = new Uint8Array(0);
  function* release(front: Block | undefined): Flow<Run | L> {
    if (!gathered) {
      const last = front ? lastLineEnd(front, terminator) : 0;
      yield* readLong(front ? front.offset + last : start, lineEnd);
      if (front && last > 0) yield partOf(front, 0, last);
      return;
    }
    const parts = [...(front ? [front] : []), ...gathered.reverse()];
    const offset = front?.offset ?? start;
    if (offset === lineEnd) return;
    if (scratch.length < lineEnd - offset) scratch = new Uint8Array(2 * (lineEnd - offset));
    for (const part of parts) scratch.set(part.bytes, part.offset - offset);
    yield {
      bytes: scratch.subarray(0, lineEnd - offset),
      offset,
      marks: parts[0].marks && parts.flatMap((part) => part.marks ?? []),
    };
  }
  for (const block of blocksOrBuffers(locator, { start, end, reverse: true }, matcher)) {
    if (block instanceof Pause) {
      yield block;
      continue;
    }
    const first = firstLineEnd(block, terminator);
    if (first > 0) {
      const last = matcher ? lastLineEnd(block, terminator) : first;
      yield* release(partOf(block, last));
      if (last > first)
        yield {
          ...partOf(block, first, last),
          count: countIn(block, terminator, locator.kernel) - 1,
          found: block.found,
        };
      lineEnd = block.offset + first;
      gathered = [keepBlock(partOf(block, 0, first))];
      continue;
    }
    const lengthSoFar = lineEnd - block.offset;
    const isTooLong = lengthSoFar > limit.maxLineBytes + terminator.reach && !reachesHole;
    if (lengthSoFar <= GATHER_LIMIT) gathered?.push(keepBlock(block));
    else if (isTooLong && limit.longLines === "error") throw lineTooLong(limit, "that ends at", lineEnd);
    else gathered = undefined;
  }
  // Only reading forward tells a hole from the line after it.
  if (reachesHole) gathered = undefined;
  yield* release(undefined);
}

import type { Matcher } from "../blocks/scan-loop.ts";
import { type Flow, flatMap, type Task, wait } from "../flow/flow.ts";
import type { Block } from "../format/block.ts";
import type { Format } from "../format/detect.ts";
import type { Run } from "../format/splitter.ts";
import { hasCode } from "../line-slice-error.ts";
import { type Extent, pinned, sliceExtent, wholeFile } from "../locate/extent.ts";
import type { FileState } from "../locate/file-state.ts";
import { FAR_LINES, Locator } from "../locate/locator.ts";
import { blocksOrBuffers, longLineBackward, runsBackward, runsForward, sliceBlocks } from "../locate/runs.ts";
import type { Settings } from "../options.ts";
import type { Batch } from "./batch.ts";
import { RunDecoder } from "./decode.ts";
import type { Neighbours } from "./neighbours.ts";
import type { ThreadedPlatform } from "./parallel.ts";
import { bufferedReverse, MISS, type ReadOptions, Sequence } from "./sequence.ts";
import type { Snapshots } from "./snapshots.ts";

/** One read of a range, before its lines are decoded. */
export interface Runs {
  runs: Flow<Run>;
  format: Format;
  reverse: boolean;
  decoder: RunDecoder;
  /** Where they lie, in a forward read of a file that can seek. */
  extent?: Extent;
}

/** One narrowing of a file: by line indexes, to the lines that start between two offsets, or to offsets known to start lines. */
export interface Step {
  by: "lines" | "bytes" | "starts";
  start: number;
  end: number;
  /** With `"starts"`, the index of the first line, if it is known. */
  index?: number | undefined;
}

/** Consecutive lines of one file. */
export class RangeSequence extends Sequence<string> {
  override readonly indexed: boolean = true;
  override readonly splitsLines: boolean;
  readonly fileState: FileState;
  readonly #steps: readonly Step[];
  #neighbours: Neighbours | undefined;

  constructor(fileState: FileState, steps: readonly Step[] = []) {
    super();
    this.fileState = fileState;
    this.splitsLines = fileState.settings.longLines === "split";
    this.#steps = steps;
  }

  get isWholeFile(): boolean {
    return this.#steps.length === 0;
  }

  override slice(start: number, end: number): RangeSequence {
    if (start === 0 && end === Infinity) return new RangeSequence(this.fileState, this.#steps);
    const last = this.#steps.at(-1);
    const canJoin = last?.by === "lines" && Math.min(start, end, last.start, last.end) >= 0;
    if (!canJoin) return this.#narrowed({ by: "lines", start, end });
    const joined: Step = { by: "lines", start: last.start + start, end: Math.min(last.end, last.start + end) };
    return new RangeSequence(this.fileState, [...this.#steps.slice(0, -1), joined]);
  }

  byteRange(start: number, end: number): RangeSequence {
    return this.#narrowed({ by: "bytes", start, end });
  }

  /** The lines between two offsets that a read has found, for the rest of that read. */
  exactly(start: number, end: number, index?: number): RangeSequence {
    return new RangeSequence(this.fileState, [{ by: "starts", start, end, index }]);
  }

  *seeks(snapshots: Snapshots): Task<boolean> {
    return (yield* snapshots.open(this.fileState)) instanceof Locator;
  }

  /** The bytes that hold these lines. */
  extent(locator: Locator): Task<Extent> {
    return retryingStaleIndex(locator, () => this.#resolve(locator));
  }

  /** These lines' bytes, first to last. */
  *readBlocks(snapshots: Snapshots): Flow<Block> {
    const opened = yield* snapshots.open(this.fileState);
    if (!(opened instanceof Locator)) return yield* opened.readBlocks(this.#steps);
    yield* thenShortfall(opened, blocksOf(opened, yield* this.extent(opened)));
  }

  /**
   * These lines' runs and their decoder. They come last first only if that is wanted and the file can seek.
   * With a `matcher` they are as long as a buffer, and say which of their lines may match.
   */
  *runs(snapshots: Snapshots, readOptions: ReadOptions, matcher?: Matcher): Task<Runs> {
    const opened = yield* snapshots.open(this.fileState);
    const { settings } = this.fileState;
    const { format } = opened.snapshot;
    const reading = (runs: Flow<Run>, reverse: boolean, base: () => Task<number>): Runs => {
      return { runs, format, reverse, decoder: new RunDecoder(format, settings, { ...readOptions, reverse }, base) };
    };
    if (!(opened instanceof Locator)) {
      const { runs, base } = opened.runs(this.#steps);
      return reading(runs, false, base);
    }
    const extent = yield* this.extent(opened);
    if (readOptions.reverse) {
      const { start, end } = yield* pinned(opened, extent);
      const readLong = (from: number, to: number): Flow<Run> => longLineBackward(opened, from, to, settings);
      const runs = runsBackward(opened, start, end, settings, readLong, matcher);
      // A read from the end may stop early, and would then not come to the error.
      if (opened.shortfall) warnOfCutEnd(settings);
      return reading(thenShortfall(opened, runs), true, () => opened.indexAt(end));
    }
    const base = (): Task<number> => (extent.index === undefined ? opened.indexAt(extent.start) : wait(extent.index));
    const runs = runsForward(blocksOf(opened, extent, readOptions.brief, matcher), format, settings, !!matcher);
    return { ...reading(thenShortfall(opened, runs), false, base), extent };
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const { runs, decoder, reverse } = yield* this.runs(snapshots, readOptions);
    const batches = flatMap(runs, (run) => decoder.all(run));
    yield* reverse === !!readOptions.reverse ? batches : bufferedReverse(batches);
  }

  override *count(snapshots: Snapshots): Task<number> {
    const opened = yield* snapshots.open(this.fileState);
    if (!(opened instanceof Locator)) return yield* opened.count(this.#steps);
    const lines = yield* retryingStaleIndex(opened, () => this.#countIn(opened));
    if (opened.shortfall) throw opened.shortfall.error;
    return lines;
  }

  override peek(index: number): string | typeof MISS {
    this.#neighbours ??= this.fileState.settings.features.neighboursIn?.(this, this.fileState);
    return this.#neighbours ? this.#neighbours.peek(index) : MISS;
  }

  override *prepare(snapshots: Snapshots, index: number): Task<void> {
    if (this.#neighbours) yield* this.#neighbours.prepare(snapshots, index);
  }

  *#countIn(locator: Locator): Task<number> {
    const extent = yield* this.#resolve(locator);
    const { start, end, limit } = extent;
    // What other threads count goes into the index, which leaves little for this one.
    const { threads }: ThreadedPlatform = locator.settings.platform;
    if (threads) yield* threads.count(this.fileState, locator, extent);
    return (yield* locator.after(start, end, limit)).lines;
  }

  #narrowed(step: Step): RangeSequence {
    return new RangeSequence(this.fileState, [...this.#steps, step]);
  }

  *#resolve(locator: Locator): Task<Extent> {
    let extent = wholeFile(locator);
    for (const { by, start, end, index } of this.#steps) {
      if (by === "lines") extent = yield* sliceExtent(locator, extent, start, end);
      else if (by === "starts") extent = { start, end, index, limit: Infinity };
      else {
        const outer = extent.limit === Infinity ? extent : yield* pinned(locator, extent);
        const first = yield* locator.lineStart(Math.max(start, outer.start), outer.end);
        extent = { start: first, end: yield* locator.lineStart(Math.max(first, end), outer.end), limit: Infinity };
      }
    }
    return extent;
  }
}

/** Counts that prove wrong have been dropped, so a second try scans afresh. */
function* retryingStaleIndex<T>(locator: Locator, attempt: () => Task<T>): Task<T> {
  try {
    return yield* attempt();
  } catch (error) {
    const isDroppedIndex = hasCode(error, "BAD_INDEX") && !locator.settings.options.strictIndex;
    if (error !== locator.staleCounts && !isDroppedIndex) throw error;
    return yield* attempt();
  }
}

export function warnOfCutEnd({ warn }: Settings): void {
  warn("ENCODING", "is cut off, so its last lines are not the last that were written", undefined, "end");
}

/** What was counted from an end that is cut off is given, and then the error. */
export function* thenShortfall<T>(locator: Locator, flow: Flow<T>): Flow<T> {
  yield* flow;
  if (locator.shortfall) throw locator.shortfall.error;
}

function blocksOf(locator: Locator, { start, end, limit }: Extent, isBrief = false, matcher?: Matcher): Flow<Block> {
  const blocks = blocksOrBuffers(locator, { start, end, far: !isBrief && limit > FAR_LINES }, matcher);
  return sliceBlocks(blocks, locator.snapshot.format.terminator, 0, limit, locator.kernel);
}

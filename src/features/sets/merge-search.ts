// A file's share of a search of a merge: its matches with their times. The rest of it is neither decoded nor merged.

import { type Flow, pull, type Task, until } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import type { Locator } from "../../core/locate/locator.ts";
import { type Batch, endOfLine, reversed, startOf } from "../../core/sequence/batch.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Searched } from "../search/search.ts";
import type { Search } from "../search/search-job.ts";
import { type TimedRead, timedLines } from "../time/line-times.ts";
import { profileOf } from "../time/sampling.ts";
import type { Timed } from "../time/timed.ts";

/** A line is merged by the latest time that its file has shown so far. For a match, that is looked for this far back. */
const LOOK_BACK = 2 ** 18;

/** A file of up to so many stored bytes takes about 20 ms to merge, so if it has a match all its stamps are read. */
const SMALL = { plain: 2 ** 22, archive: 2 ** 19 };

/**
 * A merge can give nothing until each file has shown how far it has come. So a file gives one line, match or not, after
 * this many bytes, which take about 10 ms to search, and then after four times as many each time.
 */
const FIRST_LEG = 2 ** 26;

/** One file, as one read of a merge sees it. */
export class MatchTimes {
  readonly #range: RangeSequence;
  readonly #locator: Locator;
  readonly #read: TimedRead;
  /** Going forward, the end of the last match and its time. */
  #known = { end: 0, time: NaN };

  constructor(range: RangeSequence, locator: Locator, read: TimedRead) {
    this.#range = range;
    this.#locator = locator;
    this.#read = read;
  }

  /** The lines that match, and some that do not. A line above the file's first stamp has no time. */
  *lines(search: Search): Flow<Timed> {
    const matches = this.#matches(search);
    try {
      let batch = yield* pull(matches);
      if (batch && (yield* this.#needsAllStamps())) {
        matches.return();
        return yield* timedLines(this.#read);
      }
      this.#known.end = (yield* this.#range.extent(this.#locator)).start;
      for (; batch; batch = yield* pull(matches)) {
        const lines = this.#read.readOptions.reverse ? reversed(batch) : batch;
        yield { times: yield* this.#timesOf(lines), lines };
      }
    } finally {
      matches.return();
    }
  }

  /** Stamps that lack their year or date get it by counting turns from the start, unless the file is too brief to mistake one. */
  *#needsAllStamps(): Task<boolean> {
    const { stat, archive } = this.#locator.snapshot;
    if (stat.size <= SMALL[archive ? "archive" : "plain"]) return true;
    const { lacking, first, last, isInOrder } = yield* profileOf(this.#locator, this.#read.time, false);
    const isBrief = first && last && lacking && isInOrder && last.ms - first.ms < lacking.cycle.wraps;
    return lacking !== undefined && !isBrief;
  }

  *#matches(search: Search): Flow<Batch<string>> {
    const [range, locator] = [this.#range, this.#locator];
    const { snapshots } = this.#read;
    const readOptions = { ...this.#read.readOptions, places: true };
    const { reverse } = readOptions;
    const searched = (lines: RangeSequence): Flow<Batch<string>> =>
      new Searched(lines, search).batches(snapshots, readOptions);
    // Finding a place in an archive means unpacking all before it.
    if (locator.snapshot.archive) return yield* searched(range);
    let { start, end } = yield* pinned(locator, yield* range.extent(locator));
    for (let leg = FIRST_LEG; end - start > 2 * leg; leg *= 4) {
      const lineStart = yield* locator.lineStart(reverse ? end - leg : start + leg, end);
      const lineEnd = (yield* locator.after(lineStart, end, 1)).offset;
      yield* searched(reverse ? range.exactly(lineEnd, end) : range.exactly(start, lineStart));
      yield* range.exactly(lineStart, lineEnd).batches(snapshots, readOptions);
      if (reverse) end = lineStart;
      else start = lineEnd;
    }
    yield* searched(range.exactly(start, end));
  }

  /** Matches that lie close together share one look back. */
  *#timesOf(lines: Batch<string>): Task<Float64Array> {
    const times = new Float64Array(lines.values.length);
    for (let first = 0; first < times.length; ) {
      const starts = [startOf(lines, first)];
      let next = first + 1;
      for (; next < times.length && startOf(lines, next) - startOf(lines, next - 1) <= LOOK_BACK; next++)
        starts.push(startOf(lines, next));
      const end = endOfLine(lines, next - 1);
      times.set(yield* this.#timesAt(starts, end), first);
      if (!this.#read.readOptions.reverse) this.#known = { end, time: times[next - 1] };
      first = next;
    }
    return times;
  }

  /** A record may be of any length, so it looks further back until it meets a stamp. */
  *#timesAt(starts: number[], end: number): Task<number[]> {
    const known = this.#known;
    for (let reach = LOOK_BACK; ; reach *= 4) {
      const isAll = starts[0] - reach <= known.end;
      const from = isAll ? known.end : yield* this.#locator.lineStart(starts[0] - reach, starts[0]);
      const times = yield* this.#latestTimes(from, end, starts, isAll ? known.time : NaN);
      if (isAll || !Number.isNaN(times[0])) return times;
    }
  }

  /** For each of `starts`, the latest of `above` and the times of the lines from `from` up to it. */
  *#latestTimes(from: number, end: number, starts: number[], above: number): Task<number[]> {
    const found: number[] = [];
    let latest = above;
    const read = {
      ...this.#read,
      lines: this.#range.exactly(from, end),
      readOptions: { places: true },
      takesBytes: false,
    };
    yield* until(timedLines(read), ({ times, lines }) => {
      for (let i = 0; i < times.length; i++) {
        if (times[i] > latest || Number.isNaN(latest)) latest = times[i];
        if (startOf(lines as Batch<string>, i) === starts[found.length]) found.push(latest);
      }
      return found.length === starts.length || undefined;
    });
    return found;
  }
}

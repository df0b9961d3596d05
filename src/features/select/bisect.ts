import { flatMap, type Task, until } from "../../core/flow/flow.ts";
import type { Locator } from "../../core/locate/locator.ts";
import { runsForward } from "../../core/locate/runs.ts";
import type { Settings } from "../../core/options.ts";
import { bareText, startOf } from "../../core/sequence/batch.ts";
import { RunDecoder } from "../../core/sequence/decode.ts";

/** How to find the start of a range among lines that are in order. */
export interface Bisection<K> {
  /** Gives a function that finds the keys of consecutive lines from `offset` on. `below` is a key from before there. */
  keysFrom(offset: number, below: K | undefined): (texts: string[]) => (K | undefined)[];
  isBeforeRange(key: K): boolean;
  /** Warns unless they are in order. */
  expectOrder(earlier: K, later: K): void;
}

export function warnOfDisorder(settings: Settings, advice?: string): void {
  const ways = `${advice ? `${advice}, or else ` : ""}drop the sorted option for an exact scan`;
  settings.warn(
    "BAD_RANGE",
    `its lines are not in order, so a sorted search may miss some; ${ways}`,
    undefined,
    "order",
  );
}

/** A line a little before the range, between `start` and `end`, and its key. The range's end needs no search: reading stops there. */
export function* bisect<K>(
  locator: Locator,
  start: number,
  end: number,
  { keysFrom, isBeforeRange, expectOrder }: Bisection<K>,
): Task<{ offset: number; key: K | undefined }> {
  const { blocks, format } = locator.snapshot;
  const { blockSize } = blocks;
  const { settings } = locator;

  /** The first key from `from` up to `to`. The order of all the lines that are decoded for it is checked. */
  function firstKey(from: number, to: number, below?: K): Task<{ key?: K; offset: number } | undefined> {
    const decoder = new RunDecoder(format, settings, { places: true }, () => locator.indexAt(from));
    const batches = flatMap(runsForward(locator.readBlocks(from, end), format, settings), (run) => decoder.all(run));
    const keysOf = keysFrom(from, below);
    return until(batches, (batch) => {
      const keys = keysOf(bareText(batch));
      const known = keys.filter((key) => key !== undefined);
      for (let i = 1; i < known.length; i++) expectOrder(known[i - 1], known[i]);
      const i = keys.findIndex((key, i) => key !== undefined || startOf(batch, i) >= to);
      if (i < 0) return undefined;
      const offset = startOf(batch, i);
      return { key: offset < to ? keys[i] : undefined, offset };
    });
  }

  // The range begins after the keyed line at `low`, and no keyed line from `high` on comes before it.
  let low = start;
  let high = end;
  let below = (yield* firstKey(start, end))?.key;
  let above: K | undefined;
  while (below !== undefined && high - low > 2 * blockSize) {
    // A probe that begins a block costs one read.
    const middle = Math.floor((low + high) / 2 / blockSize) * blockSize;
    const found = yield* firstKey(yield* locator.lineStart(middle + 1, end), high, below);
    const key = found?.key;
    if (key !== undefined) {
      expectOrder(below, key);
      if (above !== undefined) expectOrder(key, above);
    }
    if (found && key !== undefined && isBeforeRange(key)) [low, below] = [found.offset, key];
    else [high, above] = [middle, key ?? above];
  }
  return { offset: low, key: low > start ? below : undefined };
}

// The key that each line is merged by: the latest time that its file has shown so far. Every line of a record so has
// the same key, which keeps the record whole, and a file that is a little out of order keeps its own order.

import { type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import { backward } from "../../core/flow/window.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, cutBatch, holder, reversed } from "../../core/sequence/batch.ts";
import type { Timed } from "../time/timed.ts";
import type { Keyed } from "./interleave.ts";

export interface KeyedLines extends Keyed {
  lines: Timed["lines"];
}

/** Turns times into keys, in place, going on from `latest`. Gives the last. */
function carry(times: Float64Array, latest: number): number {
  let key = latest;
  for (let i = 0; i < times.length; i++) {
    if (times[i] > key) key = times[i];
    times[i] = key;
  }
  return key;
}

function isTime(time: number): boolean {
  return !Number.isNaN(time);
}

/** Lines above the first stamp get the key `above`; or if that is not known, the first stamp's. */
export function forwardKeys(timed: Flow<Timed>, above: number | undefined): Flow<KeyedLines> {
  let latest = -Infinity;
  return flatMap(timed, ({ times, lines }) => {
    const first = latest === -Infinity ? times.findIndex(isTime) : 0;
    const stamped = first < 0 ? times.length : first;
    times.fill(above ?? times[stamped] ?? -Infinity, 0, stamped);
    latest = carry(times.subarray(stamped), latest);
    return [{ keys: times, lines }];
  });
}

/** The same lines last first, with keys that rise that way too. */
function turned({ keys, lines }: KeyedLines): KeyedLines {
  return { keys: keys.reverse().map((key) => -key), lines: reversed(lines as Batch<string>) };
}

/** Reverses lines that can only be read forward, by holding them all. */
export function heldKeys(forward: Flow<KeyedLines>): Flow<KeyedLines> {
  const hold = holder<string>();
  const keep = ({ keys, lines }: KeyedLines): KeyedLines => ({ keys, lines: hold(lines as Batch<string>) });
  return flatMap(backward(forward, keep), (lines) => [turned(lines)]);
}

export function warnOfDisorder({ warn }: Settings): void {
  const message = "is not in time order, so merging from the end may give its lines other places than from the start";
  warn("BAD_RANGE", message, undefined, "merge");
}

/** Of a longer record the stamp is looked for first, so that its lines need not be held until that is reached. */
const MOST_ORPHANS = 16;

interface LookUp {
  /** The key of the lines above the file's first stamp. */
  firstKey: number | undefined;
  /** The time of the last stamp before an offset. */
  timeAbove(offset: number): Task<number | undefined>;
}

/** The keys that a forward read gives, as far as they can be told from the end. `timed` comes last batch first. */
export function* backwardKeys(
  timed: Flow<Timed>,
  { firstKey, timeAbove }: LookUp,
  settings: Settings,
): Flow<KeyedLines> {
  /** Lines whose record begins in a batch that is yet to be read, last first. */
  const orphans: Batch<string>[] = [];
  let earliest = Infinity;
  const adoptedBy = (key: number): KeyedLines[] =>
    orphans.splice(0).map((lines) => turned({ keys: new Float64Array(lines.values.length).fill(key), lines }));
  /** The key of the record that the orphans are of, if it has been looked up. */
  let lookedUp: number | undefined;
  function* keyAbove(offset: number): Task<number> {
    return Math.min(earliest, (yield* timeAbove(offset)) ?? firstKey ?? Infinity);
  }
  yield* flatMap(timed, function* ({ times, lines }): Flow<KeyedLines> {
    const batch = lines as Batch<string>;
    const first = times.findIndex(isTime);
    if (first < 0) {
      orphans.push(batch);
      if (orphans.length > MOST_ORPHANS) lookedUp ??= yield* keyAbove(batch.decodedRun.offset);
      if (lookedUp !== undefined) yield* adoptedBy(lookedUp);
      return;
    }
    earliest = lookedUp ?? earliest;
    lookedUp = undefined;
    const keys = times.subarray(first);
    const last = carry(keys, -Infinity);
    if (last > earliest) {
      warnOfDisorder(settings);
      keys.set(keys.map((key) => Math.min(key, earliest)));
    }
    const ready = adoptedBy(Math.min(last, earliest));
    earliest = keys[0];
    if (first > 0) orphans.push(cutBatch(batch, 0, first) as Batch<string>);
    yield* [...ready, turned({ keys, lines: cutBatch(batch, first, Infinity) as Batch<string> })];
  });
  if (orphans.length > 0) yield* adoptedBy(Math.min(earliest, firstKey ?? Infinity));
}

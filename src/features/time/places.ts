// From a byte offset to the time of the record there, and from a time to its offset.

import { wholeNumber, wrongType } from "../../core/arguments.ts";
import { each, type Flow, flatMap, type Task, until } from "../../core/flow/flow.ts";
import type { Locator } from "../../core/locate/locator.ts";
import { runsForward } from "../../core/locate/runs.ts";
import type { Settings } from "../../core/options.ts";
import { bareText, startOf } from "../../core/sequence/batch.ts";
import { RunDecoder } from "../../core/sequence/decode.ts";
import { bisect } from "../select/bisect.ts";
import { needsLogEnds, resolve } from "./bounds.ts";
import { offsetName } from "./offset-name.ts";
import type { TimeSettings } from "./options.ts";
import { type Bound, parseBound, type TimeBound } from "./parse-bound.ts";
import type { Profile } from "./profile.ts";
import { lenient, profileOf } from "./sampling.ts";
import { savedSpans } from "./spans.ts";
import type { StampReader } from "./stamp-reader.ts";
import { DAY, type Time, type Zone } from "./zones.ts";

/** A byte offset; or a time, which is looked for among the lines that start from `start` up to `end`. */
export type PlaceQuery = { offset: number } | { time: TimeBound; start?: number; end?: number };

/** A place in a log, both in bytes and in time. */
export interface TimePlace {
  /** Where the record begins. For a time, that is the first record from then on, or the end if there is none. */
  offset: number;
  /** The record's time, or the one that was asked for. */
  time: Date;
  /** That time in ISO 8601, with the offset from UTC that the stamps have there, if they have one. */
  written: string;
}

export type CheckedPlace = { offset: number } | { bound: Bound; start: number; end: number };

/** A time, and the milliseconds east of UTC that its stamp gives. */
interface WrittenTime {
  time: Time;
  utcOffset: number | undefined;
}

interface StampedLine extends WrittenTime {
  offset: number;
}

/** Most records are shorter. For a longer one, the look back for its stamp is widened until it gets there. */
const FIRST_LOOK_BACK = 2 ** 10;

/** No summer or winter time is shorter, so between records that are closer and agree, the offset is taken to hold. */
const SHORTEST_SEASON = 100 * DAY;

function warnOfDisorder({ warn }: Settings): void {
  warn(
    "BAD_RANGE",
    "its lines are not in order, so the record that is found for a time may not be the first",
    undefined,
    "order",
  );
}

export function checkedPlace(at: PlaceQuery, time: TimeSettings): CheckedPlace {
  if (typeof at !== "object" || at === null) throw wrongType("at", "an object with an offset or a time", at);
  if (!("time" in at)) return { offset: wholeNumber("offset", at.offset, 0) };
  return {
    bound: parseBound(at.time, time, Date.now()),
    start: wholeNumber("start", at.start ?? 0, 0),
    end: wholeNumber("end", at.end ?? Infinity, 0),
  };
}

function writtenTimes(reader: StampReader, lines: string[]): (WrittenTime | undefined)[] {
  return reader.stamps(lines).map((stamp) => stamp && { time: reader.next(stamp), utcOffset: stamp.offset });
}

/** What `time` means beside a stamp: if it has no zone, it is in the stamp's. */
function meaningAt({ utcOffset }: WrittenTime, time: Time): Time {
  return time.zoned || utcOffset === undefined ? time : { ms: time.ms - utcOffset, zoned: true };
}

function clockOf({ time, utcOffset }: WrittenTime, zone: Zone): number {
  return utcOffset === undefined ? zone.clockOf(time) : zone.instantOf(time) + utcOffset;
}

/** The stamped lines of a file that has some, for one read. */
class StampedLines {
  readonly #locator: Locator;
  readonly #profile: Profile;
  readonly #zone: Zone;
  readonly #size: number;

  constructor(locator: Locator, profile: Profile, zone: Zone, size: number) {
    this.#locator = locator;
    this.#profile = profile;
    this.#zone = zone;
    this.#size = size;
  }

  /** The one that begins the record at `offset`. Above the first record, that one's. */
  *at(offset: number): Task<StampedLine> {
    const end = yield* this.#lineStart(offset + 1);
    for (let reach = FIRST_LOOK_BACK, start = end; start > this.#locator.snapshot.format.bom; reach *= 16) {
      start = yield* this.#lineStart(end - reach);
      let last: StampedLine | undefined;
      yield* each(this.#between(start, end), (line) => {
        last = line;
      });
      if (last) return last;
    }
    return (yield* until(this.#between(end, this.#size), (line) => line)) as StampedLine;
  }

  /** The place of a bound, among the lines that start from `from` up to `to`. */
  *find(bound: Bound, from: number, to: number): Task<StampedLine> {
    const start = yield* this.#lineStart(from);
    const end = yield* this.#lineStart(Math.max(start, to));
    const time = yield* this.#resolve(bound);
    const found = yield* this.#firstFrom(time, start, end);
    const offset = time.zoned ? found : yield* this.#firstOfTwo(time, start, found);
    const [before, after] = [yield* this.at(offset - 1), yield* this.at(offset)];
    return { ...this.#writtenBetween(time, before, after), offset };
  }

  /** A bound that lacks a year or a date takes it from the log's ends: as they are written, if it has no zone. */
  *#resolve(bound: Bound): Task<Time> {
    const ends = [this.#profile.first, this.#profile.last] as Time[];
    const order = this.#profile.readings[0].order;
    if (needsLogEnds(bound) && bound.stamp.offset === undefined) {
      for (const [i, offset] of [0, this.#size].entries())
        ends[i] = { ms: clockOf(yield* this.at(offset), this.#zone), zoned: false };
    }
    return resolve(bound, { first: ends[0], last: ends[1], order }, this.#zone);
  }

  #isBefore(line: WrittenTime, time: Time): boolean {
    return this.#zone.compare(line.time, meaningAt(line, time)) < 0;
  }

  *#firstFrom(time: Time, start: number, end: number): Task<number> {
    const { offset, key } = yield* bisect<WrittenTime>(this.#locator, start, end, {
      keysFrom: (offset) => {
        const reader = this.#profile.readerAt(offset);
        return (lines) => writtenTimes(reader, lines);
      },
      isBeforeRange: (line) => this.#isBefore(line, time),
      expectOrder: (earlier, later) => {
        if (this.#zone.compare(earlier.time, later.time) > 0) warnOfDisorder(this.#locator.settings);
      },
    });
    const rest = this.#between(offset, end, key?.time);
    return (yield* until(rest, (line) => (this.#isBefore(line, time) ? undefined : line.offset))) ?? end;
  }

  /** Where the clocks go back, a reading comes twice, and a bisection may have `found` the second. */
  *#firstOfTwo(reading: Time, start: number, found: number): Task<number> {
    const [first, near] = [yield* this.at(start), yield* this.at(found)];
    const isSteady = first.utcOffset === near.utcOffset && near.time.ms - first.time.ms < SHORTEST_SEASON;
    if (isSteady || near.utcOffset === undefined) return found;
    const dayBefore = { ms: meaningAt(near, reading).ms - DAY, zoned: true };
    const earlier = yield* this.at(yield* this.#firstFrom(dayBefore, start, found));
    if (earlier.utcOffset === near.utcOffset) return found;
    const other = yield* this.#firstFrom(meaningAt(earlier, reading), start, found);
    return this.#isBefore(yield* this.at(other), reading) ? found : other;
  }

  /** How the log would write a time that falls between two of its records. A reading that the clocks skip is the later one. */
  #writtenBetween(time: Time, before: WrittenTime, after: WrittenTime): WrittenTime {
    const inOffsetOf = (line: WrittenTime): WrittenTime => ({ time: meaningAt(line, time), utcOffset: line.utcOffset });
    const [early, late] = [inOffsetOf(before), inOffsetOf(after)];
    if (before.utcOffset === after.utcOffset || this.#zone.compare(early.time, after.time) < 0) return early;
    return this.#zone.compare(late.time, before.time) > 0 ? late : after;
  }

  #lineStart(offset: number): Task<number> {
    return this.#locator.lineStart(offset, this.#size);
  }

  /** `above` is the time of the record that is under way at `start`, if that is known. */
  #between(start: number, end: number, above?: Time): Flow<StampedLine> {
    const locator = this.#locator;
    const { format } = locator.snapshot;
    const settings = lenient(locator.settings);
    const reader = this.#profile.readerAt(start, above);
    const decoder = new RunDecoder(format, settings, { places: true }, () => locator.indexAt(start));
    const batches = flatMap(runsForward(locator.readBlocks(start, end), format, settings), (run) => decoder.all(run));
    return flatMap(batches, (batch) =>
      writtenTimes(reader, bareText(batch)).flatMap((line, i) => (line ? { ...line, offset: startOf(batch, i) } : [])),
    );
  }
}

/** The place that `query` names, in a file that has stamps. */
export function* placeIn(locator: Locator, asked: TimeSettings, query: CheckedPlace): Task<TimePlace> {
  // A saved profile will not do, as it cannot tell the year in the middle of a file.
  const time = savedSpans(locator, asked)?.time ?? asked;
  const profile = yield* profileOf(locator, time, true);
  const lines = new StampedLines(locator, profile, time.zone, yield* locator.end());
  if ("bound" in query && !profile.isInOrder) warnOfDisorder(locator.settings);
  const line = yield* "bound" in query ? lines.find(query.bound, query.start, query.end) : lines.at(query.offset);
  const clock = new Date(clockOf(line, time.zone)).toISOString();
  return {
    // The BOM goes with the first line, as in `partitions`.
    offset: line.offset === locator.snapshot.format.bom ? 0 : line.offset,
    time: new Date(time.zone.instantOf(line.time)),
    written: clock.replace("Z", line.utcOffset === undefined ? "" : offsetName(line.utcOffset)),
  };
}

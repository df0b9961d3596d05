// Which pass of a repeated hour a stamp with no zone is of. The file shows it: the second begins where its stamps step
// back. In a file that can seek that place is looked up, so every read agrees, wherever it starts and whichever way it goes.

import { type Flow, flatMap, type Task, until } from "../../core/flow/flow.ts";
import type { Locator } from "../../core/locate/locator.ts";
import type { Seekable } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, lineOf, startOf } from "../../core/sequence/batch.ts";
import type { ReadOptions } from "../../core/sequence/sequence.ts";
import type { TimeSettings } from "./options.ts";
import { repeatNear } from "./repeated-hour.ts";
import type { Timed } from "./timed.ts";
import { DAY, MINUTE, type Zone } from "./zones.ts";

/** The first pass of a repeated hour, which is where such stamps are put at first, in epoch microseconds. */
interface Hour {
  start: number;
  end: number;
}

/** A file that can seek. */
export interface Lookup {
  locator: Locator;
  /** The lines from one offset up to another. */
  timed(start: number, end: number, readOptions: ReadOptions): Flow<Timed>;
}

const DAY_US = DAY * 1000;

/** A shorter step back is of threads that took turns at writing, and not of the clock. */
const LEAST_STEP_US = MINUTE * 1000;

/** By file and by hour, the offset at which the second pass begins. */
const turns = new WeakMap<Seekable, Map<string, number>>();

function isIn({ start, end }: Hour, time: number): boolean {
  return time >= start && time < end;
}

function offsetOf({ lines }: Timed): number {
  return "ends" in lines ? (lines.offset as number) : lines.decodedRun.offset;
}

function warnOfNoStep({ warn }: Settings): void {
  const problem = "has stamps in the hour that comes twice as the clocks go back, and does not show which is meant";
  warn("BAD_RANGE", `${problem}, so its lines there may be merged an hour out of place`, undefined, "pass");
}

/** Finds the repeated hours that times fall in, asking the zone once for each day. */
class Hours {
  readonly #zone: Zone;
  #dayStart = Infinity;
  #hour: Hour | undefined;

  constructor(zone: Zone) {
    this.#zone = zone;
  }

  among(times: Float64Array): Hour[] {
    const met: Hour[] = [];
    for (let i = 0; i < times.length; i++) {
      const time = times[i];
      if (time < this.#dayStart || time >= this.#dayStart + DAY_US) this.#turnTo(time);
      const hour = this.#hour;
      if (hour && isIn(hour, time) && !met.some(({ end }) => end === hour.end)) met.push(hour);
    }
    return met;
  }

  #turnTo(time: number): void {
    this.#dayStart = Math.floor(time / DAY_US) * DAY_US;
    const repeat = repeatNear(this.#zone, this.#dayStart / 1000 + DAY / 2);
    this.#hour = repeat && { start: (repeat.change - repeat.shift) * 1000, end: repeat.change * 1000 };
  }
}

/** Follows a file's stamps through one repeated hour. */
class Passage {
  readonly hour: Hour;
  hasStepped = false;
  hasEarlier = false;
  isOver = false;
  #latest = -Infinity;

  constructor(hour: Hour) {
    this.hour = hour;
  }

  /** Takes the next times. Gives the position among them at which the second pass begins, or their length. */
  turnAmong(times: Float64Array): number {
    for (let i = 0; i < times.length; i++) {
      const time = times[i];
      if (isIn(this.hour, time)) {
        this.hasStepped ||= time < this.#latest - LEAST_STEP_US;
        this.#latest = Math.max(this.#latest, time);
      }
      if (this.hasStepped) return i;
      this.hasEarlier ||= time < this.hour.start;
      this.isOver ||= time >= this.hour.end && this.#latest > -Infinity;
    }
    return times.length;
  }
}

/** The offset at which the second pass begins. Some of the hour's lines are in the run at `near`. */
function* findTurn({ locator, timed }: Lookup, hour: Hour, near: number): Task<number> {
  const { bom } = locator.snapshot.format;
  const earlier = (some: Timed): number | undefined =>
    some.times.some((time) => time < hour.start) ? offsetOf(some) : undefined;
  const start = (yield* until(timed(bom, near, { reverse: true }), earlier)) ?? bom;
  const passage = new Passage(hour);
  const turn = yield* until(timed(start, locator.snapshot.blocks.size, { places: true }), ({ times, lines }) => {
    const at = passage.turnAmong(times);
    if (passage.hasStepped) return startOf(lines as Batch<string>, at);
    return passage.isOver ? Infinity : undefined;
  });
  if (passage.hasStepped) return turn as number;
  warnOfNoStep(locator.settings);
  // A file that begins in the hour and goes on after it has more likely missed the first pass than slept through the second.
  return passage.isOver && !passage.hasEarlier ? bom : Infinity;
}

/** The position among these lines of the first that starts at or after `offset`, or their length. */
function* positionAt(offset: number, some: Timed, locator: Locator): Task<number> {
  const { times, lines } = some;
  if (offset === Infinity) return times.length;
  if (offset <= offsetOf(some)) return 0;
  if ("ends" in lines) return (yield* locator.after(offsetOf(some), offset, times.length)).lines;
  // They may be only some of their run's lines.
  const { first, strings } = lines.decodedRun;
  const { lines: above } = yield* locator.after(offsetOf(some), offset, strings.count);
  const position = times.findIndex((_, i) => lineOf(lines, i) - first >= above);
  return position < 0 ? times.length : position;
}

function moveToSecondPass(times: Float64Array, from: number, hour: Hour): void {
  for (let i = from; i < times.length; i++) if (isIn(hour, times[i])) times[i] += hour.end - hour.start;
}

/** The same lines of a file that can seek, with the times of a second pass put right. */
export function withSecondPassInFile(timed: Flow<Timed>, lookup: Lookup, time: TimeSettings): Flow<Timed> {
  const { locator } = lookup;
  const hours = new Hours(time.zone);
  const known = turns.get(locator.snapshot) ?? new Map<string, number>();
  return flatMap(timed, function* (some): Flow<Timed> {
    for (const hour of some.isLocal ? hours.among(some.times) : []) {
      const key = JSON.stringify([hour, time.options, time.latest]);
      const turn = known.get(key) ?? (yield* findTurn(lookup, hour, offsetOf(some)));
      turns.set(locator.snapshot, known.set(key, turn));
      moveToSecondPass(some.times, yield* positionAt(turn, some, locator), hour);
    }
    yield some;
  });
}

/** The same for lines that go by once. */
export function* withSecondPassInStream(timed: Flow<Timed>, zone: Zone, settings: Settings): Flow<Timed> {
  const hours = new Hours(zone);
  const passages = new Map<number, Passage>();
  yield* flatMap(timed, (some) => {
    for (const hour of some.isLocal ? hours.among(some.times) : []) {
      const passage = passages.get(hour.end) ?? new Passage(hour);
      passages.set(hour.end, passage);
      moveToSecondPass(some.times, passage.turnAmong(some.times), hour);
    }
    return [some];
  });
  if ([...passages.values()].some(({ hasStepped }) => !hasStepped)) warnOfNoStep(settings);
}

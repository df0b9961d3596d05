// `countByTime`: how many lines are of each step of time.

import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import type { Reporter } from "../../core/line-slice-error.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { TimeSettings } from "../time/options.ts";
import { RecordTimes } from "../time/record-times.ts";
import { DAY, type Zone } from "../time/zones.ts";
import { byCountThenValue, Tally } from "./count-by.ts";
import { FieldRead, type FieldSource } from "./field-read.ts";
import type { TimeCount, ValueCount } from "./options.ts";

/** The most rows in a result. */
const MOST_STEPS = 1_000_000;

/** Steps begin at round times on the zone's clock. Those of whole days go by its dates, however long a day is. */
class Steps {
  readonly #ms: number;
  readonly #zone: Zone;
  /** What is added to a moment to make its steps round. It is that of the first line. */
  #shift: number | undefined;

  constructor(ms: number, zone: Zone) {
    this.#ms = ms;
    this.#zone = zone;
  }

  numberOf(moment: number): number {
    if (this.#ms % DAY === 0) return Math.floor(this.#zone.clockOf({ ms: moment, zoned: true }) / this.#ms);
    this.#shift ??= this.#zone.clockOf({ ms: moment, zoned: true }) - moment;
    return Math.floor((moment + this.#shift) / this.#ms);
  }

  startOf(number: number): Date {
    const clock = number * this.#ms;
    return new Date(
      this.#shift === undefined ? this.#zone.instantOf({ ms: clock, zoned: false }) : clock - this.#shift,
    );
  }
}

function tooMany({ error }: Reporter, counted: string): Error {
  return error("UNSUPPORTED", `that is over ${MOST_STEPS} ${counted}; take longer steps, or a time range`);
}

/** By step, the count for each value; with no field to count by, for the one value `undefined`. */
type Counts = Map<number, Map<ValueCount | undefined, number>>;

function withEmptySteps(counts: Counts, steps: Steps, reporter: Reporter): TimeCount[] {
  const numbers = [...counts.keys()].sort((a, b) => a - b);
  const length = numbers.length && numbers[numbers.length - 1] - numbers[0] + 1;
  if (length > MOST_STEPS) throw tooMany(reporter, `steps from ${steps.startOf(numbers[0]).toISOString()} on`);
  return Array.from({ length }, (_, i) => ({
    time: steps.startOf(numbers[0] + i),
    count: counts.get(numbers[0] + i)?.get(undefined) ?? 0,
  }));
}

function byValue(counts: Counts, steps: Steps): TimeCount[] {
  return [...counts]
    .sort(([a], [b]) => a - b)
    .flatMap(([number, values]) =>
      Array.from(values, ([known, count]) => ({ time: steps.startOf(number), value: known?.value, count })).sort(
        byCountThenValue,
      ),
    );
}

export function* countSteps(
  source: FieldSource,
  ms: number,
  by: string | undefined,
  time: TimeSettings,
): Task<TimeCount[]> {
  const { settings } = source.file;
  const snapshots = new Snapshots();
  const read = new FieldRead(source, by === undefined ? [] : [by]);
  const tally = by === undefined ? undefined : new Tally(by, settings);
  const times = new RecordTimes(source.file, time);
  const steps = new Steps(ms, time.zone);
  const counts: Counts = new Map();
  let rowCount = 0;

  function* add(rows: Batch<string>): Flow<never> {
    const moments = yield* times.of(rows, false);
    const values = tally && (yield* read.judge(rows, (line) => tally.countsFor(line), false)).verdicts;
    for (const [i, moment] of moments.entries()) {
      if (Number.isNaN(moment)) continue;
      const number = steps.numberOf(moment);
      const step = counts.get(number) ?? new Map<ValueCount | undefined, number>();
      if (step.size === 0) counts.set(number, step);
      for (const value of values?.[i] ?? [undefined]) {
        const count = step.get(value) ?? 0;
        if (count === 0 && ++rowCount > MOST_STEPS) throw tooMany(settings, "counts");
        step.set(value, count + 1);
      }
    }
  }

  const rows = yield* read.rowsOf(source.lines, snapshots);
  yield* each(read.reporting(flatMap(rows.batches(snapshots, { places: true }), add)), () => {});
  return tally ? byValue(counts, steps) : withEmptySteps(counts, steps, settings);
}

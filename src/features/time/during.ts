import { each, type Flow, Pause, type Task, wait } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import { type Batch, bareText, pick } from "../../core/sequence/batch.ts";
import { RangeSequence, type Runs } from "../../core/sequence/range.ts";
import { bufferedReverse, Derived, holding, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { bisect, warnOfDisorder } from "../select/bisect.ts";
import { Ordered } from "../select/ordered.ts";
import { isClockTime, type LogEnds, needsLogEnds, TimeRange } from "./bounds.ts";
import { zoneDoubt } from "./dating.ts";
import type { CheckedDuring, DuringOptions, TimeQuery } from "./during-options.ts";
import { onePassProfile } from "./one-pass-profile.ts";
import type { TimeSettings } from "./options.ts";
import { ownOrdering } from "./own-stamps.ts";
import type { Bound } from "./parse-bound.ts";
import { noStamps, type Profile } from "./profile.ts";
import { Preview, profileOf } from "./sampling.ts";
import { overlapping, type RangeToScan, savedSpans } from "./spans.ts";
import { type Extremes, TimeFilter } from "./time-filter.ts";
import { DAY, type Time, type Zone } from "./zones.ts";

/** What a read gives: lines, or where only a count is wanted, how many there were. */
type Output = Flow<Batch<string> | number>;

/** What a file's range takes from the set that the file is in. */
export interface Surroundings {
  /** The whole set's first and last records, if a bound needs them. */
  span: LogEnds | undefined;
  /** The time of the record that the lines above the file's first stamp go with. */
  above(): Task<Time | undefined>;
  /** Hears the earliest and latest times that a read has met. */
  onRead?(extremes: Extremes): void;
}

/** The lines of a set, whose files each have stamps of their own. */
export interface Stamped {
  inRange(query: TimeQuery): Sequence<string>;
}

export class During extends Derived<string, string> {
  readonly #fileState: FileState;
  readonly #bounds: (Bound | undefined)[];
  readonly #time: TimeSettings;
  readonly #sorted: boolean;
  readonly #onEmpty: DuringOptions["onEmpty"];
  readonly #set: Surroundings | undefined;

  constructor(parent: Sequence<string>, fileState: FileState, query: TimeQuery, set?: Surroundings) {
    super(parent);
    this.#fileState = fileState;
    this.#bounds = query.bounds;
    this.#time = query.time;
    this.#sorted = !!query.sorted;
    this.#onEmpty = query.onEmpty;
    this.#set = set;
  }

  /** Whether a bound is counted from this log's last record. */
  get #needsEnd(): boolean {
    return !this.#set?.span && this.#bounds.some(needsLogEnds);
  }

  override seeks(): Task<boolean> {
    return wait(false);
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const output = this.#read(
      snapshots,
      { ...(readOptions.reverse ? holding(readOptions) : readOptions), reverse: false },
      false,
    ) as Flow<Batch<string>>;
    return readOptions.reverse ? bufferedReverse(output) : output;
  }

  override *count(snapshots: Snapshots): Task<number> {
    let count = 0;
    yield* each(this.#read(snapshots, {}, true), (found) => {
      count += typeof found === "number" ? found : found.values.length;
    });
    return count;
  }

  *#read(snapshots: Snapshots, readOptions: ReadOptions, onlyCounts: boolean): Output {
    const { parent } = this;
    const opened = parent instanceof RangeSequence ? yield* snapshots.open(parent.fileState) : undefined;
    if (opened instanceof Locator)
      return yield* this.#inFile(snapshots, readOptions, opened, parent as RangeSequence, onlyCounts);
    const preview = new Preview(parent.batches(snapshots, readOptions));
    try {
      yield* this.#inOnePass(snapshots, preview);
    } finally {
      preview.close();
    }
  }

  /** Consecutive lines of a file that can seek, filtered by their bytes. */
  *#inFile(
    snapshots: Snapshots,
    readOptions: ReadOptions,
    locator: Locator,
    range: RangeSequence,
    onlyCounts: boolean,
  ): Output {
    const needsEnd = this.#needsEnd;
    const saved = savedSpans(locator, this.#time);
    const time = saved?.time ?? this.#time;
    const isEnough = saved && (saved.profile.hasEnd || !needsEnd);
    const profile = isEnough ? saved.profile : yield* profileOf(locator, time, needsEnd);
    const bounds = this.#rangeIn(profile, time.zone);
    const carried = yield* this.#carried(profile);
    const beginsInside = carried !== undefined && bounds.place(carried) === 0;
    if (this.#set && this.#sorted && !beginsInside && liesOutside(profile, bounds)) return;
    const extent = yield* range.extent(locator);
    const { start, end } = extent.limit === Infinity ? extent : yield* pinned(locator, extent);
    // Until an archive has been passed, bisecting it would cost more than reading up to the range.
    const bisects = this.#sorted && bounds.since !== undefined && profile.first !== undefined && end < Infinity;
    let ranges: RangeToScan[] = [{ start, end }];
    let brief = false;
    if (saved && !beginsInside) ranges = overlapping(saved, bounds, start, end);
    else if (bisects && !beginsInside) {
      const { offset, key } = yield* this.#bisect(locator, start, end, profile, bounds);
      ranges = [{ start: offset, end, above: key }];
      brief = bounds.until !== undefined;
    }
    let filter: TimeFilter | undefined;
    for (const { start, end, above } of ranges) {
      const { hasKept = false } = filter ?? {};
      filter = new TimeFilter(profile.readerAt(start, above), bounds, time.zone, above ?? carried);
      filter.hasKept = hasKept;
      const runs = yield* range
        .exactly(start, end, start === extent.start ? extent.index : undefined)
        .runs(snapshots, { ...readOptions, brief });
      yield* this.#filterRuns(runs, filter, profile, onlyCounts, !saved);
    }
    const last = profile.hasEnd ? profile.last : filter?.reader.previous;
    this.#finish(filter ?? new TimeFilter(profile.readerAt(0), bounds, time.zone), profile, last, carried);
  }

  /** The time of a record that runs on into this file from the one before. */
  #carried(profile: Profile): Task<Time | undefined> {
    return this.#set && profile.hasText && !profile.beginsWithRecord ? this.#set.above() : wait(undefined);
  }

  *#filterRuns(
    { runs, decoder, format }: Runs,
    filter: TimeFilter,
    profile: Profile,
    onlyCounts: boolean,
    mayStop: boolean,
  ): Output {
    for (const run of runs) {
      if (run instanceof Pause) {
        yield run;
        continue;
      }
      const byBytes = filter.bytes(run, format, this.#fileState.settings);
      if (byBytes && (onlyCounts || byBytes.kept.length === 0)) {
        decoder.skip(byBytes.count);
        if (onlyCounts) yield byBytes.kept.length;
      } else {
        for (const batch of decoder.all(run)) {
          if (batch instanceof Pause) yield batch;
          else yield* pick(batch, byBytes?.kept ?? filter.lines(bareText(batch)));
        }
      }
      if (mayStop && this.#isDone(filter, profile)) return;
    }
  }

  #bisect(
    locator: Locator,
    start: number,
    end: number,
    profile: Profile,
    range: TimeRange,
  ): Task<{ offset: number; key: Time | undefined }> {
    return bisect<Time>(locator, start, end, {
      keysFrom(offset) {
        const reader = profile.readerAt(offset);
        return (texts) => reader.times(texts);
      },
      isBeforeRange: (time) => range.place(time) < 0,
      expectOrder: (earlier, later) => {
        if (this.#time.zone.compare(earlier, later) > 0) warnOfDisorder(locator.settings);
      },
    });
  }

  /** Any other lines, filtered as they go by. */
  *#inOnePass(snapshots: Snapshots, preview: Preview): Output {
    const log = { fileState: this.#fileState, time: this.#time, isLive: this.isLive, needsEnd: this.#needsEnd };
    const found = yield* onePassProfile(preview, snapshots, log);
    if (!found) return yield* preview.all();
    const { profile, reader, isOfFile } = found;
    const range = this.#rangeIn(profile);
    const carried = yield* this.#carried(profile);
    const filter = new TimeFilter(reader, range, this.#time.zone, carried);
    for (const batch of preview.all()) {
      if (batch instanceof Pause) yield batch;
      else {
        yield* pick(batch, filter.lines(bareText(batch)));
        if (preview.stop === "quiet") this.#checkDay(filter, range);
        if (this.#isDone(filter, profile))
          return this.#finish(filter, profile, isOfFile ? profile.last : undefined, carried);
      }
    }
    this.#finish(filter, profile, reader.previous, carried);
  }

  /** The bounds as moments of this log, after any warnings about them. */
  #rangeIn(profile: Profile, zone: Zone = this.#time.zone): TimeRange {
    const { warn, error } = this.#fileState.settings;
    const [since, until] = this.#bounds;
    profile.checkAndWarn();
    const unclear = this.#bounds.find((bound) => bound?.stamp.zone && bound.stamp.offset === undefined)?.stamp.zone;
    if (unclear && this.#time.options.timeZone === undefined) warn("BAD_RANGE", zoneDoubt(unclear), undefined, "zone");
    if (this.#sorted && !profile.isInOrder) warnOfDisorder(this.#fileState.settings);
    const now = { ms: Date.now(), zoned: true };
    const { first = now, last = now, lacking, hasEnd, readings } = profile;
    if (!hasEnd && this.#needsEnd && isClockTime(since ?? until))
      throw error(
        "UNSUPPORTED",
        "a clock time is counted back from the last record, which a long stream gives too late; give the date too",
      );
    const span = this.#set?.span ?? { first, last: hasEnd ? last : now };
    const range = TimeRange.of(since, until, { ...span, order: readings[0]?.order }, zone);
    if (range.isBlurred && !first.zoned) {
      const message =
        "a bound falls in the hour that comes twice as the clocks go back, and its stamps do not say which they mean, so both are taken";
      warn("BAD_RANGE", message, undefined, "repeat");
    }
    if (!lacking || lacking.source === "option" || lacking.source === "header") return range;
    const isDated = (bound?: Bound): boolean => bound !== undefined && !needsLogEnds(bound);
    if (lacking.cycle.name === "date" && this.#bounds.some((bound) => bound && !isClockTime(bound) && bound.afterSince === undefined)) {
      const day = new Date(last.ms).toISOString().slice(0, 10);
      warn(
        "BAD_RANGE",
        `its stamps have no date, so the last is taken to be of ${day}; give clock times as bounds`,
        undefined,
        "date",
      );
    }
    // Most files of a set lie after any one range.
    if (this.#set) return range;
    if (lacking.cycle.name === "date" || !isDated(since) || !isDated(until) || range.place(first) <= 0) return range;
    const moved = range.movedUpTo(hasEnd ? last : now, zone);
    if (moved.place(first) > 0) return range;
    warn(
      "BAD_RANGE",
      "its stamps have no year and seem later than the range, so they are matched by month and day; set the year option",
      undefined,
      "year",
    );
    return moved;
  }

  /** A stream that paused was taken to have ended, which a clock time may have been counted back from. */
  #checkDay({ reader }: TimeFilter, { since, until }: TimeRange): void {
    const bound = (since ?? until) as Time;
    if (this.isLive || !isClockTime(this.#bounds[0] ?? this.#bounds[1]) || !reader.previous) return;
    if (this.#time.zone.compare(reader.previous, bound) < DAY) return;
    const message = "it went on past the day that the clock time was taken in; give the date too";
    this.#fileState.settings.warn("BAD_RANGE", message, undefined, "day");
  }

  #isDone(filter: TimeFilter, profile: Profile): boolean {
    const { settings } = this.#fileState;
    if (!this.isLive && profile.isTooLate(filter.reader.previous)) {
      const message =
        "it spans more New Years than its sample showed, so its years are counted wrongly; cut it by line numbers first";
      settings.warn("BAD_RANGE", message, undefined, "year");
    }
    if (this.#sorted && !filter.isInOrder) warnOfDisorder(settings);
    return this.#sorted && filter.isPast;
  }

  #finish(filter: TimeFilter, profile: Profile, last: Time | undefined, carried: Time | undefined): void {
    const { settings } = this.#fileState;
    if (filter.hasText && !filter.hasStamps && !profile.first) {
      if (!carried) throw noStamps(this.#time, settings);
      const message = "has no time stamp, so its lines go with the last record of the file before";
      settings.warn("BAD_RANGE", message, undefined, "stampless");
    }
    this.#set?.onRead?.(filter.extremes);
    const dateOf = (time: Time): Date => new Date(this.#time.zone.instantOf(time));
    if (!filter.hasKept && profile.first) this.#onEmpty?.(dateOf(profile.first), last && dateOf(last));
  }
}

/** Whether a sorted file's first and last records show that it has none in the range. */
function liesOutside({ first, last, hasEnd, isInOrder }: Profile, range: TimeRange): boolean {
  if (!first || !last || !isInOrder) return false;
  return range.place(first) > 0 || (hasEnd && range.place(last) < 0);
}

export function during(
  lines: Sequence<string> & Partial<Stamped>,
  fileState: FileState,
  { query, timestamp }: CheckedDuring,
): Sequence<string> {
  const { bounds, time, sorted } = query;
  if (!timestamp) return lines.inRange?.(query) ?? new During(lines, fileState, query);
  return new Ordered(
    lines,
    () => ownOrdering(bounds, timestamp, time, fileState.settings),
    !!sorted,
    fileState.settings,
  );
}

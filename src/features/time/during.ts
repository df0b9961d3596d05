import { each, type Flow, flatMap, Pause, type Task } from "../../core/flow/flow.ts";
import { type Extent, pinned } from "../../core/locate/extent.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { bufferedReverse, Derived, holding, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { bisect } from "../select/bisect.ts";
import { canBeReadAgain, type Judged, keptBatches, keptLastFirst } from "../select/kept-lines.ts";
import { Ordered } from "../select/ordered.ts";
import { isClockTime, type LogEnds, needsLogEnds, type TimeRange } from "./bounds.ts";
import type { CheckedDuring, TimeQuery } from "./during-options.ts";
import { judgedBatches, judgedRuns } from "./judge-lines.ts";
import { CLOCK_WAS_SET } from "./new-years.ts";
import { onePassProfile } from "./one-pass-profile.ts";
import { type Opening, objectOpening, patternOpening } from "./openings.ts";
import { OrderBelief } from "./order-belief.ts";
import { ownOrdering } from "./own-stamps.ts";
import { noStamps, type Profile } from "./profile.ts";
import { explainZoneOfBound, rangeInLog } from "./range-in-log.ts";
import { repeatAt } from "./repeated-hour.ts";
import { firstLines, Preview, profileOf } from "./sampling.ts";
import { currentSpans, overlapping, type RangeToScan } from "./spans.ts";
import type { StampReader } from "./stamp-reader.ts";
import { type Extremes, TimeFilter } from "./time-filter.ts";
import { DAY, type Time, type Zone } from "./zones.ts";

/** Scanning so many bytes costs about what bisecting them does, so no guess at their order is worth its risk. */
const QUICKLY_SCANNED = 2 ** 20;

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

/** What one read asks for. */
interface Request {
  snapshots: Snapshots;
  readOptions: ReadOptions;
  wantsText: boolean;
  order: OrderBelief;
}

/** What one read has found out about its log. */
interface Log {
  profile: Profile;
  range: TimeRange;
  zone: Zone;
  /** The time of a record that runs on into this file from the one before. */
  carried: Time | undefined;
  /** That of the lines at hand. */
  filter: TimeFilter;
  hasKept: boolean;
}

/** How the parts of a file that can seek are read. */
interface FileScan {
  lines: RangeSequence;
  extent: Extent;
  opening: Opening | undefined;
  brief: boolean;
}

export class During extends Derived<string, string> {
  readonly fileState: FileState;
  readonly #query: TimeQuery;
  readonly #set: Surroundings | undefined;
  readonly #recordStart: RegExp | undefined;

  constructor(
    parent: Sequence<string>,
    fileState: FileState,
    query: TimeQuery,
    set?: Surroundings,
    recordStart?: RegExp,
  ) {
    super(parent);
    this.fileState = fileState;
    this.#query = query;
    this.#set = set;
    this.#recordStart = recordStart;
  }

  /** The same range, for records that begin where `start` matches, which may be above their stamps. */
  ofRecordsFrom(start: RegExp): During {
    return new During(this.parent, this.fileState, this.#query, this.#set, start);
  }

  /** The same range of the rows that `make` makes of its lines. */
  ofRows(make: (lines: Sequence<string>) => Sequence<string>): During {
    return new During(make(this.parent), this.fileState, this.#query, this.#set);
  }

  /** Whether a bound is counted from this log's last record. */
  get #needsEnd(): boolean {
    return !this.#set?.span && this.#query.bounds.some(needsLogEnds);
  }

  override seeks(snapshots: Snapshots): Task<boolean> {
    return canBeReadAgain(this.parent, snapshots);
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    if (!readOptions.reverse) return yield* keptBatches(this.#judged(snapshots, readOptions, true));
    if (!(yield* this.seeks(snapshots)))
      return yield* bufferedReverse(this.batches(snapshots, { ...holding(readOptions), reverse: false }));
    // Years, formats and the lines under a stamp all go by what came before, so the lines are judged first to last.
    const judged = this.#judged(snapshots, { places: true }, false);
    yield* keptLastFirst(judged, this.parent as RangeSequence, snapshots, readOptions);
  }

  override *count(snapshots: Snapshots): Task<number> {
    let count = 0;
    yield* each(this.#judged(snapshots, {}, false), ({ kept }) => {
      count += kept.length;
    });
    return count;
  }

  *#judged(snapshots: Snapshots, readOptions: ReadOptions, wantsText: boolean): Flow<Judged> {
    const { parent } = this;
    const order = new OrderBelief(this.#query, this.fileState.settings);
    const request = { snapshots, readOptions, wantsText, order };
    const opened = parent instanceof RangeSequence ? yield* snapshots.open(parent.fileState) : undefined;
    if (opened instanceof Locator) return yield* this.#inFile(request, opened, parent as RangeSequence);
    const preview = new Preview(parent.batches(snapshots, readOptions));
    try {
      yield* this.#inOnePass(request, preview);
    } finally {
      preview.close();
    }
  }

  /** Consecutive lines of a file that can seek. */
  *#inFile(request: Request, locator: Locator, lines: RangeSequence): Flow<Judged> {
    const { order } = request;
    const saved = yield* currentSpans(locator, this.#query.time);
    const time = saved?.time ?? this.#query.time;
    const isEnough = saved && (saved.profile.hasEnd || !this.#needsEnd);
    const profile = isEnough ? saved.profile : yield* profileOf(locator, time, this.#needsEnd);
    const log = yield* this.#logOf(profile, profile.readerAt(0), time.zone, order);
    const { range, carried } = log;
    const beginsInside = carried !== undefined && range.place(carried) === 0;
    // Saved spans are exact, and as quick.
    if (saved) order.doubt();
    if (this.#set && order.holds && !beginsInside && liesOutside(profile, range)) return;
    const unpinned = yield* lines.extent(locator);
    const extent = unpinned.limit === Infinity ? unpinned : yield* pinned(locator, unpinned);
    const { start, end } = extent;
    if (end - start <= QUICKLY_SCANNED) order.doubt();
    const opening = yield* this.#openingIn(locator, profile);

    // Until an archive has been passed, bisecting it would cost more than reading up to the range.
    const canBisect = !saved && !beginsInside && range.since && profile.first && end < Infinity;
    const found = canBisect && order.holds ? yield* this.#bisect(locator, start, end, log, order) : undefined;
    const parts = saved && !beginsInside ? overlapping(saved, range, start, end, !!opening) : [found ?? { start, end }];
    const file = { lines, extent, opening, brief: !!found && order.holds && range.until !== undefined };
    const hasSkippedWrongly = (): boolean => !!found && found.start > start && !order.holds;
    for (const part of parts) {
      for (const judged of this.#scan(request, file, log, part)) {
        if (judged instanceof Pause) {
          yield judged;
          continue;
        }
        if (isBeyondLast(log.filter.reader.previous, log)) order.doubt();
        const isDone = !saved && this.#isDone(log, order);
        if (hasSkippedWrongly() && !log.hasKept) break;
        log.hasKept ||= judged.kept.length > 0;
        yield judged;
        if (isDone) break;
      }
    }
    if (hasSkippedWrongly() && !log.hasKept) return yield* this.#inFile(request, locator, lines);
    this.#finish(log, profile.hasEnd ? profile.last : log.filter.reader.previous);
    if (hasSkippedWrongly()) yield* this.#givenLate(this.#scan(request, file, log, { start, end: parts[0].start }));
  }

  /** What opens the file's records, if that is not their stamp. */
  *#openingIn(locator: Locator, profile: Profile): Task<Opening | undefined> {
    const start = this.#recordStart;
    const byPattern = start && patternOpening(start, yield* firstLines(locator), profile.readerAt(0));
    return byPattern ?? objectOpening(profile);
  }

  *#scan(request: Request, file: FileScan, log: Log, { start, end, above }: RangeToScan): Flow<Judged> {
    const { lines, extent, opening, brief } = file;
    log.filter = this.#filter(log.profile.readerAt(start, above), log.range, log.zone, above ?? log.carried);
    const part = lines.exactly(start, end, start === extent.start ? extent.index : undefined);
    const runs = yield* part.runs(request.snapshots, { ...request.readOptions, brief });
    yield* judgedRuns(runs, log.filter, opening, request.wantsText);
  }

  /** The lines that a guess at their order has skipped, when others have been given already. */
  #givenLate(skipped: Flow<Judged>): Flow<Judged> {
    const message =
      "is not in time order, which showed late, so some of its lines come after others that are below them";
    return flatMap(skipped, (judged) => {
      if (judged.kept.length > 0) this.fileState.settings.warn("BAD_RANGE", message, undefined, "late");
      return [judged];
    });
  }

  /** The lines from a little before the range; or all, if the probes speak against a guess at their order. */
  *#bisect(locator: Locator, start: number, end: number, log: Log, order: OrderBelief): Task<RangeToScan> {
    const { offset, key } = yield* bisect<Time>(locator, start, end, {
      keysFrom(offset) {
        const reader = log.profile.readerAt(offset);
        return (texts) => reader.times(texts);
      },
      isBeforeRange: (time) => log.range.place(time) < 0,
      expectOrder(earlier, later) {
        if (log.zone.compare(earlier, later) > 0) order.refute();
        if (later.ms < CLOCK_WAS_SET || isBeyondLast(later, log)) order.doubt();
      },
    });
    return order.holds ? { start: offset, end, above: key } : { start, end };
  }

  /** Any other lines, filtered as they go by. */
  *#inOnePass({ snapshots, order }: Request, preview: Preview): Flow<Judged> {
    const { time } = this.#query;
    const source = { fileState: this.fileState, time, isLive: this.isLive, needsEnd: this.#needsEnd };
    const found = yield* onePassProfile(preview, snapshots, source);
    if (!found) return yield* flatMap(preview.all(), () => []);
    const { profile, reader, isOfFile } = found;
    const log = yield* this.#logOf(profile, reader, time.zone, order);
    const opening = this.#recordStart && patternOpening(this.#recordStart, preview.lines, reader);
    for (const judged of judgedBatches(preview.all(), log.filter, opening)) {
      yield judged;
      if (judged instanceof Pause) continue;
      log.hasKept ||= judged.kept.length > 0;
      if (preview.stop === "quiet") this.#checkDay(log);
      if (this.#isDone(log, order)) return this.#finish(log, isOfFile ? profile.last : undefined);
    }
    this.#finish(log, reader.previous);
  }

  /** Settles the range, and holds the belief in order against the sample. */
  *#logOf(profile: Profile, reader: StampReader, zone: Zone, order: OrderBelief): Task<Log> {
    const range = rangeInLog(this.#query, profile, zone, this.fileState.settings, this.#set);
    if (!profile.isInOrder) order.refute();
    // Stamps with no zone pass a bound twice where the clocks go back.
    const isPassedTwice = (bound: Time | undefined): boolean =>
      !!bound && !profile.first?.zoned && !!repeatAt(zone, bound);
    if (profile.hasUnsetClock || (order.holds && [range.since, range.until].some(isPassedTwice))) order.doubt();
    const mayRunOn = this.#set && profile.hasText && !profile.beginsWithRecord;
    const carried = mayRunOn ? yield* this.#set.above() : undefined;
    return { profile, range, zone, carried, filter: this.#filter(reader, range, zone, carried), hasKept: false };
  }

  /** `above` is the time of the record that the first lines go with, if that is known. */
  #filter(reader: StampReader, range: TimeRange, zone: Zone, above: Time | undefined): TimeFilter {
    explainZoneOfBound(reader, this.#query, range, zone, this.fileState.settings);
    return new TimeFilter(reader, range, zone, above);
  }

  /** A stream that paused was taken to have ended, which a clock time may have been counted back from. */
  #checkDay({ filter: { reader }, range: { since, until } }: Log): void {
    const { bounds, time } = this.#query;
    if (this.isLive || !isClockTime(bounds[0] ?? bounds[1]) || !reader.previous) return;
    if (time.zone.compare(reader.previous, (since ?? until) as Time) < DAY) return;
    const message = "it went on past the day that the clock time was taken in; give the date too";
    this.fileState.settings.warn("BAD_RANGE", message, undefined, "day");
  }

  #isDone({ filter, profile }: Log, order: OrderBelief): boolean {
    if (!this.isLive && profile.isTooLate(filter.reader.previous)) {
      const message =
        "it spans more New Years than its sample showed, so its years are counted wrongly; cut it by line numbers first";
      this.fileState.settings.warn("BAD_RANGE", message, undefined, "year");
    }
    if (!filter.isInOrder) order.refute();
    return order.holds && filter.isPast;
  }

  #finish({ filter, profile, carried, hasKept }: Log, last: Time | undefined): void {
    const { settings } = this.fileState;
    const { time, onEmpty } = this.#query;
    if (filter.hasText && !filter.hasStamps && !profile.first) {
      if (!carried) throw noStamps(time, settings);
      const message = "has no time stamp, so its lines go with the last record of the file before";
      settings.warn("BAD_RANGE", message, undefined, "stampless");
    }
    this.#set?.onRead?.(filter.extremes);
    const dateOf = (moment: Time): Date => new Date(time.zone.instantOf(moment));
    if (!hasKept && profile.first) onEmpty?.(dateOf(profile.first), last && dateOf(last));
  }
}

/** Whether a time is later than that of the file's last record, as none is in a file that is in order. */
function isBeyondLast(time: Time | undefined, { profile: { last, hasEnd, lacksLast }, zone }: Log): boolean {
  return !!time && !!last && hasEnd && !lacksLast && zone.compare(time, last) > 0;
}

/** Whether a sorted file's first and last records show that it has none in the range. */
function liesOutside({ first, last, hasEnd, lacksLast, isInOrder }: Profile, range: TimeRange): boolean {
  if (!first || !last || !isInOrder) return false;
  return range.place(first) > 0 || (hasEnd && !lacksLast && range.place(last) < 0);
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

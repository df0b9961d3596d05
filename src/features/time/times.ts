import { statOf } from "../../core/blocks/source-calls.ts";
import { each, type Task } from "../../core/flow/flow.ts";
import { Locator } from "../../core/locate/locator.ts";
import { bareText } from "../../core/sequence/batch.ts";
import { type RangeSequence, warnOfCutEnd } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "./options.ts";
import { checkedPlace, type PlaceQuery, placeIn, type TimePlace } from "./places.ts";
import { type Excerpt, noStamps, Profile } from "./profile.ts";
import { profileOf } from "./sampling.ts";
import { currentSpans } from "./spans.ts";
import type { Time } from "./zones.ts";

/** How a file's stamps are read. All three are `undefined` for an empty file. */
export interface FileTimes {
  /** The time of its first record. */
  first: Date | undefined;
  /** The time of its last. */
  last: Date | undefined;
  /** The stamp's format and position, in words for people. */
  format: string | undefined;
  /** The place that the `at` option names. An empty file has none. */
  at?: TimePlace;
}

/** What a file's `times` takes. */
export interface TimesOptions extends TimeOptions {
  /** A place to look up: by its offset for the time there, or by its time, in a file that is in order, for its offset. */
  at?: PlaceQuery;
}

/** Of input that cannot seek, this many lines are kept from each end, and one in so many excerpts between. */
const EXCERPT_LINES = 1000;
const MOST_EXCERPTS = 32;

/** Reads all of it, keeping excerpts at even steps that widen as it goes. */
function* profileByReading(file: RangeSequence, snapshots: Snapshots, time: TimeSettings): Task<Profile> {
  const { source, settings } = file.fileState;
  let excerpts: Excerpt[] = [];
  let [earlier, latest]: (Excerpt | undefined)[] = [];
  let [count, step] = [0, 1];
  yield* each(file.batches(snapshots, {}), (batch) => {
    if (!latest || latest.lines.length >= EXCERPT_LINES) {
      [earlier, latest] = [latest, { offset: batch.decodedRun.offset, lines: [] }];
      if (count++ % step === 0) excerpts.push(latest);
      if (excerpts.length > MOST_EXCERPTS) [excerpts, step] = [excerpts.filter((_, i) => i % 2 === 0), step * 2];
    }
    for (const line of bareText(batch)) latest.lines.push(line);
  });
  const all = [...new Set([...excerpts, earlier, latest])].filter((excerpt) => excerpt !== undefined);
  const modified = source ? (yield* statOf(source, settings)).modified : settings.options.modified;
  return new Profile({ excerpts: all.sort((a, b) => a.offset - b.offset), hasEnd: true, modified }, time, settings);
}

/** The profile of a whole file, its last record included. */
export function* wholeProfile(file: RangeSequence, snapshots: Snapshots, time: TimeSettings): Task<Profile> {
  const opened = yield* snapshots.open(file.fileState);
  if (!(opened instanceof Locator)) return yield* profileByReading(file, snapshots, time);
  const saved = yield* currentSpans(opened, time);
  const profile = saved?.profile.hasEnd ? saved.profile : yield* profileOf(opened, time, true);
  if (opened.snapshot.blocks.fault) warnOfCutEnd(file.fileState.settings);
  return profile;
}

export function* timesOf(file: RangeSequence, options: TimesOptions): Task<FileTimes> {
  const time = timeSettings(options);
  const place = options.at === undefined ? undefined : checkedPlace(options.at, time);
  const snapshots = new Snapshots();
  const locator = place && (yield* snapshots.locator(file.fileState, "the at option"));
  const profile = yield* wholeProfile(file, snapshots, time);
  profile.checkAndWarn();
  if (!profile.first && profile.hasText) throw noStamps(time, file.fileState.settings);
  const dateOf = (moment: Time | undefined): Date | undefined => moment && new Date(time.zone.instantOf(moment));
  const times = { first: dateOf(profile.first), last: dateOf(profile.last), format: profile.describe() };
  return locator && profile.first ? { ...times, at: yield* placeIn(locator, time, place) } : times;
}

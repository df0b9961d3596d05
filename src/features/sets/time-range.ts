// A time range of a set. Each file is read in its own format, and left unopened where names or neighbours rule it out.

import { show } from "../../core/arguments.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Reporter } from "../../core/line-slice-error.ts";
import type { Settings } from "../../core/options.ts";
import { windowOf } from "../follow/rotation-schemes.ts";
import { needsLogEnds, TimeRange } from "../time/bounds.ts";
import { During, type Surroundings } from "../time/during.ts";
import type { TimeQuery } from "../time/during-options.ts";
import { CLOCK_WAS_SET } from "../time/new-years.ts";
import { timeSettings } from "../time/options.ts";
import { parseBounds, type TimeBound } from "../time/parse-bound.ts";
import type { Extremes } from "../time/time-filter.ts";
import type { Time } from "../time/zones.ts";
import type { Files, ListedRange, Member } from "./member.ts";
import { isCompressed, rotationsIn } from "./names.ts";
import { type Narrowing, through } from "./parts.ts";
import { predecessorsIn, Stamps } from "./stamps.ts";

/** Whether a Logpush object's name shows that it has nothing in the range. */
export function isNamedOutside(name: string, { from, to }: TimeRange): boolean {
  const window = windowOf(name);
  return window !== undefined && (window[1] <= from[1] || window[0] >= to[1]);
}

/** The range to narrow a listing to. No record has been read yet, so a bound cannot be counted back from the last. */
export function rangeOfNames(
  { since, until, timeZone }: { since?: TimeBound; until?: TimeBound; timeZone?: string },
  { error, warn }: Reporter,
): ListedRange {
  const time = timeSettings({ timeZone });
  const now = { ms: Date.now(), zoned: true };
  const [from, to] = parseBounds([since, until], time, now.ms);
  const undated = [from, to].find(needsLogEnds);
  if (undated) throw error("BAD_RANGE", `${show(undated.text)} needs its whole date, to choose objects by`);
  return { times: TimeRange.of(from, to, { first: now, last: now }, time.zone), timeZone, warn };
}

/** Bounds such as `15m` are read twice, a listing apart. */
const LISTING_MS = 30_000;

function checkListed({ since, until, from, to }: TimeRange, { times, warn }: ListedRange): void {
  const beginsEarlier = since && from[1] < times.from[1] - LISTING_MS;
  const endsLater = until && to[1] > times.to[1] + LISTING_MS;
  if (!beginsEarlier && !endsLater) return;
  const problem = "was listed for a narrower time than this range, so lines may be missing";
  warn("BAD_RANGE", `${problem}; give openAll the same since and until`, undefined, "listed");
}

function checkWindow({ name, warn }: Settings, { least, greatest, kinds }: Extremes): void {
  const window = windowOf(name);
  if (!window || kinds !== 2 || (least >= window[0] && greatest < window[1])) return;
  const problem =
    "has records from outside the time in its name, so objects that were not read may have some in the range";
  warn("BAD_RANGE", `${problem}; widen the range`, undefined, "window");
}

/** How many files of a sorted series have a first record that `isEarly`. One with no stamp goes with the next that has. */
function* countEarly(series: Member[], stamps: Stamps, isEarly: (first: Time) => boolean): Task<number> {
  let [low, high] = [0, series.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const first = yield* stamps.firstIn(series.slice(middle, high));
    if (first && isEarly(first)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The files of a sorted series that may have lines in the range. An archive's end is known by the start of the next. */
function* overlapping(series: Member[], stamps: Stamps, range: TimeRange): Task<Member[]> {
  if (series.length === 1) return series;
  const before = range.since ? yield* countEarly(series, stamps, (first) => range.place(first) < 0) : 0;
  const notAfter = range.until ? yield* countEarly(series, stamps, (first) => range.place(first) <= 0) : Infinity;
  // The first file after the range may begin with the rest of its last record.
  return series.slice(Math.max(0, before - 1), notAfter + 1);
}

/**
 * The same where no one has said that the files follow each other. A writer may keep to the old file for a while, so only
 * archives are left out by their neighbours, and only those from two rotations before. Plain files show their own ends cheaply.
 */
function* likelyOverlapping(series: Member[], stamps: Stamps, range: TimeRange): Task<Member[]> {
  if (!range.since || series.filter(isCompressed).length < 2) return series;
  const [oldest, newest] = [yield* stamps.firstIn(series), yield* stamps.firstIn(series.slice(0, -1).reverse())];
  if (!oldest || !newest || stamps.time.zone.compare(oldest, newest) > 0) return series;
  // A file that begins with a boot may begin in 1970, whenever it was written.
  const before = yield* countEarly(series, stamps, (first) => first.ms >= CLOCK_WAS_SET && range.place(first) < 0);
  return series.filter((member, i) => i >= before - 2 || !isCompressed(member));
}

/** In a merge, lines above a file's first stamp that no rotation has cut off go with that stamp. */
export function timeRange(query: TimeQuery, { opener, listedRange }: Files, isMerged: boolean): Narrowing {
  const { options } = query.time;
  const takesListedZone = options.timeZone === undefined && listedRange?.timeZone !== undefined;
  const asked = takesListedZone ? timeSettings({ ...options, timeZone: listedRange.timeZone }) : query.time;
  const [since, until] = query.bounds;
  const choose = isMerged ? likelyOverlapping : overlapping;
  return function* (parts, read) {
    const members = parts.map(({ member }) => member);
    const stamps = yield* Stamps.over(members, opener, read, asked);
    const { time } = stamps;
    const span = query.bounds.some(needsLogEnds) ? yield* stamps.span(members) : undefined;
    const now = { ms: Date.now(), zoned: true };
    // A bound such as 01/02/2026 means what each file's own order of day and month makes it.
    const isSettled = query.bounds.every((bound) => !bound?.stamp.numbers && (span || !needsLogEnds(bound)));
    const bounds = isSettled ? [since, until] : [];
    const range = TimeRange.of(bounds[0], bounds[1], span ?? { first: now, last: now }, time.zone);
    if (listedRange) checkListed(range, listedRange);

    const wanted = new Set<Member>();
    for (const series of rotationsIn(members.filter(({ name }) => !isNamedOutside(name, range))))
      for (const member of query.sorted ? yield* choose(series, stamps, range) : series) wanted.add(member);

    const predecessors = predecessorsIn(members);
    function* above(i: number): Task<Time | undefined> {
      const predecessor = predecessors.get(members[i]);
      const cutOff = predecessor && (yield* stamps.last([predecessor]));
      if (cutOff || !isMerged) return cutOff ?? (yield* stamps.last(members.slice(0, i)));
      return members[i].isStream ? undefined : yield* stamps.first(members[i]);
    }
    return parts.flatMap((part, i) => {
      if (!wanted.has(part.member)) return [];
      return through(part, (lines, fileState) => {
        const set: Surroundings = {
          span,
          above: () => above(i),
          onRead: (met) => checkWindow(fileState.settings, met),
        };
        return new During(lines, fileState, { ...query, time, onEmpty: undefined }, set);
      });
    });
  };
}

// What a sample says about a file's time: how it is stamped, in which years, and from when to when.

import { show } from "../../core/arguments.ts";
import type { Settings } from "../../core/options.ts";
import { CYCLES, type Cycle, cycleOf } from "./calendar.ts";
import { dated, needsLeapYear, timeOf, turnAfter, turnUpTo, yearDoubt } from "./dating.ts";
import { type Candidate, detectStamp, isDateOnly, JSON_FIELDS } from "./detect-stamp.ts";
import { knownFormats, stampsIn } from "./formats.ts";
import {
  CLOCK_WAS_SET,
  lastWithSetClock,
  looksLikeBoot,
  timesFrom,
  UNSURE_OF_NEW_YEAR,
  USUAL_DOWNTIME,
} from "./new-years.ts";
import type { TimeSettings } from "./options.ts";
import type { Stamp } from "./pattern.ts";
import { plainLine } from "./plain-line.ts";
import { describePosition } from "./positions.ts";
import { Reading, type SavedReading } from "./reading.ts";
import { StampReader } from "./stamp-reader.ts";
import { DAY, HOUR, type Time } from "./zones.ts";

/** Consecutive lines, and the offset of the first. */
export interface Excerpt {
  offset: number;
  lines: string[];
}

export interface Sample {
  /** In file order. The first begins the file. */
  excerpts: Excerpt[];
  /** Whether the last ends it. */
  hasEnd: boolean;
  /** When the file was last written, if that is known. */
  modified: number | undefined;
}

/** The lines from each end that vote, unless too few of them have a stamp. */
const SAMPLED_LINES = 80;
const ENOUGH_STAMPS = 8;

/** A rival column or field with this share of the winner's score could as well be meant. */
const CLOSE = 0.97;

/** Under this share of stamped lines, stamps inside a line may be no more than text. */
const SPARSE = 0.03;

/** After a date, what may be a clock time in no known form, or only a number. */
const LIKE_A_CLOCK = /^[ T_-](?:[01]\d|2[0-3])\D?[0-5]\d\D?[0-5]\d(?!\d)/;

/** The same, anywhere in a line: `14h05`. */
const LETTERED_CLOCK = /(?<![\w.])(?:[01]?\d|2[0-3])h[0-5]\d(?!\d)/i;

function candidatesIn(
  { excerpts }: Sample,
  { formats, options }: TimeSettings,
): { candidates: Candidate[]; sampled: string[] } {
  const all = excerpts.flatMap(({ lines }) => lines).map(plainLine);
  const ends = all.length <= 2 * SAMPLED_LINES ? all : [...all.slice(0, SAMPLED_LINES), ...all.slice(-SAMPLED_LINES)];
  const candidates = detectStamp(ends, formats, options.field);
  if (ends === all || candidates[0]?.votes.length >= ENOUGH_STAMPS) return { candidates, sampled: ends };
  const sampled = all.length <= 3000 ? all : [...all.slice(0, 1500), ...all.slice(-1500)];
  return { candidates: detectStamp(sampled, formats, options.field), sampled };
}

/** Where a stamp's missing year or date was taken from. */
type Source = "option" | "header" | "file" | "now";

/** A profile as a saved index keeps it. */
export interface SavedProfile {
  readings: SavedReading[];
  first: Time;
  last: Time;
  lacking?: { cycle: Cycle["name"]; source: Source } | undefined;
  limit?: number | undefined;
  isShuffled: boolean;
  doubts: [topic: string, message: string][];
}

export class Profile {
  readonly readings: Reading[];
  /** Why the stamps cannot be read, if they cannot. */
  readonly refusal: Error | undefined;
  /** What the stamps leave out, and where that was taken from. */
  lacking: { cycle: Cycle; source: Source } | undefined;
  first: Time | undefined;
  /** Of the sample, which need not have the file's end. */
  last: Time | undefined;
  readonly hasEnd: boolean;
  readonly hasText: boolean;
  isInOrder = true;
  /** Whether a sampled record is from a clock that was never set. Each boot may then have such records. */
  hasUnsetClock = false;
  /** Whether the last record begins too far above the end to be found, so that `last` is an earlier one. */
  lacksLast = false;
  /** Whether the very first line is known to have a stamp. */
  beginsWithRecord = false;
  /** What users should be told when it is used, by topic. */
  readonly #doubts = new Map<string, string>();
  readonly #time: TimeSettings;
  readonly #settings: Settings;
  /** For each excerpt, a time from which to count the years of the lines from there on. */
  readonly #knownTimes: { offset: number; time: Time }[] = [];
  #limit = Date.now() + DAY;
  #isShuffled = false;

  constructor(sample: Sample, time: TimeSettings, settings: Settings) {
    this.#time = time;
    this.#settings = settings;
    this.hasEnd = sample.hasEnd;
    const { candidates, sampled } = candidatesIn(sample, time);
    this.readings = candidates.length > 0 ? [Reading.detected(candidates[0], candidates)] : [];
    const lines = sample.excerpts.flatMap(({ lines }) => lines).map(plainLine);
    this.hasText = lines.some((line) => line.trim() !== "");
    this.readings[0]?.settleSurroundings(lines, time);
    this.refusal = this.readings[0]?.settleOrder(lines, time, settings);
    if (this.readings.length === 0 || this.refusal) return;
    this.#doubt(candidates, sampled);
    this.#date(sample);
  }

  /** It throws for what could not have been saved. `hasEnd` says whether its last record is still the file's. */
  static restored(saved: SavedProfile, hasEnd: boolean, time: TimeSettings, settings: Settings): Profile {
    const profile = new Profile({ excerpts: [], hasEnd, modified: undefined }, time, settings);
    const { readings, lacking, first, last, limit, isShuffled, doubts } = saved;
    profile.readings.push(...readings.map((reading) => Reading.restored(reading, time.formats)));
    Object.assign(profile, { first, last, lacking: lacking && { ...lacking, cycle: CYCLES[lacking.cycle] } });
    for (const [topic, doubt] of doubts) profile.#doubts.set(topic, doubt);
    profile.#knownTimes.push({ offset: 0, time: first });
    profile.#limit = limit ?? profile.#limit;
    profile.#isShuffled = isShuffled;
    return profile;
  }

  /** What an index keeps, given what a whole pass has found: the readings that it met, and its first and last records. */
  saved(readings: Reading[], first: Time, last: Time): SavedProfile {
    const lacking = this.lacking && { ...this.lacking, cycle: this.lacking.cycle.name };
    const years = { lacking, limit: lacking && this.#limit, isShuffled: this.#isShuffled };
    return { readings: readings.map((reading) => reading.saved()), first, last, ...years, doubts: [...this.#doubts] };
  }

  /** A reader for the lines from `offset` on. With no offset they are of a file that goes on, and end by now. */
  readerAt(offset?: number, first?: Time): StampReader {
    const reader = new StampReader(this.readings, this.#time, this.#settings);
    reader.isShuffled = this.#isShuffled;
    if (offset === undefined) {
      if (this.lacking?.source === "option") reader.limit = this.#limit;
      reader.span = this.first && this.last && [this.first, this.last];
      return reader;
    }
    reader.limit = this.#limit;
    reader.ceiling = this.#ceiling;
    // The first lines of a file follow nothing, unless their year has to come from somewhere.
    const known = this.#knownTimes.findLast((known) => known.offset <= offset) ?? this.#knownTimes[0];
    reader.previous = first ?? (this.lacking || offset > 0 ? known?.time : undefined);
    return reader;
  }

  /** Throws its refusal, or warns of its doubts. */
  checkAndWarn(): void {
    if (this.refusal) throw this.refusal;
    for (const [topic, doubt] of this.#doubts) this.#settings.warn("BAD_RANGE", doubt, undefined, topic);
  }

  /** Whether counting New Years from the start has led past where the log can end. */
  isTooLate(time: Time | undefined): boolean {
    const { lacking, last } = this;
    if (!time || !last || lacking?.cycle.name !== "year" || lacking.source === "header") return false;
    return time.ms > Math.max(this.#limit, last.ms) + lacking.cycle.wraps;
  }

  describe(): string | undefined {
    const sources = { option: "the option", header: "the header", file: "the file's time", now: "today's date" };
    const readings = [...new Set(this.readings.map((reading) => reading.describe()))].join("; also ");
    const { lacking } = this;
    return readings && lacking
      ? `${readings}; the ${lacking.cycle.name} is from ${sources[lacking.source]}`
      : readings || undefined;
  }

  /** The time that no record can be after, unless the file may have grown since. */
  get #ceiling(): number | undefined {
    const source = this.lacking?.source;
    return this.hasEnd && (source === "file" || source === "option") ? this.#limit : undefined;
  }

  #doubt([best, ...rivals]: Candidate[], sampled: string[]): void {
    const { position, votes, score } = best;
    if (this.#time.options.field !== undefined) return;
    const isField = (one: Candidate): boolean => one.position.kind === "column" || one.position.kind === "json";
    const isUsual = position.kind === "json" && JSON_FIELDS.includes(position.path);
    const differs = (rival: Candidate): boolean =>
      rival.votes[0].text !== votes[0].text && rival.votes[0].lineIndex === votes[0].lineIndex;
    const rival = rivals.find((rival) => isField(rival) && rival.score >= score * CLOSE && differs(rival));
    if (rival && !isUsual) {
      const [used, other] = [position, rival.position].map(describePosition);
      this.#doubts.set(
        "field",
        `the time ${used} is used, but there is one ${other} too; set the field option to choose`,
      );
    }
    const hidesClock = ({ lineIndex, stamp, text }: Candidate["votes"][number]): boolean => {
      const line = sampled[lineIndex];
      const after = line.slice(line.indexOf(text) + text.length);
      return isDateOnly(stamp) && (LIKE_A_CLOCK.test(after) || LETTERED_CLOCK.test(line));
    };
    if (!this.readings[0].clock && this.#time.options.format === undefined && votes.every(hidesClock)) {
      const problem = `only the date ${votes[0].text} is read, but what stands beside it may be a clock time`;
      this.#doubts.set("clock", `${problem}; if so, set the format option`);
    }
    const isSparse =
      votes.length < sampled.length * SPARSE || (votes.length === 1 && votes[0].words > 2 && sampled.length > 3);
    if (position.kind === "after" && isSparse && this.#time.options.format === undefined) {
      const share = `only ${votes.length} of ${sampled.length} sampled lines have a stamp, such as ${votes[0].text}`;
      this.#doubts.set("sparse", `${share}, and the rest go with those; if that is wrong, set the format option`);
    }
  }

  /** Gives the sample's stamps their times. */
  #date(sample: Sample): void {
    const reader = new StampReader(this.readings, this.#time, this.#settings);
    reader.isTrial = true;
    const excerpts = sample.excerpts.map(({ offset, lines }) => {
      const all = reader.stamps(lines);
      const stamps = all.filter((stamp) => stamp !== undefined);
      const last = stamps.at(-1);
      if (last) reader.next(last);
      return { offset, stamps, preamble: lines.slice(0, all.findIndex(Boolean)) };
    });
    this.beginsWithRecord = excerpts[0].stamps.length > 0 && excerpts[0].preamble.length === 0;
    this.readings.splice(0, Infinity, ...reader.readings);
    const stamps = excerpts.flatMap(({ stamps }) => stamps);
    const times = this.#timesOf(stamps, excerpts[0].preamble, sample);
    [this.first, this.last] = [times[0], times.at(-1)];
    const misfit = stamps.map((stamp, i) => yearDoubt(stamp, times[i])).find(Boolean);
    if (misfit && !this.#doubts.has("year")) this.#doubts.set("year", misfit);
    this.isInOrder = times.every((time, i) => i === 0 || this.#time.zone.compare(times[i - 1], time) <= 0);
    this.hasUnsetClock = times.some(({ ms }) => ms < CLOCK_WAS_SET);
    let lineIndex = 0;
    for (const { offset, stamps } of excerpts) {
      // No year can be counted from a clock that was not set.
      const isSound = stamps.length > 0 && (lineIndex === 0 || !looksLikeBoot(stamps[0]));
      if (isSound) this.#knownTimes.push({ offset, time: times[lineIndex] });
      lineIndex += stamps.length;
    }
  }

  #timesOf(stamps: Stamp[], preamble: string[], sample: Sample): Time[] {
    const start = stamps.findIndex(cycleOf);
    const cycle = start < 0 ? undefined : (cycleOf(stamps[start]) as Cycle);
    // After a dated record, the others take their year from that.
    if (!cycle || start > 0) return timesFrom(stamps, 0, undefined);
    const header = headerTime(preamble, stamps[0], cycle);
    const { year } = this.#time.options;
    const isGiven = year !== undefined && cycle.name === "year";
    const modified = (cycle.name === "year" && this.#time.latest) || sample.modified;
    const written = this.#time.zone.clockOf({ ms: modified || Date.now(), zoned: true });
    this.#limit = isGiven ? Date.UTC(year + 1, 0) - 1 : written + (cycle.name === "year" ? DAY : HOUR);
    const fallback = sample.modified ? "file" : "now";
    this.lacking = { cycle, source: isGiven ? "option" : header === undefined ? fallback : "header" };

    // Any start shows how many turns there are, and the end then says which.
    const guess = turnUpTo(stamps[0], cycle, this.#limit);
    const trial = timesFrom(stamps, guess, Infinity);
    const end = stamps.findIndex((stamp) => !cycleOf(stamp));
    const lastUndated = end < 0 ? stamps.length - 1 : end - 1;
    const turnsTo = (i: number): number => cycle.turnOf(trial[i].ms) - cycle.turnOf(trial[0].ms);
    const turns = turnsTo(lastUndated);
    const isReversed = cycle.name === "year" && jumpsWhileDescending(trial);
    this.#isShuffled = isReversed || (turns >= 4 && turns * 10 > stamps.length && cycle.name === "year");
    if (this.#isShuffled) {
      this.#doubts.set(
        "year",
        `its stamps have no year and ${isReversed ? "run backwards" : "no order"}, so they are taken to span at most twelve months; set the year option if the newest is wrong`,
      );
      return stamps.map((stamp) => timeOf(stamp, cycleOf(stamp) && turnUpTo(stamp, cycle, this.#limit)));
    }
    const ceiling = this.#ceiling;
    if (header !== undefined && !isGiven) return timesFrom(stamps, turnAfter(stamps[0], cycle, header), ceiling);
    const isDatedLater = end >= 0 && trial[end].ms >= CLOCK_WAS_SET;
    const limit = isDatedLater ? trial[end].ms + DAY : this.#limit;
    const lastTurn = isGiven && !isDatedLater ? year : turnUpTo(stamps[lastUndated], cycle, limit);
    if (isGiven || isDatedLater) return timesFrom(stamps, lastTurn - turns, ceiling);
    const lastSet = lastWithSetClock(stamps, trial, lastUndated);
    const setTurn = turnUpTo(stamps[lastSet], cycle, limit);
    const firstTurn = setTurn - turnsTo(lastSet);
    const isBorneOut = limit - timeOf(stamps[lastSet], setTurn).ms <= USUAL_DOWNTIME;
    if (firstTurn !== lastTurn - turns && !isBorneOut) this.#doubts.set("year", UNSURE_OF_NEW_YEAR);
    return withLeapDays(stamps, firstTurn, ceiling);
  }
}

/** The stamps' times, from the latest year up to `firstYear` that has room for each 29 February. */
function withLeapDays(stamps: Stamp[], firstYear: number, ceiling: number | undefined): Time[] {
  const leapDays = stamps.flatMap((stamp, i) => (needsLeapYear(stamp) ? [i] : []));
  for (let year = firstYear; year > firstYear - 4; year--) {
    const times = timesFrom(stamps, year, ceiling);
    if (!leapDays.some((i) => yearDoubt(stamps[i], times[i]))) return times;
  }
  return timesFrom(stamps, firstYear, ceiling);
}

/** Whether the newest comes first, as from `last`, and counting years forwards has made a step back into a jump ahead. */
function jumpsWhileDescending(times: Time[]): boolean {
  const steps = times.slice(1).map((time, i) => time.ms - times[i].ms);
  const downs = steps.filter((step) => step < 0).length;
  const jumps = steps.filter((step) => step > CYCLES.year.wraps).length;
  const ups = steps.filter((step) => step > 0).length - jumps;
  return jumps > 0 && downs > jumps && downs >= 3 * ups;
}

/** A date such as that of the program's build has nothing to do with the first record's. */
function tellsOfStart(text: string): boolean {
  return /creat|start|open|beg[aiu]n|date/i.test(text) && !/buil[dt]|compil|releas/i.test(text);
}

/** The date on which the lines above the first record say that the log began. */
function headerTime(preamble: string[], first: Stamp, cycle: Cycle): number | undefined {
  for (const line of preamble.slice(0, 20)) {
    for (const match of stampsIn(line.slice(0, 200), knownFormats())) {
      const stamp = dated(match.stamp, line.slice(match.start, match.end));
      if (!stamp) continue;
      const { ms } = timeOf(stamp);
      const isNear = cycle.name === "year" && Math.abs(timeOf(first, turnAfter(first, cycle, ms)).ms - ms) < 7 * DAY;
      if (isNear || tellsOfStart(line.slice(0, match.start)) || tellsOfStart(line)) return ms;
    }
  }
  return undefined;
}

export function noStamps(
  { options: { format, field } }: TimeSettings,
  { error }: Settings,
  otherWay = "select by text",
): Error {
  const where = field === undefined ? "" : ` in the field ${show(field)}`;
  if (format !== undefined)
    return error(
      "UNSUPPORTED",
      `no line has a time stamp like ${show(format)}${where}; check the format option`,
      undefined,
      "format",
    );
  const advice =
    field === undefined
      ? `set the format option or the field option, or ${otherWay}`
      : "check the field option, or set the format option too";
  const topic = field === undefined ? "noStamps" : "field";
  return error("UNSUPPORTED", `no line has a time stamp in a known form${where}; ${advice}`, undefined, topic);
}

import type { Settings } from "../../core/options.ts";
import { type Cycle, cycleOf } from "./calendar.ts";
import { timeOf, turnUpTo, yearDoubt, zoneDoubt } from "./dating.ts";
import { type Candidate, detectStamp, isClockOnly, isDateOnly, JSON_FIELDS, TIME_NAME } from "./detect-stamp.ts";
import { type Dating, type Detour, following, UNSURE_OF_NEW_YEAR } from "./new-years.ts";
import type { TimeSettings } from "./options.ts";
import type { Match, Stamp } from "./pattern.ts";
import { plainLine } from "./plain-line.ts";
import { isIndented } from "./positions.ts";
import { Reading } from "./reading.ts";
import { DAY, HOUR, MINUTE, type Time } from "./zones.ts";

/** A line without this has no stamp that could show a change of format. */
const MAY_BE_STAMPED = /\d\d[:.]\d\d[:.]\d\d|\d:\d\d[\s\]"]|\d{8}T\d{4}|^\W{0,2}\d{10}|[=:]\s?"?\d{10}/;

/** So many lines in a row with another stamp are a change of format, wherever in the line it stands. */
const CHANGE_LINES = 3;

/** A container's name, a host, a client and a user may come before a request's stamp. */
const BRACKET_WORDS = 6;

/** The most lines that are looked at to detect a change of format. */
const LINES_TO_DETECT_CHANGE = 50;

/** Turns the lines of one read, in order, into the times of the records that they begin. */
export class StampReader {
  /** The detected one first, then those that the file has been seen to change to. */
  readonly readings: Reading[];
  /** The time of the latest record. Stamps with no year or date take theirs from it. */
  previous: Time | undefined;
  /** Where a clock may have been wrong, on the way to `previous`. */
  detour: Detour | undefined;
  /** No record is later, if the file's end is known. */
  ceiling: number | undefined;
  /** Until there is a record, such a stamp is at most this late, as a clock reads. */
  limit: number;
  /** Of a followed file, its first and last records so far. A first stamp that falls between them is one of those. */
  span: [first: Time, last: Time] | undefined;
  /** Whether `limit` goes for every stamp, as their order says nothing. */
  isShuffled = false;
  /** Whether years are yet to be settled, so that a stamp out of order shows nothing. */
  isTrial = false;
  /** Hears each offset from UTC that the stamps change to, and the time of the first with it. */
  onOffset: ((utcOffset: number, time: Time) => void) | undefined;
  #utcOffset: number | undefined;
  readonly #time: TimeSettings;
  readonly #settings: Settings;

  constructor(readings: Reading[], time: TimeSettings, settings: Settings) {
    this.readings = [...readings];
    this.#time = time;
    this.#settings = settings;
    this.limit = Date.now() + DAY;
  }

  /** Whether a line that begins with a blank is sure to have no stamp. */
  get skipsIndented(): boolean {
    return this.readings.every(({ position }) => "indented" in position && !position.indented);
  }

  /** Whether a line that no reading fits may be stamped otherwise, which only the lines around it can tell. */
  mayHaveOtherFormat(line: string): boolean {
    return this.readings.length === 0 || (!isIndented(line) && MAY_BE_STAMPED.test(line));
  }

  /** The line's stamp by the readings so far. */
  find(line: string): Match | undefined {
    for (const reading of this.readings) {
      const match = reading.find(line);
      if (match) return match;
    }
    return undefined;
  }

  /** The time of the next record. */
  next(stamp: Stamp): Time {
    if (stamp.zone && stamp.offset === undefined && this.#time.options.timeZone === undefined)
      this.#settings.warn("BAD_RANGE", zoneDoubt(stamp.zone), undefined, "zone");
    const { time, detour, isUnsure } = this.#dating(stamp);
    this.previous = time;
    this.detour = detour;
    if (stamp.offset !== undefined && stamp.offset !== this.#utcOffset) this.onOffset?.(stamp.offset, time);
    this.#utcOffset = stamp.offset;
    const doubt = isUnsure ? UNSURE_OF_NEW_YEAR : yearDoubt(stamp, time);
    if (doubt && !this.isTrial) this.#settings.warn("BAD_RANGE", doubt, undefined, "year");
    return time;
  }

  /** Gives a function that takes the reader back to where it is now. */
  mark(): () => void {
    const { previous, detour } = this;
    return () => {
      this.previous = previous;
      this.detour = detour;
    };
  }

  /** For each of some consecutive lines, its stamp if it begins a record. */
  stamps(texts: string[]): (Stamp | undefined)[] {
    const lines = texts.map(plainLine);
    const stamps = lines.map((line) => this.find(line)?.stamp);
    const { previous } = this;
    for (let from = 0; from < lines.length; from++) {
      const stamp = stamps[from];
      if (stamp || !this.mayHaveOtherFormat(lines[from])) continue;
      const before = stamps.findLast((stamp, i) => i < from && stamp !== undefined);
      if (before) this.previous = this.#timeOf(before);
      let to = from;
      while (to < lines.length && !stamps[to]) to++;
      const reading = this.#newReading(lines.slice(from, Math.min(to, from + LINES_TO_DETECT_CHANGE)), stamps[to]);
      for (let i = from; reading && i < to; i++)
        stamps[i] = this.find(lines[i])?.stamp ?? reading.find(lines[i])?.stamp;
      // The lines that a new reading leaves may be in yet another format, so they are looked at again.
      from = (reading ? from : Math.min(to, from + LINES_TO_DETECT_CHANGE)) - 1;
    }
    this.previous = previous;
    return stamps;
  }

  /** For each of some consecutive lines, its time if it begins a record. */
  times(texts: string[]): (Time | undefined)[] {
    return this.stamps(texts).map((stamp) => stamp && this.next(stamp));
  }

  #timeOf(stamp: Stamp): Time {
    return this.#dating(stamp).time;
  }

  #dating(stamp: Stamp): Dating {
    const { previous } = this;
    const cycle = cycleOf(stamp);
    if (cycle && previous && !this.isShuffled) return following(stamp, cycle, previous.ms, this.detour, this.ceiling);
    return { time: timeOf(stamp, cycle && this.#firstTurn(stamp, cycle)), detour: undefined };
  }

  #firstTurn(stamp: Stamp, cycle: Cycle): number {
    const { span } = this;
    const turns = span?.map(({ ms }) => turnUpTo(stamp, cycle, ms));
    const inSpan = span && turns?.find((turn) => timeOf(stamp, turn).ms >= span[0].ms);
    return inSpan ?? turnUpTo(stamp, cycle, this.limit);
  }

  /** How these lines are stamped, if they are records in another format rather than the text of the one before. */
  #newReading(lines: string[], below: Stamp | undefined): Reading | undefined {
    const { formats, options } = this.#time;
    const isFirst = this.readings.length === 0;
    if (!isFirst && options.field !== undefined) return undefined;
    const candidates = detectStamp(lines, formats, options.field);
    const [best] = candidates;
    if (!best) return undefined;
    const isChange = best.votes.length >= CHANGE_LINES && best.votes.length * 2 >= lines.length;
    const isWeak = best.votes.some(({ stamp }) => isDateOnly(stamp) || isClockOnly(stamp));
    if (!isFirst && (isWeak || !(isChange || leadsLine(best) || isBracketed(best)))) return undefined;
    const reading = Reading.detected(best, candidates);
    if (isFirst) reading.settleSurroundings(lines, this.#time);
    reading.order = this.readings.find(({ order }) => order)?.order;
    const doubt = reading.order ? undefined : reading.settleOrder(lines, this.#time, this.#settings);
    if (doubt && (isFirst || isChange)) throw doubt;
    const stamps = lines.flatMap((line) => reading.find(line)?.stamp ?? []);
    const isUsual = best.position.kind === "json" && JSON_FIELDS.includes(best.position.path);
    if (stamps.length === 0 || !(isFirst || isUsual || this.#fits(stamps, below, isChange))) {
      this.#warnOfPassingOver(best);
      return undefined;
    }
    const isKnown = this.readings.some((known) => known.isSameAs(reading));
    if ((isFirst || isChange) && !isKnown) this.readings.push(reading);
    return reading;
  }

  /** Lines that look like records, but are out of order, may be quoted in a message or come from another log. */
  #warnOfPassingOver(candidate: Candidate): void {
    const [{ stamp, text }] = candidate.votes;
    const looksLikeRecord = candidate.position.kind !== "json" && (leadsLine(candidate) || isBracketed(candidate));
    if (this.isTrial || !looksLikeRecord || stamp.epoch !== undefined) return;
    const problem = `a stamp in another form, ${text}, does not fit among those around it, so its line is taken as text`;
    this.#settings.warn("BAD_RANGE", `${problem}; to read by such stamps, set the format option`, undefined, "mixed");
  }

  /** Whether the stamps' times lie between those of the records around them. */
  #fits(stamps: Stamp[], below: Stamp | undefined, isChange: boolean): boolean {
    const { previous } = this;
    const next = below && this.#timeOf(below);
    const times = stamps.map((stamp) => {
      const cycle = cycleOf(stamp);
      return cycle && next && !previous ? timeOf(stamp, turnUpTo(stamp, cycle, next.ms + DAY)) : this.#timeOf(stamp);
    });
    // One of the two may be in UTC without saying so.
    const isInOrder = (a: Time, b: Time): boolean =>
      a.ms <= b.ms + (isChange || a.zoned !== b.zoned ? 15 * HOUR : 5 * MINUTE);
    const isAfter = (time: Time): boolean => !previous || isInOrder(previous, time);
    const isBefore = (time: Time): boolean => (next ? isInOrder(time, next) : time.ms < Date.now() + DAY);
    // With no record before them, stamps with no year have none to compare by.
    const isUndated = !previous && isChange && stamps.some(cycleOf);
    return isUndated || times.every((time) => isAfter(time) && isBefore(time));
  }
}

/** Whether it is a full stamp in brackets near the start, as where a server mixes requests with its errors. */
function isBracketed({ position, votes: [{ stamp, words }] }: Candidate): boolean {
  const isFull = stamp.year !== undefined && stamp.offset !== undefined;
  return position.kind === "after" && position.lead === "[" && !position.indented && isFull && words <= BRACKET_WORDS;
}

/** Whether it stands where only a record's own stamp would. */
function leadsLine({ position, votes }: Candidate): boolean {
  if (position.kind === "key") return TIME_NAME.test(position.key) && votes[0].stamp.epoch === undefined;
  return position.kind === "json" || (position.kind === "start" && !position.indented);
}

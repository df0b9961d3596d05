import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { Settings } from "../../core/options.ts";
import type { TimeRange } from "./bounds.ts";
import { type ByteLines, beginsWithBlank, byteLines, isTooMany, lastAlike, lineEnds, Template } from "./byte-stamps.ts";
import { plainLine } from "./plain-line.ts";
import type { StampReader } from "./stamp-reader.ts";
import type { Time, Zone } from "./zones.ts";

/** After a run with too many lines that fit no template, this many are read as text. */
const TEXT_RUNS = 16;

export interface Extremes {
  least: number;
  greatest: number;
  /** 1 for times without a zone, 2 for times with one, 3 for both. */
  kinds: number;
}

export function noExtremes(): Extremes {
  return { least: Infinity, greatest: -Infinity, kinds: 0 };
}

export function widen(extremes: Extremes, { ms, zoned }: Time): void {
  extremes.least = Math.min(extremes.least, ms);
  extremes.greatest = Math.max(extremes.greatest, ms);
  extremes.kinds |= zoned ? 2 : 1;
}

/** Says which lines of one read, taken in order, lie in a time range. */
export class TimeFilter {
  /** Whether a record after the range has been seen. */
  isPast = false;
  isInOrder = true;
  hasStamps = false;
  hasText = false;
  /** The least and greatest times seen, as written or read to the second, and whether any had a zone, or had none. */
  extremes: Extremes = noExtremes();
  readonly reader: StampReader;
  readonly #range: TimeRange;
  readonly #zone: Zone;
  /** Whether the record at hand is in the range. The lines before the first go with an open start. */
  #isInside: boolean;
  /** The latest record's time. It is cut to the second if it was read from bytes. */
  #latest: Time | undefined;
  #template: Template | undefined;
  #textRunsLeft = 0;
  /** The line of the run at hand that the latest record began on, if a template read it. */
  #lastFitting = -1;

  /** `above` is the time of the record that the first lines go with, if that is known. */
  constructor(reader: StampReader, range: TimeRange, zone: Zone, above?: Time) {
    this.reader = reader;
    this.#range = range;
    this.#zone = zone;
    this.#isInside = above ? range.place(above) === 0 : range.since === undefined;
  }

  /** The positions of the lines that are in the range. */
  lines(texts: string[], times: (Time | undefined)[] = this.reader.times(texts)): number[] {
    const kept: number[] = [];
    for (let i = 0; i < times.length; i++) {
      const time = times[i];
      if (time) this.#meet(time);
      if (this.#isInside) kept.push(i);
    }
    this.hasText ||= texts.some((text) => text.trim() !== "");
    this.#template = undefined;
    return kept;
  }

  /** The same from a run's bytes, with how many lines it has; or `undefined` if it has to be read as text.
   * With `endsExactly`, the reader is left with the last record's time in full, and not cut to its second. */
  bytes(
    run: Run,
    format: Format,
    settings: Settings,
    endsExactly = false,
  ): { kept: number[]; count: number } | undefined {
    const { encoding } = format;
    const { bytes } = run;
    if (this.reader.readings.length === 0 || this.#textRunsLeft-- > 0) return undefined;
    const ends = lineEnds(run, format, settings);
    if (!ends) return undefined;
    const before = { isInside: this.#isInside, latest: this.#latest };
    const rewind = this.reader.mark();
    this.#lastFitting = -1;
    const kept = this.#byTemplates(bytes, ends, format);
    const last = this.#lastFitting;
    if (kept && endsExactly && last >= 0)
      this.#asText(encoding.decode(bytes.subarray(last === 0 ? 0 : ends[last - 1] + 1, ends[last])));
    if (kept) return { kept, count: ends.length };
    [this.#isInside, this.#latest] = [before.isInside, before.latest];
    rewind();
    return undefined;
  }

  #byTemplates(bytes: Uint8Array, ends: Int32Array, format: Format): number[] | undefined {
    const lines = byteLines(bytes, ends);
    const { skipsIndented } = this.reader;
    const kept: number[] = [];
    let misses = 0;
    for (let line = 0; line < ends.length; line++) {
      line = this.#whileFitting(lines, line, kept, skipsIndented);
      if (line === ends.length) break;
      if (isTooMany(++misses, ends.length)) {
        this.#textRunsLeft = TEXT_RUNS;
        return undefined;
      }
      const start = line === 0 ? 0 : ends[line - 1] + 1;
      if (!this.#asText(format.encoding.decode(bytes.subarray(start, ends[line])))) return undefined;
      if (this.#isInside) kept.push(line);
    }
    return kept;
  }

  /** Filters lines from `first` on for as long as the template decides them. Gives the line at which it stopped. */
  #whileFitting(
    { bytes, view, ends, likeness }: ByteLines,
    first: number,
    kept: number[],
    skipsIndented: boolean,
  ): number {
    const template = this.#template;
    if (!template) return first;
    const { zoned } = template;
    const from = this.#range.from[Number(zoned)];
    const to = this.#range.to[Number(zoned)];
    let latest = Math.floor((this.#latest as Time).ms / 1000) * 1000;
    let isInside = this.#isInside;
    let line = first;
    let lastFitting = -1;
    let least = latest;
    let greatest = latest;
    for (; line < ends.length; line++) {
      const start = line === 0 ? 0 : ends[line - 1] + 1;
      const ms = template.read(bytes, view, start, ends[line]);
      if (Number.isNaN(ms)) {
        if (start < ends[line] && !(skipsIndented && beginsWithBlank(bytes, start))) break;
      } else {
        // With a bound inside this second, the fraction decides.
        if ((ms < from && ms + 1000 > from) || (ms < to && ms + 1000 > to)) break;
        if (ms < latest) this.isInOrder = false;
        if (ms >= to) this.isPast = true;
        isInside = ms >= from && ms < to;
        latest = ms;
        // In a busy log, most lines are of the same second as the one before.
        const last = likeness ? lastAlike(likeness, line, template) : line;
        if (isInside) while (line < last) kept.push(line++);
        lastFitting = line = last;
        if (ms < least) least = ms;
        if (ms > greatest) greatest = ms;
      }
      if (isInside) kept.push(line);
    }
    this.#isInside = isInside;
    widen(this.extremes, { ms: least, zoned });
    widen(this.extremes, { ms: greatest, zoned });
    if (lastFitting >= 0) {
      this.#lastFitting = lastFitting;
      this.#latest = this.reader.previous = { ms: latest, zoned };
    }
    return line;
  }

  /** Filters one line, and makes its stamp the template. Gives `false` if that takes the lines around it. */
  #asText(text: string): boolean {
    const { reader } = this;
    const line = plainLine(text);
    const reading = reader.readings.find((reading) => reading.find(line));
    const match = reading?.find(line);
    if (!reading || !match) return !reader.mayHaveOtherFormat(line);
    const time = reader.next(match.stamp);
    this.#meet(time);
    this.#template = line === text ? Template.of(reading, line, match, time) : undefined;
    return true;
  }

  #meet(time: Time): void {
    const place = this.#range.place(time);
    if (this.#latest && this.#zone.compare(this.#latest, time) > 0) this.isInOrder = false;
    this.#latest = time;
    this.#lastFitting = -1;
    widen(this.extremes, time);
    this.#isInside = place === 0;
    this.isPast ||= place > 0;
    this.hasStamps = true;
  }
}

// People read and type a time as the log writes it. The library turns that into a place in one file; this says which
// file is asked, when several are shown.

import type { PlaceQuery, TimeOptions, TimePlace } from "../../adapters/browser.ts";
import { failureOf, type Moment } from "../messages.ts";
import type { Reader } from "./reader.ts";
import type { Series } from "./series.ts";

export const DAY = 86_400_000;

/** The length of `2026-01-31T14:30:00.000`. */
const CLOCK_LENGTH = 23;

export const momentOf = ({ written }: TimePlace): Moment => Date.parse(`${written.slice(0, CLOCK_LENGTH)}Z`);
export const utcOffsetOf = ({ written }: TimePlace): string => written.slice(CLOCK_LENGTH);
export const textOf = (moment: Moment): string => new Date(moment).toISOString().slice(0, CLOCK_LENGTH);

/** A file that has stamps, with its first and last records. */
export interface StampedFile {
  reader: Reader;
  first: TimePlace;
  last: TimePlace;
  format: string | undefined;
  placeOf(at: PlaceQuery): Promise<TimePlace>;
}

/** Gives `undefined` for an empty file, and rejects for one with no stamps. */
export async function stampedFile(reader: Reader, time: TimeOptions): Promise<StampedFile | undefined> {
  // Years and clock times are counted back from the last record.
  await reader.findEnd();
  const placeOf = async (at: PlaceQuery): Promise<TimePlace> =>
    (await reader.file.times({ ...time, at: { end: reader.size, ...at } })).at as TimePlace;
  const { at: first, format } = await reader.file.times({ ...time, at: { offset: 0 } });
  return first && { reader, first, last: await placeOf({ offset: reader.size }), format, placeOf };
}

/** Those of a series' files that have stamps. */
export class StampedFiles {
  readonly series: Series;
  readonly all: StampedFile[];
  /** The files that say what a moment means. One that overlaps an earlier one in another offset from UTC does not. */
  readonly leading: StampedFile[] = [];

  private constructor(series: Series, all: StampedFile[]) {
    this.series = series;
    this.all = all;
    for (const file of all) {
      const end = this.leading.at(-1)?.last ?? file.first;
      if (file.first.time >= end.time || utcOffsetOf(file.first) === utcOffsetOf(end)) this.leading.push(file);
    }
  }

  /** Rejects if no file has stamps. */
  static async of(series: Series, time: TimeOptions): Promise<StampedFiles> {
    const all: StampedFile[] = [];
    let refusal: unknown;
    for (const reader of series.files) {
      try {
        const file = await stampedFile(reader, time);
        if (file) all.push(file);
      } catch (error) {
        if (failureOf(error).code !== "UNSUPPORTED") throw error;
        refusal ??= error;
      }
    }
    if (all.length === 0) throw refusal ?? new Error("The file is empty, so it has no times.");
    return new StampedFiles(series, all);
  }

  fileOf(reader: Reader): StampedFile | undefined {
    return this.all.find((file) => file.reader === reader);
  }

  /** The file that says what `moment` means. */
  fileFor(moment: Moment): StampedFile {
    return this.leading.find(({ last }) => momentOf(last) >= moment) ?? this.leading[this.leading.length - 1];
  }

  /** The earliest and the latest moments at which a file begins or ends. */
  async ends(): Promise<[first: Moment, last: Moment]> {
    const moments: Moment[] = [];
    for (const file of this.all) {
      for (const end of [file.first, file.last]) {
        const leader = this.leading.findLast(({ first }) => first.time <= end.time) ?? this.leading[0];
        moments.push(momentOf(this.leading.includes(file) ? end : await leader.placeOf({ time: end.time })));
      }
    }
    return [Math.min(...moments), Math.max(...moments)];
  }
}

/** How the stamps of the file at `offset` are read, in words. */
export async function describeTimes(series: Series, time: TimeOptions, offset: number): Promise<string> {
  const file = await stampedFile((await series.inFile(offset)).reader, time);
  if (!file) return "The file is empty.";
  const [from, to] = [file.first, file.last].map(({ written }) => written.slice(0, 19).replace("T", " "));
  return `${file.format}. From ${from} to ${to}.`;
}

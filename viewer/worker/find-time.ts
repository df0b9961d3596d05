// Which line a typed time leads to, given the rows on the screen.

import type { TimePlace } from "../../adapters/browser.ts";
import type { Moment, ScreenRow } from "../messages.ts";
import { DAY, momentOf, type StampedFile, type StampedFiles, textOf, utcOffsetOf } from "./stamped-files.ts";

const CLOCK_ALONE = /^\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?$/i;

const dayOf = (moment: Moment): number => Math.floor(moment / DAY);
const onDayOf = (other: Moment, moment: Moment): Moment => moment + (dayOf(other) - dayOf(moment)) * DAY;

/** The record that a shown line belongs to. */
interface ShownRecord {
  file: StampedFile;
  place: TimePlace;
  beginsThere: boolean;
}

/** A row that has the typed time for its stamp. */
interface StampedRow {
  offset: number;
  /** The typed time on that row's day. */
  moment: Moment;
  place: TimePlace;
}

/** In a file with no stamps, it is the first record of all. */
async function recordAt(files: StampedFiles, shownOffset: number): Promise<ShownRecord> {
  const { reader, offset } = await files.series.inFile(shownOffset);
  const file = files.fileOf(reader);
  if (!file) return { file: files.all[0], place: files.all[0].first, beginsThere: false };
  const place = await file.placeOf({ offset });
  return { file, place, beginsThere: place.offset === offset };
}

/** Those of `rows` that are stamped with `moment`, as exactly as it was typed: `14:30` lasts a minute. */
async function stampedRows(
  files: StampedFiles,
  rows: ScreenRow[],
  typed: string,
  asked: Moment,
): Promise<StampedRow[]> {
  const length = /\d:\d\d:\d\d/.test(typed) ? 1000 : 60_000;
  const minutes = textOf(asked).slice(13, 16);
  const found: StampedRow[] = [];
  for (const { offset } of rows.filter(({ text }) => text.includes(minutes))) {
    const { place, beginsThere } = await recordAt(files, offset);
    const written = momentOf(place);
    const moment = CLOCK_ALONE.test(typed) ? onDayOf(written, asked) : asked;
    if (beginsThere && written >= moment && written < moment + length) found.push({ offset, moment, place });
  }
  return found;
}

/** Of the days that the log touches, the one that puts `asked` in the log and nearest to the record that is `seen`. */
function nearestMoment(asked: Moment, seen: Moment, [first, last]: Moment[]): Moment {
  const isTouched = (near: Moment): boolean =>
    near === seen || (dayOf(near) >= dayOf(first) && dayOf(near) <= dayOf(last));
  const outside = (moment: Moment): number => Math.max(0, first - moment, moment - last);
  const moments = [seen - DAY, seen, seen + DAY].filter(isTouched).map((near) => onDayOf(near, asked));
  return moments.sort((a, b) => outside(a) - outside(b) || Math.abs(a - seen) - Math.abs(b - seen))[0];
}

/** The offset in what is shown of the first record from `time` on, as `meantIn` reads that. */
async function firstFrom(files: StampedFiles, time: string, meantIn: StampedFile): Promise<number | undefined> {
  const { series } = files;
  const meant = await meantIn.placeOf({ time });
  let linesBefore = 0;
  for (const [i, reader] of series.files.entries()) {
    const file = files.fileOf(reader);
    const { offset = reader.size } = (file === meantIn ? meant : await file?.placeOf({ time: meant.time })) ?? {};
    if (series.origins) linesBefore += await reader.counter.countTo(offset);
    else if (offset < reader.size) return series.placed[i].base + offset;
  }
  return series.origins && (await series.findLine(linesBefore));
}

/** Where the lines that are stamped like `row` begin. In a log that is out of order a bisection goes astray, and the row wins. */
async function firstLike(files: StampedFiles, row: StampedRow): Promise<number> {
  const { file } = await recordAt(files, row.offset);
  const offset = await firstFrom(files, textOf(row.moment) + utcOffsetOf(row.place), file);
  if (offset === undefined || offset >= row.offset) return row.offset;
  return (await recordAt(files, offset)).place.time <= row.place.time ? offset : row.offset;
}

/** The offset of the first record at or after a time, as it was typed with `rows` on the screen, at `here` among them. */
export async function findTime(
  files: StampedFiles,
  typed: string,
  rows: ScreenRow[],
  here: number,
): Promise<number | undefined> {
  const { file, place } = await recordAt(files, here);
  // With no lines to look among, the time is only read.
  const asked = momentOf(await file.placeOf({ time: typed, start: place.offset, end: place.offset }));

  const timedRows = rows.filter(({ text }) => /\d:\d\d/.test(text));
  const stamped = await stampedRows(files, timedRows, typed, asked);
  const [nearest] = stamped.toSorted((a, b) => Math.abs(a.offset - here) - Math.abs(b.offset - here));
  const row = stamped.find(({ moment }) => moment === nearest.moment);
  // Above the first row that shows a time, more lines with that stamp may be out of sight.
  if (row) return row.offset === timedRows[0].offset ? await firstLike(files, row) : row.offset;

  const isClock = CLOCK_ALONE.test(typed);
  const moment = isClock ? nearestMoment(asked, momentOf(place), await files.ends()) : asked;
  // Files that overlap may write one instant in several ways. A time near the screen is meant as it is written there.
  const isMeantHere = !files.leading.includes(file) && Math.abs(moment - momentOf(place)) < DAY;
  return await firstFrom(files, isClock ? textOf(moment) : typed, isMeantHere ? file : files.fileFor(moment));
}

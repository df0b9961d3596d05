// What names and times say about a followed log's rotations. `rotation-schemes.ts` has the usual names, but any with numbers
// will do: the scheme is learned from a file that is known to have had the followed name, and the times must bear it out.

import type { SourceSibling, SourceStat } from "../../core/byte-source.ts";
import { ANY_ARCHIVE, SCHEMES } from "./rotation-schemes.ts";

/** A decimal number, or the hexadecimal stamp of svlogd and multilog. */
const NUMBER = /[\da-f]{16,}|\d+/g;

/** Some compressors keep a file's time only to the second, and FAT to two. */
export const TIME_SLACK_MS = 2000;

/** A file's two times may be a clock tick apart. */
const TICK_MS = 12;

/** A sibling, with its name taken apart. */
interface ParsedName {
  file: SourceSibling;
  /** The name without its numbers. The files of one series share it. */
  scheme: string;
  numbers: string[];
  /** Its one number counts rotations, in either direction. Otherwise the numbers are a date. */
  isCounted: boolean;
}

/** The files that had the followed name after some other, oldest first. */
export interface Successors {
  files: SourceSibling[];
  /** There may be more. */
  doubtful: boolean;
}

export function isCompressed({ path }: SourceSibling): boolean {
  return ANY_ARCHIVE.test(path);
}

/** What its name adds to the followed one, if it is made from that. */
export function markOf({ suffix, infix }: SourceSibling): string | undefined {
  return suffix?.replace(ANY_ARCHIVE, "") ?? infix;
}

/** Whether it is named as a logger might name a rotation. */
export function isNumbered(file: SourceSibling): boolean {
  return /^[._-]?\d/.test(markOf(file) ?? "");
}

/** Whether it can hardly be anything else. */
export function isSurelyRotated(file: SourceSibling): boolean {
  const position = file.suffix === undefined ? "infix" : "suffix";
  const mark = markOf(file) ?? "";
  return Object.values(SCHEMES).some((scheme) => scheme[position]?.test(mark));
}

/** A copy that keeps its original's time is made after it. */
function keptItsTime({ created, modified = 0 }: SourceStat): boolean {
  return created !== undefined && created > modified + TICK_MS;
}

/** A time in its life, as early as is known. A writer may go on using a file long after it was rotated. */
function earliestTime({ created = Infinity, modified = 0 }: SourceStat): number {
  return Math.min(created, modified);
}

function parseName(file: SourceSibling, byWholeName: boolean): ParsedName {
  const name = file.path.replace(ANY_ARCHIVE, "");
  const mark = byWholeName ? (name.split(/[\\/]/).at(-1) as string) : (markOf(file) ?? "");
  const numbers: string[] = mark.match(NUMBER) ?? [];
  // log4j's manual puts the year last.
  if (numbers[0]?.length === 2 && numbers[2]?.length === 4) numbers.unshift(...numbers.splice(2, 1));
  const isCounted = numbers.length === 1 && Number(numbers[0]) < 1e5;
  const letters = name.replace(NUMBER, "").replace(/[._:-]/g, "");
  const place = byWholeName ? "" : `${file.suffix === undefined ? "inside" : "after"} ${/^\D*/.exec(mark)}`;
  return { file, numbers, isCounted, scheme: `${letters} ${place} ${isCounted}` };
}

function compareNumbers({ numbers: a }: ParsedName, { numbers: b }: ParsedName): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const [x, y] = [a[i], b[i]].map((number) => number.padStart(32, "0"));
    if (x !== y) return x < y ? -1 : 1;
  }
  return a.length - b.length;
}

/** The files of `first`'s scheme, by their numbers. Of a file that is being compressed, only the original. */
function seriesOf(siblings: SourceSibling[], first: ParsedName, byWholeName: boolean): ParsedName[] {
  const preference = ({ file }: ParsedName): number => (file === first.file ? -1 : Number(isCompressed(file)));
  return siblings
    .filter((file) => byWholeName || markOf(file) !== undefined)
    .map((file) => parseName(file, byWholeName))
    .filter(({ scheme }) => scheme === first.scheme)
    .sort((a, b) => compareNumbers(a, b) || preference(a) - preference(b))
    .filter((parsed, i, all) => i === 0 || compareNumbers(all[i - 1], parsed) !== 0);
}

/** Positive if later files have higher numbers, negative if lower, and 0 if the times do not tell. */
function trendOf(series: ParsedName[], older: SourceSibling, since: number, newer?: SourceSibling): number {
  const at = (wanted?: SourceSibling): number => series.findIndex(({ file }) => file === wanted);
  if (at(newer) >= 0) return at(newer) - at(older);
  const trend = (times: number[]): number =>
    times.slice(1).reduce((sum, time, i) => sum + Math.sign(time - times[i]), 0);
  const files = series.map(({ file }) => file);
  // A compressed file that has the time of its compressing can be compared only with its like.
  const isRestamped = (file: SourceSibling): boolean => isCompressed(file) && !keptItsTime(file);
  const timeOf = (file: SourceSibling): number =>
    file === older ? Math.min(since, earliestTime(file)) : earliestTime(file);
  const exact = files.filter((file) => file === older || !isRestamped(file)).map(timeOf);
  return trend(exact) + trend(files.filter(isRestamped).map(earliestTime));
}

/** Whether a counted file is missing from `chain`, which runs from the oldest file to the newest. */
function hasGap(chain: ParsedName[], countsUp: boolean, isComplete: boolean): boolean {
  const counts = chain.map(({ numbers }) => Number(numbers.at(-1)));
  const skips = counts.some((count, i) => i > 0 && Math.abs(count - counts[i - 1]) !== 1);
  return skips || (!countsUp && !isComplete && counts[counts.length - 1] > 1);
}

/**
 * The files that came after `older`, which had the name at the time `since`. They end before `newer`, if that is among
 * the siblings too: it has been rotated in turn, or the followed name is a link to it.
 */
export function successorsOf(
  siblings: SourceSibling[],
  older: SourceSibling,
  since: number,
  newer?: SourceSibling,
): Successors {
  const byWholeName = markOf(older) === undefined;
  const first = parseName(older, byWholeName);
  const series = seriesOf(siblings, first, byWholeName);
  const isPadded = /^0\d/.test(first.numbers[0] ?? "");
  const trend = first.isCounted ? trendOf(series, older, since, newer) : 1;
  const countsUp = trend === 0 ? byWholeName || isPadded : trend > 0;
  if (!countsUp) series.reverse();

  const from = series.findIndex(({ file }) => file === older);
  const end = series.findIndex(({ file }) => file === newer);
  const later = series.slice(from + 1, end < 0 ? undefined : end).map(({ file }) => file);
  const floor = Math.min(since, earliestTime(older)) - TIME_SLACK_MS;
  const files = later.filter(({ modified = 0 }) => modified >= floor || isCompressed(older));

  const isNewer = (file: SourceSibling): boolean => file.size > 0 && !isCompressed(file) && earliestTime(file) > since;
  const earlier = series.slice(0, from).map(({ file }) => file);
  const ofOtherSchemes = siblings.filter(
    (file) => isSurelyRotated(file) && file !== newer && parseName(file, byWholeName).scheme !== first.scheme,
  );
  // Only logrotate's own form is common enough to go by when the times are all alike.
  const isTie =
    trend === 0 && older.suffix === undefined && !byWholeName && earlier.some((file) => earliestTime(file) >= since);
  const chain = series.slice(from, end < 0 ? undefined : end + 1);
  const doubts = [
    files.length < later.length,
    earlier.some(isNewer),
    ofOtherSchemes.some((file) => earliestTime(file) > since),
    isTie,
    first.isCounted && hasGap(chain, countsUp, end >= 0),
  ];
  return { files, doubtful: doubts.includes(true) };
}

/** The rotated files written after the time `since`, where no file shows which scheme is in use. */
export function successorsSince(siblings: SourceSibling[], since: number, newer?: SourceSibling): Successors {
  const rotated = siblings
    .filter((file) => isSurelyRotated(file) && file !== newer)
    .sort((a, b) => (a.modified ?? 0) - (b.modified ?? 0));
  const isLater = (file: SourceSibling): boolean => (file.modified ?? 0) > since;
  const [before, oldest] = [rotated.findLast((file) => !isLater(file)), rotated.find(isLater)];
  if (!oldest) return { files: [], doubtful: false };
  // The oldest files are the first to be deleted, so one from before shows that the rest are there.
  if (before) return successorsOf(siblings, before, since, newer);
  return { files: [oldest, ...successorsOf(siblings, oldest, oldest.modified ?? 0, newer).files], doubtful: true };
}

// What a file's name says of its place in a series. Only forms that mean one thing are known here: `app.1.log` is
// older than `app.2.log` under some loggers and newer under others, so there the stamps have to tell.

/** A name, taken apart. */
export interface Mark {
  /** The name without its number or date, which all files of a series share. */
  series: string;
  scheme: keyof typeof SCHEMES | "none";
  /** Sorts oldest first within the series. */
  rank: number[];
}

const PACKED = /\.(gz|zst|xz|bz2)$/;

/** Logpush names an object after the first and last second of its batch. */
const WINDOW = /(\d{8}T\d{6}Z)_(\d{8}T\d{6}Z)[^/]*$/;

const DAY = String.raw`(?:19|2\d)\d\d[-_./]?(?:0[1-9]|1[0-2])[-_./]?[0-3]\d`;

/** By scheme, the part of a name that changes from file to file. They are tried in this order. */
const SCHEMES = {
  /** `app.log.3`, though not `10.0.0.3`: each rotation moves every file up by one. */
  shifting: /(?<!\d\.\d+)\.(?:0|[1-9]\d{0,4})$/,
  logpush: new RegExp(`(?:${DAY}/)?${WINDOW.source}`),
  /** `app.log-20260301`, `app-2026-03-01T10-00-00.000.log`, `2026/03/01/app.log`, `app.log-1772359200`. */
  dated: new RegExp(String.raw`[-_.]?(?<!\d)(?:${DAY}(?:[-_.:T ]?\d+)*Z?|1\d{9}(?:\d{3})?(?!\d))`, "g"),
  /** `app.log.00002`, `part-0001.csv`. */
  padded: /[-_.]?(?<!\d)0\d{2,}(?=(?:\.[a-z]\w*)*$)/i,
};

/** The name without the extension that packing it has added. */
export function unpacked(name: string): string {
  return name.replace(PACKED, "");
}

function numbersIn(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}

/** A date's digits, in steps that compare alike however it is punctuated. */
function dateRank(text: string): number[] {
  const day = new RegExp(DAY).exec(text);
  if (day?.index !== text.search(/\d/)) return numbersIn(text);
  return [Number(day[0].replace(/\D/g, "")), ...numbersIn(text.slice(day.index + day[0].length))];
}

function markOf(fullName: string): Mark {
  const name = unpacked(fullName);
  for (const [scheme, pattern] of Object.entries(SCHEMES) as [keyof typeof SCHEMES, RegExp][]) {
    const marks = name.match(pattern);
    if (!marks) continue;
    const series = name.replace(pattern, "");
    if (scheme === "shifting") return { series, scheme, rank: [-numbersIn(marks[0])[0]] };
    if (scheme === "logpush") return { series, scheme, rank: windowOf(name) ?? [] };
    return { series, scheme, rank: marks.flatMap(scheme === "dated" ? dateRank : numbersIn) };
  }
  return { series: name, scheme: "none", rank: [] };
}

/** A higher number counts rotations only in a series that has come up through this one. Else it is a process, a port or a year. */
const USUAL_ROTATIONS = 99;

/** What each of these names says, among the others. */
export function marksOf(items: { name: string }[]): Mark[] {
  const names = new Set(items.map(({ name }) => unpacked(name)));
  return items.map(({ name }) => {
    const mark = markOf(name);
    const isHigh = mark.scheme === "shifting" && -mark.rank[0] > USUAL_ROTATIONS;
    return isHigh && !names.has(`${mark.series}.${USUAL_ROTATIONS}`)
      ? { series: unpacked(name), scheme: "none", rank: [] }
      : mark;
  });
}

/** The epoch milliseconds from which, and up to which, a Logpush object has records. */
export function windowOf(name: string): [from: number, to: number] | undefined {
  const moment = (text: string): number => Date.parse(text.replace(/(....)(..)(..T..)(..)/, "$1-$2-$3:$4:"));
  const [, from, to] = WINDOW.exec(name) ?? [];
  return from && moment(from) <= moment(to) ? [moment(from), moment(to) + 1000] : undefined;
}

/** As people sort names: `part2` before `part10`. */
function compareNaturally(a: string, b: string): number {
  const [x, y] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, "0")));
  return Number(x > y) - Number(x < y);
}

function compareRanks(a: number[], b: number[]): number {
  const at = a.findIndex((number, i) => number !== b[i]);
  return at >= 0 && at < b.length ? a[at] - b[at] : a.length - b.length;
}

/** The items by series, each oldest first and ending with the file that has the bare name. The series stay in the order given, unless they are `sorted` by name. */
export function inSeries<T extends { name: string }>(items: T[], sorted = false): T[][] {
  const marked = marksOf(items).map((mark, i) => ({ item: items[i], ...mark }));
  const bySeries = new Map<string, typeof marked>();
  for (const one of marked) bySeries.get(one.series)?.push(one) ?? bySeries.set(one.series, [one]);
  const isBare = ({ scheme }: Mark): number => Number(scheme === "none");
  const isPlain = (item: T): number => Number(!isPacked(item));
  const byAge = (a: (typeof marked)[0], b: (typeof marked)[0]): number =>
    isBare(a) - isBare(b) ||
    compareRanks(a.rank, b.rank) ||
    isPlain(a.item) - isPlain(b.item) ||
    compareNaturally(a.item.name, b.item.name);
  const allSeries = [...bySeries.values()];
  if (sorted) allSeries.sort(([a], [b]) => compareNaturally(a.series, b.series));
  return allSeries.map((all) => all.sort(byAge).map(({ item }) => item));
}

/** Whether `newer` took over from `older` by a rotation. Numbered parts and batches may be written side by side. */
function succeeds(newer: Mark, older: Mark): boolean {
  if (older.scheme !== "shifting" && older.scheme !== "dated") return false;
  return newer.scheme === "none" || (newer.scheme === older.scheme && compareRanks(older.rank, newer.rank) < 0);
}

/** The items in groups, within each of which every file took over from the one before. The order is kept. */
export function rotationsIn<T extends { name: string }>(items: T[]): T[][] {
  const groups: T[][] = [];
  const latest = new Map<string, { group: T[]; mark: Mark }>();
  for (const [i, mark] of marksOf(items).entries()) {
    const before = latest.get(mark.series);
    const group = before && succeeds(mark, before.mark) ? before.group : [];
    if (group.length === 0) groups.push(group);
    group.push(items[i]);
    latest.set(mark.series, { group, mark });
  }
  return groups;
}

export function isPacked({ name }: { name: string }): boolean {
  return PACKED.test(name);
}

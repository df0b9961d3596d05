// The series that a set's names make, and each file's place in its own.

import { READABLE_ARCHIVE, SCHEMES, type SchemeName } from "../follow/rotation-schemes.ts";

export interface Named {
  name: string;
  /** Its place in its series, where the stamps have shown another than the names do. */
  shownRank?: number;
}

/** A name, taken apart. */
export interface Mark {
  /** The name without its number or date, which all files of a series share. */
  series: string;
  scheme: SchemeName | "none";
  /** Sorts oldest first within the series. */
  rank: number[];
}

/** The name without the extension that compressing it has added. */
export function uncompressedName(name: string): string {
  return name.replace(READABLE_ARCHIVE, "");
}

function markOf(fullName: string): Mark {
  const name = uncompressedName(fullName);
  for (const [scheme, { pattern, rank }] of Object.entries(SCHEMES)) {
    const parts = name.match(pattern);
    if (!parts || !rank) continue;
    const wholeMatches = pattern.global ? parts : [parts[0]];
    return { series: name.replace(pattern, ""), scheme: scheme as SchemeName, rank: wholeMatches.flatMap(rank) };
  }
  return { series: name, scheme: "none", rank: [] };
}

/** A higher number counts rotations only in a series that has come up through this one. Else it is a process, a port or a year. */
const USUAL_ROTATIONS = 99;

/** What each of these names says, among the others. */
export function marksOf(items: Named[]): Mark[] {
  const names = new Set(items.map(({ name }) => uncompressedName(name)));
  return items.map(({ name, shownRank }) => {
    const mark = markOf(name);
    const isHigh = mark.scheme === "shifting" && -mark.rank[0] > USUAL_ROTATIONS;
    return isHigh && !names.has(`${mark.series}.${USUAL_ROTATIONS}`)
      ? { series: uncompressedName(name), scheme: "none", rank: [] }
      : { ...mark, rank: shownRank === undefined ? mark.rank : [shownRank] };
  });
}

/** As people sort names: `part2` before `part10`. */
function compareNaturally(a: string, b: string): number {
  const [x, y] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, "0")));
  return Number(x > y) - Number(x < y);
}

export function compareRanks(a: number[], b: number[]): number {
  const at = a.findIndex((number, i) => number !== b[i]);
  return at >= 0 && at < b.length ? a[at] - b[at] : a.length - b.length;
}

/** The items by series, each oldest first and ending with the file that has the bare name. The series stay in the order given, unless they are `sorted` by name. */
export function inSeries<T extends Named>(items: T[], sorted = false): T[][] {
  const marked = marksOf(items).map((mark, i) => ({ item: items[i], ...mark }));
  const bySeries = new Map<string, typeof marked>();
  for (const one of marked) bySeries.get(one.series)?.push(one) ?? bySeries.set(one.series, [one]);
  const isBare = ({ scheme }: Mark): number => Number(scheme === "none");
  const isPlain = (item: T): number => Number(!isCompressed(item));
  const byAge = (a: (typeof marked)[0], b: (typeof marked)[0]): number =>
    isBare(a) - isBare(b) ||
    compareRanks(a.rank, b.rank) ||
    isPlain(a.item) - isPlain(b.item) ||
    compareNaturally(a.item.name, b.item.name);
  const allSeries = [...bySeries.values()];
  if (sorted) allSeries.sort(([a], [b]) => compareNaturally(a.series, b.series));
  return allSeries.map((all) => all.sort(byAge).map(({ item }) => item));
}

/** Whether `newer` took over from `older` by a rotation. */
function succeeds(newer: Mark, older: Mark): boolean {
  if (older.scheme === "none" || !SCHEMES[older.scheme].isSuccessive) return false;
  return newer.scheme === "none" || (newer.scheme === older.scheme && compareRanks(older.rank, newer.rank) < 0);
}

/** The items in groups, within each of which every file took over from the one before. The order is kept. */
export function rotationsIn<T extends Named>(items: T[]): T[][] {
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

export function isCompressed({ name }: { name: string }): boolean {
  return READABLE_ARCHIVE.test(name);
}

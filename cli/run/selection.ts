import type { chunksOfSet, FileInfo } from "../../src/mod.ts";
import { type DuringOptions, type Lines, type SearchOptions, upToMatch, withoutAnsi } from "../../src/mod.ts";
import type { Content, Cut, Job, Search } from "../job.ts";

export function searchOptionsOf(search: Search, stripAnsi: boolean | undefined): SearchOptions {
  return { ...search, ansi: stripAnsi ? "ignore" : "keep" };
}

/** Time goes first, as a record's later lines are known only by the line above them. */
export function byContent(
  all: Lines<string>,
  { time, stamps, records, text, sorted, search, stripAnsi }: Content,
  onEmpty?: DuringOptions["onEmpty"],
): Lines<string> {
  let lines = all;
  if (time) lines = lines.during(...time, { ...stamps, sorted: sorted || undefined, onEmpty });
  if (records) lines = lines.records({ ...stamps, ...records });
  if (text) lines = lines.between(...text, { sorted, key: stripAnsi ? withoutAnsi : undefined });
  if (search) lines = lines.search(search.pattern, searchOptionsOf(search, stripAnsi));
  // Last, so that the steps above can still work on bytes.
  return stripAnsi ? lines.map(withoutAnsi) : lines;
}

/** Whether a line that the search gave is there for its own sake, and not as context. */
export function isMatch({ regExp, invert, before, after }: Search, line: string): boolean {
  return !(before || after) || regExp.test(line) !== !!invert;
}

/** Applies `--max-count` to what `byContent` gave, and notes in `source` where it was reached. */
export function byMaxCount(lines: Lines<string>, { content, printing }: Job, source: Source): Lines<string> {
  const { search } = content;
  if (search?.maxCount === undefined) return lines;
  if (search.maxCount === 0) return lines.head(0);
  const onLast = (index: number): void => {
    source.lastMatch = index;
  };
  return upToMatch(lines, {
    isMatch: (line) => isMatch(search, line),
    matches: search.maxCount,
    after: search.after ?? 0,
    // An index may cost a scan, and only numbered lines show it.
    onLast: printing.number ? onLast : undefined,
  });
}

export function byPosition(all: Lines<string>, cuts: Cut[]): Lines<string> {
  return cuts.reduce((lines, cut) => ("step" in cut ? lines.step(cut.step) : lines.select(cut.ranges, cut)), all);
}

/** An input, as far as printing goes. `info` is missing for a file that is yet to be written. */
export interface Source {
  name: string;
  info: FileInfo | undefined;
  /** Of a set, the names of its files. It has no `info`, as each has its own. */
  files?: readonly string[];
  /** Of a set, the way to its bytes. Only a run that reads a set loads that. */
  chunksOf?: typeof chunksOfSet;
  /** The index of the line at which `--max-count` was reached. What follows is context, even if it matches. */
  lastMatch?: number;
}

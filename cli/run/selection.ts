import {
  ANSI_ESCAPE,
  type DuringOptions,
  type FieldOptions,
  type FileInfo,
  type FileLayout,
  type Lines,
} from "../../src/mod.ts";
import type { Content, Cut, Job, Search } from "../job.ts";
import { printable, say } from "../output/messages.ts";

function bySearch(lines: Lines<string>, search: Search, ansi: Search["ansi"]): Lines<string> {
  const { pattern, unwanted, word, maxCount } = search;
  if (unwanted === undefined) return lines.search(pattern, { ...search, ansi });
  const found = lines.search(pattern, { ...search, ansi, maxCount: undefined });
  return found.search(unwanted, { invert: true, word, ansi, maxCount });
}

const ESCAPES = new RegExp(ANSI_ESCAPE, "g");

function withoutAnsi(text: string): string {
  return text.includes("\x1b") ? text.replace(ESCAPES, "") : text;
}

/** Time goes first, as a record's later lines are known only by the line above them. */
export function byContent(
  all: Lines<string>,
  { time, stamps, records, text, sorted, conditions = [], layout, search, stripAnsi }: Content,
  onEmpty?: DuringOptions["onEmpty"],
): Lines<string> {
  let lines = all;
  if (time) lines = lines.during(...time, { ...stamps, sorted: sorted || undefined, onEmpty });
  if (records) lines = lines.records({ ...stamps, ...records, separator: layout?.separator, escape: layout?.escape });
  if (text) lines = lines.between(...text, { sorted, key: stripAnsi ? withoutAnsi : undefined });
  for (const condition of conditions) lines = lines.where(condition, layout);
  if (search) lines = bySearch(lines, search, stripAnsi ? "ignore" : "keep");
  // Last, so that the steps above can still work on bytes.
  return stripAnsi ? lines.map(withoutAnsi) : lines;
}

/** The same selection, with no `--max-count`. */
export function uncounted(content: Content): Content {
  return { ...content, search: content.search && { ...content.search, maxCount: undefined } };
}

/** What `byContent` gives after its first `skip` lines. `--max-count` counts from there. */
export function byContentAfter(all: Lines<string>, content: Content, skip: number): Lines<string> {
  const { search } = content;
  if (skip === 0 || search?.maxCount === undefined) return byContent(all, content).slice(skip);
  const rest = byContent(all, uncounted(content)).slice(skip);
  // It may begin with the context of a match that was skipped.
  return rest.search(search.pattern, { ...search, before: (search.before ?? 0) + (search.after ?? 0) });
}

/** The source with its header. A file that is yet to be written has none. */
export async function withHeader(source: Source, all: Lines<string>, { content, printing }: Job): Promise<Source> {
  const { keepsHeader, report, style } = printing;
  if (!keepsHeader && !report && !(content.conditions?.length && !style)) return source;
  const layoutBy = (options?: FieldOptions): Promise<FileLayout | undefined> =>
    all.layout(options).catch(() => undefined);
  const own = await layoutBy(content.layout);
  const isForced = keepsHeader && own?.layout !== "csv" && !content.layout?.layout;
  const found = isForced ? await layoutBy({ ...content.layout, layout: "csv" }) : own;
  if (found?.unlikeFile === undefined)
    return { ...source, header: found?.header, columns: own?.layout === "csv" ? own.names : undefined };
  if (!report)
    say(`${printable(found.unlikeFile)}: its header is another, so none is printed; --fields lines columns up`);
  return source;
}

/** A job on a table's fields or header goes by whole rows. A condition, or a report on all of it, joins them itself. */
export function contentFor({ columns }: Source, { content, printing, cuts }: Job): Content {
  const picksLines = content.search || content.text || cuts.length > 0 || printing.keepsHeader;
  const needsRows = columns && picksLines && !content.records && !content.conditions?.length;
  return needsRows ? { ...content, records: { quote: '"' } } : content;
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
  /** Of a table, the row that has its names, where the job needs that. */
  header?: string | undefined;
  /** And those names, or the numbers that stand for them. */
  columns?: string[] | undefined;
}

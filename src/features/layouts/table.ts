// Finding a table in a file's first lines, as people and spreadsheets save one: its dialect, and its header.

import { cellsOf, type Dialect, endsOpen, hasStrayEscape, SEPARATORS } from "./cells.ts";
import { JSON_NUMBER } from "./json.ts";

export interface TableOptions {
  separator?: string | undefined;
  quote?: string | undefined;
  escape?: string | undefined;
}

export interface Table {
  dialect: Dialect;
  /** One for each column, and no two alike. With no header they are the numbers from 1. */
  names: string[];
  /** The row that has the names, as it is written. */
  header: string | undefined;
  /** The index of the first line below it. */
  firstLine: number;
  /** The share of the sampled rows that have as many cells. */
  fit: number;
  rowCount: number;
}

export const TABLE_NAME: RegExp = /\.[ctp]sv(\.\d+)?(\.(gz|zstd?|xz|bz2))?$/i;

/** Excel's way to say what the separator is. */
const DECLARED = /^"?sep=(.)/i;

interface Row {
  text: string;
  cells: string[];
  /** The index of the line after its last. */
  end: number;
}

function isComment({ text }: Row): boolean {
  return /^"?(#|\/\/)/.test(text) || DECLARED.test(text);
}

/** The rows that have anything in them. One that the sample cuts off is left out. */
function rowsOf(lines: readonly string[], dialect: Dialect): Row[] {
  const rows: Row[] = [];
  let [start, isOpen] = [0, false];
  for (const [i, line] of lines.entries()) {
    isOpen = endsOpen(line, dialect, isOpen);
    if (isOpen) continue;
    const text = lines.slice(start, i + 1).join("\n");
    const cells = cellsOf(text, dialect);
    if (cells.some((cell) => cell.trim() !== "")) rows.push({ text, cells, end: i + 1 });
    start = i + 1;
  }
  return rows;
}

function commonestWidth(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 1;
}

/** No date, clock time or sentence, and not mostly numbers. A year may head a column. */
function areNames(cells: string[]): boolean {
  const filled = cells.map((cell) => cell.trim()).filter(Boolean);
  const isData = (cell: string): boolean =>
    /\d\d[-/.:]\d\d?[-/.:]\d|\d:\d\d|\d{9}|^[{[]/.test(cell) || cell.length > 100;
  const numbers = filled.filter((cell) => JSON_NUMBER.test(cell) && !/^(19|20)\d\d$/.test(cell));
  return !filled.some(isData) && numbers.length * 4 <= filled.length;
}

/** A second `price` is `price_2`, and a column with no name has its number. */
function distinct(cells: string[]): string[] {
  const names = new Set<string>();
  for (const [i, cell] of cells.entries()) {
    const base = cell.trim() || String(i + 1);
    let name = base;
    for (let n = 2; names.has(name); n++) name = `${base}_${n}`;
    names.add(name);
  }
  return [...names];
}

function tableIn(lines: readonly string[], dialect: Dialect): Table {
  const all = rowsOf(lines, dialect);
  const width = commonestWidth(all.filter((row) => !isComment(row)));
  const filled = ({ cells }: Row): number => cells.filter((cell) => cell.trim() !== "").length;
  // A spreadsheet pads a title to the table's width, but leaves most of that empty.
  const wide = all.filter((row) => row.cells.length >= width && !DECLARED.test(row.text));
  const usuallyFilled = wide.map(filled).sort((a, b) => a - b)[wide.length >> 1];
  const full = wide
    .filter((row) => filled(row) > 1 || usuallyFilled <= 1)
    .filter((row) => filled(row) * 2 > usuallyFilled);
  const firstPlain = full.findIndex((row) => !isComment(row));
  // The header itself may be written as a comment.
  const top =
    full[firstPlain > 0 && !areNames(full[firstPlain].cells) ? firstPlain - 1 : Math.max(0, firstPlain)] ?? all[0];
  const header = top && areNames(top.cells) ? top : undefined;
  const body = all.slice(Math.max(0, all.indexOf(top)));
  const fitting = body.filter(({ cells, text }) => cells.length === top.cells.length && !hasStrayEscape(text, dialect));
  const names = header?.cells.map((cell, i) => (i === 0 ? cell.replace(/^#\s*(?=\S)/, "") : cell));
  const isPadded = !!header && width > 1 && header.cells.length === header.text.split(`${dialect.separator} `).length;
  return {
    dialect: { ...dialect, isPadded },
    names: distinct(names ?? Array(width).fill("")),
    header: header?.text,
    firstLine: header?.end ?? (top ? top.end - top.text.split("\n").length : 0),
    fit: body.length > 0 ? fitting.length / body.length : 0,
    rowCount: fitting.length,
  };
}

/** The table that these lines fit best. */
export function findTable(lines: readonly string[], { separator, quote = '"', escape: escaper }: TableOptions): Table {
  const declared = separator ?? DECLARED.exec(lines[0] ?? "")?.[1];
  const mayEscape = lines.some((line) => line.includes(`\\${quote}`));
  const escapes = escaper ? [escaper] : [quote, ...(mayEscape ? ["\\"] : [])];
  const tables = (declared ? [declared] : SEPARATORS).flatMap((separator) =>
    escapes.map((escaper) => tableIn(lines, { separator, quote, escape: escaper })),
  );
  const merits = ({ names, header, fit, rowCount }: Table): number[] => [
    Number(names.length > 1 && fit > 0.5),
    Number(header !== undefined),
    fit,
    rowCount,
    names.length,
  ];
  const compare = (a: Table, b: Table): number =>
    merits(b)
      .map((merit, i) => merit - merits(a)[i])
      .find(Boolean) ?? 0;
  return tables.sort(compare)[0];
}

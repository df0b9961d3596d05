// Tables: their delimiter, the names of their columns, and what the `field` option may mean.

import { SEPARATORS } from "../layouts/cells.ts";
import { jsonStart } from "../layouts/json.ts";
import { TABLE_NAME } from "../layouts/table.ts";
import { columnStarts, type Position } from "./positions.ts";

const COLUMN_NAME = /^\p{L}[\p{L}\p{N} _./()%-]*$/u;

/** A title and blank rows may come before the header. */
const HEADER_REACH = 12;

interface Header {
  delimiter: string;
  names: string[];
}

function cellsOf(line: string, delimiter: string): string[] {
  const starts = columnStarts(line, delimiter);
  return starts.map((start, i) => line.slice(start, starts[i + 1]).replace(/"?\s*[,;|]?\s*"?$/, ""));
}

/** The delimiter that gives most lines one number of columns, and that number. */
function shapeOf(lines: string[]): { delimiter: string; width: number } {
  const rows = lines.filter((line) => line !== "" && line[0] !== "#").slice(0, 50);
  for (const delimiter of SEPARATORS) {
    const widths = rows.map((line) => columnStarts(line, delimiter).length).sort((a, b) => a - b);
    const width = widths[widths.length >> 1];
    const alike = rows.filter((line) => columnStarts(line, delimiter).length === width);
    // log4j's comma before the milliseconds parts no columns.
    const isFraction = delimiter === "," && width === 2 && alike.every((line) => /:\d\d,\d{3}\D/.test(line));
    if (width > 1 && alike.length >= rows.length * 0.6 && !isFraction) return { delimiter, width };
  }
  return { delimiter: " ", width: 0 };
}

/**
 * Whether a file is CSV or the like: by its `name`, or by three or more first lines that have the same three or more
 * columns, of which the first line has the names.
 */
export function isTable(firstLines: readonly string[], name: string = ""): boolean {
  if (TABLE_NAME.test(name)) return true;
  if (firstLines.length < 3) return false;
  const [header] = firstLines;
  return SEPARATORS.some((delimiter) => {
    const starts = columnStarts(header, delimiter);
    const isName = (cell: string, i: number): boolean => header[starts[i] - 1] === '"' || COLUMN_NAME.test(cell);
    const isNamed = starts.length >= 3 && cellsOf(header, delimiter).every(isName);
    return isNamed && firstLines.every((line) => columnStarts(line, delimiter).length === starts.length);
  });
}

export function headerOf(lines: string[]): Header {
  const declared = lines
    .slice(0, HEADER_REACH)
    .map((line) => /^#Fields:?\s+(.*)/i.exec(line)?.[1])
    .find(Boolean);
  if (declared)
    return {
      delimiter: lines.some((line) => /^[^#].*\t/.test(line)) ? "\t" : " ",
      names: declared.trim().split(/\s+/),
    };
  if (lines.some((line) => jsonStart(line) === 0)) return { delimiter: " ", names: [] };
  const { delimiter, width } = shapeOf(lines);
  const isHeader = (cells: string[]): boolean =>
    cells.length === width &&
    cells.filter(Boolean).length * 2 > width &&
    !cells.some((cell) => /\d\d[-/.:]\d|\d{9}/.test(cell));
  const names = lines
    .slice(0, HEADER_REACH)
    .map((line) => cellsOf(line, delimiter))
    .find(isHeader);
  return { delimiter, names: names ?? [] };
}

/** What `field` may name in these lines. */
export function namedPositions(lines: string[], field: string | number): Position[] {
  const { delimiter, names } = headerOf(lines);
  const name = String(field);
  const known = names.length > 0 || delimiter !== " " ? names : cellsOf(lines[0] ?? "", " ");
  const named = known.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  const index = named < 0 && /^\d+$/.test(name) ? Number(name) - 1 : named;
  const columns: Position[] = index >= 0 ? [{ kind: "column", delimiter, index }] : [];
  return [{ kind: "json", path: name }, { kind: "key", key: name }, ...columns];
}

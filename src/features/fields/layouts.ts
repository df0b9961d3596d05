// The layouts, as a table. Each row says how a file's first lines show that it has the layout, and how a line is read.
// `samples.ts` has lines of each with their fields, which are its tests.

import { statelessCopy } from "../../core/arguments.ts";
import { cellsOf, cellText, type Dialect, findCells } from "../layouts/cells.ts";
import { findParts, jsonStart, jsonValue, unquoted } from "../layouts/json.ts";
import { pairsIn } from "../layouts/logfmt.ts";
import { findTable, TABLE_NAME } from "../layouts/table.ts";
import type { RowRules } from "../time/row-joiner.ts";
import type { FieldOptions, LayoutName } from "./options.ts";

/** The fields of one line. A value is made only when it is asked for. */
export interface LineFields {
  get(key: string): unknown;
  keys(): Iterable<string>;
}

export interface Layout {
  name: LayoutName | "pattern" | undefined;
  /** Gives `undefined` for a line that is not in the layout. */
  read(line: string): LineFields | undefined;
  /** Of one that has columns, how they are written, and which holds a field. With `leastCells`, so many show that a line fits. */
  columns?: {
    dialect: Dialect;
    count: number;
    leastCells: number | undefined;
    indexOf(key: string): number | undefined;
  };
  /** Of one with a header, or with rows of several lines. */
  rows?: RowRules;
  header?: string | undefined;
  /** Its fields, where a header gives them. */
  names?: string[];
  /** Of a file whose columns change, the layout of each part. */
  sections?: Section[];
}

export interface Section {
  /** The index of its first line. */
  line: number;
  layout: Layout;
}

export interface Sample {
  name: string;
  lines: readonly string[];
}

interface LayoutRow {
  /** The layout, with the names and dialect that the sample shows. */
  make(sample: Sample, options: FieldOptions): Layout;
  /** How well the sample fits it, from 0 to 1. */
  fit(sample: Sample, layout: Layout): number;
}

function readJson(line: string): LineFields | undefined {
  const open = line[0] === "{" ? 0 : jsonStart(line);
  const parts: number[] = [];
  const end = open < 0 ? -1 : findParts(line, open, parts);
  if (end < 0 || (end < line.length && line.slice(end).trim() !== "")) return undefined;
  const keyAt = (i: number): string => unquoted(line.slice(parts[i], parts[i + 1]));
  const hasEscapes = line.includes("\\");
  const isKey = (i: number, key: string): boolean =>
    hasEscapes ? keyAt(i) === key : parts[i + 1] - parts[i] === key.length + 2 && line.startsWith(key, parts[i] + 1);
  return {
    get(key) {
      // Of two with one key the last counts, as in `JSON.parse`.
      for (let i = parts.length - 4; i >= 0; i -= 4)
        if (isKey(i, key)) return jsonValue(line.slice(parts[i + 2], parts[i + 3]));
      return undefined;
    },
    keys: () => Array.from({ length: parts.length / 4 }, (_, i) => keyAt(i * 4)),
  };
}

function readLogfmt(line: string): LineFields | undefined {
  const pairs = pairsIn(line);
  const textOf = (value: string): string =>
    value.length > 1 && value[0] === '"' && value.endsWith('"') ? unquoted(value) : value;
  return pairs.length > 0
    ? new Map(pairs.map(([key, start, end]) => [key, textOf(line.slice(start, end))]))
    : undefined;
}

function byPattern(name: Layout["name"], ...patterns: RegExp[]): Layout {
  function read(line: string): LineFields | undefined {
    for (const pattern of patterns) {
      const groups = pattern.exec(line)?.groups;
      if (groups) return new Map(Object.entries(groups).filter(([, value]) => value !== undefined));
    }
    return undefined;
  }
  return { name, read };
}

/** By the field's name: its column, and if it is one word of the request that stands there, which. */
type Columns = Map<string, [column: number, word?: number]>;

/** A column called `request` is three fields, and one called `-` none. */
function logColumns(names: string): Columns {
  return new Map(
    names.split(" ").flatMap((name, column): [string, [number, number?]][] => {
      if (name === "request") return ["method", "path", "protocol"].map((part, word) => [part, [column, word]]);
      return name === "-" ? [] : [[name, [column]]];
    }),
  );
}

function plainColumns(names: string[]): Columns {
  return new Map(names.map((name, column) => [name, [column]]));
}

/** A path may have spaces. What a scanner sends may be no request at all. */
const REQUEST = /^([A-Z_-]+) (.*?)(?: ([A-Z]+\/[\d.]+|-) ?)?$/s;

/** `isWhole` is asked of the row's cells, with their quotes. It may go only by how many they are, and how they begin. */
function byColumns(
  name: LayoutName,
  dialect: Dialect,
  columns: Columns,
  isWhole: (cell: (i: number) => string, count: number) => boolean,
  leastCells?: number,
): Layout {
  function read(row: string): LineFields | undefined {
    const spans: number[] = [];
    const cell = (i: number): string => row.slice(spans[2 * i], spans[2 * i + 1]);
    const isCutOff = findCells(row, dialect, spans);
    // Servers cut a long line short, and its earlier cells still hold.
    if (isCutOff) spans.length = leastCells === undefined ? 0 : spans.length - 2;
    const count = spans.length / 2;
    if (count < (leastCells ?? 1) || !isWhole(cell, count)) return undefined;
    function get(key: string): string | undefined {
      const [column = Infinity, word] = columns.get(key) ?? [];
      const text = 2 * column < spans.length ? cellText(cell(column), dialect) : undefined;
      return word === undefined || text === undefined ? text : REQUEST.exec(text)?.[word + 1];
    }
    return { get, keys: () => [...columns.keys()].filter((key) => get(key) !== undefined) };
  }
  const count = Math.max(0, ...Array.from(columns.values(), ([column]) => column + 1));
  return { name, read, columns: { dialect, count, leastCells, indexOf: (key) => columns.get(key)?.[0] } };
}

const LOG_DIALECT: Dialect = { separator: " ", quote: '"', escape: "\\", hasBrackets: true };

const ACCESS = byColumns(
  "access",
  LOG_DIALECT,
  logColumns("ip - user time request status bytes referer agent"),
  (cell) => cell(3)[0] === "[" && cell(4)[0] === '"',
  7,
);

const ALB_COLUMNS =
  "type time elb client target request_processing_time target_processing_time response_processing_time status " +
  "target_status received_bytes bytes request agent ssl_cipher ssl_protocol target_group_arn trace_id domain_name " +
  "chosen_cert_arn matched_rule_priority request_creation_time actions_executed redirect_url error_reason " +
  "target_list target_status_list classification classification_reason conn_trace_id";

const ALB = byColumns("alb", LOG_DIALECT, logColumns(ALB_COLUMNS), (cell) => cell(12)[0] === '"', 14);

const SYSLOG = byPattern(
  "syslog",
  /^<(?<priority>\d{1,3})>1 (?<time>\S+) (?<host>\S+) (?<app>\S+) (?<pid>\S+) (?<msgid>\S+) (?:-|(?<data>(?:\[(?:\\.|[^\]\\])*\])+)) ?(?<message>.*)/s,
  /^(?:<(?<priority>\d{1,3})>)?(?<time>[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?|\d{4}-\d\d-\d\dT\S+) (?<host>(?![A-Z]+ )[\w.:-]+) (?<app>[^\s:[]+)(?:\[(?<pid>\d+)\])?: ?(?<message>.*)/s,
  // A program's name may have spaces or a remark after it, and syslogd's own lines have none.
  /^(?<time>[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d) (?<host>(?![A-Z]+ )[\w.:-]+) +(?:(?<app>[^:[]{1,48})(?:\[(?<pid>\d+)\](?: \([^:]*\))?)?: )?(?<message>.*)/s,
);

export const FIELDS_DIRECTIVE: RegExp = /^#Fields:?\s+(.*)/i;

function w3cLayout({ lines }: Sample): Layout {
  const header = lines.find((line) => FIELDS_DIRECTIVE.test(line));
  const names = header?.replace(FIELDS_DIRECTIVE, "$1").trim().split(/\s+/) ?? [];
  const hasTabs = lines.some((line) => /^[^#].*\t/.test(line));
  const dialect = { separator: hasTabs ? "\t" : " ", quote: hasTabs ? "" : '"', escape: '"' };
  const layout = byColumns("w3c", dialect, plainColumns(names), (_, count) => count === names.length);
  return { ...layout, names, rows: { dialect: { ...dialect, quote: "" }, directive: header, onlyData: true } };
}

function csvLayout({ lines }: Sample, options: FieldOptions): Layout & { fit: number } {
  const { dialect, names, header, firstLine, fit } = findTable(lines, options);
  const width = names.length;
  // A row may lack its last cells, or have empty ones too many. With any other, a separator has shifted its columns.
  function isWhole(cell: (i: number) => string, count: number): boolean {
    for (let i = width; i < count; i++) if (cell(i).trim() !== "") return false;
    return count > 1 || width === 1;
  }
  const layout = byColumns("csv", dialect, plainColumns(names), isWhole);
  return { ...layout, header, names, fit, rows: { dialect, width, firstLine, onlyData: true } };
}

/** The share of the sample's lines that pass. Those of a stack trace do not count. */
function shareOf({ lines }: Sample, test: (line: string) => unknown): number {
  const counted = lines.filter((line) => /^[^\s#]/.test(line) || /^\s+\{/.test(line));
  return counted.filter(test).length / (counted.length || 1);
}

const hasStatus = (sample: Sample, { read }: Layout): number =>
  shareOf(sample, (line) => /^(\d{3}|-)$/.test(String(read(line)?.get("status"))));

/** Whether a row could be a header, with no file name to say so. Prose and code have commas too. */
function isLikelyHeader(header: string, dialect: Dialect, lines: readonly string[]): boolean {
  const cells = cellsOf(header, dialect).filter((cell) => cell.trim() !== "");
  const isSentence = /=|\S+ \S+ \S+ \S+ \S+ \S+ \S+ \S+$/.test(cells[0] ?? "");
  // As under Docker Compose, whose lines begin `web-1 |`.
  const isPrefix = lines.some((line) => line !== header && line.startsWith(cells[0] + dialect.separator));
  return cells.length > 1 && !isSentence && !isPrefix && !header.includes("\x1b");
}

function tableFit({ name, lines }: Sample, layout: Layout): number {
  const { fit, header, rows } = layout as Layout & { fit: number };
  if (lines.some((line) => line.startsWith('{"'))) return 0;
  if (TABLE_NAME.test(name)) return 2;
  return header !== undefined && rows && fit >= 0.8 && isLikelyHeader(header, rows.dialect, lines) ? fit : 0;
}

/** Of two that fit as well, the earlier wins. */
export const LAYOUTS: Record<LayoutName, LayoutRow> = {
  json: { make: () => ({ name: "json", read: readJson }), fit: (sample) => shareOf(sample, readJson) },
  w3c: { make: w3cLayout, fit: (_, { rows }) => (rows?.directive ? 3 : 0) },
  alb: { make: () => ALB, fit: hasStatus },
  access: { make: () => ACCESS, fit: hasStatus },
  syslog: { make: () => SYSLOG, fit: (sample) => shareOf(sample, SYSLOG.read) },
  logfmt: {
    make: () => ({ name: "logfmt", read: readLogfmt }),
    fit: (sample) => shareOf(sample, (line) => pairsIn(line).length > 1 || /^\w+=\S*$/.test(line)),
  },
  csv: { make: csvLayout, fit: tableFit },
};

/** A log may mix its own lines with those of a library, but under this share they are only text that looks so. */
const LEAST_FIT = 0.25;

/** JSON behind a syslog header fits both, and says more, even if a few lines lack it. */
const JSON_FIT = 0.6;

export const NO_LAYOUT: Layout = { name: undefined, read: () => undefined };

export function layoutFor(sample: Sample, options: FieldOptions): Layout {
  const { layout, separator, escape: escaper } = options;
  if (layout instanceof RegExp) return byPattern("pattern", statelessCopy(layout));
  const named = layout ?? (separator || escaper ? "csv" : undefined);
  if (named) return LAYOUTS[named].make(sample, options);
  let best = { layout: NO_LAYOUT, fit: LEAST_FIT };
  for (const row of Object.values(LAYOUTS)) {
    const layout = row.make(sample, options);
    const fit = row.fit(sample, layout);
    const isSure = fit >= (layout.name === "json" ? JSON_FIT : 1);
    if (isSure && !TABLE_NAME.test(sample.name)) return layout;
    if (fit > best.fit) best = { layout, fit };
  }
  return best.layout;
}

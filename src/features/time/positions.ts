// Where in its line a stamp stands. A prefix may vary in length, so a position goes by what comes just before.

import { findCells } from "../layouts/cells.ts";
import { jsonLeaves, jsonStart } from "../layouts/json.ts";
import { pairsIn } from "../layouts/logfmt.ts";
import type { Match, Pattern } from "./pattern.ts";

export type Position =
  /** First, but for a bracket or a syslog priority. */
  | { kind: "start"; indented: boolean }
  | { kind: "json"; path: string }
  /** After `key=`. */
  | { kind: "key"; key: string }
  /** Column `index`, from 0. A delimiter of `" "` is any run of spaces. */
  | { kind: "column"; delimiter: string; index: number }
  /** The `ordinal`th stamp of its format that follows this character. After more than `words` words of prose, it is text. */
  | { kind: "after"; lead: string; ordinal: number; indented: boolean; words: number };

const OPENING = /^(?:<\d{1,3}>(?:1 )?|\s*[^\w\s\x80-\uffff]{0,3} *)/;
const KEY = /([\w.@-]+)=["[]?$/;

/** A member of JSON that is laid out over several lines. */
const MEMBER = /^\s*"([^"]+)": *"?/;

/** W3C's and Zeek's headers have dates of their own. */
export function isDirective(line: string): boolean {
  return line[0] === "#" && /^#(Software|Remark|Date|Start-Date|End-Date|open|close)\b/.test(line);
}

export function isIndented(line: string): boolean {
  return line[0] === " " || line[0] === "\t";
}

export function indentOf(line: string): number {
  return line.search(/\S/);
}

/** Whether it opens a JSON object that goes on below it. The line may also open an array, or close the object before. */
export function opensObject(line: string): boolean {
  return /^\s*(?:\[ ?|\},? ?)?\{/.test(line) && !/\}[\s,\]]*$/.test(line);
}

/** How JSON over several lines is laid out: the indent of the line that opens a record, and where it matters that of its stamp. */
export interface ObjectLayout {
  indent: number;
  stampIndent?: number | undefined;
}

/** The layout of the objects, if the `stamped` among `lines` are their members. Any that lie deeper are of nested objects. */
export function objectLayout(lines: string[], stamped: string[]): ObjectLayout | undefined {
  const members = new Set(stamped.filter((line) => MEMBER.test(line)).map(indentOf));
  const stampIndent = Math.min(...members);
  const outside = new Set(lines.filter(opensObject).map(indentOf));
  const indent = Math.max(...[...outside].filter((indent) => indent < stampIndent || indent === 0));
  if (members.size === 0 || indent < 0) return undefined;
  return { indent, stampIndent: members.size > 1 ? stampIndent : undefined };
}

export function wordsBefore(line: string, start: number): number {
  return line.slice(0, start).match(/\S+\s/g)?.length ?? 0;
}

/** Where the text of each column begins, up to column `last`. A delimiter between quotes is text. */
export function columnStarts(line: string, delimiter: string, last = Infinity): number[] {
  const spans: number[] = [];
  findCells(line, { separator: delimiter, quote: '"', escape: '"', isPadded: true }, spans, false, last + 1);
  return spans.filter((_, i) => i % 2 === 0).map((start) => start + Number(line[start] === '"'));
}

function leadOf(line: string, start: number): string {
  const lead = line[start - 1] ?? "";
  return /\p{L}/u.test(lead) ? "a" : lead;
}

/** The position of the stamp at `start`, given the starts of the earlier ones of its format. */
export function positionOf(line: string, start: number, earlier: number[]): Position {
  const before = line.slice(0, start);
  const indented = isIndented(line);
  // A dash stands for an empty field, which other lines fill.
  if (before !== "- " && OPENING.exec(before)?.[0] === before) return { kind: "start", indented };
  const member = MEMBER.exec(before);
  const key = member?.[0] === before ? member[1] : KEY.exec(before.slice(-40))?.[1];
  if (key) return { kind: "key", key };
  const delimiter = /(?:([,;\t|])|([,;]) )"?$/.exec(before)?.slice(1).find(Boolean);
  const index = delimiter ? columnStarts(line, delimiter).indexOf(start) : -1;
  if (delimiter && index > 0) return { kind: "column", delimiter, index };
  const lead = leadOf(line, start);
  const ordinal = earlier.filter((other) => leadOf(line, other) === lead).length;
  return { kind: "after", lead, ordinal, indented, words: Infinity };
}

/** Where a named field's value begins in the line, if it has one. */
export function valueStart(line: string, position: Position): number | undefined {
  if (position.kind === "column") return columnStarts(line, position.delimiter, position.index)[position.index];
  if (position.kind === "key") {
    const member = MEMBER.exec(line);
    if (member?.[1] === position.key) return member[0].length;
    const start = pairsIn(line).find(([key]) => key === position.key)?.[1];
    if (start !== undefined) return start + Number(line[start] === '"' || line[start] === "[");
  }
  const from = position.kind === "json" ? jsonStart(line) : -1;
  if (position.kind !== "json" || from < 0) return undefined;
  for (const { path, start } of jsonLeaves(line, from, position.path)) if (path === position.path) return start;
  return undefined;
}

/** The stamp of `pattern` at `position`, in a line without colour codes. */
export function findAt(line: string, pattern: Pattern, position: Position): Match | undefined {
  if (isDirective(line)) return undefined;
  if (position.kind === "start") {
    if (isIndented(line) && !position.indented) return undefined;
    const opening = OPENING.exec(line)?.[0].length ?? 0;
    // A format may begin with punctuation of its own.
    return pattern.at(line, opening) ?? (opening > 0 ? pattern.at(line, 0) : undefined);
  }
  if (position.kind !== "after") {
    const start = valueStart(line, position);
    if (start === undefined) return undefined;
    return pattern.at(line, start) ?? (line[start] === "[" ? pattern.at(line, start + 1) : undefined);
  }
  if (isIndented(line) && !position.indented) return undefined;
  let passed = 0;
  for (let match = pattern.next(line, 0); match; match = pattern.next(line, Math.max(match.end, match.start + 1))) {
    if (leadOf(line, match.start) !== position.lead || passed++ < position.ordinal) continue;
    const isInProse = /[a-z]:? $/.test(line.slice(Math.max(0, match.start - 3), match.start));
    return isInProse && wordsBefore(line, match.start) > position.words ? undefined : match;
  }
  return undefined;
}

export function describePosition(position: Position): string {
  if (position.kind === "start") return "at the start of the line";
  if (position.kind === "json") return `in the JSON field ${position.path}`;
  if (position.kind === "key") return `after the key ${position.key}`;
  return position.kind === "column" ? `in column ${position.index + 1}` : "inside the line";
}

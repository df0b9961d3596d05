// The terminators of printed lines. A line is read with its own, so that it goes out as it came in.

import type { Job } from "../job.ts";
import type { Source } from "./selection.ts";

/** How the lines of one input end. */
export interface Ends {
  /** What ends a line that has no terminator, when more follows it. */
  eol: string;
  /** How many characters at the end of a line are its terminator. */
  length(line: string): number;
  /** What is printed for a line's own terminator, where that differs. */
  convert?(own: string): string;
}

/** What a RegExp matched cannot be told from the text before it, so it is dropped. */
export function keepsEnds({ reading, printing }: Job): boolean {
  return !(reading.format.delimiter instanceof RegExp) || printing.style === "raw";
}

export function withoutEnd(line: string, ends: Ends): string {
  return line.slice(0, line.length - ends.length(line));
}

function newlineLength(line: string): number {
  const last = line.length - 1;
  return line.charCodeAt(last) !== 10 ? 0 : line.charCodeAt(last - 1) === 13 ? 2 : 1;
}

function lengthOf(eol: string): Ends["length"] {
  return (line) => (line.endsWith(eol) ? eol.length : 0);
}

function ownEnds({ reading }: Job, eol: string, isSet: boolean): Ends {
  const { delimiter, newline: asked = "auto" } = reading.format;
  // Each file of a set has its own kind.
  const newline = isSet && asked === "auto" ? "any" : asked;
  if (delimiter instanceof RegExp) return { eol: "\n", length: newlineLength, convert: (own) => own || "\n" };
  if (delimiter !== undefined || newline === "lf") return { eol, length: lengthOf(eol) };
  if (newline === "auto" && eol !== "\r") return { eol, length: newlineLength };
  const singles = newline === "unicode" ? "\r\v\f\x85\u2028\u2029" : "\r";
  return {
    eol: eol === "\r" ? "\n" : eol,
    length:
      newline === "auto"
        ? lengthOf("\r")
        : (line) => newlineLength(line) || Number(singles.includes(line.at(-1) ?? " ")),
    convert: (own) => (own === "\r" ? "\n" : own),
  };
}

/** The lines of a record, each with its terminator. It may have millions, so they are cut as they are asked for. */
export function* linesOfRecord(record: string, { reading }: Job): Generator<string, void, void> {
  const { delimiter } = reading.format;
  const mark = typeof delimiter === "string" ? delimiter : record.includes("\n") ? "\n" : "\r";
  let start = 0;
  do {
    const at = record.indexOf(mark, start);
    const end = at < 0 ? record.length : at + mark.length;
    yield record.slice(start, end);
    start = end;
  } while (start < record.length);
}

export function lineCountOf(record: string, job: Job): number {
  let count = 0;
  for (const _ of linesOfRecord(record, job)) count++;
  return count;
}

export function endsFor(job: Job, { info, files }: Source): Ends {
  const { delimiter } = job.reading.format;
  const own = ownEnds(job, info?.eol ?? (typeof delimiter === "string" ? delimiter : "\n"), files !== undefined);
  const { eol } = job.printing;
  return eol ? { ...own, eol, convert: () => eol } : own;
}

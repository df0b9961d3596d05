// Joining consecutive lines into records. A record keeps the place of its first line, and ends where its last does.

import { concat } from "../../core/bytes/bytes.ts";
import type { Flow } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import {
  type Batch,
  bareText,
  batchOf,
  bytesOfLine,
  cutBatch,
  endOfLine,
  hasBytes,
  lineOf,
  startOf,
} from "../../core/sequence/batch.ts";

/** A line that has kept its terminator needs no other. */
function ended(text: string, bare: string): string {
  return text.length > bare.length ? text : `${text}\n`;
}

/** The records that begin at each of `bounds` but the last, which is where they end. */
export function recordsAt(batch: Batch<string>, bounds: number[]): Batch<string> {
  const { values, decodedRun } = batch;
  const bareLines = bareText(batch);
  const starts = bounds.slice(0, -1);
  const texts = starts.map((start, n) => {
    const last = bounds[n + 1] - 1;
    if (start === last) return values[last];
    // Adding strings up would keep an object for each line, many times the size of a short one.
    const lines = values.slice(start, last + 1);
    if (bareLines === values) return lines.join("\n");
    return lines.map((line, i) => (start + i < last ? ended(line, bareLines[start + i]) : line)).join("");
  });
  const withoutEnd = (text: string, n: number): string => {
    const last = bounds[n + 1] - 1;
    return text.slice(0, text.length - values[last].length + bareLines[last].length);
  };
  const spanOf = (start: number, n: number): number[] => {
    const end = endOfLine(batch, bounds[n + 1] - 1) - decodedRun.offset;
    return [startOf(batch, start) - decodedRun.offset, end, end];
  };
  const bytesOf = (start: number, n: number): Uint8Array =>
    concat(values.slice(start, bounds[n + 1]).map((_, i) => bytesOfLine(batch, start + i)));
  const strings = {
    texts,
    bare: bareLines === values ? texts : texts.map(withoutEnd),
    lines: starts.map((start) => lineOf(batch, start) - decodedRun.first),
    spans: decodedRun.strings.spans && starts.flatMap(spanOf),
    count: decodedRun.strings.count,
  };
  const lineBytes = hasBytes(decodedRun) ? starts.map(bytesOf) : undefined;
  return batchOf({ ...decodedRun, strings, dropped: 0, bytes: undefined, lineBytes, hasRecords: true });
}

/** One record from its parts, each of which `recordsAt` has made of one batch. */
export function oneRecord(parts: Batch<string>[]): Batch<string> {
  const [{ decodedRun }] = parts;
  const last = parts[parts.length - 1];
  if (parts.length === 1) return last;
  const lead = parts
    .slice(0, -1)
    .map((part) => ended(part.values[0], part.decodedRun.strings.bare[0]))
    .join("");
  const end = decodedRun.strings.spans && endOfLine(last, 0) - decodedRun.offset;
  const strings = {
    ...decodedRun.strings,
    texts: [lead + last.values[0]],
    bare: [lead + last.decodedRun.strings.bare[0]],
    spans: end === undefined ? undefined : [startOf(parts[0], 0) - decodedRun.offset, end, end],
  };
  const lineBytes = decodedRun.lineBytes && [concat(parts.map((part) => bytesOfLine(part, 0)))];
  return batchOf({ ...decodedRun, strings, lineBytes, onGiven: last.decodedRun.onGiven });
}

/** The records before the first that is too long, and then its refusal. */
export function* withinLimit(batch: Batch<string>, maxLength: number): Flow<Batch<string>> {
  const long = batch.values.findIndex((record) => record.length > maxLength);
  if (long < 0) return yield batch;
  if (long > 0) yield cutBatch(batch, 0, long) as Batch<string>;
  const { name, base } = batch.decodedRun;
  const line = (yield* base()) + lineOf(batch, long) + 1;
  const problem = `the record at line ${line} is longer than ${maxLength} characters`;
  throw new LineSliceError("LINE_TOO_LONG", `${name}: ${problem}; check what begins a record, or raise maxLength`);
}

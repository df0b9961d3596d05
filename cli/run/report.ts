// What `--fields`, `--count-by` and `--every` print: columns with tabs between them, or JSON Lines.

import type { Entry, FieldValues, Lines, TimeCount, ValueCount } from "../../src/mod.ts";
import type { Job, Report } from "../job.ts";
import { printable } from "../output/messages.ts";
import { isTerminal } from "../output/terminal.ts";

/** The printer's part. */
export interface Writer {
  write(line: string): Promise<void> | undefined;
  hasPrefix: boolean;
  /** Of a table. An object would put those whose names are numbers first. */
  columns: string[] | undefined;
  prefixOf(entry: Entry<unknown>): string;
}

const ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\" };

const BAR_WIDTH = 30;
const EIGHTHS = " ▏▎▍▌▋▊▉█";

/** A `bigint` is written as its digits, which `JSON.stringify` refuses. */
function asJson(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null || value instanceof Date) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(asJson).join(",")}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${asJson(item)}`)
    .join(",")}}`;
}

function cellWriter(): (value: unknown) => string {
  const show = isTerminal("stdout") ? printable : (text: string): string => text;
  return (value) => {
    if (value === undefined) return "";
    return show(typeof value === "string" ? value.replace(/[\t\n\r\\]/g, (sign) => ESCAPES[sign]) : asJson(value));
  };
}

function printFields(
  selection: Lines<string>,
  asked: string[],
  { content, printing, reverse }: Job,
  writer: Writer,
): Promise<void> {
  const names = asked.includes("*") ? undefined : asked;
  const fields = selection.fields(names, content.layout);
  const all = reverse ? fields.reverse() : fields;
  const time = !!printing.showsTime && (content.stamps ?? true);
  if (printing.style === "json") {
    const lines = time ? all.entries({ time }).map(({ value, time = null }) => ({ ...value, time })) : all;
    return lines.forEach((values) => writer.write(asJson(values)));
  }
  const cell = cellWriter();
  const row = (values: FieldValues): string =>
    (names ?? writer.columns ?? Object.keys(values))
      .map((name) => cell(Object.hasOwn(values, name) ? values[name] : undefined))
      .join("\t");
  if (!writer.hasPrefix) return all.forEach((values) => writer.write(row(values)));
  return all.entries({ time }).forEach((entry) => writer.write(writer.prefixOf(entry) + row(entry.value)));
}

/** No count but 0 is drawn as nothing. */
function barOf(count: number, most: number): string {
  const eighths = Math.ceil((8 * BAR_WIDTH * count) / (most || 1));
  return (EIGHTHS[8].repeat(eighths >> 3) + EIGHTHS[eighths % 8].trim()).padEnd(BAR_WIDTH);
}

function rowWriter(counts: (ValueCount | TimeCount)[], { printing }: Job): (count: ValueCount | TimeCount) => string {
  if (printing.style === "json") return asJson;
  const cell = cellWriter();
  const most = counts.reduce((most, { count }) => Math.max(most, count), 0);
  const hasBars = isTerminal("stdout");
  return (one) => {
    const time = "time" in one ? [one.time.toISOString()] : [];
    const value = "value" in one ? [cell(one.value)] : [];
    if (!hasBars) return [...time, one.count, ...value].join("\t");
    return [...time, String(one.count).padStart(String(most).length), barOf(one.count, most), ...value]
      .join("  ")
      .trimEnd();
  };
}

export async function printReport(selection: Lines<string>, job: Job, writer: Writer): Promise<void> {
  const { fields, countBy, every } = job.printing.report as Report;
  const { layout, stamps } = job.content;
  if (fields) return printFields(selection, fields, job, writer);
  const counts = await (every === undefined
    ? selection.countBy(countBy as string, layout)
    : selection.countByTime(every, { ...stamps, ...layout, by: countBy }));
  const row = rowWriter(counts, job);
  for (const count of job.reverse ? counts.reverse() : counts) await writer.write(row(count));
}

// A field's value by its name, and what a value is as text, as a number and as a severity.

import { withoutAnsi } from "../ansi.ts";
import { JSON_NUMBER, jsonText, numberOf } from "../layouts/json.ts";
import type { Layout, LineFields } from "./layouts.ts";

/** The keys at the top of a line under which `name` may lie: itself, and each beginning of it that ends before a dot. */
export function keysFor(name: string): string[] {
  const steps = name.split(".");
  return steps.map((_, i) => steps.slice(0, steps.length - i).join("."));
}

function within(value: unknown, path: string): unknown {
  if (typeof value !== "object" || value === null) return undefined;
  if (!Array.isArray(value))
    return fieldAt({ get: (key) => (Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined) }, path);
  const found = value.map((item) => within(item, path)).filter((item) => item !== undefined);
  return found.length > 0 ? found : undefined;
}

/** `a.b` is the key `"a.b"` if there is one, and else the path. Through an array it gives what each item has there. */
export function fieldAt(fields: Pick<LineFields, "get">, name: string): unknown {
  const own = fields.get(name);
  if (own !== undefined || !name.includes(".")) return own;
  for (const key of keysFor(name).slice(1)) {
    const found = within(fields.get(key), name.slice(key.length + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}

export function asText(value: unknown): string {
  return typeof value === "string" ? value : jsonText(value);
}

export function asNumber(value: unknown): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  const text = typeof value === "string" ? value.trim() : "";
  return JSON_NUMBER.test(text) ? numberOf(text) : undefined;
}

export const LEVEL = "level";

/** From the least severe up. */
export const LEVELS: readonly string[] = ["trace", "debug", "info", "warn", "error", "fatal"];

/** How loggers spell each of them. */
const SPELLINGS = [
  "trace trc finest finer verbose vrb silly t v",
  "debug dbg debu fine d",
  "info inf information informational notice note log i n",
  "warn warning wrn w",
  "error err erro eror severe e",
  "fatal ftl fata critical crit alert emerg emergency panic dpanic f c",
].map((words) => words.split(" "));

/** By syslog's severity, from 0. */
const SYSLOG_RANKS = [5, 5, 5, 4, 3, 2, 2, 1];

/** Where loggers put the severity, the likeliest first. */
export const LEVEL_NAMES: readonly string[] = [
  ...["level", "severity", "lvl", "levelname", "loglevel"].flatMap((name) => [
    name,
    name[0].toUpperCase() + name.slice(1),
    name.toUpperCase(),
  ]),
  ...[
    "log.level",
    "log_level",
    "LogLevel",
    "logLevel",
    "SeverityText",
    "severity_text",
    "severityText",
    "@level",
    "@l",
    "PRIORITY",
  ],
];

const WORDS = SPELLINGS.flat()
  .filter((word) => word.length > 2 && !["log", "note", "fine"].includes(word))
  .join("|");

const CAPITALISED = WORDS.replace(/\b\w/g, (letter) => letter.toUpperCase());

/** How plain text has it. */
const IN_TEXT = new RegExp(
  [
    // glog, and Android
    String.raw`^([IWEF])\d{4} |(?:^|\d +)([VDIWEF])[/ ]`,
    // In capitals, or so behind Laravel's channel
    String.raw`(?<![\w./-])(${WORDS.toUpperCase()})(?![\w./=-])|\] \w+\.(${WORDS.toUpperCase()}):`,
    // In brackets
    String.raw`[[<:(](${WORDS}|${CAPITALISED}) *[\]>)]`,
    // Straight after a clock time, or with a colon at the start of a message
    String.raw`:\d\d(?:[.,]\d+)?(?:Z|[+-][\d:]{4,5})?\]?[ \t|]+(${WORDS}|${CAPITALISED})(?=[\s|:])|(?:^|: )(${WORDS}):`,
  ].join("|"),
);

/** A severity that stands further into a line is a word of its message. */
const LEVEL_REACH = 120;

function rankOf(value: unknown): number | undefined {
  const number = asNumber(value);
  // pino and bunyan count in tens.
  if (number !== undefined)
    return number < 8 ? SYSLOG_RANKS[Number(number)] : Math.max(0, Math.min(5, Math.floor(Number(number) / 10) - 1));
  const word =
    typeof value === "string"
      ? value
          .trim()
          .toLowerCase()
          .replace(/[+-]\d+$/, "")
      : "";
  const rank = SPELLINGS.findIndex((words) => words.includes(word));
  return rank < 0 ? undefined : rank;
}

/** Whether all that a line of this layout says is in its fields, so that no severity is looked for in its text. */
export function isAllFields({ name, columns }: Layout): boolean {
  return name === "json" || columns !== undefined;
}

/** The line's place in `LEVELS`, however it is written. */
export function severityOf(fields: LineFields | undefined, line: string, layout: Layout): number | undefined {
  for (const name of fields ? LEVEL_NAMES : []) {
    const rank = rankOf(fieldAt(fields as LineFields, name));
    if (rank !== undefined) return rank;
  }
  if (!fields || !isAllFields(layout)) return severityInText(line);
  // zap writes it in the text before its JSON.
  return layout.name === "json" && line[0] !== "{" ? severityInText(line.slice(0, line.indexOf("{"))) : undefined;
}

function severityInText(line: string): number | undefined {
  const priority = /^<(\d{1,3})>/.exec(line)?.[1];
  if (priority) return SYSLOG_RANKS[Number(priority) % 8];
  return rankOf(
    IN_TEXT.exec(withoutAnsi(line.slice(0, LEVEL_REACH)))
      ?.slice(1)
      .find(Boolean),
  );
}

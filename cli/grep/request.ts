// What the arguments of `lineslice grep` ask for.

import process from "node:process";
import type { Flag, Flags } from "../arguments/flags.ts";
import { type Pattern, patternsIn } from "../arguments/patterns.ts";
import { readingFrom } from "../arguments/reading.ts";
import { recordsFrom } from "../arguments/selection.ts";
import { withGlobsExpanded } from "../arguments/sets.ts";
import { TIME_FLAGS, timeOptionsFrom } from "../arguments/time.ts";
import { UsageError } from "../arguments/usage-error.ts";
import { badValue, choice, integer } from "../arguments/values.ts";
import type { Content, Reading } from "../job.ts";
import { wantsColour } from "../output/colour.ts";
import { type NameRule, nameFilter } from "./globs.ts";
import { type Dialect, type Matcher, matcherFor } from "./pattern.ts";
import type { WalkOptions } from "./walk.ts";

export interface Request {
  operands: string[];
  walk: WalkOptions;
  reading: Reading;
  /** The time range and the records, which are taken before the search. */
  content: Content;
  matcher: Matcher;
  invert: boolean;
  maxCount: number | undefined;
  /** The patterns and `-m` show that no line can be selected. */
  selectsNothing: boolean;
  context: { before: number; after: number } | undefined;
  binaryFiles: "binary" | "text" | "without-match";
  /** What ends a line, in the input and in the output. */
  eol: string;
  style: "lines" | "count" | "files-with-matches" | "files-without-match" | "quiet";
  layout: Layout;
  /** Whether a file that cannot be read goes unmentioned. */
  isSilent: boolean;
}

export interface Layout {
  /** By default, only files in a folder, and those among several operands, are named. */
  names: boolean | undefined;
  nulAfterName: boolean;
  numbers: boolean;
  offsets: boolean;
  onlyMatching: boolean;
  groupSeparator: string | undefined;
  colour: boolean;
}

const DIALECTS: Dialect[] = ["basic-regexp", "extended-regexp", "fixed-strings", "perl-regexp"];

const COLOUR_WORDS = {
  always: ["always", "yes", "force"],
  never: ["never", "no", "none"],
  auto: ["auto", "tty", "if-tty"],
};

/** As in GNU grep, a CR before a line's LF is part of the line. */
const LINES_OF_GREP: Reading = { format: { newline: "lf" } };

function patternsOf(value: string): Pattern[] {
  return value.split("\n").map((text) => ({ text, place: `the pattern '${text}'` }));
}

/** The patterns, and the operands that are left. */
async function patternsFrom(flags: Flags): Promise<[Pattern[], string[]]> {
  const lists: Pattern[][] = [];
  for (const { name, value } of flags.every("regexp", "file"))
    lists.push(name === "file" ? await patternsIn(value, LINES_OF_GREP) : patternsOf(value));
  if (lists.length > 0) return [lists.flat(), flags.operands];
  const [first, ...rest] = flags.operands;
  if (first === undefined) throw new UsageError("give a pattern, and the files to search");
  return [patternsOf(first), rest];
}

function dialectFrom(flags: Flags): Dialect {
  for (const name of DIALECTS) flags.forbid(name, ...DIALECTS.filter((other) => other !== name));
  return DIALECTS.find((name) => flags.has(name)) ?? "basic-regexp";
}

async function fileRulesFrom(flags: Flags): Promise<NameRule[]> {
  const rules: NameRule[] = [];
  for (const { name, value } of flags.every("include", "exclude", "exclude-from")) {
    const globs = name === "exclude-from" ? (await patternsIn(value)).map(({ text }) => text.trimEnd()) : [value];
    for (const glob of globs) rules.push({ glob, includes: name === "include" });
  }
  return rules;
}

async function walkFrom(flags: Flags): Promise<WalkOptions> {
  const folders = flags.last("directories", "recursive", "dereference-recursive");
  const folderRule = ({ value }: Flag): NameRule => ({ glob: value.replace(/(?<=.)\/+$/, ""), includes: false });
  const action = (flag: Flag): WalkOptions["folders"] =>
    flag.name === "directories" ? choice("read", "recurse", "skip")(flag) : "recurse";
  return {
    folders: folders ? action(folders) : "read",
    devices: flags.read("devices", choice("read", "skip")),
    followsLinks: flags.has("dereference-recursive"),
    takesFile: nameFilter(await fileRulesFrom(flags)),
    takesFolder: nameFilter(flags.every("exclude-dir").map(folderRule)),
    label: flags.value("label") ?? "(standard input)",
  };
}

function contentFrom(flags: Flags): Content {
  flags.require(["sorted"], "since", "until");
  flags.require(Object.keys(TIME_FLAGS), "since", "until", "records");
  return {
    time: flags.last("since", "until") && [flags.value("since"), flags.value("until")],
    stamps: timeOptionsFrom(flags),
    records: recordsFrom(flags),
    sorted: flags.has("sorted"),
  };
}

function contextFrom(flags: Flags): Request["context"] {
  const names = ["before-context", "after-context", "context"];
  const [before, after, around = 0] = names.map((name) => flags.read(name, (flag) => integer(flag, 0)));
  return flags.last(...names) && { before: before ?? around, after: after ?? around };
}

function binaryFilesFrom(flags: Flags): Request["binaryFiles"] {
  const flag = flags.last("text", "binary-files");
  if (flag?.name === "text") return "text";
  return flag ? choice("binary", "text", "without-match")(flag) : "binary";
}

function styleFrom(flags: Flags): Request["style"] {
  const flag = flags.last("quiet") ?? flags.last("files-with-matches", "files-without-match") ?? flags.last("count");
  return (flag?.name ?? "lines") as Request["style"];
}

function hasColour(flag: Flag): boolean {
  const whens = Object.keys(COLOUR_WORDS) as (keyof typeof COLOUR_WORDS)[];
  const colour = whens.find((when) => COLOUR_WORDS[when].includes(flag.value.toLowerCase()));
  if (!colour) throw badValue(flag, "auto, always or never");
  return wantsColour({ colour });
}

function layoutFrom(flags: Flags): Layout {
  const names = flags.last("with-filename", "no-filename");
  const separator = flags.last("group-separator", "no-group-separator");
  return {
    names: names && names.name === "with-filename",
    nulAfterName: flags.has("null"),
    numbers: flags.has("line-number"),
    offsets: flags.has("byte-offset"),
    onlyMatching: flags.has("only-matching"),
    groupSeparator: separator?.name === "no-group-separator" ? undefined : (separator?.value ?? "--"),
    colour: flags.read("color", hasColour) ?? false,
  };
}

/** grep takes a line of any length, so the limit is the longest string that there can be. */
async function grepReading(flags: Flags): Promise<Reading> {
  const { format, headers } = await readingFrom(flags);
  const lineEnds = flags.has("null-data") ? { delimiter: "\0" } : LINES_OF_GREP.format;
  return { format: { ...format, ...lineEnds, invalid: "replace", maxLineBytes: Number.MAX_SAFE_INTEGER }, headers };
}

export async function requestFrom(flags: Flags): Promise<Request> {
  // The bytes before a match could not be counted from its text.
  flags.forbid("byte-offset", "encoding");
  flags.forbid("null-data", "records", "record-start", "record-quote");
  const dialect = dialectFrom(flags);
  const content = contentFrom(flags);
  const [patterns, operands] = await patternsFrom(flags);
  const whole = (["line", "word"] as const).find((unit) => flags.has(`${unit}-regexp`));
  const ignoreCase = flags.last("ignore-case", "no-ignore-case")?.name === "ignore-case";
  const invert = flags.has("invert-match");
  const maxCount = flags.read("max-count", (flag) => integer(flag)) ?? -1;
  const matchesAll = patterns.length > 0 && !whole && patterns.every(({ text }) => text === "");
  return {
    // No shell has expanded them on Windows.
    operands: process.platform === "win32" ? await withGlobsExpanded(operands) : operands,
    walk: await walkFrom(flags),
    reading: await grepReading(flags),
    content,
    matcher: matcherFor(patterns, { dialect, whole, ignoreCase, isMultiline: !!content.records }),
    invert,
    maxCount: maxCount < 0 ? undefined : maxCount,
    selectsNothing: maxCount === 0 || (invert ? matchesAll : patterns.length === 0),
    context: contextFrom(flags),
    binaryFiles: binaryFilesFrom(flags),
    eol: flags.has("null-data") ? "\0" : "\n",
    style: styleFrom(flags),
    layout: layoutFrom(flags),
    isSilent: flags.has("no-messages"),
  };
}

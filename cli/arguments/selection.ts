// The flags that choose lines.

import type { RangeItem } from "../../src/mod.ts";
import type { Content, Cut } from "../job.ts";
import { conditionsFrom, FIELD_FLAGS, oneCharacter } from "./fields.ts";
import type { Flag, Flags, FlagTable } from "./flags.ts";
import { hasPattern, SEARCH_FLAGS, searchFrom } from "./search.ts";
import { TIME_FLAGS, timeOptionsFrom } from "./time.ts";
import { asUsage, UsageError } from "./usage-error.ts";
import { badValue, integer } from "./values.ts";

export const SELECTION_FLAGS: FlagTable = {
  head: { type: "string" },
  tail: { type: "string" },
  page: { type: "string" },
  "page-size": { type: "string" },
  step: { type: "string" },
  invert: { type: "boolean", short: "v" },
  exclusive: { type: "boolean" },
  ...SEARCH_FLAGS,
  "strip-ansi": { type: "boolean" },
  from: { type: "string" },
  to: { type: "string" },
  since: { type: "string" },
  until: { type: "string" },
  sorted: { type: "boolean" },
  records: { type: "boolean" },
  "record-start": { type: "string" },
  "record-quote": { type: "string" },
  ...FIELD_FLAGS,
  ...TIME_FLAGS,
};

const PAGE_SIZE = 1000;

export function recordsFrom(flags: Flags): Content["records"] {
  flags.forbid("record-start", "record-quote");
  if (!flags.last("records", "record-start", "record-quote")) return undefined;
  const start = flags.read("record-start", ({ spelling, value }) => asUsage(spelling, () => new RegExp(value)));
  return { start, quote: flags.read("record-quote", oneCharacter) };
}

export async function contentFrom(flags: Flags): Promise<Content> {
  flags.require(["sorted"], "since", "until", "from", "to");
  flags.require(Object.keys(TIME_FLAGS), "since", "until", "merge", "records", "every", "show-time");
  return {
    time: flags.last("since", "until") && [flags.value("since"), flags.value("until")],
    stamps: timeOptionsFrom(flags),
    records: recordsFrom(flags),
    text: flags.last("from", "to") && [flags.value("from"), flags.value("to")],
    sorted: flags.has("sorted"),
    ...conditionsFrom(flags),
    search: await searchFrom(flags),
    stripAnsi: flags.has("strip-ansi"),
  };
}

/** `--head -N` and `--tail +N` mean what they do to GNU's `head` and `tail`. */
function rangesOf(flag: Flag, pageSize: number): RangeItem[] {
  const n = integer(flag);
  if (flag.name === "head") return flag.value.startsWith("-") ? [{ end: n - 1 }] : n > 0 ? [{ end: n }] : [];
  if (flag.name === "tail")
    return flag.value.startsWith("+") ? [{ start: Math.max(1, n) }] : n === 0 ? [] : [{ start: -Math.abs(n) }];
  const start = n > 0 ? (n - 1) * pageSize + 1 : n * pageSize;
  if (n === 0 || !Number.isSafeInteger(start)) throw badValue(flag, "a page number from 1, or from -1 at the end");
  return [{ start, end: { more: pageSize - 1 } }];
}

export function cutsFrom(flags: Flags, ranges: RangeItem[] | undefined): Cut[] {
  flags.require(["page-size"], "page");
  if (flags.has("exclusive") && !ranges) throw new UsageError("--exclusive needs a range");
  const pageSize = flags.read("page-size", (flag) => integer(flag, 1)) ?? PAGE_SIZE;
  const cuts: Cut[] = flags
    .every("head", "tail", "page", "step")
    .map((flag) => (flag.name === "step" ? { step: integer(flag, 1) } : { ranges: rangesOf(flag, pageSize) }));
  if (ranges) cuts.unshift({ ranges, exclusive: flags.has("exclusive") });
  if (flags.has("invert") && !hasPattern(flags)) {
    const first = cuts.find((cut) => "ranges" in cut);
    if (!first) throw new UsageError("--invert needs --grep, a range, --head, --tail or --page");
    first.invert = true;
  }
  return cuts;
}

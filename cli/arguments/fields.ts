// The flags that go by what a line says.

import type { FieldOptions } from "../../src/mod.ts";
import type { Content, Report } from "../job.ts";
import type { Flag, Flags, FlagTable } from "./flags.ts";
import { asUsage } from "./usage-error.ts";
import { badValue, choice, escapedText } from "./values.ts";

const LAYOUTS = ["json", "logfmt", "csv", "access", "w3c", "syslog", "alb"] as const;
const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal"] as const;

export const LAYOUT_FLAGS: FlagTable = {
  layout: { type: "string", values: LAYOUTS },
  pattern: { type: "string" },
  separator: { type: "string" },
  escape: { type: "string" },
};

export const FIELD_FLAGS: FlagTable = {
  where: { type: "string" },
  level: { type: "string", values: LEVELS },
  fields: { type: "string" },
  "count-by": { type: "string" },
  every: { type: "string" },
  "show-time": { type: "boolean" },
  "keep-header": { type: "boolean" },
  ...LAYOUT_FLAGS,
};

export function oneCharacter(flag: Flag): string {
  const character = escapedText(flag);
  if (character.length === 1) return character;
  throw badValue(flag, "one character");
}

export function fieldOptionsFrom(flags: Flags): FieldOptions {
  flags.forbid("pattern", "layout", "separator", "escape");
  const pattern = flags.read("pattern", ({ spelling, value }) => asUsage(spelling, () => new RegExp(value)));
  return {
    layout: pattern ?? flags.read("layout", choice(...LAYOUTS)),
    separator: flags.read("separator", oneCharacter),
    escape: flags.read("escape", oneCharacter),
  };
}

export function conditionsFrom(flags: Flags): Pick<Content, "conditions" | "layout"> {
  const layout = fieldOptionsFrom(flags);
  flags.require(
    Object.keys(LAYOUT_FLAGS),
    "where",
    "level",
    "fields",
    "count-by",
    "every",
    "keep-header",
    "record-quote",
  );
  const conditions = flags
    .every("where", "level")
    .map((flag) => (flag.name === "where" ? flag.value : `level>=${choice(...LEVELS)(flag)}`));
  return { conditions, layout };
}

function names(flag: Flag): string[] {
  const all = flag.value.split(",").map((name) => name.trim());
  if (all.includes("")) throw badValue(flag, "names with commas between them, or * for all");
  return all;
}

export function reportFrom(flags: Flags): Report | undefined {
  const others = ["count", "raw", "only-matching", "files-with-matches", "keep-header"];
  for (const name of ["count-by", "every"])
    flags.forbid(name, ...others, "fields", "follow", "checkpoint", "number", "show-time");
  flags.forbid("fields", ...others);
  flags.forbid("show-time", "count", "raw", "only-matching", "files-with-matches");
  flags.forbid("keep-header", "count", "json", "raw", "files-with-matches");
  if (!flags.last("fields", "count-by", "every")) return undefined;
  const fields = flags.has("fields") ? flags.every("fields").flatMap(names) : undefined;
  return { fields, countBy: flags.value("count-by"), every: flags.value("every") };
}

// The flags that search, which are grep's where its letters are free.

import { searchPattern } from "../../src/mod.ts";
import type { Search } from "../job.ts";
import type { Flags, FlagTable } from "./flags.ts";
import { joinPatterns, patternsFrom } from "./patterns.ts";
import { syntaxHint } from "./syntax-hint.ts";
import { UsageError } from "./usage-error.ts";
import { integer } from "./values.ts";

export const SEARCH_FLAGS: FlagTable = {
  grep: { type: "string", short: "g" },
  "grep-file": { type: "string", values: "files" },
  not: { type: "string" },
  fixed: { type: "boolean", short: "F" },
  "ignore-case": { type: "boolean", short: "i" },
  word: { type: "boolean", short: "w" },
  "max-count": { type: "string", short: "m" },
  "only-matching": { type: "boolean", short: "o" },
  "files-with-matches": { type: "boolean", short: "l" },
  "after-context": { type: "string", short: "A" },
  "before-context": { type: "string", short: "B" },
  context: { type: "string", short: "C" },
};

const CONTEXT_FLAGS = ["after-context", "before-context", "context"];

export function hasPattern(flags: Flags): boolean {
  return flags.last("grep", "grep-file") !== undefined;
}

/** As in grep, a count, a list of files and a list of matches are of the matching lines alone. */
export function showsContext(flags: Flags): boolean {
  return !!flags.last(...CONTEXT_FLAGS) && !flags.last("count", "files-with-matches", "only-matching");
}

/** What `--not` leaves out. `-F` and `-i` apply to it as they do to `--grep`. */
function unwantedFrom(flags: Flags): string | RegExp | undefined {
  const patterns = flags.every("not").map(({ value }) => ({ text: value, place: "--not" }));
  if (patterns.length === 0) return undefined;
  const [fixed, ignoreCase] = [flags.has("fixed"), flags.has("ignore-case")];
  return joinPatterns(patterns, { flag: "--not", fixed, ignoreCase, longestFirst: false });
}

export async function searchFrom(flags: Flags): Promise<Search | undefined> {
  const unwanted = unwantedFrom(flags);
  flags.require(["only-matching", ...CONTEXT_FLAGS], "grep", "grep-file");
  if (unwanted === undefined) flags.require(["fixed", "ignore-case", "word", "max-count"], "grep", "grep-file");
  const maxCount = flags.read("max-count", (flag) => integer(flag, 0));
  const [fixed, word] = [flags.has("fixed"), flags.has("word")];
  if (!hasPattern(flags)) {
    if (unwanted === undefined) return undefined;
    return { pattern: unwanted, word, regExp: searchPattern(unwanted, { word }), invert: true, maxCount };
  }
  // Once a match is left out, nothing tells whose context the lines around it are.
  if (unwanted !== undefined && maxCount !== undefined && showsContext(flags))
    throw new UsageError("--not cannot be used with both --max-count and context; use --head");
  flags.forbid("only-matching", "invert");
  const [after, before, around] = CONTEXT_FLAGS.map((name) => flags.read(name, (flag) => integer(flag, 0)));
  const patterns = await patternsFrom(flags);
  const pattern = joinPatterns(patterns, {
    flag: "--grep",
    fixed,
    ignoreCase: flags.has("ignore-case"),
    longestFirst: flags.has("only-matching") || flags.has("grep-file"),
  });
  const regExp = searchPattern(pattern, { word });
  const isOfRecords = flags.last("records", "record-start", "record-quote") !== undefined;
  return {
    pattern,
    word,
    regExp: isOfRecords ? new RegExp(regExp, `${regExp.flags}m`) : regExp,
    invert: flags.has("invert"),
    ...(showsContext(flags) && { before: before ?? around, after: after ?? around }),
    maxCount,
    unwanted,
    hint: () =>
      syntaxHint(
        patterns.map(({ text }) => text),
        fixed,
      ),
  };
}

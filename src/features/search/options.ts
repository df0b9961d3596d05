// A search as it is asked for.

import { oneOf, wholeNumber, wrongType } from "../../core/arguments.ts";

/** How a line is matched. */
export interface MatchOptions {
  /** Whether case is ignored. */
  ignoreCase?: boolean;
  /** A match must have no letter, digit or underscore beside it, in any script. */
  word?: boolean;
  /** `"ignore"` matches the text that a terminal would show, without its escape sequences. Lines are given as they are. */
  ansi?: "keep" | "ignore";
}

/** How `search` matches, and what it gives beside the matches. */
export interface SearchOptions extends MatchOptions {
  /** Gives the lines that do not match. */
  invert?: boolean;
  /** Lines of context before each match, as `grep -B`. */
  before?: number;
  /** Lines of context after each match, as `grep -A`. */
  after?: number;
  /** Stops after so many matching lines and the context after the last, as `grep -m`. */
  maxCount?: number;
}

/** A pattern with its options checked. It is plain data, so that it can go to another thread. */
export interface Query extends Required<MatchOptions> {
  pattern: string | RegExp;
}

function queryOf(pattern: string | RegExp, { ignoreCase, word, ansi }: MatchOptions): Query {
  if (typeof pattern !== "string" && !(pattern instanceof RegExp))
    throw wrongType("a search", "a string or a RegExp", pattern);
  return {
    pattern,
    ignoreCase: !!ignoreCase || (typeof pattern !== "string" && pattern.ignoreCase),
    word: !!word,
    ansi: oneOf("ansi", ansi, ["keep", "ignore"]),
  };
}

export interface CheckedSearch extends Required<Pick<SearchOptions, "invert" | "before" | "after" | "maxCount">> {
  query: Query;
}

export function checkedSearch(pattern: string | RegExp, options: SearchOptions): CheckedSearch {
  const { invert, before = 0, after = 0, maxCount = Infinity } = options;
  return {
    query: queryOf(pattern, options),
    invert: !!invert,
    before: wholeNumber("before", before, 0),
    after: wholeNumber("after", after, 0),
    maxCount: wholeNumber("maxCount", maxCount, 0),
  };
}

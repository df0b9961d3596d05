// The patterns of `--grep` and `--grep-file`, as the one pattern that a search takes.

import type { Reading } from "../job.ts";
import { printable } from "../output/messages.ts";
import { openInput } from "../run/input.ts";
import type { Flags } from "./flags.ts";
import { literalsSource } from "./literals.ts";
import { UsageError } from "./usage-error.ts";
import { literalSource, regExp } from "./values.ts";

export interface Pattern {
  text: string;
  /** Where it was given, for a complaint. */
  place: string;
}

interface JoinOptions {
  /** The flag that gave them, for a complaint. */
  flag: string;
  fixed: boolean;
  ignoreCase: boolean;
  /** Of plain texts that match at one place, the longest is the match, as in grep. Otherwise the first is. */
  longestFirst: boolean;
}

/** It is read as any input is, so by default a BOM, CRLF and UTF-16 are no part of a pattern. */
export async function patternsIn(operand: string, reading: Reading = { format: {} }): Promise<Pattern[]> {
  const file = await openInput(operand, reading, {}, false);
  const lines = await file.toArray().finally(() => file.close());
  const name = operand === "-" ? "standard input" : printable(operand);
  return lines.map((text, index) => ({ text, place: `${name}, line ${index + 1}` }));
}

/** In the order given. */
export async function patternsFrom(flags: Flags): Promise<Pattern[]> {
  const lists: Pattern[][] = [];
  for (const { name, value } of flags.every("grep", "grep-file"))
    lists.push(name === "grep" ? [{ text: value, place: "--grep" }] : await patternsIn(value));
  return lists.flat();
}

/** Gives a string for one plain text, which needs no parsing. */
export function joinPatterns(patterns: Pattern[], options: JoinOptions): string | RegExp {
  const { flag, fixed, ignoreCase, longestFirst } = options;
  if (patterns.length === 0) return /(?!)/u;
  const texts = patterns.map(({ text }) => text);
  const caseFlag = ignoreCase ? "i" : "";
  const expressions = fixed ? [] : patterns.filter(({ text }) => literalSource(text) !== text);
  if (expressions.length === 0) {
    if (texts.length === 1 && !ignoreCase) return texts[0];
    const source = longestFirst ? literalsSource(texts, ignoreCase) : texts.map(literalSource).join("|");
    return new RegExp(source, `${caseFlag}u`);
  }
  // Each is checked alone, as two broken ones can join into a whole.
  for (const { text, place } of expressions) regExp(place, text);
  if (texts.slice(1).some((text) => /\\[1-9]/.test(text)))
    throw new UsageError(`only the first ${flag} can hold a numbered back-reference; name the group`);
  const source = texts.join("|");
  // A line may hold a CR or U+2028, which a dot would not match. The flag slows other patterns down.
  return regExp(flag, source, caseFlag + (source.includes(".") ? "s" : ""));
}

// grep's patterns, in any dialect, as the one string or RegExp that a search takes.

import { literalsSource } from "../arguments/literals.ts";
import type { Pattern } from "../arguments/patterns.ts";
import { asUsage, UsageError } from "../arguments/usage-error.ts";
import { regExp } from "../arguments/values.ts";
import { printable, say } from "../output/messages.ts";
import { matchFinder } from "../run/matches.ts";
import { lengthener } from "./longest.ts";
import { lineEdges, parsePosix, type Syntax, WORD_EDGES } from "./posix.ts";
import { hasReference, sourceOf, type Tree, trimmed } from "./tree.ts";

export type Dialect = "basic-regexp" | "extended-regexp" | "fixed-strings" | "perl-regexp";

export interface PatternOptions extends Pick<Syntax, "ignoreCase" | "isMultiline"> {
  dialect: Dialect;
  /** What a match has to be the whole of. */
  whole: "line" | "word" | undefined;
}

export interface Matcher {
  /** A string where the search is for plain text, which is found faster. */
  pattern: string | RegExp;
  /** The matches in a line that are not empty, from left to right. */
  matchesIn(line: string): Iterator<RegExpExecArray>;
}

/** What must hold before and after a match. Being conditions, they leave the search its literals. */
function edgesFor({ whole, isMultiline }: PatternOptions): [before: string, after: string] {
  if (whole === "line") return lineEdges(isMultiline);
  return whole === "word" ? WORD_EDGES : ["", ""];
}

function flagsFor({ ignoreCase }: PatternOptions): string {
  return ignoreCase ? "isu" : "su";
}

function plainMatcher(texts: string[], options: PatternOptions): Matcher {
  const [before, after] = edgesFor(options);
  const source = texts.length === 0 ? "(?!)" : literalsSource(texts, options.ignoreCase);
  const pattern = new RegExp(before + source + after, flagsFor(options));
  const isOneText = texts.length === 1 && texts[0] !== "" && !options.ignoreCase && !options.whole;
  return { pattern: isOneText ? texts[0] : pattern, matchesIn: matchFinder(pattern) };
}

function posixMatcher(patterns: Pattern[], options: PatternOptions): Matcher {
  const warnings = new Set<string>();
  const isExtended = options.dialect === "extended-regexp";
  const syntax: Syntax = { ...options, isExtended, onWarning: (message) => warnings.add(message) };
  const trees = patterns.map(({ text, place }, i) => asUsage(place, () => parsePosix(text, syntax, i)));
  for (const warning of warnings) say(printable(warning));
  const [before, after] = edgesFor(options).map((source): Tree => ({ kind: "condition", source }));
  const any: Tree = trees.length === 1 ? trees[0] : { kind: "either", options: trees };
  const withEdges = (inner: Tree): Tree => ({ kind: "sequence", parts: [before, inner, after] });
  const tree = withEdges(any);
  const flags = flagsFor(options);
  const forLines = options.whole || hasReference(tree) ? tree : trimmed(any);
  return {
    pattern: new RegExp(sourceOf(forLines), flags),
    matchesIn: matchFinder(new RegExp(sourceOf(tree), flags), lengthener(trees.map(withEdges), flags)),
  };
}

/** What both Perl and JavaScript take, each for something else. */
const PERL_ONLY: [token: RegExp, advice: string][] = [
  [/^\[\^?\]$/, "for a bracket in a class write \\]"],
  [/^\[.*\[:\^?[a-z]+:\]$/s, "for a POSIX class use -E"],
  [/^\\v$/, "for a vertical space write [\\n-\\r]"],
];

function refusePerlOnly({ text, place }: Pattern): void {
  for (const [token] of text.matchAll(/\\.|\[(?:\\.|[^\\\]])*\]/gs)) {
    const [, advice] = PERL_ONLY.find(([misread]) => misread.test(token)) ?? [];
    if (advice) throw new UsageError(`${place}: -P is JavaScript's dialect, which reads ${token} otherwise; ${advice}`);
  }
}

function perlMatcher([first, ...others]: Pattern[], options: PatternOptions): Matcher {
  if (others.some(({ text }) => text !== first.text)) throw new UsageError("-P takes one pattern; join them with |");
  refusePerlOnly(first);
  const own = regExp(first.place, first.text, (options.ignoreCase ? "i" : "") + (options.isMultiline ? "m" : "s"));
  // Perl's words are ASCII's, as its `\w` is.
  const [before, after] = options.whole === "word" ? ["(?<!\\w)", "(?!\\w)"] : edgesFor(options);
  const pattern = new RegExp(`${before}(?:${own.source})${after}`, own.flags);
  return { pattern, matchesIn: matchFinder(pattern) };
}

export function matcherFor(patterns: Pattern[], options: PatternOptions): Matcher {
  const texts = patterns.map(({ text }) => text);
  if (options.dialect === "perl-regexp" && texts.length > 0) return perlMatcher(patterns, options);
  const operator = options.dialect === "basic-regexp" ? /[\\^$.*[]/ : /[\\^$.*[+?(){|]/;
  const isPlain = options.dialect === "fixed-strings" || !texts.some((text) => operator.test(text));
  return isPlain ? plainMatcher(texts, options) : posixMatcher(patterns, options);
}

// What a line is tested with. This has the last word; plans only spare it the lines that cannot match.

import { statelessCopy } from "../../core/arguments.ts";
import { isScalar, stringFrom } from "../../core/encoding/utf8.ts";
import { withoutAnsi } from "../ansi.ts";
import type { MatchOptions, Query } from "./options.ts";

const SYNTAX = /[\\^$.*+?()[\]{}|]/g;
const WORD_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_]`;

let basicPlane: string | undefined;

/** Every character that is one code unit, for asking a RegExp which of them it takes. */
export function everyCharacter(): string {
  basicPlane ??= stringFrom(Uint16Array.from({ length: 0xf800 }, (_, i) => (i < 0xd800 ? i : i + 0x800)));
  return basicPlane;
}

/** The word characters of `text` as a class of their last code units. */
function wordClassIn(text: string): string {
  const stretches = text.match(new RegExp(`${WORD_CHARACTER}+`, "gu")) ?? [];
  const lastUnitAt = isScalar(text.charCodeAt(0)) ? 0 : 1;
  return `[${stretches.map((stretch) => `${stretch[lastUnitAt]}-${stretch.at(-1)}`).join("")}]`;
}

/** The word characters of two code units. They are in planes 1 to 3, and at the start of plane 14. */
function wordPairs(): string {
  const leads = [...Array.from({ length: 3 * 64 }, (_, i) => 0xd800 + i), 0xdb40];
  const units = Uint16Array.from({ length: 2048 }, (_, i) => 0xdc00 + (i >> 1));
  const options = leads.map((lead) => {
    for (let i = 0; i < units.length; i += 2) units[i] = lead;
    return String.fromCharCode(lead) + wordClassIn(stringFrom(units));
  });
  return options.filter((option) => !option.endsWith("[]")).join("|");
}

let spelledEdges: [string, string] | undefined;

/** What must hold before and after a word. Outside Unicode mode there is no `\p`, so the class is spelled out. */
function wordEdges({ flags }: RegExp): [before: string, after: string] {
  if (/[uv]/.test(flags)) return [`(?<!${WORD_CHARACTER})`, `(?!${WORD_CHARACTER})`];
  if (!spelledEdges) {
    const [single, pair] = [wordClassIn(everyCharacter()), wordPairs()];
    // The many pairs are tried only beside a surrogate.
    spelledEdges = [
      `(?<!${single}|(?:${pair})(?<=[\\udc00-\\udfff]))`,
      `(?!${single}|(?=[\\ud800-\\udbff])(?:${pair}))`,
    ];
  }
  return spelledEdges;
}

/** The RegExp that `search` tests a line with, for finding where in the line its matches are. */
export function searchPattern(pattern: string | RegExp, { ignoreCase, word }: Omit<MatchOptions, "ansi"> = {}): RegExp {
  const flags = ignoreCase ? "i" : "";
  const plain =
    typeof pattern === "string"
      ? new RegExp(pattern.replace(SYNTAX, "\\$&"), `${flags}u`)
      : statelessCopy(pattern, flags);
  if (!word) return plain;
  const [before, after] = wordEdges(plain);
  return new RegExp(`${before}(?:${plain.source})${after}`, plain.flags);
}

export type LineTest = (line: string) => boolean;

/** The query for records, in which `^` and `$` hold at the ends of each line. */
export function forRecords(query: Query): Query {
  return typeof query.pattern === "string" ? query : { ...query, pattern: statelessCopy(query.pattern, "m") };
}

export function testFor(query: Query): LineTest {
  const { pattern, ignoreCase, word, ansi } = query;
  const regExp = typeof pattern === "string" && !ignoreCase && !word ? undefined : searchPattern(pattern, query);
  const test: LineTest = regExp ? (line) => regExp.test(line) : (line) => line.includes(pattern as string);
  return ansi === "ignore" ? (line) => test(withoutAnsi(line)) : test;
}

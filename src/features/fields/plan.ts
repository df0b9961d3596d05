// Step two of `where`: the literals of which a line that meets a condition must have one. A plan may only narrow, so
// there is none for a number, which `5e2` may spell, and an escape that could spell a letter is a literal too.

import type { Condition } from "./condition.ts";
import { LEVEL } from "./values.ts";

/** What no layout writes in another way, but by the escapes below. */
const PLAIN = /[\w .:@=+-]+/g;
const ESCAPES = ["\\u00", "\\x"];

/** The text of a number, an object or a severity need not be that of the line. */
const RESPELLED = /^[{[]|^-?\d+(\.\d+)?(e[-+]?\d+)?$|^null$/i;

const SHORTEST = 3;

/** With more candidates than this among the lines, testing all in their bytes is faster. */
const MOST_CANDIDATES = 0.03;

function literalsOf(condition: Condition, shareOf: (literals: string[]) => number): string[] | undefined {
  if (condition.kind === "compare") {
    const { name, operator, value } = condition;
    if (operator !== "=" || name === LEVEL || RESPELLED.test(value.text)) return undefined;
    const [longest = ""] = (value.text.match(PLAIN) ?? []).sort((a, b) => b.length - a.length);
    return longest.length >= SHORTEST ? [longest] : undefined;
  }
  if (!("parts" in condition)) return undefined;
  const sets = condition.parts.map((part) => literalsOf(part, shareOf));
  const known = sets.filter((set) => set !== undefined);
  if (condition.kind === "or") return known.length === sets.length ? known.flat() : undefined;
  return known.sort((a, b) => shareOf(a) - shareOf(b))[0];
}

/** What a search has to find, if the sample shows that to be rare. */
export function planFor(condition: Condition, sample: readonly string[]): RegExp | undefined {
  const shareOf = (literals: string[]): number =>
    sample.filter((line) => literals.some((literal) => line.includes(literal))).length / (sample.length || 1);
  const own = literalsOf(condition, shareOf);
  const literals = own && [...new Set(own), ...ESCAPES];
  if (!literals || shareOf(literals) > MOST_CANDIDATES) return undefined;
  return new RegExp(literals.map((literal) => literal.replace(/[\\.+]/g, "\\$&")).join("|"));
}

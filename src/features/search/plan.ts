// Step two: what bytes must a matching line contain? The answer is a set of literals, of which it has at least one.

import type { Format } from "../../core/format/detect.ts";
import type { Query } from "./options.ts";
import { type Speller, spellerFor } from "./spellings.ts";

/** A pattern, as far as planning looks into it. */
export type Shape =
  | { kind: "character"; point: number }
  | { kind: "sequence"; parts: Shape[] }
  | { kind: "either"; options: Shape[] }
  /** It takes no text, as an anchor or a lookaround. */
  | { kind: "condition" }
  | { kind: "anything" };

export interface Plan {
  literals: Uint8Array[];
  /** A line that has one of them matches, and need not be tested. */
  isDecisive: boolean;
}

/** What is known of the text that a shape matches. A literal is a string with a character for each byte. */
interface Knowledge {
  /** It is one of these. */
  whole?: string[] | undefined;
  /** Whether each of those is a match, too. */
  isDecisive?: boolean;
  /** It contains one of these. */
  part?: string[] | undefined;
}

/** The most literals that spelling out classes and groups may make of one sequence. */
const MOST_PRODUCTS = 16;

/** More bytes than this make a literal no rarer. */
const ENOUGH_BYTES = 24;

/** A set is found at a third of the speed of one literal, which is worth this many false candidates a byte. */
const SET_COST = 2e-4;

/** With more candidates than this a byte, every line is one. */
const USELESS = 0.12;

/** About how likely a byte is to follow the one before it, in logs and prose. */
function likelihood(character: string): number {
  if (character === "\0") return 1;
  if (" 0123456789etaoinsr".includes(character) || character >= "\xc0") return 0.25;
  return /[a-z.:/\-=",]/.test(character) ? 0.15 : 0.08;
}

const LIKELIHOODS = /* @__PURE__ */ (() =>
  Array.from({ length: 256 }, (_, byte) => likelihood(String.fromCharCode(byte))))();

/** About how many candidates a byte of text would give. */
function costOf(literals: string[] | undefined): number {
  if (!literals) return Infinity;
  let cost = literals.length > 1 ? SET_COST : 0;
  for (const literal of literals) {
    let chance = 1;
    for (let i = 0; i < literal.length && i < ENOUGH_BYTES; i++) chance *= LIKELIHOODS[literal.charCodeAt(i)];
    cost += chance;
  }
  return cost;
}

function best({ whole, part }: Knowledge): string[] | undefined {
  return costOf(whole) <= costOf(part) ? whole : part;
}

/** Each of `fronts` followed by each of `backs`, unless those are too many. */
function product(fronts: string[], backs: string[] | undefined): string[] | undefined {
  if (!backs || (fronts.length * backs.length > MOST_PRODUCTS && fronts.length > 1 && backs.length > 1))
    return undefined;
  return backs.length === 1
    ? fronts.map((front) => front + backs[0])
    : fronts.flatMap((front) => backs.map((back) => front + back));
}

function ofSequence(parts: Knowledge[]): Knowledge {
  const whole = parts.reduce<string[] | undefined>((fronts, part) => fronts && product(fronts, part.whole), [""]);
  const isDecisive = parts.every((part) => part.isDecisive);
  if (whole?.length === 1) return { whole, isDecisive };
  let [part, least]: [string[] | undefined, number] = [undefined, Infinity];
  const consider = (literals: string[] | undefined): void => {
    const cost = costOf(literals);
    if (cost < least) [part, least] = [literals, cost];
  };
  for (let first = 0; first < parts.length; first++) {
    consider(parts[first].part);
    // A stretch that could begin earlier at no cost has been considered.
    if (parts[first - 1]?.whole?.length === 1) continue;
    let stretch: string[] | undefined = [""];
    for (let i = first; stretch && i < parts.length && stretch[0].length < ENOUGH_BYTES; i++) {
      stretch = product(stretch, parts[i].whole);
      consider(stretch);
    }
  }
  return { whole, isDecisive, part };
}

function ofEither(options: Knowledge[]): Knowledge {
  const union = (sets: (string[] | undefined)[]): string[] | undefined =>
    sets.every((set) => set !== undefined) ? [...new Set(sets.flat())] : undefined;
  const isDecisive = options.every((option) => option.isDecisive);
  return { whole: union(options.map(({ whole }) => whole)), isDecisive, part: union(options.map(best)) };
}

function knowledgeOf(shape: Shape, spell: Speller): Knowledge {
  if (shape.kind === "sequence") return ofSequence(shape.parts.map((part) => knowledgeOf(part, spell)));
  if (shape.kind === "either") return ofEither(shape.options.map((option) => knowledgeOf(option, spell)));
  if (shape.kind === "condition") return { whole: [""] };
  const spellings = shape.kind === "character" ? spell(shape.point) : undefined;
  return { whole: spellings?.all, isDecisive: !!spellings?.isCertain };
}

export function shapeOfText(text: string): Shape {
  return {
    kind: "sequence",
    parts: Array.from(text, (character) => ({ kind: "character", point: character.codePointAt(0) as number })),
  };
}

/** The plan for a query of this shape, or `undefined` if every line has to be tested. */
export function planFor(
  shape: Shape,
  { pattern, ignoreCase, word, ansi }: Query,
  { encoding, terminator }: Format,
): Plan | undefined {
  const isUnicode = typeof pattern === "string" || /[uv]/.test(pattern.flags);
  const spell = spellerFor(encoding, ignoreCase, isUnicode);
  const known = knowledgeOf(shape, spell);
  const end = terminator.kind === "unit" ? String.fromCharCode(...terminator.unit) : undefined;
  const staysInLine = (literal: string): boolean =>
    literal !== "" && !literal.includes(end as string) && !literal.includes("\r");
  const isPlain = end !== undefined && !word && ansi === "keep";
  const isDecisive = isPlain && !!known.isDecisive && !!known.whole?.every(staysInLine);
  const chosen = isDecisive ? known.whole : best(known);
  if (!chosen || (!isDecisive && costOf(chosen) > USELESS)) return undefined;
  // An escape sequence may stand anywhere inside a match.
  const all = ansi === "ignore" ? [...chosen, ...(spell(0x1b)?.all ?? [])] : chosen;
  return { literals: all.map((literal) => Uint8Array.from(literal, (byte) => byte.charCodeAt(0))), isDecisive };
}

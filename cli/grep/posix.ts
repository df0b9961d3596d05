// Reading POSIX's basic and extended patterns, with GNU's additions. The two differ in which operators take a backslash,
// and in where an operator is a plain character.

import { literalSource } from "../arguments/values.ts";
import { bracketAt, CLASSES } from "./brackets.ts";
import type { Group, Tree } from "./tree.ts";

export interface Syntax {
  isExtended: boolean;
  ignoreCase: boolean;
  /** The text is a record, in which a match stays within one line. */
  isMultiline: boolean;
  onWarning(message: string): void;
}

const WORD_MEMBERS = `${CLASSES.alnum}_`;
const WORD = `[${WORD_MEMBERS}]`;
const NOT_WORD = `[^${WORD_MEMBERS}]`;

/** V8 also tries the middle of a surrogate pair, where every negative lookaround holds. So one of these is positive. */
export const WORD_EDGES: [before: string, after: string] = [`(?<=^|${NOT_WORD})`, `(?!${WORD})`];

const ESCAPED_SETS: Record<string, string> = {
  w: WORD,
  W: NOT_WORD,
  s: `[${CLASSES.space}]`,
  S: `[^${CLASSES.space}]`,
};

const WORD_START = `(?<!${WORD})(?=${WORD})`;
const WORD_END = `(?<=${WORD})(?!${WORD})`;

/** JavaScript's own `\b` knows only ASCII. */
const ESCAPED_CONDITIONS: Record<string, string> = {
  "<": WORD_START,
  ">": WORD_END,
  b: `(?:${WORD_START}|${WORD_END})`,
  B: `(?:(?<=${WORD})(?=${WORD})|${WORD_EDGES.join("")})`,
  "`": "^",
  "'": "$",
};

type Bounds = [min: number, max: number];

const REPEATS: Record<string, Bounds> = { "*": [0, Infinity], "+": [1, Infinity], "?": [0, 1] };

/** POSIX's RE_DUP_MAX, as GNU has it. */
const MOST_REPEATS = 32767;

const NOTHING: Tree = { kind: "sequence", parts: [] };

export function lineEdges(isMultiline: boolean): [start: string, end: string] {
  return isMultiline ? [String.raw`(?<=^|\n)`, String.raw`(?=\n|$)`] : ["^", "$"];
}

function repeated(body: Tree, [min, max]: Bounds): Tree {
  // JavaScript would take exponential time to fail on `a**` or `a++`.
  const isEndless = max === Infinity && body.kind === "repeat" && body.max === Infinity && body.min <= 1;
  if (isEndless) return { ...body, min: body.min * min };
  return { kind: "repeat", body, min, max };
}

class Parser {
  readonly #pattern: string;
  readonly #syntax: Syntax;
  readonly #namePrefix: string;
  /** By number, less one. A group that is still open, or in another alternative, cannot be referred to. */
  #groups: (Group | undefined)[] = [];
  #at = 0;
  #depth = 0;

  constructor(pattern: string, syntax: Syntax, namePrefix: string) {
    this.#pattern = pattern;
    this.#syntax = syntax;
    this.#namePrefix = namePrefix;
  }

  alternatives(): Tree {
    const closedBefore = [...this.#groups];
    const closed: (Group | undefined)[] = [];
    const options: Tree[] = [];
    do {
      this.#groups = this.#groups.map((_, i) => closedBefore[i]);
      options.push(this.#sequence());
      for (const [i, group] of this.#groups.entries()) closed[i] ??= group;
    } while (this.#take("|"));
    this.#groups = closed;
    return options.length === 1 ? options[0] : { kind: "either", options };
  }

  #spelled(operator: string): string {
    return this.#syntax.isExtended || operator === "*" ? operator : `\\${operator}`;
  }

  #isAt(operator: string): boolean {
    return this.#pattern.startsWith(this.#spelled(operator), this.#at);
  }

  #take(operator: string): boolean {
    const isThere = this.#isAt(operator);
    if (isThere) this.#at += this.#spelled(operator).length;
    return isThere;
  }

  #isAtSequenceEnd(): boolean {
    return this.#at === this.#pattern.length || this.#isAt("|") || (this.#depth > 0 && this.#isAt(")"));
  }

  #sequence(): Tree {
    const parts: Tree[] = [];
    while (!this.#isAtSequenceEnd()) {
      // With nothing to repeat, a basic pattern's operator is a plain character.
      const canRepeat = this.#syntax.isExtended || parts.some(({ kind }) => kind !== "condition");
      const bounds = canRepeat ? this.#bounds() : undefined;
      parts.push(bounds ? repeated(parts.pop() ?? NOTHING, bounds) : this.#atom(parts.length === 0));
    }
    return parts.length === 1 ? parts[0] : { kind: "sequence", parts };
  }

  #bounds(): Bounds | undefined {
    const sign = Object.keys(REPEATS).find((sign) => this.#take(sign));
    if (sign) return REPEATS[sign];
    if (!this.#isAt("{")) return undefined;
    const { isExtended } = this.#syntax;
    const interval = isExtended ? /^\{(\d*)(,?)(\d*)\}/ : /^\\\{(\d*)(,?)(\d*)\\\}/;
    const [text, low, comma, high] = interval.exec(this.#pattern.slice(this.#at)) ?? [];
    if (!text && isExtended) return undefined;
    const [min, max] = [Number(low), comma ? Number(high || Infinity) : Number(low)];
    if (!text || !(low || comma) || min > max)
      throw new Error(`a repetition is written ${this.#spelled("{")}2,5${this.#spelled("}")}`);
    if (Math.max(min, Number(high)) > MOST_REPEATS) throw new Error(`${text} is more than ${MOST_REPEATS} times`);
    this.#at += text.length;
    return [min, max];
  }

  #atom(isFirst: boolean): Tree {
    const { isExtended, isMultiline, ignoreCase } = this.#syntax;
    if (this.#take("(")) return this.#group();
    if (!isExtended && this.#isAt(")")) throw new Error("a \\) closes no group");
    if (this.#pattern[this.#at] === "[") {
      const { source, end } = bracketAt(this.#pattern, this.#at, ignoreCase);
      this.#at = end;
      return this.#set(source);
    }
    const character = this.#character();
    const [start, end] = lineEdges(isMultiline);
    if (character === "\\") return this.#escape();
    if (character === ".") return this.#set(".");
    if (character === "^" && (isExtended || isFirst)) return { kind: "condition", source: start };
    if (character === "$" && (isExtended || this.#isAtSequenceEnd())) return { kind: "condition", source: end };
    return { kind: "character", source: literalSource(character) };
  }

  #character(): string {
    const point = this.#pattern.codePointAt(this.#at);
    if (point === undefined) throw new Error("it ends in a backslash");
    const character = String.fromCodePoint(point);
    this.#at += character.length;
    return character;
  }

  #set(source: string): Tree {
    return { kind: "character", source: this.#syntax.isMultiline ? `(?:(?!\\n)${source})` : source };
  }

  #group(): Group {
    const index = this.#groups.push(undefined) - 1;
    this.#depth++;
    const group: Group = { kind: "group", body: this.alternatives() };
    this.#depth--;
    if (!this.#take(")")) throw new Error(`a ${this.#spelled("(")} is never closed`);
    this.#groups[index] = group;
    return group;
  }

  #escape(): Tree {
    const character = this.#character();
    if (character in ESCAPED_SETS) return this.#set(ESCAPED_SETS[character]);
    if (character in ESCAPED_CONDITIONS) return { kind: "condition", source: ESCAPED_CONDITIONS[character] };
    if (/[1-9]/.test(character)) {
      const group = this.#groups[Number(character) - 1];
      if (!group) throw new Error(`\\${character} refers to no group before it`);
      group.name = this.#namePrefix + character;
      return { kind: "reference", group };
    }
    if (/[a-z]/i.test(character))
      this.#syntax.onWarning(`\\${character} is a plain ${character} to grep; for JavaScript's escapes use -P`);
    return { kind: "character", source: literalSource(character) };
  }
}

/** `number` tells this pattern's groups from those of the others that it is joined with. */
export function parsePosix(pattern: string, syntax: Syntax, number: number): Tree {
  return new Parser(pattern, syntax, `p${number}g`).alternatives();
}

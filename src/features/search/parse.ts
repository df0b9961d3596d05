// Step one: a RegExp as the little that planning needs to know of it. The parser is large, so this is loaded on demand.

import { RegExpValidator } from "@eslint-community/regexpp";
import type { Shape } from "./plan.ts";

/** A class of more characters says too little to be worth spelling out. */
const LARGEST_CLASS = 10;

/** Of a repetition, so many are spelled out. */
const MOST_REPEATS = 4;

const ANYTHING: Shape = { kind: "anything" };
const CONDITION: Shape = { kind: "condition" };

function either(options: Shape[]): Shape {
  return options.length === 1 ? options[0] : { kind: "either", options };
}

function sequence(parts: Shape[]): Shape {
  return { kind: "sequence", parts: parts.flatMap((shape) => (shape.kind === "sequence" ? shape.parts : [shape])) };
}

function repeatShape(once: Shape, source: string, min: number, max: number): Shape {
  if (min === 0) return max === 1 ? either([once, sequence([])]) : ANYTHING;
  // Spelling out repetitions of repetitions would take exponential time.
  const times = source.includes("{") ? 1 : Math.min(min, MOST_REPEATS);
  const parts = Array<Shape>(times).fill(once);
  return { kind: "sequence", parts: max === parts.length ? parts : [...parts, ANYTHING] };
}

function classShape(members: Shape[]): Shape {
  const isSmall = members.length > 0 && members.length <= LARGEST_CLASS;
  return isSmall && members.every(({ kind }) => kind === "character") ? either(members) : ANYTHING;
}

function rangeShapes(min: number, max: number): Shape[] {
  if (max - min >= LARGEST_CLASS) return [ANYTHING];
  return Array.from({ length: max - min + 1 }, (_, i) => ({ kind: "character", point: min + i }));
}

/** The library's validator tells of each part as it reads it. Its tree of them would be 2 KB more for a page to load. */
function shapeOf(source: string, modes: { unicode: boolean; unicodeSets: boolean }): Shape {
  /** For each construct that is open, from the outermost in, the shapes of its parts so far. */
  let open: Shape[][] = [];
  /** Where the latest part began. */
  let latestStart = 0;
  const current = (): Shape[] => open[open.length - 1];
  const enter = (): void => void open.push([]);
  const leave = (): Shape[] => open.pop() as Shape[];
  const add = (start: number, shape: Shape): void => {
    latestStart = start;
    current().push(shape);
  };
  const addAnything = (start: number): void => add(start, ANYTHING);
  const addCondition = (start: number): void => add(start, CONDITION);
  const closeAs = (start: number, shapeFor: (parts: Shape[]) => Shape): void => add(start, shapeFor(leave()));

  new RegExpValidator({
    // A pattern with named groups is read twice.
    onPatternEnter() {
      open = [[]];
    },
    onAlternativeEnter: enter,
    onAlternativeLeave: (start) => closeAs(start, sequence),
    onCapturingGroupEnter: enter,
    onCapturingGroupLeave: (start) => closeAs(start, either),
    onGroupEnter: enter,
    // A group with modifiers may ignore case where the rest does not, so anything is one more of its options.
    onModifiersEnter: addAnything,
    onGroupLeave: (start) => closeAs(start, either),
    onLookaroundAssertionEnter: enter,
    onLookaroundAssertionLeave: (start) => closeAs(start, () => CONDITION),
    onEdgeAssertion: addCondition,
    onWordBoundaryAssertion: addCondition,
    onQuantifier(start, _end, min, max) {
      add(latestStart, repeatShape(current().pop() as Shape, source.slice(latestStart, start), min, max));
    },
    onCharacter: (start, _end, point) => add(start, { kind: "character", point }),
    onCharacterClassEnter: enter,
    onCharacterClassLeave: (start, _end, negate) => closeAs(start, negate ? () => ANYTHING : classShape),
    onCharacterClassRange(_start, _end, min, max) {
      // Both ends have been told of as characters, and so has the hyphen, except under the `v` flag.
      current().splice(modes.unicodeSets ? -2 : -3, 3, ...rangeShapes(min, max));
    },
    onAnyCharacterSet: addAnything,
    onEscapeCharacterSet: addAnything,
    onUnicodePropertyCharacterSet: addAnything,
    onBackreference: addAnything,
    onClassIntersection: addAnything,
    onClassSubtraction: addAnything,
    onClassStringDisjunctionEnter: addAnything,
  }).validatePattern(source, 0, source.length, modes);
  return either(leave());
}

export function parseShape({ source, flags }: RegExp): Shape {
  try {
    return shapeOf(source, { unicode: flags.includes("u"), unicodeSets: flags.includes("v") });
  } catch {
    // The runtime knows syntax that the parser does not yet, or the nesting is too deep for the stack.
    return ANYTHING;
  }
}

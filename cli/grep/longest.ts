// POSIX takes the longest match at a place, and JavaScript the first that it comes to: in `ab`, `a|ab` is `ab` to one and
// `a` to the other. They agree on where a match starts, so from there every way through the tree is followed at once.

import { hasPart, hasReference, sourceOf, type Tree } from "./tree.ts";

/** From places in a line to all the places at which a match from one of them can end. */
type Step = (line: string, starts: number[]) => number[];

function leafStep(source: string, flags: string): Step {
  let regExp: RegExp | undefined;
  return (line, starts) => {
    regExp ??= new RegExp(source, `${flags}y`);
    const ends: number[] = [];
    for (const start of starts) {
      regExp.lastIndex = start;
      if (regExp.test(line)) ends.push(regExp.lastIndex);
    }
    return ends;
  };
}

function sequenceStep(steps: Step[]): Step {
  return (line, starts) => {
    let places = starts;
    for (let i = 0; i < steps.length && places.length > 0; i++) places = steps[i](line, places);
    return places;
  };
}

function repeatStep(once: Step, min: number, max: number): Step {
  const required = sequenceStep(Array<Step>(min).fill(once));
  return (line, starts) => {
    let fresh = required(line, starts);
    const reached = new Set(fresh);
    for (let times = min; times < max && fresh.length > 0; times++) {
      fresh = once(line, fresh).filter((place) => !reached.has(place));
      for (const place of fresh) reached.add(place);
    }
    return [...reached];
  };
}

function stepFor(tree: Tree, flags: string): Step {
  const stepOf = (part: Tree): Step => stepFor(part, flags);
  if (tree.kind === "sequence") return sequenceStep(tree.parts.map(stepOf));
  if (tree.kind === "repeat") return repeatStep(stepOf(tree.body), tree.min, tree.max);
  if (tree.kind === "group") return stepOf(tree.body);
  if (tree.kind === "reference") throw new TypeError("a back-reference cannot be followed by places alone");
  if (tree.kind !== "either") return leafStep(tree.source, flags);
  const options = tree.options.map(stepOf);
  return (line, starts) => [...new Set(options.flatMap((option) => option(line, starts)))];
}

/** Where only single characters are repeated, and there are no alternatives, the greedy match is the longest. */
function offersChoice(part: Tree): boolean {
  return part.kind === "either" || (part.kind === "repeat" && part.body.kind !== "character");
}

/** Places alone do not tell what a group matched, so a pattern with a back-reference keeps JavaScript's match. */
function stepForPattern(tree: Tree, flags: string): Step {
  return hasReference(tree) ? leafStep(sourceOf(tree), flags) : stepFor(tree, flags);
}

/** A function that gives the longest match of any pattern at a match's place; `undefined` if that is always the same. */
export function lengthener(patterns: Tree[], flags: string): ((match: RegExpExecArray) => string) | undefined {
  if (patterns.length === 1 && !hasPart(patterns[0], offersChoice)) return undefined;
  const steps = patterns.map((tree) => stepForPattern(tree, flags));
  return ({ 0: text, index, input }) => {
    if (index + text.length === input.length) return text;
    const ends = steps.flatMap((step) => step(input, [index]));
    const furthest = ends.reduce((a, b) => Math.max(a, b), index + text.length);
    return input.slice(index, furthest);
  };
}

// Step three of `where`: whether a line meets a condition.

import { show } from "../../core/arguments.ts";
import type { Reporter } from "../../core/line-slice-error.ts";
import type { Condition, Operator, Value } from "./condition.ts";
import type { Line } from "./line-reader.ts";
import { asNumber, asText, LEVEL, LEVELS } from "./values.ts";

export type Test = (line: Line) => boolean;

type Comparable = string | number | bigint;

/** A `number` and a `bigint` compare exactly with `<` and `>`, and never with `===`. */
const COMPARISONS: Record<Operator, (a: Comparable, b: Comparable) => boolean> = {
  "=": (a, b) => a <= b && a >= b,
  "!=": (a, b) => a < b || a > b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** As people write a number and JSON does not: `1,5`, `1 000`, `$5`, `.5`, `12%`. */
const LIKE_A_NUMBER = /^\W{0,3}\d[\d.,'\s]*\W{0,3}$|^[\d.,]+e[-+]?\d+$/i;

export function numberIn({ text, isQuoted }: Value): number | bigint | undefined {
  return isQuoted ? undefined : asNumber(text);
}

/** The value's place in `LEVELS`, if the comparison is one of severities. */
export function rankIn(name: string, { text }: Value): number | undefined {
  const rank = name === LEVEL ? LEVELS.indexOf(text.toLowerCase()) : -1;
  return rank < 0 ? undefined : rank;
}

/** It holds for an array if it does for any item, and never for a field that is missing. */
function onField(name: string, holds: (value: unknown) => boolean): Test {
  const holdsForAny = (value: unknown): boolean => (Array.isArray(value) ? value.some(holdsForAny) : holds(value));
  return (line) => {
    const value = line.value(name);
    return value !== undefined && holdsForAny(value);
  };
}

function comparison(name: string, operator: Operator, given: Value, { warn }: Reporter): Test {
  const compare = COMPARISONS[operator];
  const [rank, number] = [rankIn(name, given), numberIn(given)];
  if (rank !== undefined) return ({ severity }) => severity !== undefined && compare(severity, rank);
  if (number === undefined) return onField(name, (value) => compare(asText(value), given.text));
  return onField(name, (value) => {
    const own = asNumber(value);
    if (own !== undefined) return compare(own, number);
    if (typeof value === "string" && LIKE_A_NUMBER.test(value)) {
      const problem = `${name} has ${show(value)}, which is not compared as a number, as JSON would not write one so`;
      warn("BAD_RANGE", `${problem}; to compare text, quote the value`, undefined, `number ${name}`);
    }
    return operator === "!=";
  });
}

export function testOf(condition: Condition, reporter: Reporter): Test {
  if (condition.kind === "not") {
    const test = testOf(condition.part, reporter);
    return (line) => !test(line);
  }
  if ("parts" in condition) {
    const tests = condition.parts.map((part) => testOf(part, reporter));
    if (tests.length === 1) return tests[0];
    return condition.kind === "and"
      ? (line) => tests.every((test) => test(line))
      : (line) => tests.some((test) => test(line));
  }
  const { name } = condition;
  if (condition.kind === "present") return (line) => (line.value(name) ?? null) !== null;
  if (condition.kind === "compare") return comparison(name, condition.operator, condition.value, reporter);
  return onField(name, (value) => condition.pattern.test(asText(value)) !== condition.isNegated);
}

export function namesIn(condition: Condition): string[] {
  if (condition.kind === "not") return namesIn(condition.part);
  return "parts" in condition ? [...new Set(condition.parts.flatMap(namesIn))] : [condition.name];
}

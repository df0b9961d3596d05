// A condition as it is typed, made into a tree. It is never run as code. Every entry loads this, so that a wrong one throws at the call.

import { wrongType } from "../../core/arguments.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";

export interface Value {
  text: string;
  /** Only a bare value can be a number. */
  isQuoted: boolean;
}

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=";

export type Condition =
  | { kind: "and" | "or"; parts: Condition[] }
  | { kind: "not"; part: Condition }
  | { kind: "present"; name: string }
  | { kind: "compare"; name: string; operator: Operator; value: Value }
  | { kind: "match"; name: string; pattern: RegExp; isNegated: boolean };

/** The most brackets and `not`s within each other. */
const DEEPEST = 64;

const QUOTED = /"(?:[^"\\]|\\.)*"/y;
const NAME = /[^\s()=!<>~,"'&|]+/y;
const OPERATOR = /![=~]|[<>=]=?|~/y;
/** It may not begin as though an operator went on, nor hold another language's `and` or `or`. */
const BARE_VALUE = /(?![=~<>'"])(?:(?!&&|\|\|)[^\s(),])+/y;
/** A bare RegExp may have commas, and groups two deep. */
const BARE_PATTERN = /(?!['"])(?:\\.|\[(?:\\.|[^\]\\])*\]|\((?:\\.|[^()\s]|\([^()\s]*\))*\)|[^\s()])+/y;

export function parseCondition(text: string): Condition {
  if (typeof text !== "string") throw wrongType("a condition", "a string", text);
  let at = 0;

  function fail(problem: string, offset = at): never {
    throw new LineSliceError("BAD_RANGE", `bad condition: ${problem}\n  ${text}\n  ${" ".repeat(offset)}^`, { offset });
  }

  function take(token: RegExp): string | undefined {
    while (/\s/.test(text[at] ?? "")) at++;
    token.lastIndex = at;
    const found = token.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  const takeWord = (word: string): string | undefined => take(new RegExp(`${word}(?=[\\s("]|$)`, "iy"));

  function takeValue(bare: RegExp, what: string): Value {
    const quoted = take(QUOTED);
    if (!quoted)
      return {
        text: take(bare) ?? fail(`expected ${what}, in double quotes if it has spaces or signs`),
        isQuoted: false,
      };
    try {
      return { text: JSON.parse(quoted), isQuoted: true };
    } catch {
      return fail("quotes take JSON's escapes, so write a backslash twice", at - quoted.length);
    }
  }

  function takePattern(): RegExp {
    const start = at;
    const source = takeValue(BARE_PATTERN, "a RegExp").text;
    try {
      return new RegExp(source, /\\[pu]\{/i.test(source) ? "su" : "s");
    } catch (error) {
      return fail((error as Error).message, start);
    }
  }

  function closed<T>(inside: T): T {
    return take(/\)/y) ? inside : fail("expected )");
  }

  function list(separated: () => unknown, item: () => Condition): Condition[] {
    const items = [item()];
    while (separated()) items.push(item());
    return items;
  }

  function test(depth: number): Condition {
    if (depth > DEEPEST) fail(`it is nested more than ${DEEPEST} deep`);
    if (takeWord("not")) return { kind: "not", part: test(depth + 1) };
    if (take(/\(/y)) return closed(either(depth + 1));
    const name = takeValue(NAME, "a field's name").text;
    const compare = (operator: Operator): Condition => ({
      kind: "compare",
      name,
      operator,
      value: takeValue(BARE_VALUE, "a value"),
    });
    if (take(/in\s*\(/iy))
      return closed({
        kind: "or",
        parts: list(
          () => take(/,/y),
          () => compare("="),
        ),
      });
    const operator = take(OPERATOR);
    if (operator?.endsWith("~")) return { kind: "match", name, pattern: takePattern(), isNegated: operator !== "~" };
    return operator ? compare(operator.replace("==", "=") as Operator) : { kind: "present", name };
  }

  function either(depth: number): Condition {
    const all = (): Condition => ({
      kind: "and",
      parts: list(
        () => takeWord("and"),
        () => test(depth),
      ),
    });
    return { kind: "or", parts: list(() => takeWord("or"), all) };
  }

  const condition = either(0);
  return take(/$/y) === undefined ? fail("expected and, or, or the end") : condition;
}

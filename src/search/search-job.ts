// A search as it was asked for, and the job that it comes to for each format of text.

import { wholeNumber } from "../arguments.ts";
import { type Task, wait } from "../flow/flow.ts";
import { type Format, formatKey } from "../format/detect.ts";
import type { Natives, Settings } from "../options.ts";
import { type MatchOptions, type Query, queryOf } from "./pattern.ts";
import { type Plan, planFor, type Shape, shapeOfText } from "./plan.ts";

/** How `search` matches, and what it gives beside the matches. */
export interface SearchOptions extends MatchOptions {
  /** Gives the lines that do not match. */
  invert?: boolean;
  /** Lines of context before each match, as `grep -B`. */
  before?: number;
  /** Lines of context after each match, as `grep -A`. */
  after?: number;
}

/** How many lines are wanted on each side of a match, in the file's order. */
export interface Context {
  before: number;
  after: number;
}

/** It is plain data, so that it can go to another thread. */
export interface SearchJob {
  query: Query;
  plan: Plan | undefined;
  /** Absent where matches are only counted. */
  context: Context | undefined;
}

/** Testing every line of a smaller text takes less time than loading the parser. */
const WORTH_PLANNING = 2 ** 17;

/** What `openSync` adds to the natives. */
interface ParsingNatives extends Natives {
  parseShape?: (pattern: RegExp) => Shape;
}

function* shapeOfRegExp(pattern: RegExp, natives: ParsingNatives): Task<Shape> {
  if (natives.parseShape) return natives.parseShape(pattern);
  // Where it cannot be loaded, as on a page that has gone offline, the search is only slower.
  const parser = yield* wait(import("./parse.ts").catch(() => undefined));
  return parser?.parseShape(pattern) ?? { kind: "anything" };
}

/** All files of a set share one, so that each plan is made once. */
export class Search {
  readonly query: Query;
  readonly invert: boolean;
  readonly before: number;
  readonly after: number;
  readonly hasContext: boolean;
  readonly #plans = new Map<string, Plan | undefined>();
  #shape: Shape | undefined;

  constructor(pattern: string | RegExp, options: SearchOptions) {
    const { invert, before = 0, after = 0 } = options;
    this.query = queryOf(pattern, options);
    this.invert = !!invert;
    this.before = wholeNumber("before", before, 0);
    this.after = wholeNumber("after", after, 0);
    this.hasContext = before + after > 0;
  }

  /** The job for `size` bytes of text. */
  *jobFor(format: Format, size: number, wantsLines: boolean, { natives }: Settings): Task<SearchJob> {
    const { query, before, after } = this;
    if (typeof query.pattern === "string") this.#shape ??= shapeOfText(query.pattern);
    else if (size >= WORTH_PLANNING) this.#shape ??= yield* shapeOfRegExp(query.pattern, natives);
    const key = formatKey(format);
    if (this.#shape && !this.#plans.has(key)) this.#plans.set(key, planFor(this.#shape, query, format));
    return { query, plan: this.#plans.get(key), context: wantsLines ? { before, after } : undefined };
  }
}

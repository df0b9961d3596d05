// The job that a search comes to for each format of text.

import { type Task, wait } from "../../core/flow/flow.ts";
import { type Format, formatKey } from "../../core/format/detect.ts";
import type { Platform, Settings } from "../../core/options.ts";
import type { CheckedSearch, Query } from "./options.ts";
import { type Plan, planFor, type Shape, shapeOfText } from "./plan.ts";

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

/** What `openSync` adds to the platform. */
interface ParsingPlatform extends Platform {
  parseShape?: (pattern: RegExp) => Shape;
}

function* shapeOfRegExp(pattern: RegExp, platform: ParsingPlatform): Task<Shape> {
  if (platform.parseShape) return platform.parseShape(pattern);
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

  constructor({ query, invert, before, after }: CheckedSearch) {
    this.query = query;
    this.invert = invert;
    this.before = before;
    this.after = after;
    this.hasContext = before + after > 0;
  }

  /** The job for `size` bytes of text. */
  *jobFor(format: Format, size: number, wantsLines: boolean, { platform }: Settings): Task<SearchJob> {
    const { query, before, after } = this;
    if (typeof query.pattern === "string") this.#shape ??= shapeOfText(query.pattern);
    else if (size >= WORTH_PLANNING) this.#shape ??= yield* shapeOfRegExp(query.pattern, platform);
    const key = formatKey(format);
    if (this.#shape && !this.#plans.has(key)) this.#plans.set(key, planFor(this.#shape, query, format));
    return { query, plan: this.#plans.get(key), context: wantsLines ? { before, after } : undefined };
  }
}

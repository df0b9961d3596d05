// Which lines of a file meet the criteria: the range of time, then the filters, then context, then the search.

import { type Entry, isTable, type LineFile, type Lines, type TimeOptions } from "../../adapters/browser.ts";
import { type Criteria, failureOf, type Part, type Query } from "../messages.ts";
import { patternOf } from "../query.ts";
import { CONTROLS, shownText } from "../terminal.ts";

/** The lines read at once for context and records. The next match may well lie among them. */
const WINDOW_LENGTH = 512;

/** Up to this size, trying every line takes about a tenth of a second. */
const DECODED_SIZE = 2 ** 25;

type Test = (line: string) => boolean;

/** Is told each line that is wanted, in order. */
export type Visit = (entry: Entry<string>, isContext: boolean) => void;

function testOf(query: Query): Test {
  const pattern = patternOf(query);
  return (line) => pattern.test(shownText(line));
}

/**
 * The library finds the candidates, and the text that a terminal would show decides. Every line with a control is one,
 * but looking for those is ten times slower. So in a large file, text that only overwriting puts together is not found,
 * though a pattern that is anchored to the start, which a carriage return moves, still takes the slow way.
 */
function matching(lines: Lines<string>, query: Query, isLarge: boolean): Lines<string> {
  const pattern = patternOf(query);
  const test = testOf(query);
  const isAnchored = query.regExp && /(?<![[\\])\^/.test(query.text);
  const candidates =
    isLarge && !isAnchored
      ? lines.search(pattern, { ansi: "ignore" })
      : lines.search(new RegExp(`(?:${pattern.source})|${CONTROLS.source}`, pattern.flags));
  return candidates.filter((line) => !CONTROLS.test(line) || test(line));
}

/** The test that a line, or with `records` a record, must pass. */
function filterOf({ include, exclude, anyOf, records }: Criteria): Test {
  const inAnyLine = (test: Test): Test => (records ? (record) => record.split("\n").some(test) : test);
  const [wanted, unwanted] = [include, exclude].map((queries) => queries.map(testOf).map(inAnyLine));
  return (text) => {
    const passes = (test: Test): boolean => test(text);
    const isWanted = anyOf && wanted.length > 0 ? wanted.some(passes) : wanted.every(passes);
    return isWanted && !unwanted.some(passes);
  };
}

function lineCountOf(record: string): number {
  let count = 1;
  for (let at = record.indexOf("\n"); at >= 0; at = record.indexOf("\n", at + 1)) count++;
  return count;
}

/** The lines of one file that meet the criteria. */
export class LineFilter {
  readonly #file: LineFile;
  readonly #part: Part;
  readonly #criteria: Criteria;
  readonly #bytes: boolean;
  #recordOptions: Promise<TimeOptions | { start: RegExp } | { quote: string }> | undefined;

  /** With `bytes`, entries have their exact bytes. */
  constructor(file: LineFile, part: Part, criteria: Criteria, bytes: boolean = false) {
    this.#file = file;
    this.#part = part;
    this.#criteria = criteria;
    this.#bytes = bytes;
  }

  /** Visits those that start from `from` up to `to`. */
  async forEach(from: number, to: number, visit: Visit): Promise<void> {
    const { window = { start: 0, end: Infinity }, during } = this.#part;
    const { context, records, time } = this.#criteria;
    const [first, last] = [Math.max(from, window.start), Math.min(to, window.end)];
    if (first >= last && context === 0) return;
    // Lines just outside may be what those inside are the context of, or belong to.
    const start = Math.max(window.start, await this.reachAbove(from));
    const end = Math.min(window.end, await this.#reachBelow(to));
    if (start >= end) return;
    const range = this.#file.byteRange(start, end);
    const lines = during ? range.during(...during, time) : range;
    const inside: Visit = (entry, isContext) => {
      if (entry.offset >= from && entry.offset < to) visit(entry, isContext);
    };
    await (records || context > 0 ? this.#withNeighbours(lines, inside) : this.#alone(lines, inside));
  }

  /** The offset of the first line that has a bearing on the one at `offset`, or the other way round. */
  async reachAbove(offset: number): Promise<number> {
    const { context } = this.#criteria;
    const start = await this.#recordStart(offset);
    const [above] = context > 0 ? await this.#file.byteRange(0, start).tail(context).partitions(1) : [];
    return above ? await this.#recordStart(above.start) : start;
  }

  /** Where the record of the line at `offset` begins, if records matter. */
  async #recordStart(offset: number): Promise<number> {
    if (offset === 0 || (!this.#criteria.records && !this.#part.during)) return offset;
    const record = await (await this.#records(this.#file.byteRange(0, offset + 1))).entries().at(-1);
    return record?.index ? record.offset : 0;
  }

  async #reachBelow(offset: number): Promise<number> {
    const { context, records } = this.#criteria;
    const { size } = this.#part;
    if (offset >= size) return size;
    const [below] = context > 0 ? await this.#file.byteRange(offset, size).head(context).partitions(1) : [];
    const end = below?.end ?? offset;
    if (!records) return end;
    return (await (await this.#records(this.#file.byteRange(end, size))).entries().at(1))?.offset ?? size;
  }

  /** A record is a stamped line and what follows it; in a table, a row; and else a line and those indented below it. */
  async #records(lines: Lines<string>): Promise<Lines<string>> {
    const choose = async (): Promise<TimeOptions | { start: RegExp } | { quote: string }> => {
      const { time } = this.#criteria;
      if (isTable(await this.#file.head(10).toArray(), this.#part.readable.source.name)) return { quote: '"' };
      try {
        await this.#file.times(time);
        return time;
      } catch (error) {
        if (failureOf(error).code !== "UNSUPPORTED") throw error;
        return { start: /^\S/ };
      }
    };
    this.#recordOptions ??= choose();
    return lines.records(await this.#recordOptions);
  }

  #filtered(lines: Lines<string>, query?: Query): Lines<string> {
    const { include, exclude, anyOf } = this.#criteria;
    const required = query ?? (anyOf && include.length > 1 ? undefined : include[0]);
    const candidates = required ? matching(lines, required, this.#part.size > DECODED_SIZE) : lines;
    return include.length + exclude.length > 0 ? candidates.filter(filterOf(this.#criteria)) : candidates;
  }

  async #alone(lines: Lines<string>, visit: Visit): Promise<void> {
    const entries = this.#filtered(lines, this.#criteria.query).entries({ bytes: this.#bytes });
    await entries.forEach((entry) => visit(entry, false));
  }

  /** Finds what passes, and then reads its lines and those around by their indexes. */
  async #withNeighbours(lines: Lines<string>, visit: Visit): Promise<void> {
    const { context, records, query } = this.#criteria;
    const passing = records ? (await this.#records(lines)).filter(filterOf(this.#criteria)) : this.#filtered(lines);
    const isFound = query ? testOf(query) : () => true;
    const all = this.#file.byteRange(0, this.#part.size);
    let window: Entry<string>[] = [];
    let next = 0;
    let contextEnd = 0;
    const visitUpTo = async (end: number, isContext: boolean): Promise<void> => {
      for (; next < end; next++) {
        if (!window[next - window[0]?.index]) {
          window = await all
            .slice(next, next + WINDOW_LENGTH)
            .entries({ bytes: this.#bytes })
            .toArray();
          if (window.length === 0) return;
        }
        const entry = window[next - window[0].index];
        if (isFound(entry.value)) visit(entry, isContext);
      }
    };
    await passing.entries().forEach(async ({ index, value }) => {
      await visitUpTo(Math.min(contextEnd, index), true);
      next = Math.max(next, index - context);
      await visitUpTo(index, true);
      await visitUpTo(index + (records ? lineCountOf(value) : 1), false);
      contextEnd = next + context;
    });
    await visitUpTo(contextEnd, true);
  }
}

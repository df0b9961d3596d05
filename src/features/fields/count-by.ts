// `countBy`: how often a field has each of its values.

import { each, flatMap, type Task } from "../../core/flow/flow.ts";
import type { Reporter } from "../../core/line-slice-error.ts";
import { detached } from "../../core/sequence/batch.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { FieldRead, type FieldSource } from "./field-read.ts";
import { Judge } from "./judge-bytes.ts";
import type { Line } from "./line-reader.ts";
import type { ValueCount } from "./options.ts";
import { asNumber, asText } from "./values.ts";

/** The most distinct values, and the most characters in them. A count holds about 150 bytes for each beside those. */
const MOST = { values: 2_000_000, characters: 2 ** 27 };

/** A count for each distinct value. Those that read alike are one, as 500 from JSON and from an access log are. */
export class Tally {
  readonly #counts = new Map<string, ValueCount>();
  readonly #name: string;
  readonly #reporter: Reporter;
  #characters = 0;

  constructor(name: string, reporter: Reporter) {
    this.#name = name;
    this.#reporter = reporter;
  }

  /** The counts that a line goes into: none if it lacks the field, and for an array one for each distinct item. */
  countsFor(line: Line): ValueCount[] {
    const value = line.value(this.#name);
    if (!Array.isArray(value)) return value === undefined ? [] : [this.#countOf(value)];
    return [...new Set(value.flat(Infinity).map((item) => this.#countOf(item)))];
  }

  /** Most first, and ties by value. */
  sorted(): ValueCount[] {
    return [...this.#counts.values()].filter(({ count }) => count > 0).sort(byCountThenValue);
  }

  #countOf(value: unknown): ValueCount {
    const text = asText(value);
    const known = this.#counts.get(text);
    if (known) return known;
    this.#characters += text.length;
    if (this.#counts.size === MOST.values || this.#characters > MOST.characters) {
      const limit = `${MOST.values} distinct values, or ${MOST.characters} characters of them`;
      throw this.#reporter.error(
        "UNSUPPORTED",
        `${this.#name} has over ${limit}; count fewer lines, or use a database`,
      );
    }
    const key = detached(text);
    const count = { value: typeof value === "string" ? key : value, count: 0 };
    this.#counts.set(key, count);
    return count;
  }
}

/** Numbers come in their own order, before all else. */
export function byCountThenValue(a: ValueCount, b: ValueCount): number {
  if (a.count !== b.count) return b.count - a.count;
  const [x, y] = [asNumber(a.value), asNumber(b.value)];
  if ((x === undefined) !== (y === undefined)) return x === undefined ? 1 : -1;
  const [first, second] = [x ?? asText(a.value), y ?? asText(b.value)];
  return Number(first > second) - Number(first < second);
}

export function* countValues(source: FieldSource, name: string): Task<ValueCount[]> {
  const tally = new Tally(name, source.file.settings);
  const judge = new Judge(new FieldRead(source, [name]), (line) => tally.countsFor(line));
  const passed = flatMap(judge.all(new Snapshots(), {}), ({ verdicts, take }) => {
    for (const counts of verdicts) for (const one of counts) one.count++;
    return take([]);
  });
  yield* each(passed, () => {});
  return tally.sorted();
}

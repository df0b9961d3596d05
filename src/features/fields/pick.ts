// `fields`: an object for each line.

import { type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { OneToOne } from "../../core/sequence/callbacks.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { setKey } from "../layouts/json.ts";
import { PerRead } from "../per-read.ts";
import { FieldRead, type FieldSource } from "./field-read.ts";
import type { Line } from "./line-reader.ts";
import type { FieldValues } from "./options.ts";

function valuesOf(line: Line, names: readonly string[] | undefined): FieldValues {
  const values: FieldValues = {};
  for (const name of names ?? line.fields?.keys() ?? []) {
    const value = names ? line.value(name) : line.fields?.get(name);
    if (value !== undefined) setKey(values, name, value);
  }
  return values;
}

/** The fields of each of some rows. */
class Picked extends OneToOne<string, FieldValues> {
  readonly #read: FieldRead;
  readonly #names: readonly string[] | undefined;

  constructor(rows: Sequence<string>, read: FieldRead, names: readonly string[] | undefined) {
    super(rows);
    this.#read = read;
    this.#names = names;
  }

  over(rows: Sequence<string>): Picked {
    return new Picked(rows, this.#read, this.#names);
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<FieldValues>> {
    const [read, names] = [this.#read, this.#names];
    const rows = this.parent.batches(snapshots, read.optionsFor(readOptions));
    const picked = flatMap(rows, function* (batch): Flow<Batch<FieldValues>> {
      const { verdicts } = yield* read.judge(batch, (line) => valuesOf(line, names), !!readOptions.reverse);
      yield { ...batch, values: verdicts };
    });
    return read.reporting(picked);
  }
}

export function picked(source: FieldSource, names: readonly string[] | undefined): Sequence<FieldValues> {
  return new PerRead(source.lines, function* (snapshots): Task<Sequence<FieldValues>> {
    const read = new FieldRead(source, names ?? []);
    return new Picked(yield* read.rowsOf(source.lines, snapshots), read, names);
  });
}

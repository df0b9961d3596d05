// The rows of a table, as a sequence. Only the start of a file tells whether a line is inside quotes, so a file that can
// seek keeps marks of where its rows begin. With those, a page or the end is reached again without a scan.

import { type Flow, flatMap, Pause, type Task, until, wait } from "../../core/flow/flow.ts";
import { windowOf } from "../../core/flow/window.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Snapshot } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, bareText, countableBatches, cutBatch, lineOf, startOf } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import {
  bufferedReverse,
  Derived,
  holding,
  Planned,
  type ReadOptions,
  Sequence,
  Sliced,
} from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import type { ByteRange } from "../../core/views/file-tasks.ts";
import { dataRows, isWholeRow, RowJoiner, type RowRules } from "./row-joiner.ts";

/** The rules for the file that a batch is of, or `undefined` if its lines are to be left as they are. */
export type RulesOf = (batch: Batch<string>) => Task<RowRules | undefined>;

function* joinedRows(batches: Flow<Batch<string>>, rulesOf: RulesOf, settings: Settings): Flow<Batch<string>> {
  const joiner = new RowJoiner(settings);
  let name: string | undefined;
  yield* flatMap(batches, function* (batch): Flow<Batch<string>> {
    if (batch.decodedRun.name !== name) yield* joiner.end();
    name = batch.decodedRun.name;
    const rules = yield* rulesOf(batch);
    if (rules) yield* joiner.push(batch, rules);
    else yield batch;
  });
  yield* joiner.end();
}

/** The rows of any lines. */
export class Rows extends Derived<string, string> {
  override readonly splitsLines: boolean = false;
  readonly #rulesOf: RulesOf;
  readonly #settings: Settings;

  constructor(lines: Sequence<string>, rulesOf: RulesOf, settings: Settings) {
    super(lines);
    this.#rulesOf = rulesOf;
    this.#settings = settings;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const forward = (lines: Sequence<string>): Flow<Batch<string>> =>
      joinedRows(lines.batches(snapshots, { ...holding(readOptions), reverse: false }), this.#rulesOf, this.#settings);
    if (!readOptions.reverse) return yield* forward(this.parent);
    if (!(yield* this.seeks(snapshots))) return yield* bufferedReverse(forward(this.parent));
    const given = yield* this.#wholeRowsFromEnd(snapshots, readOptions);
    if (given !== undefined) yield* bufferedReverse(forward(this.parent.slice(0, -given || Infinity)));
  }

  /** Gives the last lines for as long as each is a row, and then how many those were, unless they were all. */
  *#wholeRowsFromEnd(
    snapshots: Snapshots,
    readOptions: ReadOptions,
  ): Generator<Batch<string> | Pause, number | undefined, void> {
    let given = 0;
    for (const batch of this.parent.batches(snapshots, readOptions)) {
      const rules = batch instanceof Pause ? undefined : yield* this.#rulesOf(batch);
      if (batch instanceof Pause || !rules) {
        given += batch instanceof Pause ? 0 : batch.values.length;
        yield batch;
        continue;
      }
      const partial = batch.decodedRun.hasRows ? -1 : bareText(batch).findIndex((line) => !isWholeRow(line, rules));
      const whole = cutBatch(batch, 0, partial < 0 ? Infinity : partial);
      if (whole) yield* dataRows(whole, rules, this.#settings);
      given += whole?.values.length ?? 0;
      if (partial >= 0) return given;
    }
    return undefined;
  }
}

/** Where a row begins: its offset, its line's index, and how many rows come before it. */
interface Mark {
  offset: number;
  line: number;
  row: number;
}

interface Marks {
  marks: Mark[];
  /** Of all the rows, once a read has come to the end. */
  count?: number;
}

/** The bytes between two marks, which is about what reaching a row costs. */
const MARK_SPACING = 2 ** 17;

const marksBySnapshot = new WeakMap<Snapshot, Map<string, Marks>>();

/** The rows of a whole file that can seek, from `start` up to `end`. */
class MarkedRows extends Sequence<string> {
  override readonly indexed: boolean = true;
  readonly #file: RangeSequence;
  readonly #rules: RowRules;
  readonly #start: number;
  readonly #end: number;

  constructor(file: RangeSequence, rules: RowRules, start = 0, end = Infinity) {
    super();
    this.#file = file;
    this.#rules = rules;
    this.#start = start;
    this.#end = end;
  }

  seeks(): Task<boolean> {
    return wait(true);
  }

  override slice(start: number, end: number): Sequence<string> {
    const part = (from: number, to: number): MarkedRows =>
      new MarkedRows(this.#file, this.#rules, this.#start + from, Math.min(this.#end, this.#start + to));
    if (start >= 0 && end >= 0) return part(start, end);
    if (start < 0 && (end < 0 || end === Infinity)) return new Sliced(this, start, end);
    const self = this;
    return new Planned(function* (snapshots) {
      const count = yield* self.count(snapshots);
      const [from, to] = [start, end].map((bound) => (bound < 0 ? Math.max(0, count + bound) : bound));
      return [part(from, to)];
    });
  }

  override *count(snapshots: Snapshots): Task<number> {
    const known = yield* this.#marks(snapshots);
    const last = known.marks[known.marks.length - 1];
    let count = known.count ?? last.row;
    if (known.count === undefined && count < this.#end) {
      yield* until(this.#from(last, snapshots, {}), ({ values }) => {
        count += values.length;
        return count >= this.#end || undefined;
      });
    }
    return Math.max(0, Math.min(count, this.#end) - this.#start);
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    if (readOptions.reverse) return yield* this.#backward(snapshots, readOptions);
    if (this.#end <= this.#start) return;
    const mark = (yield* this.#marks(snapshots)).marks.findLast(({ row }) => row <= this.#start) as Mark;
    const rows = this.#from(mark, snapshots, readOptions);
    yield* windowOf(rows, this.#start - mark.row, this.#end - mark.row, countableBatches<string>());
  }

  /** From mark to mark, each stretch read forward. That takes a pass first, unless the last rows are each one line. */
  *#backward(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    let given = 0;
    if (this.#start === 0 && this.#end === Infinity) {
      const { settings } = this.#file.fileState;
      for (const batch of this.#file.batches(snapshots, readOptions)) {
        if (batch instanceof Pause) yield batch;
        else if (bareText(batch).every((line) => isWholeRow(line, this.#rules)))
          yield* flatMap(dataRows(batch, this.#rules, settings), (rows) => {
            given += rows.values.length;
            return [rows];
          });
        else return yield* this.#backwardByMarks(given, snapshots, readOptions);
      }
    } else yield* this.#backwardByMarks(0, snapshots, readOptions);
  }

  *#backwardByMarks(skipped: number, snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    let end = this.#start + (yield* this.count(snapshots)) - skipped;
    const { marks } = yield* this.#marks(snapshots);
    for (let i = marks.length - 1; i >= 0 && end > this.#start; i--) {
      const start = Math.max(this.#start, marks[i].row);
      if (start >= end) continue;
      const stretch = new MarkedRows(this.#file, this.#rules, start, end);
      yield* bufferedReverse(stretch.batches(snapshots, { ...holding(readOptions), reverse: false }));
      end = start;
    }
  }

  /** At most `n` byte ranges, of about one size, that cover the file and cut no row. */
  *partitions(n: number, snapshots: Snapshots): Task<ByteRange[]> {
    yield* this.count(snapshots);
    const { marks } = yield* this.#marks(snapshots);
    const size = yield* (yield* snapshots.locator(this.#file.fileState, "partitions")).end();
    const starts = [0];
    for (let part = 1; part < Math.min(n, size); part++) {
      const aim = Math.max((size * part) / n, starts[starts.length - 1] + 1, marks[0].offset + 1);
      const rows = this.#from(marks.findLast(({ offset }) => offset <= aim) as Mark, snapshots, { places: true });
      const start = yield* until(rows, (batch) =>
        batch.values.map((_, i) => startOf(batch, i)).find((offset) => offset >= aim),
      );
      if (start === undefined) break;
      starts.push(start);
    }
    return size > 0 ? starts.map((start, i) => ({ start, end: starts[i + 1] ?? size })) : [];
  }

  *#marks(snapshots: Snapshots): Task<Marks> {
    const { snapshot } = yield* snapshots.open(this.#file.fileState);
    const byRules = marksBySnapshot.get(snapshot) ?? new Map<string, Marks>();
    const key = JSON.stringify(this.#rules);
    const known = byRules.get(key) ?? { marks: [{ offset: snapshot.format.bom, line: 0, row: 0 }] };
    marksBySnapshot.set(snapshot, byRules.set(key, known));
    return known;
  }

  /** The rows from a mark on. It leaves further marks as it goes, wherever a batch of lines begins a row. */
  *#from(mark: Mark, snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const known = yield* this.#marks(snapshots);
    const joiner = new RowJoiner(this.#file.fileState.settings);
    const rules = this.#rules;
    let { row } = mark;
    const counted = (rows: Flow<Batch<string>>): Flow<Batch<string>> =>
      flatMap(rows, (batch) => {
        row += batch.values.length;
        return [batch];
      });
    const lines = this.#file.exactly(mark.offset, Infinity, mark.line).batches(snapshots, holding(readOptions));
    yield* flatMap(lines, (batch) => {
      const { offset } = batch.decodedRun;
      const isDue = offset >= known.marks[known.marks.length - 1].offset + MARK_SPACING;
      if (isDue && !joiner.isOpen) known.marks.push({ offset, line: mark.line + lineOf(batch, 0), row });
      return counted(joiner.push(batch, rules));
    });
    yield* counted(joiner.end());
    known.count = row;
  }
}

export function* isSeekableFile(lines: Sequence<string>, snapshots: Snapshots): Task<boolean> {
  const isFile = lines instanceof RangeSequence && lines.isWholeFile && !lines.splitsLines;
  return isFile && (yield* snapshots.open(lines.fileState)) instanceof Locator;
}

/** The rows of one file's lines, whose rules are known. */
export function* rowsOf(
  lines: Sequence<string>,
  rules: RowRules,
  settings: Settings,
  snapshots: Snapshots,
): Task<Sequence<string>> {
  if (yield* isSeekableFile(lines, snapshots)) return new MarkedRows(lines as RangeSequence, rules);
  return new Rows(lines, () => wait(rules), settings);
}

export function* partitionsOfRows(
  rows: Sequence<string>,
  n: number,
  settings: Settings,
  snapshots: Snapshots,
): Task<ByteRange[]> {
  if (rows instanceof MarkedRows) return yield* rows.partitions(n, snapshots);
  throw settings.error("NOT_SEEKABLE", "partitions of rows needs one whole file that has random access");
}

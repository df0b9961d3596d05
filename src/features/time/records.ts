// Records: a line that begins one, with the lines that follow it. A stamp begins one, unless the options say what does.

import { type Flow, flatMap, outlasts, Pause, type Task, wait } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { type Batch, bareText, reversed } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { bufferedReverse, Derived, holding, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { During } from "./during.ts";
import { oneRecord, recordsAt, withinLimit } from "./join-records.ts";
import { stampedLines } from "./line-times.ts";
import type { TimeSettings } from "./options.ts";
import { withoutFiller } from "./plain-line.ts";
import { quotedRows } from "./quoted-rows.ts";
import type { CheckedRecords, RecordOptions } from "./record-options.ts";

/** The lines of a merged set, whose records have to be made before they are interleaved. */
export interface Interleaved {
  inRecords(options: RecordOptions): Sequence<string>;
}

/** A followed file's last record is given after this long without a line. Loggers write a record in one go. */
const QUIET_MS = 250;

/** A batch in the file's order, and the positions in it at which a record begins. */
type Marked = [batch: Batch<string>, starts: number[]];

function positionsWhere<T>(items: ArrayLike<T>, test: (item: T) => boolean): number[] {
  const positions: number[] = [];
  for (let i = 0; i < items.length; i++) if (test(items[i])) positions.push(i);
  return positions;
}

/** The record under way, which may span batches. */
class Unfinished {
  #parts: Batch<string>[] = [];
  length = 0;

  get isEmpty(): boolean {
    return this.#parts.length === 0;
  }

  /** Adds the lines from `from` up to `to`: after those it has, or when reading backward before them. */
  add(batch: Batch<string>, from: number, to: number, reverse: boolean): void {
    if (from === to) return;
    const part = recordsAt(batch, [from, to]);
    this.#parts.splice(reverse ? 0 : Infinity, 0, part);
    this.length += part.values[0].length;
  }

  /** The record, if there is one. */
  take(): Batch<string>[] {
    const parts = this.#parts;
    this.#parts = [];
    this.length = 0;
    return parts.length > 0 ? [oneRecord(parts)] : [];
  }
}

class Records extends Derived<string, string> {
  override readonly splitsLines: boolean = false;
  readonly #fileState: FileState;
  readonly #start: RegExp | undefined;
  readonly #maxLength: number;
  readonly #time: TimeSettings;

  constructor(parent: Sequence<string>, fileState: FileState, { start, maxLength, time }: CheckedRecords) {
    super(parent);
    this.#fileState = fileState;
    this.#start = start;
    this.#maxLength = maxLength;
    this.#time = time;
  }

  override seeks(snapshots: Snapshots): Task<boolean> {
    // Stamps are sampled from a file's start.
    const { parent } = this;
    const isAsInFile = parent instanceof RangeSequence || parent instanceof During;
    const readsBackward = this.#start !== undefined || isAsInFile;
    return readsBackward ? parent.seeks(snapshots) : wait(false);
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const reverse = !!readOptions.reverse && (yield* this.seeks(snapshots));
    const joined = this.#join(this.#marked(snapshots, { ...holding(readOptions), reverse }), reverse);
    const records = flatMap(joined, (batch) => withinLimit(batch, this.#maxLength));
    yield* reverse === !!readOptions.reverse ? records : bufferedReverse(records);
  }

  #marked(snapshots: Snapshots, readOptions: ReadOptions): Flow<Marked> {
    const { parent } = this;
    const [start, fileState] = [this.#start, this.#fileState];
    if (start) {
      return flatMap(parent.batches(snapshots, readOptions), (read): Marked[] => {
        const batch = readOptions.reverse ? reversed(read) : read;
        return [[batch, positionsWhere(bareText(batch), (line) => start.test(withoutFiller(line)))]];
      });
    }
    return flatMap(
      stampedLines({
        lines: parent,
        fileState,
        snapshots,
        time: this.#time,
        readOptions,
        otherWay: "set the start option",
      }),
      ({ lines, times }): Marked[] => [[lines as Batch<string>, positionsWhere(times, (time) => !Number.isNaN(time))]],
    );
  }

  *#join(marked: Flow<Marked>, reverse: boolean): Flow<Batch<string>> {
    const record = new Unfinished();
    /** When the wait for more lines began. A follower's looks at the file come and go meanwhile. */
    let quietSince: number | undefined;
    try {
      for (const item of marked) {
        quietSince = item instanceof Pause ? (quietSince ?? performance.now()) : undefined;
        if (!(item instanceof Pause)) yield* reverse ? joinBackward(item, record) : joinForward(item, record);
        else if (!this.isLive || record.isEmpty) yield item;
        else if (yield* outlasts(item, (quietSince ?? 0) + QUIET_MS - performance.now())) yield* record.take();
        // Giving it out now has it refused.
        if (record.length > this.#maxLength) yield* record.take();
      }
    } catch (error) {
      if (!reverse) yield* record.take();
      throw error;
    }
    yield* record.take();
  }
}

function* joinForward([batch, starts]: Marked, record: Unfinished): Flow<Batch<string>> {
  const { length } = batch.values;
  record.add(batch, 0, starts[0] ?? length, false);
  if (starts.length === 0) return;
  yield* record.take();
  if (starts.length > 1) yield recordsAt(batch, starts);
  record.add(batch, starts[starts.length - 1], length, false);
}

function* joinBackward([batch, starts]: Marked, record: Unfinished): Flow<Batch<string>> {
  record.add(batch, starts.at(-1) ?? 0, batch.values.length, true);
  if (starts.length === 0) return;
  yield* record.take();
  if (starts.length > 1) yield reversed(recordsAt(batch, starts));
  record.add(batch, 0, starts[0], true);
}

export function records(
  lines: Sequence<string> & Partial<Interleaved>,
  fileState: FileState,
  checked: CheckedRecords,
): Sequence<string> {
  const { start } = checked;
  function inFile(lines: Sequence<string>, own: FileState): Sequence<string> {
    const isRange = lines instanceof During;
    if (!checked.quote) return new Records(start && isRange ? lines.ofRecordsFrom(start) : lines, own, checked);
    // A row's stamp may be in any of its lines, and any of them may look stamped.
    return isRange ? lines.ofRows((all) => quotedRows(all, own, checked)) : quotedRows(lines, own, checked);
  }
  return lines.inRecords?.(checked.given) ?? lines.fileByFile?.(inFile) ?? inFile(lines, fileState);
}

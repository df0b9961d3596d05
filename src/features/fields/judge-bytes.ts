// Judging a file's lines in their bytes, through the projector, so that only those that are wanted need be decoded.

import { type Flow, flatMap, Pause } from "../../core/flow/flow.ts";
import { decodeText } from "../../core/format/line-strings.ts";
import type { Run } from "../../core/format/splitter.ts";
import { Locator } from "../../core/locate/locator.ts";
import { type Batch, pick } from "../../core/sequence/batch.ts";
import type { RunDecoder } from "../../core/sequence/decode.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { decodeExcerpt, excerptOf } from "../search/excerpt.ts";
import { isSparse } from "../search/line-matcher.ts";
import { isEmptyRow, RowJoiner } from "../time/row-joiner.ts";
import type { FieldRead, Judged, SampledLayout } from "./field-read.ts";
import type { Layout } from "./layouts.ts";
import type { Line } from "./line-reader.ts";
import { IRREGULAR, LONGEST_RUN, Projector } from "./projector.ts";

const LF = 0x0a;

/** Reading a smaller file's text takes less time than making a projector. */
const WORTH_PROJECTING = 2 ** 16;

/** The verdict on a projection that shows its line to be no row of data, which only the text can deal with. */
const NEEDS_TEXT = Symbol("needs text");

/** One read's way to judge lines, which goes by their bytes where it can. */
export class Judge<V> {
  readonly #read: FieldRead;
  readonly #judge: (line: Line) => V;
  #projector: Projector | undefined;
  /** By the number of a projection. */
  #verdicts: (V | typeof NEEDS_TEXT)[] = [];

  constructor(read: FieldRead, judge: (line: Line) => V) {
    this.#read = read;
    this.#judge = judge;
  }

  /** `narrow` may give fewer lines to judge in place of a file's, where it knows that the rest do not matter. */
  all(snapshots: Snapshots, readOptions: ReadOptions, narrow?: Narrow): Flow<Judged<V>> {
    const { lines } = this.#read.source;
    const each = (lines: Sequence<string>, snapshots: Snapshots): Flow<Judged<V>> =>
      this.#ofFile(lines, snapshots, readOptions, narrow);
    return this.#read.reporting(lines.eachFile?.(snapshots, !!readOptions.reverse, each) ?? each(lines, snapshots));
  }

  *#ofFile(lines: Sequence<string>, snapshots: Snapshots, readOptions: ReadOptions, narrow?: Narrow): Flow<Judged<V>> {
    const read = this.#read;
    const byText = (lines: Sequence<string>): Flow<Judged<V>> =>
      read.judgeAll(lines, snapshots, readOptions, this.#judge);
    if (!(lines instanceof RangeSequence)) return yield* byText(lines);
    const opened = yield* snapshots.open(lines.fileState);
    const { format } = opened.snapshot;
    const size = opened instanceof Locator ? opened.snapshot.blocks.size : Infinity;
    const found = yield* read.layoutOf(lines.fileState, snapshots);
    if (size < WORTH_PROJECTING || found.mayGrow) return yield* byText(lines);
    const narrowed = narrow?.(lines, found);
    if (narrowed) return yield* byText(narrowed);

    const { terminator, encoding } = format;
    const isPlain =
      encoding.name === "utf-8" && terminator.kind === "unit" && terminator.unit[0] === LF && !!terminator.cr;
    const mayGoBackward = !found.layout.rows && opened instanceof Locator;
    const canProject =
      isPlain &&
      !found.layout.sections &&
      lines.fileState.settings.invalid !== "throw" &&
      (!readOptions.reverse || mayGoBackward);
    if (canProject) this.#projector ??= Projector.create();
    if (!canProject || !this.#projector?.prepare(found.layout, read.names)) return yield* byText(lines);
    yield* this.#byBytes(lines, found.layout, snapshots, readOptions);
  }

  *#byBytes(range: RangeSequence, layout: Layout, snapshots: Snapshots, readOptions: ReadOptions): Flow<Judged<V>> {
    const { runs, decoder } = yield* range.runs(snapshots, readOptions);
    const joiner = new RowJoiner(decoder.settings);
    const [read, judge, { rows }] = [this.#read, this.#judge, layout];
    const byText = (batches: Flow<Batch<string>>): Flow<Judged<V>> =>
      flatMap(batches, function* (batch): Flow<Judged<V>> {
        yield yield* read.judge(batch, judge, !!readOptions.reverse);
      });
    this.#verdicts = [];
    let isPastHeader = !rows;
    for (const run of runs) {
      if (run instanceof Pause) {
        yield run;
        continue;
      }
      const judged = isPastHeader && !joiner.isOpen ? this.#projected(run, layout, decoder) : undefined;
      if (judged) yield judged;
      else yield* byText(rows ? flatMap(decoder.all(run), (batch) => joiner.push(batch, rows)) : decoder.all(run));
      isPastHeader ||= decoder.linesPassed >= (rows?.firstLine ?? 0);
    }
    yield* byText(joiner.end());
  }

  /** Gives `undefined` if the run has to be read as text. */
  #projected(run: Run, layout: Layout, decoder: RunDecoder): Judged<V> | undefined {
    const { bytes } = run;
    const { reader } = this.#read;
    const projector = this.#projector as Projector;
    const isWhole = bytes.at(-1) === LF && !run.continues && !run.dropped;
    if (!isWhole || bytes.length > Math.min(LONGEST_RUN, decoder.settings.maxLineBytes)) return undefined;
    const decode = (part: Uint8Array): string => decodeText(part, run.offset, decoder.format, decoder.settings);
    const { lines, isAfresh } = projector.project(bytes);
    if (isAfresh) this.#verdicts = [];
    const known = this.#verdicts;
    for (const count = projector.known; known.length < count; )
      known.push(this.#verdictOn(decode(projector.bytesOf(known.length)), layout));

    const verdicts = new Array<V>(lines.length / 2);
    const irregular: number[] = [];
    for (let i = 0; i < verdicts.length; i++) {
      const number = lines[2 * i];
      const verdict = number === IRREGULAR ? NEEDS_TEXT : known[number];
      if (verdict === NEEDS_TEXT) irregular.push(i);
      else verdicts[i] = verdict;
    }
    // Such a line may be part of a row, and the first that does not fit has to be named by its number.
    if (irregular.length > 0 && (layout.rows || !reader.hasMisfits || !isSparse(irregular.length, verdicts.length)))
      return undefined;
    const startOf = (line: number): number => (line === 0 ? 0 : lines[2 * line - 1]);
    for (const i of irregular) {
      const text = decode(bytes.subarray(startOf(i), startOf(i + 1))).replace(/\r?\n$/, "");
      verdicts[i] = reader.read(text, layout, (line) => {
        if (reader.isMisfit(line, text)) reader.noteMisfit(text, layout, "");
        return this.#judge(line);
      });
    }
    return { verdicts, take: (positions) => taken(run, verdicts.length, positions, startOf, decoder) };
  }

  #verdictOn(projection: string, layout: Layout): V | typeof NEEDS_TEXT {
    if (layout.rows && isEmptyRow(projection, layout.rows.dialect)) return NEEDS_TEXT;
    return this.#read.reader.read(projection, layout, (line) => (line.fields ? this.#judge(line) : NEEDS_TEXT));
  }
}

export type Narrow = (file: RangeSequence, sample: SampledLayout) => Sequence<string> | undefined;

/** The run's lines at `positions`, which are in the file's order. */
function* taken(
  run: Run,
  count: number,
  positions: number[],
  startOf: (line: number) => number,
  decoder: RunDecoder,
): Flow<Batch<string>> {
  if (positions.length === 0) return decoder.skip(count);
  if (isSparse(positions.length, count)) {
    const found = positions.flatMap((line) => [startOf(line), startOf(line + 1), line]);
    return yield* decodeExcerpt(excerptOf(run, count, found, { before: 0, after: 0 }, decoder.format), decoder);
  }
  const inBatch = decoder.readOptions.reverse ? positions.map((line) => count - 1 - line).reverse() : positions;
  yield* flatMap(decoder.all(run), (batch) => pick(batch, inBatch));
}

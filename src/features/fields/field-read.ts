// One read of some lines' fields: each file's layout, its rows, and a verdict on each of them.

import { type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { type Batch, bareText, lineOf, pick } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { type FirstLines, firstLinesAround, firstLinesIn, firstLinesOf, lookAtFileOf } from "../layouts/first-lines.ts";
import { During } from "../time/during.ts";
import type { RowRules } from "../time/row-joiner.ts";
import { Rows, rowsOf } from "../time/rows.ts";
import { type Layout, layoutFor } from "./layouts.ts";
import { Line, LineReader } from "./line-reader.ts";
import { areAlike, type FieldOptions } from "./options.ts";
import { withSections } from "./sections.ts";
import { LEVEL } from "./values.ts";

/** What a job reads fields from. `file` is the set, if the lines are of several. */
export interface FieldSource {
  lines: Sequence<string>;
  file: FileState;
  options: FieldOptions;
}

export interface SampledLayout extends FirstLines {
  layout: Layout;
  names: string[];
}

/** Some consecutive lines or rows, and what the job makes of each. */
export interface Judged<V> {
  verdicts: V[];
  /** Gives those at these positions. It must be called once, before the next are pulled. */
  take(positions: number[]): Iterable<Batch<string>> | Flow<Batch<string>>;
}

function sampled(name: string, first: FirstLines, options: FieldOptions): SampledLayout {
  const layout = layoutFor({ name, lines: first.lines }, options);
  const names = layout.names ?? [
    ...new Set(first.lines.flatMap((text) => [...(new Line(text, layout).fields?.keys() ?? [])])),
  ];
  return { ...first, layout, names };
}

/** Each step of a job asks for the layout, and finding it takes milliseconds. */
const latest = new WeakMap<FileState, { options: FieldOptions; found: SampledLayout }>();

function sampledOnce(file: FileState, first: FirstLines, options: FieldOptions): SampledLayout {
  const known = latest.get(file);
  const isSame = known && areAlike(known.options, options) && known.found.lines.join("\n") === first.lines.join("\n");
  const found = isSame ? { ...known.found, ...first } : sampled(file.settings.name, first, options);
  latest.set(file, { options, found });
  return found;
}

export function* layoutOfFile(file: FileState, options: FieldOptions, snapshots: Snapshots): Task<SampledLayout> {
  const found = sampledOnce(file, yield* firstLinesOf(file, snapshots), options);
  const layout = yield* withSections(found.layout, file, snapshots);
  return { ...found, layout, names: layout.names ?? found.names };
}

export class FieldRead {
  readonly reader: LineReader;
  readonly names: readonly string[];
  readonly source: FieldSource;
  readonly #layouts = new Map<string, SampledLayout>();

  /** `names` are the fields that are wanted. */
  constructor(source: FieldSource, names: readonly string[]) {
    this.source = source;
    this.names = names;
    this.reader = new LineReader(names, source.file.settings);
  }

  /** The layout of a file whose lines are about to be read. */
  *layoutOf(file: FileState, snapshots: Snapshots): Task<SampledLayout> {
    return this.#noted(file.settings.name, yield* layoutOfFile(file, this.source.options, snapshots));
  }

  /** The layout of the file that a batch is of. */
  *layoutOfBatch(batch: Batch<string>): Task<Layout> {
    const { name } = batch.decodedRun;
    const { file, lines, options } = this.source;
    const known = this.#layouts.get(name);
    // After a rotation the name is that of another file, which may have other columns.
    if (known && lines.isLive && (yield* beginsFile(batch))) {
      const afresh = sampled(name, { lines: firstLinesIn(batch), mayGrow: false }, options);
      if (afresh.layout.name === known.layout.name) return this.#noted(name, afresh).layout;
    }
    if (known && !known.mayGrow) return known.layout;
    const first = yield* firstLinesAround(batch, file);
    if (first.isOfBatch && known?.layout.name) return known.layout;
    const found = file.settings.fileNamed ? sampled(name, first, options) : sampledOnce(file, first, options);
    const whole = (own: FileState): Task<Layout> => withSections(found.layout, own, new Snapshots());
    const layout = found.layout.name === "w3c" && !lines.isLive ? yield* lookAtFileOf(batch, file, whole) : undefined;
    return this.#noted(name, { ...found, layout: layout ?? found.layout }).layout;
  }

  /** The lines, or where they are those of a table, its rows of data. */
  *rowsOf(lines: Sequence<string>, snapshots: Snapshots): Task<Sequence<string>> {
    const { settings } = this.source.file;
    if (lines instanceof RangeSequence && (yield* lines.seeks(snapshots))) {
      const known = yield* this.layoutOf(lines.fileState, snapshots);
      known.mayGrow = false;
      return known.layout.rows ? yield* rowsOf(lines, known.layout.rows, settings, snapshots) : lines;
    }
    const self = this;
    const rowsBy = (all: Sequence<string>, adapt: (rules: RowRules) => RowRules): Rows =>
      new Rows(
        all,
        function* (batch) {
          const { rows } = yield* self.layoutOfBatch(batch);
          return rows && adapt(rows);
        },
        settings,
      );
    // A row's stamp may be in any of its lines, and the header may name its column.
    const isTableRange =
      lines instanceof During &&
      !lines.isLive &&
      (yield* this.layoutOf(lines.fileState, snapshots)).layout.name === "csv";
    const inRange = isTableRange
      ? lines.ofRows((all) => rowsBy(all, (rules) => ({ ...rules, onlyData: false })))
      : lines;
    return rowsBy(inRange, (rules) => rules);
  }

  /** A merge says which file each line is from only when it is asked for places. */
  optionsFor(readOptions: ReadOptions): ReadOptions {
    return this.source.file.settings.fileNamed && !this.source.lines.eachFile
      ? { ...readOptions, places: true }
      : readOptions;
  }

  /** What `judge` makes of each of a batch's rows. */
  *judge<V>(rows: Batch<string>, judge: (line: Line) => V, isBackward: boolean): Task<Judged<V>> {
    const { reader } = this;
    const layout = this.#layouts.get(rows.decodedRun.name)?.layout ?? (yield* this.layoutOfBatch(rows));
    const misfits: number[] = [];
    const texts = bareText(rows);
    const base = layout.sections ? yield* rows.decodedRun.base() : 0;
    const layoutAt = (i: number): Layout =>
      layout.sections?.findLast(({ line }) => line <= base + lineOf(rows, i))?.layout ?? layout;
    const verdicts = texts.map((text, i) =>
      reader.read(text, layoutAt(i), (line) => {
        if (reader.isMisfit(line, text)) misfits.push(i);
        return judge(line);
      }),
    );
    for (const i of misfits)
      reader.noteMisfit(texts[i], layout, reader.hasMisfits ? "" : yield* placeOf(rows, i, isBackward));
    // A follower has no end at which to tell.
    if (this.source.lines.isLive) reader.report(false);
    return { verdicts, take: (positions) => pick(rows, positions) };
  }

  /** The same for all of some lines, by their text. */
  *judgeAll<V>(
    lines: Sequence<string>,
    snapshots: Snapshots,
    readOptions: ReadOptions,
    judge: (line: Line) => V,
  ): Flow<Judged<V>> {
    const self = this;
    const rows = (yield* this.rowsOf(lines, snapshots)).batches(snapshots, this.optionsFor(readOptions));
    yield* flatMap(rows, function* (batch): Flow<Judged<V>> {
      yield yield* self.judge(batch, judge, !!readOptions.reverse);
    });
  }

  /** The same items, after which the read's warnings are given, even if it is stopped early. */
  *reporting<T>(flow: Flow<T>): Flow<T> {
    let isComplete = false;
    try {
      yield* flow;
      isComplete = true;
    } finally {
      this.reader.report(isComplete);
    }
  }

  #noted(name: string, found: SampledLayout): SampledLayout {
    this.#layouts.set(name, found);
    for (const known of found.names) this.reader.knownNames.add(known);
    if (this.names.includes(LEVEL) && this.source.file.settings.fileNamed) this.#checkLevels(name, found);
    return found;
  }

  /** That other files of a set have severities must not hide that this one's cannot be read. */
  #checkLevels(name: string, { lines, layout, mayGrow }: SampledLayout): void {
    if (mayGrow && this.source.lines.isLive) return;
    if (lines.length === 0 || lines.some((text) => new Line(text, layout).value(LEVEL) !== undefined)) return;
    const problem = `the first lines of ${name} have no level in a known form, and other files may have none`;
    this.source.file.settings.warn("BAD_RANGE", problem, undefined, "level");
  }
}

/** The longest BOM. */
const MOST_BEFORE_TEXT = 4;

function* beginsFile(batch: Batch<string>): Task<boolean> {
  const { offset, base } = batch.decodedRun;
  return offset <= MOST_BEFORE_TEXT && (yield* base()) + lineOf(batch, 0) === 0;
}

/** From the end, a line's number would take a count of the file. */
function* placeOf(batch: Batch<string>, i: number, isBackward: boolean): Task<string> {
  const { name, isMember, base } = batch.decodedRun;
  const file = isMember ? ` of ${name}` : "";
  return isBackward ? `one near the end${file}` : `line ${(yield* base()) + lineOf(batch, i) + 1}${file}`;
}

// Fields: filtering, picking and counting by what a line says. `layouts.ts` has the ways in which lines hold them,
// `field-read.ts` finds each file's, and `where.ts`, `pick.ts` and the two counts are the jobs.

import { show, wrongType } from "../../core/arguments.ts";
import { type Flow, type Task, until } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { loaded } from "../late-sequence.ts";
import { timeSettings } from "../time/options.ts";
import { lengthOf } from "../time/parse-bound.ts";
import { countValues } from "./count-by.ts";
import { countSteps } from "./count-by-time.ts";
import { type FieldSource, layoutOfFile, type SampledLayout } from "./field-read.ts";
import {
  type CountByTimeOptions,
  checkedFieldOptions,
  type FileLayout,
  type TimeCount,
  type ValueCount,
} from "./options.ts";

export type { CountByTimeOptions, FieldOptions, FieldValues, FileLayout, TimeCount, ValueCount } from "./options.ts";
export { picked } from "./pick.ts";
export { where } from "./where.ts";

function checkedName(name: unknown): string {
  if (typeof name !== "string") throw wrongType("a field's name", "a string", name);
  return name;
}

/** In milliseconds. */
function checkedStep(step: string | number): number {
  const ms = typeof step === "string" ? lengthOf(step.toLowerCase()) : step;
  if (Number.isSafeInteger(ms) && (ms as number) > 0) return ms as number;
  throw new LineSliceError("BAD_RANGE", `${show(step)} is no step of time; write it as 30s, 5m, 1h or 1d`);
}

function* checkedSource({ lines, file, options }: FieldSource): Task<FieldSource> {
  if (lines.isLive) throw new RangeError("a follower's view has no end at which to count; count the file itself");
  return { lines: yield* loaded(lines), file, options: checkedFieldOptions(options) };
}

export function* countBy(source: FieldSource, name: string): Task<ValueCount[]> {
  return yield* countValues(yield* checkedSource(source), checkedName(name));
}

export function* countByTime(
  source: FieldSource & { options: CountByTimeOptions },
  step: string | number,
): Task<TimeCount[]> {
  const { options } = source;
  const by = options.by === undefined ? undefined : checkedName(options.by);
  return yield* countSteps(yield* checkedSource(source), checkedStep(step), by, timeSettings(options));
}

/** Of a set, that of the first file. */
export function* describeLayout({ lines, file, options }: FieldSource): Task<FileLayout> {
  const snapshots = new Snapshots();
  const checked = checkedFieldOptions(options);
  // A read would use up a stream.
  const layouts = (): Flow<SampledLayout & { name: string }> | undefined =>
    lines.eachFile?.(snapshots, false, function* (one, own) {
      if (!(one instanceof RangeSequence)) return;
      const found = yield* layoutOfFile(one.fileState, checked, own);
      if (found.lines.length > 0) yield { ...found, name: one.fileState.settings.name };
    });
  const ofSet = layouts();
  const first = ofSet ? yield* until(ofSet, (one) => one) : yield* layoutOfFile(file, checked, snapshots);
  if (!first) return { layout: undefined, names: [] };
  const { layout } = first;
  const names = [...first.names];
  if (layout.name !== "csv") return { layout: layout.name, names };
  const { header, rows } = layout;
  const table: FileLayout = { layout: "csv", names, header, separator: rows?.dialect.separator };
  const all = layouts();
  const unlikeFile = all && (yield* until(all, (one) => (one.layout.header === header ? undefined : one.name)));
  return unlikeFile ? { ...table, unlikeFile } : table;
}

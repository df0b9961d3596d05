// `records({ quote })`: the rows of CSV, the header among them.

import type { Task } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import type { Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { ByteRange } from "../../core/views/file-tasks.ts";
import { loaded } from "../late-sequence.ts";
import { type FirstLines, firstLinesAround, firstLinesOf } from "../layouts/first-lines.ts";
import { findTable } from "../layouts/table.ts";
import { PerRead } from "../per-read.ts";
import type { CheckedRecords } from "./record-options.ts";
import type { RowRules } from "./row-joiner.ts";
import { isSeekableFile, partitionsOfRows, Rows, rowsOf } from "./rows.ts";

export function quotedRows(
  lines: Sequence<string>,
  file: FileState,
  { given, maxLength }: CheckedRecords,
): Sequence<string> {
  function rulesFor({ lines }: FirstLines): RowRules {
    const { dialect, names } = findTable(lines, given);
    return { dialect, width: names.length, maxLength };
  }
  return new PerRead(lines, function* (snapshots): Task<Sequence<string>> {
    if (yield* isSeekableFile(lines, snapshots))
      return yield* rowsOf(lines, rulesFor(yield* firstLinesOf(file, snapshots)), file.settings, snapshots);
    const known = new Map<string, { rules: RowRules; mayGrow: boolean }>();
    function* rulesOf(batch: Batch<string>): Task<RowRules> {
      const { name } = batch.decodedRun;
      const before = known.get(name);
      if (before && !before.mayGrow) return before.rules;
      const first = yield* firstLinesAround(batch, file);
      const rules = before && first.isOfBatch ? before.rules : rulesFor(first);
      known.set(name, { rules, mayGrow: first.mayGrow });
      return rules;
    }
    return new Rows(lines, rulesOf, file.settings);
  });
}

export function* partitionsOfRecords(records: Sequence<string>, n: number, { settings }: FileState): Task<ByteRange[]> {
  const snapshots = new Snapshots();
  const real = yield* loaded(records);
  const rows = real instanceof PerRead ? yield* real.make(snapshots) : real;
  return yield* partitionsOfRows(rows, n, settings, snapshots);
}

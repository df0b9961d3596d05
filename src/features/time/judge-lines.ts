// Which of a read's lines are in a time range: told from their bytes where that can be done, and else from their text.

import { type Flow, flatMap, Pause } from "../../core/flow/flow.ts";
import { endOfRun } from "../../core/format/splitter.ts";
import { type Batch, bareText } from "../../core/sequence/batch.ts";
import type { Runs } from "../../core/sequence/range.ts";
import type { Judged } from "../select/kept-lines.ts";
import { datedForward, datedLines, type Opening } from "./openings.ts";
import type { TimeFilter } from "./time-filter.ts";

export function judgedBatches(batches: Flow<Batch<string>>, filter: TimeFilter, opening?: Opening): Flow<Judged> {
  return flatMap(datedForward(batches, filter.reader, opening), ({ batch, times }) => [
    { lines: batch, kept: filter.lines(bareText(batch), times) },
  ]);
}

/** Lines are decoded only where their bytes do not tell, or where some are kept and it `wantsText`. */
export function* judgedRuns(
  { runs, decoder, format }: Runs,
  filter: TimeFilter,
  opening: Opening | undefined,
  wantsText: boolean,
): Flow<Judged> {
  if (opening)
    return yield* judgedBatches(
      flatMap(runs, (run) => decoder.all(run)),
      filter,
      opening,
    );
  for (const run of runs) {
    if (run instanceof Pause) {
      yield run;
      continue;
    }
    const byBytes = filter.bytes(run, format, decoder.settings);
    if (byBytes && !(wantsText && byBytes.kept.length > 0)) {
      const { kept, count } = byBytes;
      decoder.skip(count);
      yield { lines: { start: run.offset, end: endOfRun(run), count }, kept };
      continue;
    }
    yield* flatMap(decoder.all(run), (batch) => [
      { lines: batch, kept: byBytes?.kept ?? filter.lines(bareText(batch), datedLines(batch, filter.reader).times) },
    ]);
  }
}

import type { TimeOptions } from "../../core/features.ts";
import type { Task } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { exportIndex } from "./export-v1.ts";
import { exportIndexV2 } from "./export-v2.ts";

/** The index of a range, in the oldest version that can hold it. */
export function* indexOfRange(range: RangeSequence, times: TimeOptions | undefined): Task<Uint8Array<ArrayBuffer>> {
  const stamps = times && (yield* range.fileState.settings.features.time.load());
  const time = times && stamps?.timeSettings(times);
  const locator = yield* new Snapshots().locator(range.fileState, "an index");
  const extent = yield* range.extent(locator);
  if (!time && !locator.snapshot.archive) return yield* exportIndex(locator, extent);
  if (extent.start > locator.snapshot.format.bom)
    throw locator.settings.error(
      "BAD_RANGE",
      "the index of an archive, or one with times, must begin at the first line",
    );
  const end = extent.limit === Infinity ? extent.end : (yield* pinned(locator, extent)).end;
  const spans = stamps && time && (yield* stamps.timeSpansOf(locator, end, time));
  return yield* exportIndexV2(locator, end, spans);
}

import { concat, hash, NO_BYTES } from "../../core/bytes/bytes.ts";
import { SPAN_SIZE } from "../../core/codec.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Locator } from "../../core/locate/locator.ts";
import { compressedState, FalsePoint, type Point, thinned } from "../archive/points.ts";
import { countsOf, fingerprint } from "./export-v1.ts";
import { encodeTable, type SavedPoint } from "./format-v2.ts";

/** Points are thinned until their states are at most this share of the stored bytes, or this far apart. */
const MOST_SHARE = 0.048;
const WIDEST_SPACING = 8 * SPAN_SIZE;

/** As much as one pass keeps in memory. An index that is gone on from again and again would otherwise outgrow that. */
const MOST_STATE_BYTES = 30e6;

/** The points to save, with their packed states. */
function* pointsToSave(all: Point[]): Task<(Point & { state: Uint8Array })[]> {
  let points: (Point & { state: Uint8Array })[] = [];
  for (const point of all) points.push({ ...point, state: yield* compressedState(point) });
  const budget = (all.at(-1)?.stored ?? 0) * MOST_SHARE;
  const size = (): number => points.reduce((sum, { state }) => sum + state.length, 0);
  const allowed = (spacing: number): number =>
    Math.min(MOST_STATE_BYTES, spacing <= WIDEST_SPACING ? budget : Infinity);
  for (let spacing = 2 * SPAN_SIZE; size() > allowed(spacing); spacing *= 2) points = thinned(points, spacing);
  return points;
}

/** The index of the text up to `end`: for an archive, or with `times`. Given back to `open`, one of less than all is gone on from. */
export function* exportIndexV2(
  locator: Locator,
  end: number,
  times: Uint8Array = NO_BYTES,
): Task<Uint8Array<ArrayBuffer>> {
  const { archive, blocks, stat } = locator.snapshot;
  const covered = end === Infinity ? yield* locator.end() : end;
  if (locator.shortfall) throw locator.shortfall.error;
  const counts = yield* countsOf(locator, { start: 0, end: covered });
  let kept: (Point & { state: Uint8Array })[];
  try {
    kept = yield* pointsToSave(archive?.points.all.filter(({ offset }) => offset < covered) ?? []);
  } catch (error) {
    // The states of an index that is gone on from may be read here for the first time.
    throw archive && error instanceof FalsePoint ? archive.disownPoints() : error;
  }
  const points = kept.map(
    (point): SavedPoint => ({ ...point, stateLength: point.state.length, stateHash: hash(point.state) }),
  );
  const isWhole = covered === blocks.size && !blocks.fault;
  const compression = archive?.codec.name ?? "";
  const table = encodeTable({
    ...(yield* fingerprint(locator, stat.size)),
    compression,
    covered,
    isWhole,
    counts,
    points,
    times,
  });
  return concat([table, ...kept.map(({ state }) => state)]);
}

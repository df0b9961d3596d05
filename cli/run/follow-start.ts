// What following a file and following a set have in common: where it begins, when a run ends, and what it says.

import type { FollowEvent, Lines, RangeItem } from "../../src/mod.ts";
import { UsageError } from "../arguments/usage-error.ts";
import type { Cut, Job } from "../job.ts";
import type { Printer } from "./printer.ts";
import type { Source } from "./selection.ts";

/** Where following begins, as an index among the lines that the content gives, and the cuts that then apply. */
export interface FollowStart {
  index: number;
  cuts: Cut[];
}

function countsFromEnd({ start, end, percent }: RangeItem): boolean {
  return percent !== undefined || [start, end].some((bound) => typeof bound === "number" && bound < 0);
}

/** The start, if all that `cut` does is to name one. `--tail 0` has no ranges. */
function startOf(cut: Cut): number | undefined {
  if ("step" in cut || cut.invert || cut.exclusive || cut.ranges.length > 1) return undefined;
  if (cut.ranges.length === 0) return Infinity;
  const [{ start = 1, end, percent }] = cut.ranges;
  if (percent || end !== undefined || start instanceof RegExp) return undefined;
  return start < 0 ? start : start - 1;
}

function startAndRest({ cuts, content, follow }: Job): FollowStart {
  const [first] = cuts;
  if (!first || "step" in first) return { index: content.time || content.text || !follow ? 0 : -10, cuts };
  const start = startOf(first);
  return start === undefined ? { index: 0, cuts } : { index: start, cuts: cuts.slice(1) };
}

export function followStartOf(job: Job): FollowStart {
  const start = startAndRest(job);
  if (start.cuts.some((cut) => "ranges" in cut && cut.ranges.some(countsFromEnd)))
    throw new UsageError("a followed file has no end to count from; only a start can, as in -10.. or --tail 10");
  return start;
}

/** The place at which a follower begins. It is stopped at its first line, before that counts as delivered. */
export async function firstPlace<Place>(
  follow: (options: { signal: AbortSignal; onCaughtUp(): void }) => { view(): Lines<string>; checkpoint: Place },
): Promise<Place> {
  const begun = new AbortController();
  const stop = (): void => begun.abort();
  const follower = follow({ signal: begun.signal, onCaughtUp: stop });
  try {
    await follower.view().filter(stop).at(0);
  } catch (error) {
    if (error !== begun.signal.reason) throw error;
  }
  return follower.checkpoint;
}

/** Long enough for a follower to give its last record, which it does after a quarter of a second of quiet. */
const LAST_RECORD_MS = 400;

/** Prints what `linesUntil` gives. That has to call `stop` once it has caught up, and its reads to end with the signal. */
export async function printUntilCaughtUp(
  { printing, content, set }: Job,
  printer: Printer,
  source: Source,
  linesUntil: (signal: AbortSignal, stop: () => void) => Lines<string> | Promise<Lines<string>>,
): Promise<void> {
  const caughtUp = new AbortController();
  const abort = (): void => caughtUp.abort();
  const holdsLastRecord = content.records && set !== "merge";
  const lines = await linesUntil(caughtUp.signal, holdsLastRecord ? () => setTimeout(abort, LAST_RECORD_MS) : abort);
  const isCount = printing.style === "count";
  let count = 0;
  const done = isCount ? lines.forEach(() => count++) : printer.print(source, lines);
  await done.catch((error) => {
    if (error !== caughtUp.signal.reason) throw error;
  });
  if (isCount) await printer.count(source, count);
}

export function describe({ type, path, lost }: FollowEvent): string {
  if (type === "missing") return lost ? "is missing, and lines may have been missed" : "is missing; waiting for it";
  const what = type === "rotate" ? `was rotated${path ? ` to ${path}` : ""}` : "was truncated";
  return `${what}; following from the new start${lost ? ", and lines may have been missed" : ""}`;
}

// `--follow` and `--checkpoint` on a set.

import type { LineSet, Lines, SetCheckpoint, SetFollowEvent, SetFollower } from "../../src/mod.ts";
import type { Job } from "../job.ts";
import { printable, say } from "../output/messages.ts";
import type { CheckpointFile } from "./checkpoint-file.ts";
import { describe, type FollowStart, firstPlace, printUntilCaughtUp } from "./follow-start.ts";
import type { Printer } from "./printer.ts";
import { byContent, byContentAfter, byPosition, type Source, uncounted } from "./selection.ts";

interface Following {
  job: Job;
  start: FollowStart;
  printer: Printer;
  checkpoints: CheckpointFile | undefined;
}

/** The place at which each file ends now. */
async function placesAtEnd(set: LineSet): Promise<SetCheckpoint> {
  const caughtUp = new AbortController();
  const follower = set.follow(Infinity, { signal: caughtUp.signal, onCaughtUp: () => caughtUp.abort() });
  await follower
    .view()
    .forEach(() => {})
    .catch((error) => {
      if (error !== caughtUp.signal.reason) throw error;
    });
  return follower.checkpoint as SetCheckpoint;
}

/** What the job selects of the lines before `ends`. */
function linesBefore(ends: SetCheckpoint, set: LineSet, { job, start }: Following): Lines<string> {
  const all = job.set === "merge" ? set.merged(job.content.stamps) : set;
  const isBefore = ({ file = "", offset }: { file?: string; offset: number }): boolean =>
    offset < (ends.files[file]?.offset ?? Infinity);
  const before = byContent(all, uncounted(job.content)).entries().filter(isBefore);
  return before.slice(start.index).map(({ value }) => value);
}

export async function followSet(set: LineSet, source: Source, following: Following): Promise<void> {
  const { job, start, printer, checkpoints } = following;
  const { time, records, text, search } = job.content;
  let checkpoint = checkpoints?.ofSet;
  const isSelective = !!(time || records || text || search);
  const isMerge = job.set === "merge";
  // Only a follower knows its place at each line. Where none is saved, an array is the faster way to merge.
  const merged = isMerge && checkpoints ? (job.content.stamps ?? true) : undefined;
  // A follower's start counts all lines, file by file. To count others from the end, the old lines are read as an array.
  const countsOthers = isSelective || isMerge;
  const isReadFirst =
    !checkpoint && start.index !== Infinity && ((isMerge && !merged) || (countsOthers && start.index < 0));
  if (!checkpoint && job.exec !== undefined) {
    const first = countsOthers && start.index !== Infinity ? 0 : start.index;
    checkpoints?.startSetAt(await firstPlace((options) => set.follow(first, options)));
  }
  if (isReadFirst) {
    checkpoint = await placesAtEnd(set);
    await printer.print(source, byPosition(linesBefore(checkpoint, set, following), start.cuts));
  }
  const from = checkpoint ? 0 : start.index;
  const skip = countsOthers && from !== Infinity ? from : 0;
  const onEvent = (event: SetFollowEvent): void => {
    // A scheduled run should be silent unless something is wrong.
    if (job.follow || event.lost) say(printable(`${event.file}: ${describe(event)}`));
  };
  function linesUntil(signal?: AbortSignal, onCaughtUp?: () => void): Lines<string> {
    const follow = (): SetFollower =>
      set.with({ signal }).follow(from - skip, { checkpoint, merged, onEvent, onCaughtUp });
    const follower = checkpoints?.trackSet(follow) ?? follow();
    return byPosition(byContentAfter(follower.view(), job.content, skip), start.cuts);
  }
  if (job.follow) await printer.print(source, linesUntil());
  else await printUntilCaughtUp(job, printer, source, linesUntil);
}

// `--follow` and `--checkpoint` on a set.

import type { LineSet, Lines, SetCheckpoint, SetFollowEvent } from "../../src/mod.ts";
import type { Job } from "../job.ts";
import { printable, say } from "../output/messages.ts";
import type { CheckpointFile } from "./checkpoint-file.ts";
import { describe, type FollowStart, printUntilCaughtUp } from "./follow-start.ts";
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
  // A follower goes file by file, and counts all lines. To begin otherwise, the old lines are read as an array.
  const isReadFirst =
    !checkpoint && start.index !== Infinity && (job.set === "merge" || (isSelective && start.index < 0));
  if (isReadFirst) {
    checkpoint = await placesAtEnd(set);
    await printer.print(source, byPosition(linesBefore(checkpoint, set, following), start.cuts));
  }
  const from = checkpoint ? 0 : start.index;
  const skip = isSelective && from !== Infinity ? from : 0;
  const onEvent = (event: SetFollowEvent): void => {
    // A scheduled run should be silent unless something is wrong.
    if (job.follow || event.lost) say(printable(`${event.file}: ${describe(event)}`));
  };
  function linesUntil(signal?: AbortSignal, onCaughtUp?: () => void): Lines<string> {
    const follower = set.with({ signal }).follow(from - skip, { checkpoint, onEvent, onCaughtUp });
    checkpoints?.trackSet(follower);
    return byPosition(byContentAfter(follower.view(), job.content, skip), start.cuts);
  }
  if (job.follow) await printer.print(source, linesUntil());
  else await printUntilCaughtUp(job, printer, source, linesUntil);
}

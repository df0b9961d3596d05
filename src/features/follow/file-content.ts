// The likenesses of an open rotated file, by which it is known again under another name or inside an archive.

import { run } from "../../core/flow/drive.ts";
import type { Task } from "../../core/flow/flow.ts";
import { Lifetime } from "../../core/flow/lifetime.ts";
import type { Settings } from "../../core/options.ts";
import { type Checkpoint, madeBy } from "./checkpoint.ts";
import { holds, type Likeness, likenessAt, writtenSize } from "./likeness.ts";
import type { RotatedFile } from "./rotated-file.ts";

/** An open file is looked for among archives by its bytes up to here. Its end would take decompressing all of each. */
const LIKENESS_OFFSET = 2 ** 16;

export function perform<T>(task: Task<T>): Promise<T> {
  return run(task, new Lifetime());
}

export function* startOf({ source, stat, remains }: RotatedFile, settings: Settings): Task<Likeness> {
  return (
    remains?.start ??
    (yield* likenessAt(source, yield* writtenSize(source, Math.min(stat.size, LIKENESS_OFFSET), settings), settings))
  );
}

export function* endOf({ source, stat, remains }: RotatedFile, settings: Settings): Task<Likeness> {
  return remains?.end ?? (yield* likenessAt(source, yield* writtenSize(source, stat.size, settings), settings));
}

/** Whether `newer` begins with all that `older` holds. */
export function* continues(older: RotatedFile, newer: RotatedFile, settings: Settings): Task<boolean> {
  const end = yield* endOf(older, settings);
  return end.offset > 0 && (yield* holds(newer.source, end, settings));
}

/** Whether a file has the id of the one that `place` was in only because that was deleted. */
export function hasReusedId({ created = 0 }: { created?: number }, place: Checkpoint): boolean {
  return place.modified > 0 && Math.floor(created) > madeBy(place);
}

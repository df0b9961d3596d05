// What the followed files hold already, interleaved by time. Each file's place moves as its own lines are delivered.

import { type Flow, flatMap, type Task, wait } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { holding, type PerFile, type ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { timedLines } from "../time/line-times.ts";
import type { TimeSettings } from "../time/options.ts";
import { placedBatches } from "./collectors.ts";
import type { FollowedFile } from "./followed-file.ts";
import { interleave } from "./interleave.ts";
import { forwardKeys, type KeyedLines } from "./merge-keys.ts";

interface MergedRead {
  readOptions: ReadOptions;
  views: readonly PerFile[];
  time: TimeSettings;
}

/** A followed file's lines until it has caught up. */
class Backlog extends Sequence<string> {
  override readonly isLive: boolean = true;
  readonly #file: FollowedFile;

  constructor(file: FollowedFile) {
    super();
    this.#file = file;
  }

  seeks(): Task<boolean> {
    return wait(false);
  }

  /** It reads a batch ahead, so that a file with few new lines is closed while they wait for their turn. */
  *batches(_: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const held: Batch<string>[] = [];
    try {
      yield* flatMap(this.#file.backlog(readOptions), (batch) => held.splice(0, 1, batch));
    } catch (error) {
      yield* held;
      throw error;
    }
    yield* held;
  }
}

export function* mergedBacklogs(
  files: FollowedFile[],
  fileStateOf: (file: FollowedFile) => Task<FileState>,
  { readOptions, views, time }: MergedRead,
): Flow<Batch<string>> {
  function* keyedLines(file: FollowedFile): Flow<KeyedLines> {
    const fileState = yield* fileStateOf(file);
    const lines = views.reduce<Sequence<string>>((lines, view) => view(lines, fileState), new Backlog(file));
    const read = { lines, fileState, snapshots: new Snapshots(), time, readOptions: holding(readOptions) };
    // Lines above the first stamp are the rest of a record from before the place, so they go first.
    yield* forwardKeys(timedLines({ ...read, otherWay: "leave it out of the merge" }), -Infinity);
  }
  const inputs = files.map((file, rank) => ({ rank, floor: -Infinity, open: () => file.tolerated(keyedLines(file)) }));
  yield* interleave(inputs, placedBatches());
  if (readOptions.direct) for (const file of files) file.skipDropped();
}

import type { ByteSource, MaybePromise, SourceStat } from "../../core/byte-source.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Checkpoint } from "./checkpoint.ts";

/** Something that happened to a followed file. */
export interface FollowEvent {
  /** Its name passed to another file; it lost content it had; or its name has no file. */
  type: "rotate" | "truncate" | "missing";
  /** Where the old content is now, if that is known. */
  path?: string;
  /** Lines may have been missed: nothing shows that what comes next follows on from what came before. */
  lost?: boolean;
}

/** One follow, with its options checked. */
export interface Plan {
  fileState: FileState;
  start: number;
  /** The file as it was when `follow` was called, which is what `start` counts from. */
  stat: MaybePromise<SourceStat | undefined>;
  /** When that was, in epoch milliseconds. */
  time: number;
  checkpoint: Checkpoint | undefined;
  pollInterval: number;
  byName: boolean;
  onEvent: ((event: FollowEvent) => void) | undefined;
  onCaughtUp: (() => void) | undefined;
  /** Whether a file nearby is known to be another log, however it is named. */
  isAnother?: (file: SourceStat) => boolean;
  /** Takes over every source opened on the way. */
  keep?: Set<ByteSource>;
}

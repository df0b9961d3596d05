import type { ByteSource } from "../../core/byte-source.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { Checkpoint } from "./checkpoint.ts";

/** What a follower's reading gives: a run of lines, or with no run, only a new place. */
export interface Step {
  /** Its bytes are valid until the next step is pulled. */
  run?: Run;
  /** The stretch of one file that it belongs to. */
  stretch: Stretch;
  /** The checkpoint for an offset in the run, or by default for its end. A copy of the run's `bytes` serves later too. */
  checkpoint(offset?: number, bytes?: Uint8Array): Checkpoint | undefined;
  /** Everything written so far has been given. */
  caughtUp?: boolean;
}

/** A file from where following began, or from its start, until it is truncated or left. */
export interface Stretch {
  readonly format: Format | undefined;
  /** The BOM, if the stretch begins with one. */
  readonly bom: Uint8Array;
  /** Where its bytes are now: the file, or the copy that its truncation left. */
  readonly source?: ByteSource;
  /** The index of its first line. */
  base(): Task<number>;
}

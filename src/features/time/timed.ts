import type { Batch } from "../../core/sequence/batch.ts";
import type { Time, Zone } from "./zones.ts";

/** Some consecutive lines, in the file's order whichever way it is read. */
export interface Timed {
  /** Of each line, the time of its stamp in epoch microseconds, or NaN. */
  times: Float64Array;
  lines: Batch<string> | Undecoded;
  /** Whether the stamps have no zone, so that of an hour that comes twice they may mean either pass. */
  isLocal?: boolean;
}

/** Lines of valid UTF-8, where each has its LF, and the offset of the first. The bytes are valid until the next are pulled. */
export interface Undecoded {
  bytes: Uint8Array;
  ends: Int32Array;
  offset?: number;
}

export function microsecondsOf(time: Time, zone: Zone): number {
  return Math.round(zone.instantOf(time) * 1000);
}

import type { SourceStat } from "../../core/byte-source.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import { type Checkpoint, checkedCheckpoint, SIGNATURE_SIZE, signature, timesOf } from "../follow/checkpoint.ts";

/** The place that a set's follower has come to in each file. It is plain JSON: store it, and pass it back to resume. */
export interface SetCheckpoint {
  /** The format's version. */
  version: 1;
  /** By the name that is followed, its place; or `null` for an archive that is done with. A file that is not here is new. */
  files: Record<string, Checkpoint | null>;
}

/** Where a follower is in one file: `null` past the end of an archive, and `undefined` before its first line. */
export type Place = Checkpoint | null | undefined;

export function placesIn(value: unknown): Map<string, Place> {
  const { version, files } = Object(value);
  if (typeof version === "number" && version !== 1) {
    const message = `the set's checkpoint has format version ${version}, and this release reads 1; upgrade lineslice`;
    throw new LineSliceError("UNSUPPORTED", message);
  }
  if (version !== 1 || typeof files !== "object" || files === null || Array.isArray(files))
    throw new TypeError("checkpoint must be that of a set's follower, parsed if it was stored as JSON");
  return new Map(
    Object.entries(files).map(([name, place]) => [name, place === null ? null : checkedCheckpoint(place)]),
  );
}

/** The checkpoint at `offset` of a text that begins with `head`, and has `before` up to there. */
export function checkpointOf(
  stat: SourceStat | undefined,
  offset: number,
  head: Uint8Array,
  before: Uint8Array,
): Checkpoint {
  return {
    version: 1,
    offset,
    id: stat?.id ?? null,
    ...timesOf(stat),
    head: signature(head.subarray(0, Math.min(offset, SIGNATURE_SIZE))),
    anchor: signature(before.subarray(-SIGNATURE_SIZE)),
  };
}

import { pumped } from "../../core/flow/drive.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { Lines } from "../../core/views/lines.ts";
import type { StreamOptions } from "../range-bytes/range-bytes.ts";
import { Joined } from "./joined.ts";
import { Merged } from "./merged.ts";
import { bytesOfSet } from "./set-bytes.ts";

/** @internal What `stream` gives of a range, or a merge with a prefix for each file's lines. For the command. A merge only lends its chunks; see `ByteChunks`. */
export function chunksOfSet(
  lines: Lines<string>,
  options: StreamOptions & { prefixOf?: (name: string) => string },
): AsyncGenerator<Uint8Array> | undefined {
  const { sequence, fileState } = lines;
  const { prefixOf, reverse } = options;
  if (sequence instanceof Merged && !reverse)
    return pumped(sequence.chunks(new Snapshots(), prefixOf ?? (() => "")), fileState.lifetime);
  const isRange = sequence instanceof Joined && sequence.indexed;
  return isRange && !prefixOf ? pumped(bytesOfSet(sequence, new Snapshots(), options), fileState.lifetime) : undefined;
}

import type { SourceStat } from "../../core/byte-source.ts";
import { hash } from "../../core/bytes/bytes.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";

/** The place after the last line a follower delivered. It is plain JSON: store it, and pass it back to resume. */
export interface Checkpoint {
  /** The format's version. */
  version: 1;
  /** Where the next line starts. */
  offset: number;
  /** The file's identity, where its source gives one. */
  id: string | null;
  /** When the file had last changed, in epoch milliseconds; 0 if unknown. */
  modified: number;
  /** When the file was made, if that was after `modified`, as for a copy that has kept its time. */
  created?: number;
  /** The length and hash of the file's first bytes. */
  head: [length: number, hash: number];
  /** The length and hash of the bytes just before `offset`. */
  anchor: [length: number, hash: number];
  /** The length and hash of the first bytes of the file before, and its time. */
  previous?: [length: number, hash: number, modified: number];
}

/** The most bytes kept of a file's head and of what precedes a place. They span a few lines, so a match is no accident. */
export const SIGNATURE_SIZE = 512;

export function signature(bytes: Uint8Array): [number, number] {
  return [bytes.length, hash(bytes)];
}

/** What a checkpoint keeps of its file's times. */
export function timesOf({
  modified = 0,
  created = 0,
}: Partial<SourceStat> = {}): Pick<Checkpoint, "modified" | "created"> {
  return modified > 0 && created > modified ? { modified, created } : { modified };
}

/** A time by which a checkpoint's file had been made. */
export function madeBy({ modified, created = modified }: Checkpoint): number {
  return created;
}

export function checkedCheckpoint(value: unknown): Checkpoint {
  const { version, offset, id, modified, created, head, anchor, previous } = Object(value);
  if (typeof version === "number" && version !== 1) {
    throw new LineSliceError(
      "UNSUPPORTED",
      `the checkpoint has format version ${version}, and this release reads 1; upgrade lineslice`,
    );
  }
  const isSignature = (pair: unknown): boolean =>
    Array.isArray(pair) &&
    pair.length === 2 &&
    pair.every(Number.isSafeInteger) &&
    pair[0] >= 0 &&
    pair[0] <= Math.min(offset, SIGNATURE_SIZE);
  const isValid =
    version === 1 &&
    Number.isSafeInteger(offset) &&
    (id === null || typeof id === "string") &&
    typeof modified === "number" &&
    (created === undefined || typeof created === "number") &&
    (previous === undefined || (Array.isArray(previous) && previous.length === 3 && previous.every(Number.isFinite)));
  if (isValid && isSignature(head) && isSignature(anchor)) return value as Checkpoint;
  throw new TypeError("checkpoint must be a follower's checkpoint, parsed if it was stored as JSON");
}

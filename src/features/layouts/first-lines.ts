// The sample from which a file's layout is found.

import { concat } from "../../core/bytes/bytes.ts";
import { decodeWithFallback } from "../../core/encoding/utf8.ts";
import { type Task, until } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import { hasCode } from "../../core/line-slice-error.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import { type Batch, bareText } from "../../core/sequence/batch.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";

/** So many lines are enough to tell. */
const SAMPLED_LINES = 200;

/** Blocks are read until they have so many lines, or so many bytes. */
const FEWEST_LINES = 20;
const LONGEST_SAMPLE = 2 ** 20;

export interface FirstLines {
  lines: string[];
  /** Whether more of the file could add to them, as when a pipe has only begun. */
  mayGrow: boolean;
  /** They are only the lines at hand, as the file itself could not be looked at. */
  isOfBatch?: boolean;
}

function linesIn(bytes: Uint8Array, { encoding, eol = "\n" }: Format): string[] {
  // Read as the lines themselves will be, a name that is not valid UTF-8 stays the same.
  const isValid = encoding.name !== "utf-8" || encoding.invalidAt(bytes) < 0;
  const text = isValid ? encoding.decode(bytes) : decodeWithFallback(bytes, encoding);
  return text.split(eol.endsWith("\n") ? /\r?\n/ : eol);
}

/** The file's first lines, wherever the read itself has got to. Of a stream they are those that have gone by. */
export function* firstLinesOf(fileState: FileState, snapshots: Snapshots): Task<FirstLines> {
  const opened = yield* snapshots.open(fileState);
  const { format } = opened.snapshot;
  const parts: Uint8Array[] = [];
  let ended = 0;
  if (opened instanceof Locator) {
    const { blocks } = opened.snapshot;
    // Its own locator, as this is no progress of the read.
    const reader = new Locator(opened.snapshot, opened.settings);
    yield* until(reader.readBlocks(format.bom, Math.min(blocks.size, LONGEST_SAMPLE)), ({ bytes, count = 0 }) => {
      parts.push(bytes.slice());
      ended += count;
      return ended >= FEWEST_LINES || undefined;
    });
  } else parts.push(...opened.snapshot.firstBlocks);
  const bytes = concat(parts);
  const lines = linesIn(bytes, format);
  const isAll = opened instanceof Locator && format.bom + bytes.length === opened.snapshot.blocks.size;
  // The last may be cut off.
  if (lines.at(-1) === "" || (!isAll && lines.length > 1)) lines.pop();
  const mayGrow = lines.length < FEWEST_LINES && bytes.length < BLOCK_SIZE;
  return { lines: lines.slice(0, SAMPLED_LINES), mayGrow };
}

/** What `look` finds in the file that a batch is of. `owner` is that file, or its set. One that is followed may be gone by now. */
export function* lookAtFileOf<R>(
  batch: Batch<unknown>,
  owner: FileState,
  look: (file: FileState) => Task<R>,
): Task<R | undefined> {
  const { fileNamed } = owner.settings;
  try {
    const file = fileNamed ? yield* fileNamed(batch.decodedRun.name) : owner;
    return file && (yield* look(file));
  } catch (error) {
    if (hasCode(error, "NOT_FOUND") || hasCode(error, "SOURCE_CHANGED")) return undefined;
    throw error;
  }
}

export function firstLinesIn(batch: Batch<string>): string[] {
  return bareText(batch).slice(0, SAMPLED_LINES);
}

/** The first lines of the file that a batch is of, or failing that the batch's own. */
export function* firstLinesAround(batch: Batch<string>, owner: FileState): Task<FirstLines> {
  const first = yield* lookAtFileOf(batch, owner, (file) => firstLinesOf(file, new Snapshots()));
  return first?.lines.length ? first : { lines: firstLinesIn(batch), mayGrow: true, isOfBatch: true };
}

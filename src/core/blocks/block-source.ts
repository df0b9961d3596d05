// Blocks: a file's text, in parts of 64 KiB, of which a long read takes several at once as a buffer. `blocks.ts` reads
// those of a plain file, ahead of the scan, through `block-cache.ts`, and `version-guard.ts` checks that they are all of
// one version. The archive feature serves an archive's. `scan-loop.ts` goes through them.

import { type Flow, flatMap, type Task } from "../flow/flow.ts";
import type { Block } from "../format/block.ts";
import type { BlockCache } from "./block-cache.ts";

/** How a range will be read. */
export interface ReadHints {
  reverse?: boolean;
  /** The reader expects to go a long way, so a remote source should stream from the start. */
  far?: boolean;
  /** The reader is sure to take all of it, so even the first read may be long. */
  whole?: boolean;
  /** The reader works on every byte, which takes so long that larger buffers would only cost memory. */
  decodes?: boolean;
}

/** Why a text ends before it should. */
export interface Fault {
  error: unknown;
  /** The text up to there is sound. */
  isCutOff: boolean;
}

/** A file's text, in blocks: its own bytes, or what they unpack to. */
export interface BlockSource {
  /** `Infinity` until the end has been found, which it has by the time the last byte is given. */
  readonly size: number;
  /** Until then, how far reading has come. Going beyond that means reading all that lies between. */
  readonly passed: number;
  readonly fault?: Fault | undefined;
  readonly blockSize: number;
  readonly cache: BlockCache;
  exact(from: number, to: number): Task<Uint8Array>;
  /** The bytes from `start` up to `end`, in buffers that are cut only at the ends of blocks. */
  read(start: number, end: number, hints: ReadHints): Flow<Block>;
}

/** The part of `bytes`, which lie at `base`, that is from `start` up to `end`. */
export function within(bytes: Uint8Array, base: number, start: number, end: number): Block {
  const behind = Math.max(0, start - base);
  return { bytes: bytes.subarray(behind, end - base), offset: base + behind, behind };
}

/** A buffer, cut where the file's offset is a multiple of `size`. `counts` are those of the parts. */
export function cutEvery(size: number, buffer: Block, reverse?: boolean, counts?: Int32Array): Block[] {
  const { bytes, offset, behind = 0 } = buffer;
  const parts: Block[] = [];
  for (let from = 0, to = size - (offset % size); from < bytes.length; from = to, to += size) {
    const count = counts?.[parts.length];
    parts.push({ bytes: bytes.subarray(from, to), offset: offset + from, behind: behind + from, count });
  }
  return reverse ? parts.reverse() : parts;
}

/** The bytes from `start` up to `end`, a block at a time. */
export function blocksIn(source: BlockSource, start: number, end: number, hints: ReadHints): Flow<Block> {
  return flatMap(source.read(start, end, { ...hints, decodes: true }), (buffer) =>
    cutEvery(source.blockSize, buffer, hints.reverse),
  );
}

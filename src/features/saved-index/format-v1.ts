// Version 1 of the saved index, byte for byte. docs/index-format.md is its specification.

import { wrongType } from "../../core/arguments.ts";
import { concat, hasAt, hash } from "../../core/bytes/bytes.ts";
import { plainBytes } from "../../core/flow/chunks.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";

/** What tells the indexed file from another. */
export interface Fingerprint {
  format: string;
  size: number;
  headHash: number;
  tailHash: number;
}

/** The terminators that end after `start` and at or before `end`, counted for each block in between. */
export interface IndexPart extends Fingerprint {
  start: number;
  end: number;
  counts: ArrayLike<number>;
}

export const MAGIC: readonly number[] = [0x4c, 0x53, 0x49, 0x58];
const VERSION = 1;

export function firstBlock({ start }: Pick<IndexPart, "start">): number {
  return Math.floor(start / BLOCK_SIZE);
}

export function blockCount(part: Pick<IndexPart, "start" | "end">): number {
  return part.end > part.start ? Math.ceil(part.end / BLOCK_SIZE) - firstBlock(part) : 0;
}

export function varints(numbers: ArrayLike<number>, mostBytes: number): Uint8Array {
  const bytes = new Uint8Array(numbers.length * mostBytes);
  let length = 0;
  for (let i = 0; i < numbers.length; i++) {
    let rest = numbers[i];
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[length++] = 128 + (rest % 128);
    bytes[length++] = rest;
  }
  return bytes.subarray(0, length);
}

/** Reads varints. One that runs off the end or past 2^53 is NaN, which then fails every comparison. */
export class NumberReader {
  at: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, at: number) {
    this.#bytes = bytes;
    this.at = at;
  }

  next(): number {
    const bytes = this.#bytes;
    for (let value = 0, scale = 1; this.at < bytes.length && scale < 2 ** 56; scale *= 128) {
      value += (bytes[this.at] % 128) * scale;
      if (bytes[this.at++] < 128) return Number.isSafeInteger(value) ? value : NaN;
    }
    return NaN;
  }

  /** A length, and then that many bytes. */
  sizedBytes(): Uint8Array {
    const length = this.next();
    this.at += length;
    return plainBytes(this.#bytes.subarray(this.at - length, this.at));
  }

  /** The counts of so many blocks. Each takes a byte at least, so what is allocated is bounded by what was given. */
  counts(blocks: number): Uint32Array | undefined {
    if (!(this.at + blocks <= this.#bytes.length)) return undefined;
    const counts = new Uint32Array(blocks);
    for (let block = 0; block < blocks; block++) {
      const count = this.next();
      if (!(count <= BLOCK_SIZE)) return undefined;
      counts[block] = count;
    }
    return counts;
  }
}

export function encodeIndex(part: IndexPart): Uint8Array<ArrayBuffer> {
  const format = new TextEncoder().encode(part.format);
  const fields = [VERSION, part.size, part.headHash, part.tailHash, part.start, part.end, format.length];
  const bytes = concat([
    Uint8Array.from(MAGIC),
    varints(fields, 8),
    format,
    varints(part.counts, 3),
    new Uint8Array(4),
  ]);
  new DataView(bytes.buffer).setUint32(bytes.length - 4, hash(bytes.subarray(0, -4)), true);
  return bytes;
}

/** The part that `bytes` hold, or what is wrong with them. */
export function decodeIndex(bytes: Uint8Array): IndexPart | string {
  if (bytes.length < MAGIC.length + 5 || !hasAt(bytes, 0, MAGIC)) return "it is not a lineslice index";
  const body = bytes.subarray(0, -4);
  const reader = new NumberReader(body, MAGIC.length);
  const damaged = "it is damaged";
  const version = reader.next();
  if (version === 2) return "it has format version 2, which does not come in parts";
  if (version !== VERSION) return `it has format version ${version}, and this release reads 1 and 2`;
  if (hash(body) !== new DataView(bytes.buffer, bytes.byteOffset).getUint32(body.length, true)) return damaged;
  const [size, headHash, tailHash, start, end] = Array.from({ length: 5 }, () => reader.next());
  const format = new TextDecoder().decode(reader.sizedBytes());
  const counts = start <= end && end <= size ? reader.counts(blockCount({ start, end })) : undefined;
  return counts && reader.at === body.length ? { format, size, headHash, tailHash, start, end, counts } : damaged;
}

/**
 * Joins the indexes of a file's ranges into the index of the file: the same bytes as one scan gives.
 * Parts may come in any order and more than once, but together must cover the file.
 *
 * @example
 * ```ts
 * import { mergeIndexes, open } from "lineslice";
 *
 * const blob = new Blob(["one\ntwo\nthree\n"]);
 * const file = await open(blob);
 * const ranges = await file.partitions(2);
 * const parts = await Promise.all(ranges.map(({ start, end }) => file.byteRange(start, end).exportIndex()));
 * const indexed = await open(blob, { index: mergeIndexes(parts), strictIndex: true });
 * console.log(await indexed.count()); // 3
 * ```
 */
export function mergeIndexes(parts: Iterable<Uint8Array>): Uint8Array<ArrayBuffer> {
  const refusal = (reason: string): Error => new LineSliceError("BAD_INDEX", `cannot merge the index parts: ${reason}`);
  const decoded = Array.from(parts, (bytes, i) => {
    if (!(bytes instanceof Uint8Array)) throw wrongType("an index part", "a Uint8Array", bytes);
    const part = decodeIndex(bytes);
    if (typeof part === "string") throw refusal(`part ${i} is unusable, as ${part}; export it again`);
    return part;
  }).sort((a, b) => a.start - b.start || a.end - b.end);
  if (decoded.length === 0) throw refusal("there are none");
  const { format, size, headHash, tailHash } = decoded[0];
  const chain: IndexPart[] = [];
  let covered = 0;
  for (const part of decoded) {
    if (part.format !== format || part.size !== size || part.headHash !== headHash || part.tailHash !== tailHash) {
      throw refusal("they come from different files, versions or options; export them again");
    }
    if (part.start === part.end || (part.start === chain.at(-1)?.start && part.end === covered)) continue;
    if (part.start < covered)
      throw refusal(`two of them overlap at byte ${part.start}; use ranges that cover the file once`);
    if (part.start > covered) throw refusal(`none covers bytes ${covered} to ${part.start}`);
    chain.push(part);
    covered = part.end;
  }
  if (covered < size) throw refusal(`none covers bytes ${covered} to ${size}`);
  const counts = new Uint32Array(blockCount({ start: 0, end: size }));
  for (const part of chain) for (let i = 0; i < part.counts.length; i++) counts[firstBlock(part) + i] += part.counts[i];
  return encodeIndex({ format, size, headHash, tailHash, start: 0, end: size, counts });
}

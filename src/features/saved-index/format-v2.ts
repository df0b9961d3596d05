// Version 2 of the saved index, byte for byte: a table, then the states of an archive's access points, each of which
// can be read alone. docs/index-format.md is its specification.

import { concat, hasAt, hash } from "../../core/bytes/bytes.ts";
import type { AccessPoint } from "../../core/codec.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { type Fingerprint, MAGIC, NumberReader, varints } from "./format-v1.ts";

const VERSION = 2;
const CHECKSUM_SIZE = 4;

/** A point, and what tells its state among those after the table. */
export interface SavedPoint extends AccessPoint {
  stateLength: number;
  stateHash: number;
}

export interface IndexTable extends Fingerprint {
  /** `""` for a plain file. */
  compression: string;
  /** How much of the text it covers, and whether that is all. */
  covered: number;
  isWhole: boolean;
  counts: ArrayLike<number>;
  points: SavedPoint[];
  /** As `src/features/time/spans.ts` writes them; no bytes if there are none. */
  times: Uint8Array;
}

const sized = (bytes: Uint8Array): Uint8Array[] => [varints([bytes.length], 8), bytes];

export function encodeTable(table: IndexTable): Uint8Array<ArrayBuffer> {
  const text = (value: string): Uint8Array[] => sized(new TextEncoder().encode(value));
  const points = table.points.flatMap(({ offset, stored, check, stateLength, stateHash }, i, all) => {
    return [offset - (all[i - 1]?.offset ?? 0), stored - (all[i - 1]?.stored ?? 0), check, stateLength, stateHash];
  });
  const body = concat([
    varints([table.headHash, table.tailHash, table.covered, Number(table.isWhole)], 8),
    ...text(table.compression),
    ...text(table.format),
    varints(table.counts, 3),
    varints([table.points.length, ...points], 8),
    ...sized(table.times),
  ]);
  const bytes = concat([
    Uint8Array.from(MAGIC),
    varints([VERSION, table.size], 8),
    ...sized(body),
    new Uint8Array(CHECKSUM_SIZE),
  ]);
  new DataView(bytes.buffer).setUint32(bytes.length - CHECKSUM_SIZE, hash(bytes.subarray(0, -CHECKSUM_SIZE)), true);
  return bytes;
}

/** If an index that begins with `head` has version 2: the length of all that comes before its states, or NaN. */
export function tableEnd(head: Uint8Array): number | undefined {
  if (!hasAt(head, 0, [...MAGIC, VERSION])) return undefined;
  const reader = new NumberReader(head, MAGIC.length + 1);
  reader.next();
  return reader.next() + reader.at + CHECKSUM_SIZE;
}

/** The table that is all of `bytes`, or `undefined` if they are damaged. */
export function decodeTable(bytes: Uint8Array): IndexTable | undefined {
  const body = bytes.subarray(0, -CHECKSUM_SIZE);
  if (hash(body) !== new DataView(bytes.buffer, bytes.byteOffset).getUint32(body.length, true)) return undefined;
  const reader = new NumberReader(body, MAGIC.length + 1);
  const [size, , headHash, tailHash, covered, isWhole] = Array.from({ length: 6 }, () => reader.next());
  const [compression, format] = [0, 1].map(() => new TextDecoder().decode(reader.sizedBytes()));
  const counts = reader.counts(Math.ceil(covered / BLOCK_SIZE));
  const pointCount = reader.next();
  // Each number takes a byte at least, so what is allocated is bounded by what was given.
  if (!counts || !(pointCount <= body.length)) return undefined;
  const points: SavedPoint[] = [];
  for (let [offset, stored] = [0, 0]; points.length < pointCount; ) {
    const [textStep, storedStep, check, stateLength, stateHash] = Array.from({ length: 5 }, () => reader.next());
    offset += textStep;
    stored += storedStep;
    if (!(textStep > 0 && offset < covered && stored < size && check + stateLength + stateHash >= 0)) return undefined;
    points.push({ offset, stored, check, stateLength, stateHash });
  }
  const times = reader.sizedBytes();
  const addsUp = reader.at === body.length && size + headHash + tailHash >= 0 && isWhole <= 1;
  return addsUp
    ? { size, headHash, tailHash, covered, isWhole: isWhole === 1, compression, format, counts, points, times }
    : undefined;
}

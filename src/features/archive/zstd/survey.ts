import type { AccessPoint, Survey } from "../../../core/codec.ts";
import { SPAN_SIZE } from "../../../core/codec.ts";
import type { Task } from "../../../core/flow/flow.ts";
import {
  BLOCK_HEADER_SIZE,
  blockAt,
  FRAME_MAGIC,
  frameHeader,
  isSkippable,
  numberAt,
  SKIPPABLE_HEADER_SIZE,
} from "./frames.ts";

type Read = (from: number, to: number) => Task<Uint8Array>;

const SEEKABLE_MAGIC = 0x8f92eab1;
const FOOTER_SIZE = 9;
const LONGEST_TABLE = 2 ** 26;

/** A frame with more text, or more stored bytes where it does not say, is too much to decompress for each look. */
const BIG_FRAME = { text: 2 ** 25, stored: 2 ** 22 };

/** Below this, a pass costs no more than the request that would look for a seek table. */
const SMALL_ARCHIVE = 2 ** 13;

/** The points in the seekable format's table, if the archive ends with one that adds up. */
function* seekTable(read: Read, size: number): Task<Survey | undefined> {
  const footer = yield* read(size - FOOTER_SIZE, size);
  const entrySize = footer[4] & 0x80 ? 12 : 8;
  const length = numberAt(footer, 0, 4) * entrySize;
  const start = size - FOOTER_SIZE - length;
  if (numberAt(footer, 5, 4) !== SEEKABLE_MAGIC || start < SKIPPABLE_HEADER_SIZE || length > LONGEST_TABLE)
    return undefined;
  const table = yield* read(start, start + length);
  const points: AccessPoint[] = [];
  let [offset, stored, textEnd] = [0, 0, 0];
  for (let at = 0; at < length; at += entrySize) {
    const textSize = numberAt(table, at + 4, 4);
    const isDue = Math.floor(offset / SPAN_SIZE) > Math.floor((points.at(-1)?.offset ?? 0) / SPAN_SIZE);
    if (isDue && textSize > 0) points.push({ offset, stored: textEnd, check: 0 });
    stored += numberAt(table, at, 4);
    offset += textSize;
    if (textSize > 0) textEnd = stored;
  }
  // Where two such archives have been joined, the table is of the second alone.
  const isOfAll = stored === start - SKIPPABLE_HEADER_SIZE;
  // A size is checked by reading the last byte, which a claim of no text would escape.
  return isOfAll && offset > 0 ? { points, textSize: offset } : undefined;
}

function* beginsWithBigFrame(read: Read, size: number): Task<boolean> {
  let start = 0;
  let head = yield* read(0, Math.min(size, 32));
  while (isSkippable(numberAt(head, 0, 4)) && start < BIG_FRAME.stored) {
    start += SKIPPABLE_HEADER_SIZE + numberAt(head, 4, 4);
    if (!(start < size)) return false;
    head = yield* read(start, Math.min(size, start + 32));
  }
  const header = numberAt(head, 0, 4) === FRAME_MAGIC ? frameHeader(head) : undefined;
  if (header?.textSize !== undefined) return header.textSize > BIG_FRAME.text;
  if (!header || size - start <= BIG_FRAME.stored) return false;
  const bytes = yield* read(start, start + BIG_FRAME.stored);
  for (let at = header.length; at + BLOCK_HEADER_SIZE <= bytes.length; at += blockAt(bytes, at).length) {
    if (blockAt(bytes, at).isLast) return false;
  }
  return true;
}

export function* survey(read: Read, size: number): Task<Survey> {
  const table = size > SMALL_ARCHIVE ? yield* seekTable(read, size) : undefined;
  return table ?? { isForwardOnly: yield* beginsWithBigFrame(read, size) };
}

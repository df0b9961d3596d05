// The outline of zstd (RFC 8878): where frames and their blocks begin and end. Their insides are an engine's business.

export const FRAME_MAGIC = 0xfd2fb528;

/** The most memory that a frame may ask for, as in the `zstd` command. */
export const LARGEST_WINDOW: number = 2 ** 27;

export const BLOCK_HEADER_SIZE = 3;
export const SKIPPABLE_HEADER_SIZE = 8;

export function numberAt(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let i = length - 1; i >= 0; i--) value = value * 256 + bytes[at + i];
  return value;
}

export function isSkippable(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}

export interface FrameHeader {
  length: number;
  window: number;
  /** The size of its text, if it says. */
  textSize: number | undefined;
  checksumSize: number;
  needsDictionary: boolean;
}

/** The header of the frame that begins `bytes`, unless they end inside it. */
export function frameHeader(bytes: Uint8Array): FrameHeader | undefined {
  const flags = bytes[4];
  const isOneSegment = (flags & 0x20) !== 0;
  const dictionaryAt = isOneSegment ? 5 : 6;
  const dictionaryLength = [0, 1, 2, 4][flags & 3];
  const sizeLength = [Number(isOneSegment), 2, 4, 8][flags >> 6];
  const length = dictionaryAt + dictionaryLength + sizeLength;
  if (bytes.length < length) return undefined;
  const textSize =
    sizeLength === 0 ? undefined : numberAt(bytes, length - sizeLength, sizeLength) + (sizeLength === 2 ? 256 : 0);
  const window = isOneSegment ? (textSize as number) : 2 ** (10 + (bytes[5] >> 3)) * (1 + (bytes[5] & 7) / 8);
  return {
    length,
    window,
    textSize,
    checksumSize: flags & 4,
    needsDictionary: numberAt(bytes, dictionaryAt, dictionaryLength) > 0,
  };
}

/** The length of the block at `at`, header included. */
export function blockAt(bytes: Uint8Array, at: number): { length: number; isLast: boolean } {
  const header = numberAt(bytes, at, BLOCK_HEADER_SIZE);
  const isRepeat = ((header >> 1) & 3) === 1;
  return { length: BLOCK_HEADER_SIZE + (isRepeat ? 1 : header >> 3), isLast: (header & 1) === 1 };
}

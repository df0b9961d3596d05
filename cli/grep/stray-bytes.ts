// A line that is not valid UTF-8 has to be printed as it is. Each stray byte is kept in its text as a lone surrogate,
// which no valid text has.

import { Buffer, isUtf8 } from "node:buffer";

const FIRST_STAND_IN = 0xdc00;
const STAND_IN = /([\udc80-\udcff])/u;

/** The length of the valid character at `at`, or 0. */
function characterLength(bytes: Buffer, at: number): number {
  if (bytes[at] < 0x80) return 1;
  return [2, 3, 4].find((length) => isUtf8(bytes.subarray(at, at + length))) ?? 0;
}

export function decodeKeepingStrays(given: Uint8Array): string {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  let text = "";
  let validFrom = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = characterLength(bytes, at);
    if (length === 0) {
      text += bytes.toString("utf8", validFrom, at) + String.fromCharCode(FIRST_STAND_IN + bytes[at]);
      validFrom = at + 1;
    }
    at += length || 1;
  }
  return text + bytes.toString("utf8", validFrom);
}

export function hasStrays(text: string): boolean {
  return STAND_IN.test(text);
}

export function encodeWithStrays(text: string): Buffer {
  const encode = (part: string, i: number): Buffer =>
    i % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - FIRST_STAND_IN);
  return Buffer.concat(text.split(STAND_IN).map(encode));
}

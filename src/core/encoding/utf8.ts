import type { Encoding } from "./encoding.ts";
import { lastingDecoder } from "./text-decoder.ts";

/** What windows-1252 has at 0x80 to 0x9F. Spelled out because Node 20 decodes these bytes as Latin-1. */
export const WINDOWS_1252_C1 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function stringFrom(units: Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += 8192) {
    text += String.fromCharCode.apply(null, units.subarray(at, at + 8192) as unknown as number[]);
  }
  return text;
}

/** The length of the valid UTF-8 character at `at`, or 0. */
function utf8Length(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (!(lead >= 0xc2 && lead <= 0xf4)) return 0;
  const second = bytes[at + 1];
  if ((second & 0xc0) !== 0x80) return 0;
  if (lead < 0xe0) return 2;
  const isOverlong = (lead === 0xe0 && second < 0xa0) || (lead === 0xf0 && second < 0x90);
  const isSurrogate = lead === 0xed && second > 0x9f;
  const isBeyondUnicode = lead === 0xf4 && second > 0x8f;
  if (isOverlong || isSurrogate || isBeyondUnicode) return 0;
  const length = lead < 0xf0 ? 3 : 4;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Decodes with `pointAt`, a character at a time. */
export function decodeByPoints(
  bytes: Uint8Array,
  encoding: Encoding,
  pointAt: (at: number, length: number) => number,
): string {
  const units = new Uint16Array(bytes.length);
  let count = 0;
  for (let at = 0, length = 0; at < bytes.length; at += length) {
    length = encoding.charLength(bytes, at);
    const point = pointAt(at, length);
    if (point > 0xffff) units[count++] = 0xd7c0 + (point >> 10);
    units[count++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
  }
  return stringFrom(units.subarray(0, count));
}

/** Decodes UTF-8, reading each byte that is not part of a valid character as windows-1252. */
export function decodeWithFallback(bytes: Uint8Array, utf8: Encoding): string {
  return decodeByPoints(bytes, utf8, (at, length) => {
    let point = bytes[at];
    if (length === 1) return point >= 0x80 && point < 0xa0 ? WINDOWS_1252_C1.charCodeAt(point - 0x80) : point;
    point &= 0x7f >> length;
    for (let i = 1; i < length; i++) point = (point << 6) | (bytes[at + i] & 0x3f);
    return point;
  });
}

/** Builds an encoding on `validLength`, which gives 0 for an invalid character. */
export function validating(
  name: string,
  width: Encoding["width"],
  validLength: (bytes: Uint8Array, at: number) => number,
  encode: Encoding["encode"],
): Encoding {
  let decode: Encoding["decode"] | undefined;
  return {
    name,
    width,
    encode,
    decode(bytes) {
      decode ??= lastingDecoder(name);
      return decode(bytes);
    },
    charLength: (bytes, at) => validLength(bytes, at) || width,
    invalidAt(bytes) {
      for (let at = 0, length = 0; at < bytes.length; at += length) {
        length = validLength(bytes, at);
        if (length === 0) return at;
      }
      return -1;
    },
  };
}

export function isScalar(point: number): boolean {
  return point >= 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
}

export const UTF8: Encoding = /* @__PURE__ */ (() => {
  const encoder = new TextEncoder();
  return validating("utf-8", 1, utf8Length, (text) => encoder.encode(text));
})();

// The bytes that a character of a pattern may have in a file.

import type { Encoding } from "../../core/encoding/encoding.ts";
import { isScalar, WINDOWS_1252_C1 } from "../../core/encoding/utf8.ts";
import { everyCharacter } from "./pattern.ts";

/** The ways to spell a character, a byte to each character of these strings; `undefined` where they are not all known. */
export type Speller = (point: number) => Spellings | undefined;

interface Spellings {
  all: string[];
  /** Whether such bytes can be nothing else. */
  isCertain: boolean;
}

/** What it is folded with. ASCII's two cases differ by a bit that the prefilter ignores. */
function casesOf(point: number): string[] | undefined {
  const character = String.fromCodePoint(point);
  // K and S have a third case, the Kelvin sign and the long s. One literal without them is found faster than several with.
  if (point < 0x80) return /[ks]/i.test(character) ? undefined : [character];
  if (point > 0xffff) return undefined;
  // The two modes fold a few characters differently.
  const cases = ["gi", "giu"].flatMap((flags) => everyCharacter().match(new RegExp(character, flags)) as string[]);
  return [...new Set(cases)];
}

function bytesOf(character: string, encoding: Encoding): Spellings | undefined {
  const point = character.codePointAt(0) as number;
  const isLegacy = !encoding.name.startsWith("utf");
  if (isLegacy && point >= 0x80) {
    if (encoding.trailBytes) return undefined;
    const bytes = Array.from({ length: 0x80 }, (_, i) => 0x80 + i).filter(
      (byte) => encoding.decode(Uint8Array.of(byte)) === character,
    );
    return bytes.length > 0 ? { all: bytes.map((byte) => String.fromCharCode(byte)), isCertain: true } : undefined;
  }
  const own = String.fromCharCode(...(encoding.encode(character) as Uint8Array));
  // Invalid UTF-8 may be read as windows-1252.
  const fallback = windows1252Byte(point);
  if (encoding.name === "utf-8" && fallback) return { all: [own, String.fromCharCode(fallback)], isCertain: false };
  return { all: [own], isCertain: encoding.width === 1 && !encoding.trailBytes };
}

/** 0 for ASCII, and for a character that it lacks. */
function windows1252Byte(point: number): number {
  if (point >= 0xa0 && point <= 0xff) return point;
  const at = WINDOWS_1252_C1.indexOf(String.fromCodePoint(point));
  return at < 0 ? 0 : 0x80 + at;
}

export function spellerFor(encoding: Encoding, ignoreCase: boolean, isUnicode: boolean): Speller {
  const known = new Map<number, Spellings | undefined>();
  function spell(point: number): Spellings | undefined {
    // Anything invalid becomes U+FFFD.
    if (!isScalar(point) || point === 0xfffd) return undefined;
    const hasCases = ignoreCase && (isUnicode || point >= 0x80);
    const cases = (hasCases ? casesOf(point) : [String.fromCodePoint(point)])?.map((one) => bytesOf(one, encoding));
    if (!cases?.every((one) => one !== undefined)) return undefined;
    return { all: cases.flatMap(({ all }) => all), isCertain: !ignoreCase && cases[0].isCertain };
  }
  return (point) => {
    if (!known.has(point)) known.set(point, spell(point));
    return known.get(point);
  };
}

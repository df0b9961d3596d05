// Telling UTF-16 and UTF-32 with no BOM from UTF-8 that happens to hold NULs.

import { isScalar, UTF8 } from "../../core/encoding/utf8.ts";
import { SAMPLE_SIZE } from "../../core/format/detect.ts";
import type { Edge } from "../../core/format/scanner.ts";
import { unitAt } from "./wide-encodings.ts";

const LF = 0x0a;
/** With this share of printable ASCII, a control character is only a stray one. */
const ASCII_SHARE = 0.75;

const SEPARATORS = [LF, 0x0d, 0x20];

/** Such bytes are rare in any text of one byte a unit, and common as halves of UTF-16. */
function isOddControl(byte: number): boolean {
  return (byte > 0 && byte < 7) || (byte > 13 && byte < 27);
}

function isUtf8(sample: Uint8Array): boolean {
  const invalid = UTF8.invalidAt(sample);
  return invalid < 0 || invalid > SAMPLE_SIZE - 4;
}

/** Whether `sample` reads as UTF-16 or UTF-32 in this byte order, judged by where its NULs stand. */
function looksWide(sample: Uint8Array, width: number, little: boolean): boolean {
  // A short sample that ends inside a unit is text with NULs in it. A long one may be a file cut short.
  if (sample.length % width !== 0 && sample.length < 32) return false;
  const units = Array.from({ length: Math.floor(sample.length / width) }, (_, i) =>
    unitAt(sample, i * width, width, little),
  );
  const count = (test: (unit: number) => boolean): number => units.filter(test).length;
  if (count((unit) => unit === 0) * 4 > units.length) return false;
  const latin = count((unit) => unit > 0 && unit < 0x100);
  if (width === 4) return latin > 0 && units.every(isScalar);

  // Mostly Latin text has a NUL beside nearly every character.
  const lineFeeds = count((unit) => unit === LF);
  const strayLineFeeds = count((unit) => unit !== LF && unit % 0x100 === LF);
  const isInDoubt = lineFeeds === 0 && (sample.includes(LF) || units.length < 8);
  const share = isInDoubt ? 0.9 : 0.4;
  const swapped = count((unit) => unit > 0 && unit % 0x100 === 0);
  if (latin >= units.length * share && latin > swapped * 2 && latin > strayLineFeeds * 4) return true;

  // Other scripts have few NULs, but their line feeds are whole units, which UTF-8's seldom are.
  if (lineFeeds <= count((unit) => unit === LF * 0x100)) return false;
  const isMostlyAscii = sample.filter((byte) => byte >= 0x20 && byte < 0x7f).length > sample.length * ASCII_SHARE;
  if (!isMostlyAscii && sample.some(isOddControl)) return lineFeeds * 8 > strayLineFeeds;
  // Narrow text has spaces and line ends with no NUL beside them.
  const whole = count((unit) => SEPARATORS.includes(unit));
  const all = sample.filter((byte) => SEPARATORS.includes(byte)).length;
  if (!isUtf8(sample)) return whole * 2 > all;
  // A few Chinese characters can be valid ASCII.
  return whole === all && (lineFeeds > 1 || (units.length < 8 && units.at(-1) === LF));
}

/** The label of the encoding of a file that begins with `head` and has no BOM. */
export function guessEncoding(head: Uint8Array, edge: Edge): string {
  let sample = head.subarray(0, SAMPLE_SIZE);
  if (!sample.includes(0)) return "utf-8";
  if (edge === "quiet" && sample.length < SAMPLE_SIZE && sample.at(-1) === LF) {
    // The writer may have stopped inside a wide line feed.
    const whole = new Uint8Array(Math.ceil(sample.length / 4) * 4);
    whole.set(sample);
    if (looksWide(whole, 4, true)) return "utf-32le";
    sample = whole.subarray(0, sample.length + (sample.length % 2));
  }
  for (const width of [4, 2]) {
    for (const little of [true, false])
      if (looksWide(sample, width, little)) return `utf-${width * 8}${little ? "le" : "be"}`;
  }
  return "utf-8";
}

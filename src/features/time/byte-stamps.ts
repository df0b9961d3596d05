// Reading stamps without making strings. Neighbouring lines have nearly the same stamp, so one is parsed in full and
// becomes a template. A line whose bytes fit it differs only in a few digits, which are simply added up.

import { kernel } from "../../core/bytes/kernel.ts";
import { UTF8 } from "../../core/encoding/utf8.ts";
import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { Settings } from "../../core/options.ts";
import { isClockOnly } from "./detect-stamp.ts";
import type { Match } from "./pattern.ts";
import type { Reading } from "./reading.ts";
import { HOUR, MINUTE, type Time } from "./zones.ts";

const [TAB, SPACE, QUOTE, COLON, BACKSLASH] = [0x09, 0x20, 0x22, 0x3a, 0x5c];
const [OPEN_BRACE, CLOSE_BRACE, ZERO, DOT, HASH] = [0x7b, 0x7d, 0x30, 0x2e, 0x23];

/** How many of an epoch's last digits of seconds may differ. */
const EPOCH_DIGITS = 5;

/** In microseconds, of the digits after the point. */
const FRACTION_WORTHS = [100_000, 10_000, 1000, 100, 10, 1];

/** Finds where the stamp of a line should begin, or gives -1. */
type Locate = (bytes: Uint8Array, start: number, end: number) => number;

/** Where each line of the run has its terminator, if templates can read it. Valid until the kernel is next used. */
export function lineEnds(run: Run, { terminator, encoding }: Format, settings: Settings): Int32Array | undefined {
  const { bytes } = run;
  const isSimple = terminator.kind === "unit" && encoding.width === 1 && !encoding.trailBytes;
  // A fault must show whether or not its line is wanted.
  const isWhole = bytes.length <= settings.maxLineBytes && !run.continues && settings.invalid !== "throw";
  if (!isSimple || !isWhole || bytes.at(-1) !== terminator.unit[0]) return undefined;
  return kernel.positions(bytes, terminator.unit, false);
}

/** A run's lines, and what the kernel has found out about them. */
export interface ByteLines {
  bytes: Uint8Array;
  view: DataView;
  ends: Int32Array;
  likeness: Int32Array | undefined;
}

/** `ends` is what `lineEnds` has just given. */
export function byteLines(bytes: Uint8Array, ends: Int32Array): ByteLines {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { bytes, view, ends, likeness: kernel.likeness?.(bytes, ends) };
}

/** The last of the lines from `line` on that have its second. The template has just read it. */
export function lastAlike(likeness: Int32Array, line: number, { fixed, fraction }: Template): number {
  if (fraction === -1) return line;
  let at = 2 * line + 2;
  while (at < likeness.length && ((likeness[at] & fixed) | (likeness[at + 1] & fraction)) === 0) at += 2;
  return at / 2 - 1;
}

/** Whether so many of a run's lines fit no template that making templates costs more than it saves. */
export function isTooMany(misses: number, lines: number): boolean {
  return misses > 8 + lines * 0.3;
}

export function beginsWithBlank(bytes: Uint8Array, start: number): boolean {
  return bytes[start] === SPACE || bytes[start] === TAB;
}

/** The lowest `count` bits, from 1 to 32 of them. */
function bitsBelow(count: number): number {
  return (-1 >>> (32 - count)) | 0;
}

/** After the `count`th of the byte `lead`. */
function afterNth(lead: number, count: number): Locate {
  return (bytes, start, end) => {
    for (let at = start, left = count; at < end; at++) if (bytes[at] === lead && --left === 0) return at + 1;
    return -1;
  };
}

/** At the value of a top-level key, in a line that begins with its object. */
function afterKey(key: Uint8Array): Locate {
  return (bytes, start, end) => {
    if (bytes[start] !== OPEN_BRACE) return -1;
    for (let at = start, depth = 0; at < end; at++) {
      const byte = bytes[at];
      if (byte === OPEN_BRACE) depth++;
      else if (byte === CLOSE_BRACE) depth--;
      else if (byte === QUOTE) {
        const first = ++at;
        while (at < end && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
        if (depth !== 1 || at - first !== key.length || bytes[at + 1] !== COLON) continue;
        let same = 0;
        while (same < key.length && bytes[first + same] === key[same]) same++;
        if (same < key.length) continue;
        const value = at + 2 + Number(bytes[at + 2] === SPACE);
        return value + Number(bytes[value] === QUOTE);
      }
    }
    return -1;
  };
}

/** How to find the stamp in other lines, and how many characters before it must be the same there. */
function locatorFor(
  { position }: Reading,
  line: string,
  { start, stamp }: Match,
): [Locate, context: number] | undefined {
  const before = line.slice(0, start);
  if (position.kind === "start" && !/\d/.test(before)) return [(_, lineStart) => lineStart + start, start];
  if (position.kind === "json") {
    const isPlain = line[0] === "{" && !position.path.includes(".");
    return isPlain ? [afterKey(UTF8.encode(position.path) as Uint8Array), 0] : undefined;
  }
  const lead = before.charCodeAt(start - 1);
  // In another line, the word before a clock time may be its date.
  if (lead === SPACE && isClockOnly(stamp)) return undefined;
  // Quotes could hide a delimiter, and a key or a word limit is sure only where the lines agree in what comes first.
  if (!(lead < 0x80) || (position.kind === "column" && before.slice(0, -1).includes('"'))) return undefined;
  const context = position.kind === "key" ? start - before.lastIndexOf(position.key) + 1 : 1;
  return [afterNth(lead, before.split(before[start - 1]).length - 1), Math.min(start, context)];
}

/** The digits that may differ from line to line: where each lies in the line, and its worth in milliseconds. */
function freeDigits(
  { format }: Reading,
  line: string,
  { start, stamp }: Match,
): { digits: [number, number][]; end: number } | undefined {
  const { H, M, S, s, p } = format.pattern.layout(line, start);
  if (s) {
    const length = String(Math.floor((stamp.epoch as number) / 1000)).length;
    const end = s[0] + length;
    return { digits: Array.from({ length: EPOCH_DIGITS }, (_, i) => [end - 1 - i, 1000 * 10 ** i]), end };
  }
  if (!S || S[1] - S[0] !== 2 || !M || M[1] - M[0] !== 2) return undefined;
  // An hour that depends on AM or PM, or that tells one day from the next, has to stay.
  const isHourFree = H && H[1] - H[0] === 2 && !p && stamp.month !== undefined;
  const pairs: [[number, number], number][] = [
    [S, 1000],
    [M, MINUTE],
  ];
  if (isHourFree) pairs.push([H, HOUR]);
  return {
    digits: pairs.flatMap(([[at], unit]): [number, number][] => [
      [at, 10 * unit],
      [at + 1, unit],
    ]),
    end: S[1],
  };
}

export class Template {
  readonly zoned: boolean;
  /**
   * A line has the time of the one last read if it has the same bytes at the bits of `fixed`, and digits at those of
   * `fraction`. Both are -1 if the stamp lay beyond the first 32 bytes.
   */
  fixed = -1;
  fraction = -1;
  /** How far into the line last read its seconds end. */
  #secondsEnd = 0;
  readonly #locate: Locate;
  readonly #context: number;
  readonly #isIndented: boolean;
  readonly #isComment: boolean;
  /** The bytes up to the end of the seconds, as words, with the bits that must agree. */
  readonly #length: number;
  readonly #words: Int32Array;
  readonly #masks: Int32Array;
  /** Offsets from there, and worths. */
  readonly #digitOffsets: Int32Array;
  readonly #digitWorths: Int32Array;
  /** What follows the fraction: the zone, the year, and one character more. */
  readonly #rest: Uint8Array;
  /** The byte that begins a fraction. */
  readonly #point: number;
  /** The time that all-zero digits stand for. */
  readonly #base: number;

  /** The template of a line without colour codes, if its stamp is of a kind that can have one. */
  static of(reading: Reading, line: string, match: Match, time: Time): Template | undefined {
    const located = reading.clock || reading.object ? undefined : locatorFor(reading, line, match);
    const free = located && freeDigits(reading, line, match);
    const isAscii = located && !/[^\0-\x7f]/.test(line.slice(match.start - located[1], match.end + 1));
    return free && isAscii ? new Template(line, match, time, located, free) : undefined;
  }

  private constructor(
    line: string,
    { start, end }: Match,
    time: Time,
    [locate, context]: [Locate, number],
    free: { digits: [number, number][]; end: number },
  ) {
    const from = start - context;
    this.zoned = time.zoned;
    this.#locate = locate;
    this.#context = context;
    this.#isIndented = /^\s/.test(line);
    this.#isComment = line[0] === "#";
    this.#length = free.end - from;
    const size = Math.ceil(this.#length / 4) * 4;
    const [bytes, masks] = [new Uint8Array(size), new Uint8Array(size)];
    for (let i = 0; i < this.#length; i++) bytes[i] = line.charCodeAt(from + i);
    masks.fill(0xff, 0, this.#length);
    let base = Math.floor(time.ms / 1000) * 1000;
    for (const [at, worth] of free.digits) {
      masks[at - from] = 0xf0;
      base -= (line.charCodeAt(at) - ZERO) * worth;
    }
    const wordsOf = ({ buffer }: Uint8Array): Int32Array => {
      const view = new DataView(buffer);
      return Int32Array.from({ length: size / 4 }, (_, i) => view.getInt32(i * 4, true));
    };
    this.#base = base;
    this.#words = wordsOf(bytes);
    this.#masks = wordsOf(masks);
    this.#digitOffsets = Int32Array.from(free.digits, ([at]) => at - from);
    this.#digitWorths = Int32Array.from(free.digits, ([, worth]) => worth);
    // An epoch in a smaller unit keeps its number of digits, which a mask cannot say; they are part of the rest.
    const fraction = /^[.,:]\d+/.exec(line.slice(free.end, end))?.[0] ?? "";
    this.#point = fraction === "" ? DOT : fraction.charCodeAt(0);
    const rest = line.slice(free.end + fraction.length, end + 1);
    const freeLength = /^\d*/.exec(rest)?.[0].length ?? 0;
    this.#rest = Uint8Array.from(rest, (char, i) => (i < freeLength ? 0 : char.charCodeAt(0)));
  }

  /** The time of the line from `start` up to `end`, cut to the second, or NaN if it does not fit. `view` is over `bytes`. */
  read(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    if (!this.#isIndented && beginsWithBlank(bytes, start)) return NaN;
    if (!this.#isComment && bytes[start] === HASH) return NaN;
    const from = this.#locate(bytes, start, end) - this.#context;
    const words = this.#words;
    if (from < start || from + this.#length > end || from + words.length * 4 > bytes.length) return NaN;
    const masks = this.#masks;
    let difference = 0;
    for (let i = 0; i < words.length; i++) difference |= (view.getInt32(from + i * 4, true) ^ words[i]) & masks[i];
    const secondsEnd = from + this.#length;
    const restAt = this.#afterFraction(bytes, secondsEnd);
    if (difference !== 0 || !this.#hasRest(bytes, restAt)) return NaN;
    const offsets = this.#digitOffsets;
    const worths = this.#digitWorths;
    let sum = 0;
    for (let i = 0; i < offsets.length; i++) {
      const digit = bytes[from + offsets[i]] - ZERO;
      // The mask lets a colon through, which follows an unpadded number.
      if (digit > 9) return NaN;
      sum += digit * worths[i];
    }
    this.#noteShape(secondsEnd - start, restAt - start);
    this.#secondsEnd = secondsEnd - start;
    return this.#base + sum;
  }

  /** What `read` cuts off, to the nearest microsecond, of the line at `start`: the one last read, or one that is alike. */
  microseconds(bytes: Uint8Array, start: number): number {
    let at = start + this.#secondsEnd;
    if (bytes[at] === this.#point) at++;
    let sum = 0;
    for (let i = 0; i < FRACTION_WORTHS.length; i++) {
      const digit = (bytes[at++] - ZERO) >>> 0;
      if (digit > 9) return sum;
      sum += digit * FRACTION_WORTHS[i];
    }
    const roundsUp = bytes[at] > ZERO + 4 && bytes[at] <= ZERO + 9;
    return roundsUp ? sum + 1 : sum;
  }

  #noteShape(secondsEnd: number, restAt: number): void {
    const end = restAt + this.#rest.length;
    this.fraction = end > 32 ? -1 : bitsBelow(restAt) & ~bitsBelow(Math.min(restAt, secondsEnd + 1));
    this.fixed = end > 32 ? -1 : bitsBelow(end) & ~this.fraction;
  }

  #afterFraction(bytes: Uint8Array, from: number): number {
    let at = from;
    if (bytes[at] === this.#point) for (at++; (bytes[at] - ZERO) >>> 0 < 10; ) at++;
    return at;
  }

  #hasRest(bytes: Uint8Array, at: number): boolean {
    const rest = this.#rest;
    for (let i = 0; i < rest.length; i++) {
      const byte = bytes[at + i];
      // A NUL stands for any digit.
      if (byte !== rest[i] && (rest[i] !== 0 || (byte - ZERO) >>> 0 >= 10)) return false;
    }
    return true;
  }
}

// Code pages and the East Asian encodings. The tables come from the runtime's TextDecoder. Node's is
// ICU's and departs from the WHATWG standard in places, which are put right or reported here.

import type { Encoding } from "../../core/encoding/encoding.ts";
import { lastingDecoder } from "../../core/encoding/text-decoder.ts";
import { stringFrom, WINDOWS_1252_C1 } from "../../core/encoding/utf8.ts";

/** By encoding: a first byte, and the characters that stand from there on. */
const CORRECTIONS: Record<string, Record<number, string>> = {
  "windows-1252": { 128: WINDOWS_1252_C1 },
  "windows-874": { 219: "\ufffd\ufffd\ufffd\ufffd", 252: "\ufffd\ufffd\ufffd\ufffd" },
  "windows-1253": { 170: "\ufffd" },
  "windows-1255": { 202: "\u05ba" },
  "koi8-u": { 174: "ў", 190: "Ў" },
  "iso-8859-16": {
    161: "ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ",
  },
};

/** Encodes by turning `decode` around over every sequence that `sequences` lists. The first listed wins. */
function encoderFrom(decode: Encoding["decode"], sequences: () => Iterable<number[]>): Encoding["encode"] {
  let table: Map<string, number[]> | undefined;
  const build = (): Map<string, number[]> => {
    const pairs = Array.from(sequences(), (bytes) => [decode(Uint8Array.from(bytes)), bytes] as const);
    return new Map(pairs.filter(([char]) => char !== "\ufffd").reverse());
  };
  return (text) => {
    const bytes: number[] = [];
    for (const char of text) {
      if (char < "\x80") bytes.push(char.charCodeAt(0));
      else {
        table ??= build();
        const sequence = table.get(char);
        if (!sequence) return undefined;
        bytes.push(...sequence);
      }
    }
    return Uint8Array.from(bytes);
  };
}

function* highBytes(): Iterable<number[]> {
  for (let byte = 0x80; byte <= 0xff; byte++) yield [byte];
}

function singleByte(name: string): Encoding {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => byte);
  if (name === "x-user-defined") for (let byte = 0x80; byte < 256; byte++) table[byte] += 0xf700;
  else if (name !== "iso-8859-16") {
    const high = new TextDecoder(name).decode(Uint8Array.from(table.subarray(0x80)));
    for (let i = 0; i < 0x80; i++) table[0x80 + i] = high.charCodeAt(i);
  }
  for (const [first, chars] of Object.entries(CORRECTIONS[name] ?? {})) {
    for (let i = 0; i < chars.length; i++) table[Number(first) + i] = chars.charCodeAt(i);
  }
  const decode: Encoding["decode"] = (bytes) => {
    const units = new Uint16Array(bytes.length);
    for (let i = 0; i < bytes.length; i++) units[i] = table[bytes[i]];
    return stringFrom(units);
  };
  return {
    name,
    width: 1,
    decode,
    invalidAt: (bytes) => bytes.findIndex((byte) => table[byte] === 0xfffd),
    charLength: () => 1,
    encode: encoderFrom(decode, highBytes),
  };
}

/** Mends what a decoder gives, where it is Node's. */
function mender(name: string, decode: Encoding["decode"]): (text: string) => string {
  const gives = (...bytes: number[]): string => decode(Uint8Array.from(bytes));
  if (name === "shift_jis" && gives(0x1a) !== "\x1a") {
    const swapped = new Map([0x1a, 0x1c, 0x7f].map((byte) => [gives(byte), String.fromCharCode(byte)]));
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these three are what ICU swaps
    return (text) => text.replace(/[\x1a\x1c\x7f]/g, (char) => swapped.get(char) as string);
  }
  // Node lacks Big5's Hong Kong and EUC-KR's Windows extensions, and gives private-use and control
  // characters for them. As U+FFFD they are reported instead of passing for text.
  if (name === "big5" || name.startsWith("euc")) return (text) => text.replace(/[\x80-\x9f\ue000-\uf8ff]/g, "\ufffd");
  return (text) => text;
}

function multiByte(name: string): Encoding {
  const chinese = name.startsWith("gb");
  const decodeNatively = lastingDecoder(chinese ? "gb18030" : name);
  const mend = mender(name, decodeNatively);
  const decode: Encoding["decode"] = (bytes) => mend(decodeNatively(bytes));
  const leastTrail = name === "euc-jp" ? 0xa1 : 0x40;
  const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
  const charLength: Encoding["charLength"] = (bytes, at) => {
    const lead = bytes[at];
    if (!(lead > 0x80 && lead < 0xff)) return 1;
    const isHalfWidthKana = name === "shift_jis" && lead >= 0xa0 && lead < 0xe0;
    if (isHalfWidthKana) return 1;
    const second = bytes[at + 1];
    if (chinese && isDigit(second) && bytes[at + 2] > 0x80 && isDigit(bytes[at + 3])) return 4;
    if (!(second >= leastTrail)) return 1;
    const hasThirdByte = name === "euc-jp" && lead === 0x8f && bytes[at + 2] >= leastTrail;
    return hasThirdByte ? 3 : 2;
  };
  function* sequences(): Iterable<number[]> {
    for (let lead = 0x81; lead < 0xff; lead++) for (let trail = leastTrail; trail < 0xff; trail++) yield [lead, trail];
    yield* highBytes();
  }
  return {
    name,
    width: 1,
    trailBytes: true,
    decode,
    charLength,
    invalidAt(bytes) {
      for (let at = 0, length = 0; at < bytes.length; at += length) {
        length = charLength(bytes, at);
        if (bytes[at] >= 0x80 && decode(bytes.subarray(at, at + length)).includes("\ufffd")) return at;
      }
      return -1;
    },
    encode: encoderFrom(decode, sequences),
  };
}

/** The encoding that has this WHATWG name. */
export function legacyEncoding(name: string): Encoding {
  return /^(shift_jis|gb|big5|euc)/.test(name) ? multiByte(name) : singleByte(name);
}

import type { Kernel } from "../bytes/operations.ts";
import { charBoundary } from "../encoding/encoding.ts";
import { decodeWithFallback } from "../encoding/utf8.ts";
import type { Settings } from "../options.ts";
import { spansOf } from "./block.ts";
import type { Format } from "./detect.ts";
import { lineTooLong, type Run } from "./splitter.ts";
import type { UnitTerminator } from "./terminator.ts";

/** The lines of one run as strings: one for each line, or several for a long line that was split. */
export interface LineStrings {
  /** Each without its terminator. */
  bare: string[];
  /** Each as users get it. */
  texts: string[];
  /** The run as one string, when they were cut from it. */
  whole?: string;
  /** Each one's line within the run, when that is not simply its position. */
  lines?: number[];
  /** Each one's start, end of text and end of terminator within the run, when they were needed. */
  spans?: number[];
  /** How many lines end in the run. */
  count: number;
  /** What is wrong with the line after the last string. */
  error?: unknown;
}

const CR = 13;

/** Decodes whole characters that lie at `offset`, under the `invalid` option. */
export function decodeText(bytes: Uint8Array, offset: number, { encoding }: Format, settings: Settings): string {
  const isUtf8 = encoding.name === "utf-8";
  const native = isUtf8 ? settings.platform.decodeUtf8?.(bytes) : undefined;
  if (native !== undefined) return native;
  const text = encoding.decode(bytes);
  if (settings.invalid === "replace" || !text.includes("\ufffd")) return text;
  // The file may itself hold U+FFFD.
  const at = encoding.invalidAt(bytes);
  if (at < 0) return text;
  const fault = `byte 0x${bytes[at].toString(16).toUpperCase()} at offset ${offset + at} is not valid ${encoding.name}`;
  const advice = "set the encoding option to the file's encoding";
  if (settings.invalid === "throw") throw settings.error("ENCODING", `${fault}; ${advice}`, offset + at);
  settings.warn(
    "ENCODING",
    `${fault}, so such bytes are read as ${isUtf8 ? "windows-1252" : "U+FFFD"}; ${advice}`,
    offset + at,
    isUtf8 ? "fallback" : undefined,
  );
  return isUtf8 ? decodeWithFallback(bytes, encoding) : text;
}

/**
 * Cuts `whole` at the terminators that the kernel found in its bytes: two to nine times faster than
 * `split`. Gives `undefined` if one is not where the bytes say, as after an invalid byte.
 */
function cutAt(
  whole: string,
  positions: Int32Array,
  { text, cr }: UnitTerminator,
  keepEnds: boolean,
): string[] | undefined {
  const code = text.charCodeAt(0);
  const trims = cr !== undefined && !keepEnds;
  const kept = keepEnds ? 1 : 0;
  const lines = new Array<string>(positions.length);
  let start = 0;
  for (let i = 0; i < positions.length; i++) {
    const at = positions[i];
    if (at < start || whole.charCodeAt(at) !== code) return undefined;
    const dropsCr = trims && at > start && whole.charCodeAt(at - 1) === CR;
    lines[i] = whole.substring(start, dropsCr ? at - 1 : at + kept);
    start = at + 1;
  }
  if (start < whole.length) lines.push(whole.substring(start));
  return lines;
}

/** The same, a fifth faster, for text with no CR and a character for each byte, whose positions need no checking. */
function cutPlain(whole: string, positions: Int32Array): string[] {
  const lines = new Array<string>(positions.length);
  let start = 0;
  for (let i = 0; i < positions.length; i++) {
    const at = positions[i];
    lines[i] = whole.slice(start, at);
    start = at + 1;
  }
  if (start < whole.length) lines.push(whole.slice(start));
  return lines;
}

function cutBySearch(whole: string, { text, cr }: UnitTerminator, keepEnds: boolean): string[] {
  const lines: string[] = [];
  for (let start = 0; start < whole.length; ) {
    const at = whole.indexOf(text, start);
    if (at < 0) {
      lines.push(whole.slice(start));
      break;
    }
    const end = at + text.length;
    const textEnd = cr && whole[at - 1] === "\r" ? at - 1 : at;
    lines.push(whole.slice(start, keepEnds ? end : textEnd));
    start = end;
  }
  return lines;
}

function splitText(
  whole: string,
  { bytes }: Run,
  format: Format,
  terminator: UnitTerminator,
  keepEnds: boolean,
  kernel?: Kernel,
): LineStrings {
  const aligned = whole.length * format.encoding.width === bytes.length;
  const canMapBytes = aligned || format.encoding.name === "utf-8";
  const positions = canMapBytes ? kernel?.positions(bytes, terminator.unit, !aligned) : undefined;
  const cut = (keep: boolean): string[] => {
    const lines = positions ? cutAt(whole, positions, terminator, keep) : undefined;
    return lines ?? cutBySearch(whole, terminator, keep);
  };
  const isPlain = positions && whole.length === bytes.length && !whole.includes("\r");
  const bare = isPlain ? cutPlain(whole, positions) : cut(false);
  return { bare, texts: keepEnds ? cut(true) : bare, whole, count: bare.length };
}

/** Decodes the lines at `spans` one by one, stopping at the first that is at fault. */
export function decodeSpans(
  run: Run,
  spans: number[],
  format: Format,
  settings: Settings,
  whole?: string,
): LineStrings {
  const { maxLineBytes, longLines, options } = settings;
  const { width } = format.encoding;
  // Where each code unit became one character, a line is a slice of the text and needs no decoding.
  const aligned = whole !== undefined && whole.length * width === run.bytes.length;
  const decode = (from: number, to: number): string =>
    aligned
      ? whole.slice(from / width, to / width)
      : decodeText(run.bytes.subarray(from, to), run.offset + from, format, settings);
  const bare: string[] = [];
  const strings = {
    bare,
    texts: options.keepEnds ? [] : bare,
    lines: [] as number[],
    spans: [] as number[],
    count: run.continues ? 0 : spans.length / 3,
  };
  const add = (line: number, start: number, cut: number, stop: number, end: number): void => {
    const text = decode(start, cut);
    if (options.keepEnds) strings.texts.push(text + decode(stop, end));
    bare.push(text);
    strings.lines.push(line);
    strings.spans.push(start, stop, end);
  };
  try {
    for (let line = 0; line * 3 < spans.length; line++) {
      let start = spans[line * 3];
      const stop = spans[line * 3 + 1];
      let cut = stop;
      while (stop - start > maxLineBytes) {
        if (longLines === "error") throw lineTooLong(settings, "at", run.offset + start);
        cut = Math.min(stop, charBoundary(format.encoding, run.bytes, start, maxLineBytes));
        if (longLines === "truncate" || cut === stop) break;
        add(line, start, cut, cut, cut);
        start = cut;
        cut = stop;
      }
      add(line, start, cut, stop, spans[line * 3 + 2]);
    }
    return strings;
  } catch (error) {
    return { ...strings, error };
  }
}

/** Decodes a run, all at once where it can. The kernel is passed in so that a bundle can do without it. */
export function decodeRun(run: Run, format: Format, settings: Settings, kernel?: Kernel): LineStrings {
  const { terminator } = format;
  let whole: string | undefined;
  if (run.bytes.length <= settings.maxLineBytes && !run.continues) {
    try {
      whole = decodeText(run.bytes, run.offset, format, settings);
    } catch (error) {
      // Going line by line delivers the lines before the bad one, whatever the chunk size.
      if (settings.invalid !== "throw") throw error;
    }
  }
  if (whole !== undefined && terminator.kind === "unit")
    return splitText(whole, run, format, terminator, !!settings.options.keepEnds, kernel);
  return decodeSpans(run, spansOf(run, terminator), format, settings, whole);
}

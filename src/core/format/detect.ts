// Text format: what turns bytes into lines. `detect.ts` settles the encoding and the terminator,
// `block-cutter.ts` makes blocks of a stream's chunks, `splitter.ts` regroups blocks into runs of whole lines, and
// `line-strings.ts` decodes those. Nothing here seeks or knows where the bytes came from.

import { firstNonNul, hasAt, matchLength, nextUnitEnd } from "../bytes/bytes.ts";
import type { Encoding } from "../encoding/encoding.ts";
import { UTF8 } from "../encoding/utf8.ts";
import type { Modules } from "../features.ts";
import type { Task } from "../flow/flow.ts";
import type { Settings } from "../options.ts";
import type { Edge } from "./scanner.ts";
import { newlineTerminator, type Terminator } from "./terminator.ts";

/** How one file spells its lines. */
export interface Format {
  encoding: Encoding;
  /** The length of the BOM, and so the offset of line 0. */
  bom: number;
  terminator: Terminator;
  /** The terminator that a new line should get. */
  eol: string | undefined;
  /** It begins with the NULs that a truncation leaves under a writer that does not append. They are no text. */
  hole: boolean;
}

/** The bytes from which an unmarked encoding is guessed. */
export const SAMPLE_SIZE = 4096;

/** CR ends lines when this many bytes hold a CR and no LF. */
const CR_WINDOW = 2 ** 16;

/** Detection never needs more. The extra unit tells a CR that ends the window from half a CRLF. */
export const HEAD_LIMIT = CR_WINDOW + 4;

const BOMS: [string, number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** The longest archive signature. None holds an LF, so a head that does is long enough to tell. */
export const SIGNATURE_SIZE = 10;

/** The first line end in `body`: LF, CRLF, CR when the window has no LF, or `undefined` when it is too soon to say. */
function firstNewline(body: Uint8Array, window: number, encoding: Encoding, edge: Edge): string | undefined {
  const [lf, cr] = ["\n", "\r"].map((text) => encoding.encode(text) as Uint8Array);
  const { width } = encoding;
  const end = nextUnitEnd(body.subarray(0, window + width), 0, lf);
  const afterCr = end > 0 && hasAt(body, end - 2 * width, cr);
  if (afterCr) return "\r\n";
  if (end > 0 && end <= window) return "\n";
  if (edge !== "end" && body.length < window + width) return undefined;
  return nextUnitEnd(body.subarray(0, window), 0, cr) > 0 ? "\r" : "\n";
}

function hasTerminator(body: Uint8Array, terminator: Terminator): boolean {
  if (terminator.kind === "unit") return nextUnitEnd(body, 0, terminator.unit) > 0;
  const marks: number[] = [];
  terminator.scanner()(body, 0, "quiet", marks);
  return marks.length > 0;
}

export function endsLinesWithNul({ options: { delimiter } }: Settings): boolean {
  return typeof delimiter === "string" && delimiter.includes("\0");
}

/** "BZh". Every other archive's signature has a byte that is not printable ASCII. */
const BZIP2_START = [0x42, 0x5a, 0x68];

/** Whether a file that begins with `head` can only be UTF-8 with the usual line ends, which the core reads by itself. */
function isPlain(head: Uint8Array, { options: { encoding = "utf-8", delimiter }, newline }: Settings): boolean {
  const isUnusual = (byte: number): boolean => byte > 0x7e || (byte < 0x20 && (byte < 0x09 || byte > 0x0d));
  const mayBeSigned = head.subarray(0, SIGNATURE_SIZE).some(isUnusual) || hasAt(head, 0, BZIP2_START);
  const hasUsualOptions = encoding === "utf-8" && delimiter === undefined && (newline === "auto" || newline === "lf");
  return hasUsualOptions && !mayBeSigned && !head.subarray(0, SAMPLE_SIZE).includes(0);
}

const PLAIN_FORMATS = {
  encodingFor: () => UTF8,
  guessEncoding: () => "utf-8",
  terminatorFor: newlineTerminator,
  refuseArchives() {},
};

/** Loads what `detectFormat` needs for a text that begins with `head`. */
export function* loadFormatsFor(head: Uint8Array, settings: Settings): Task<void> {
  if (!isPlain(head, settings)) yield* settings.features.formats.load();
}

/**
 * The format of a file that begins with `head`, or `undefined` if more bytes could change it. The
 * answer depends on the bytes alone, with one exception: a source that goes quiet after a whole line
 * is judged on what it has sent, so that a live stream is not held up.
 */
export function detectFormat(head: Uint8Array, edge: Edge, settings: Settings): Format | undefined {
  const { delimiter, encoding: label, decompress = true } = settings.options;
  const formats = isPlain(head, settings) ? PLAIN_FORMATS : (settings.features.formats.loaded as Modules["formats"]);
  const { encodingFor, guessEncoding, refuseArchives, terminatorFor } = formats;
  if (edge !== "end") {
    if (BOMS.some(([, bom]) => head.length < bom.length && matchLength(head, 0, bom) === head.length)) return undefined;
    if (decompress && edge === "more" && head.length < SIGNATURE_SIZE && !head.includes(0x0a)) return undefined;
  }
  if (decompress) refuseArchives(head, settings);

  const [marked, bom = []] = BOMS.find(([, bom]) => hasAt(head, 0, bom)) ?? [];
  const nulIsData = endsLinesWithNul(settings);
  const named = marked ?? label ?? (nulIsData ? "utf-8" : undefined);
  const unsure = !named && edge !== "end" && head.length < SAMPLE_SIZE;
  if (unsure && edge === "more") return undefined;
  const encoding = encodingFor(named ?? guessEncoding(head, edge));

  const body = head.subarray(bom.length);
  const auto = delimiter === undefined && settings.newline === "auto" && !settings.neverCr;
  const newline = firstNewline(body, CR_WINDOW - bom.length, encoding, auto ? edge : "end");
  if (newline === undefined) return undefined;
  const terminator = terminatorFor(settings, encoding, auto && newline === "\r");
  if (unsure && !hasTerminator(body, terminator)) return undefined;
  const own = settings.newline === "lf" ? "\n" : newline;
  const eol = delimiter instanceof RegExp ? undefined : (delimiter ?? own);
  const hole = !nulIsData && head.length >= SAMPLE_SIZE && firstNonNul(head.subarray(0, SAMPLE_SIZE)) < 0;
  return { encoding, bom: bom.length, terminator, eol, hole };
}

/** Two formats with the same key put their terminators in the same places. */
export function formatKey({ encoding, bom, terminator }: Format): string {
  return `${encoding.name} ${bom} ${terminator.key}`;
}

// The work of one thread in a scan, be it a helper or the one that asked: the scan loop, with a sink that keeps only
// what the thread that asked will need.

import { type Reader, type Scanned, scan } from "../../core/blocks/scan-loop.ts";
import { concat, NO_BYTES } from "../../core/bytes/bytes.ts";
import { type Task, until } from "../../core/flow/flow.ts";
import { BLOCK_SIZE, firstLineEnd, partOf, spansOf } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import { type Run, Splitter } from "../../core/format/splitter.ts";
import { hasCode } from "../../core/line-slice-error.ts";
import { type Platform, type Settings, settingsFrom } from "../../core/options.ts";
import * as formats from "../formats/mod.ts";
import { atHand } from "../loadable.ts";
import { type Excerpt, excerptOf } from "../search/excerpt.ts";
import { isSparse, LineMatcher, type Piece } from "../search/line-matcher.ts";
import type { Findings } from "../search/matched-lines.ts";
import type { Context } from "../search/search-job.ts";
import type { Range, Work } from "./work.ts";

/** What a thread has found in a segment, or in a whole file. */
export interface SegmentResult extends Findings {
  /** The terminators in each of its blocks. */
  counts: Int32Array;
  /** In a search, the bytes before and after its whole lines, which belong to lines of the segments beside it. */
  head: Uint8Array;
  tail: Uint8Array;
}

/** The most that a result may hold. Beyond that, handing lines over costs more than finding them again. */
export const MOST_KEPT = { bytes: 2 ** 20, lines: 2 ** 13, edge: BLOCK_SIZE };

/** So many lines are kept however close together they lie. */
const FEW_LINES = 512;

/** Thrown to leave a segment to the usual read, which has all that it takes: room, warnings and errors. */
const DECLINED = Symbol("declined");

const FAULTS_OF_TEXT = ["LINE_TOO_LONG", "ENCODING", "UNSUPPORTED"] as const;

export function decline(): never {
  throw DECLINED;
}

/** What `work` gives, or `undefined` if it declines or finds fault with the text. */
export function* unlessDeclined<T>(work: Task<T>): Task<T | undefined> {
  try {
    return yield* work;
  } catch (error) {
    if (error === DECLINED || FAULTS_OF_TEXT.some((code) => hasCode(error, code))) return undefined;
    throw error;
  }
}

function emptyResult(blocks: number): SegmentResult {
  const excerpt: Excerpt = { bytes: NO_BYTES, spans: [], offsets: [], lines: [], candidates: [], count: 0 };
  return { values: 0, matches: 0, excerpt, counts: new Int32Array(blocks), head: NO_BYTES, tail: NO_BYTES };
}

function edge(bytes: Uint8Array): Uint8Array {
  return bytes.length > MOST_KEPT.edge ? decline() : bytes.slice();
}

export class RangeScanner {
  readonly format: Format;
  readonly settings: Settings;
  readonly #matcher: LineMatcher | undefined;
  readonly #stopsAtMatch: boolean;

  /** It declines wherever there is a warning to give, or a line that is too long. */
  constructor({ format: named, options, job, range, stopsAtMatch = false }: Work, platform: Platform) {
    const format = { ...named, encoding: formats.encodingFor(named.encoding) };
    const isOneFile = range !== undefined;
    this.format = format;
    const settings = settingsFrom({ ...options, onWarning: decline }, "", {
      ...platform,
      features: { formats: atHand(formats) },
    });
    // A warning is given once for each file, so within one file only the first need be left to the usual read.
    this.settings = isOneFile ? settings : { ...settings, warn: decline };
    this.#matcher = job && new LineMatcher(job, format, this.settings);
    this.#stopsAtMatch = stopsAtMatch;
  }

  scanSegment(reader: Reader, range: Range): Task<SegmentResult> {
    return this.#scan(reader, range, true);
  }

  /** Scans the first `size` bytes, which are whole lines. */
  scanLines(reader: Reader, size: number): Task<SegmentResult> {
    return this.#scan(reader, { start: 0, end: size }, false);
  }

  *#scan(reader: Reader, { start, end }: Range, hasEdges: boolean): Task<SegmentResult> {
    const matcher = this.#matcher;
    const firstBlock = Math.floor(start / BLOCK_SIZE);
    const result = emptyResult(Math.ceil(end / BLOCK_SIZE) - firstBlock);
    const kept: Uint8Array[] = [];
    const splitter = new Splitter(this.format, this.settings, true);
    const take = (run: Run): void => {
      if (!matcher?.job.context) matcher?.count(run, result);
      else for (const piece of matcher.pieces(run)) keep(matcher, piece, result, kept);
    };
    const sink = (buffer: Scanned): true[] => {
      result.counts.set(buffer.counts, Math.floor(buffer.offset / BLOCK_SIZE) - firstBlock);
      if (!matcher) return [];
      const lines = hasEdges && buffer.offset === start ? this.#pastHead(buffer, result) : buffer;
      for (const run of splitter.push(lines)) take(run);
      return this.#stopsAtMatch && result.matches > 0 ? [true] : [];
    };
    const hasStopped = yield* until(scan(reader, { start, end, whole: true }, matcher, sink), (stop) => stop);
    for (const run of hasStopped ? [] : splitter.end()) {
      if (hasEdges) result.tail = edge(run.bytes);
      else take(run);
    }
    if (kept.length > 0) result.excerpt.bytes = concat(kept);
    return result;
  }

  #pastHead(buffer: Scanned, result: SegmentResult): Run {
    const headEnd = firstLineEnd(buffer, this.format.terminator) || decline();
    result.head = edge(buffer.bytes.subarray(0, headEnd));
    return { ...partOf(buffer, headEnd), count: buffer.count - 1, found: buffer.found };
  }
}

/** The lines of the piece that match, as `ScanResult.found`. Even sure ones are decoded, to learn of any warning. */
function matchingLines(matcher: LineMatcher, piece: Piece): ArrayLike<number> {
  const { run, found } = piece;
  if (found?.length === 0) return found;
  const { matches } = matcher.matches(piece);
  if (found && piece.isSparse) return matches.flatMap((i) => [found[i * 3], found[i * 3 + 1], found[i * 3 + 2]]);
  const spans = matches.length > 0 ? spansOf(run, matcher.format.terminator) : [];
  return matches.flatMap((line) => [spans[line * 3], spans[line * 3 + 2], line]);
}

/** Adds the piece's matches and their context to the result, and their bytes to `kept`. */
function keep(matcher: LineMatcher, piece: Piece, { excerpt: all }: SegmentResult, kept: Uint8Array[]): void {
  const found = matchingLines(matcher, piece);
  const some = excerptOf(piece.run, piece.count, found, matcher.job.context as Context, matcher.format);
  const wanted = all.lines.length + some.lines.length;
  if (wanted > MOST_KEPT.lines || (wanted > FEW_LINES && !isSparse(wanted, all.count + piece.count))) decline();
  for (const position of some.candidates) all.candidates.push(all.lines.length + position);
  for (const [i, line] of some.lines.entries()) {
    const [start, stop, end] = [some.spans[i * 3], some.spans[i * 3 + 1], some.spans[i * 3 + 2]];
    const at = all.spans.at(-1) ?? 0;
    if (at + end - start > MOST_KEPT.bytes) decline();
    kept.push(some.bytes.slice(start, end));
    all.spans.push(at, at + stop - start, at + end - start);
    all.offsets.push(some.offsets[i]);
    all.lines.push(all.count + line);
  }
  all.count += piece.count;
}

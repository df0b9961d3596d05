// Step three: running a plan on bytes. The scan loop finds the lines that have one of its literals, and only those are
// decoded and tested.

import { type Matcher, mostFoundIn } from "../../core/blocks/scan-loop.ts";
import { kernel } from "../../core/bytes/kernel.ts";
import { BUFFER_SIZE } from "../../core/bytes/operations.ts";
import type { Prefilter } from "../../core/bytes/prefilter.ts";
import {
  addSpan,
  BLOCK_SIZE,
  endsLine,
  firstLineEnd,
  lastLineEnd,
  marksUpTo,
  partOf,
} from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import { decodeRun, decodeSpans } from "../../core/format/line-strings.ts";
import type { Run } from "../../core/format/splitter.ts";
import { countIn } from "../../core/locate/terminators.ts";
import type { Settings } from "../../core/options.ts";
import { makePrefilter } from "./make-prefilter.ts";
import { type LineTest, testFor } from "./pattern.ts";
import type { Plan } from "./plan.ts";
import type { SearchJob } from "./search-job.ts";

/** A run, with the lines of it that may match. */
export interface Piece {
  run: Run;
  /** How many lines it has. */
  count: number;
  /** As `ScanResult.found`, or `undefined` if any line may match. */
  found: ArrayLike<number> | undefined;
  /** So few of its lines are wanted that only those are decoded. */
  isSparse: boolean;
}

/** The bytes from which a prefilter learns what is rare. */
const SAMPLE_SIZE = 2 ** 15;

/** A run of a stream is a block and the line carried into it. Longer ones are cut before they are decoded. */
const LONGEST_DECODED = 2 * BLOCK_SIZE;

/** The files of a set share a plan, and so its prefilter. One made from a short sample is made again from a full one. */
const prefilters = new WeakMap<Plan, { prefilter: Prefilter; isFinal: boolean }>();

/** Whether decoding `wanted` of `count` lines one by one costs less than decoding all together. */
export function isSparse(wanted: number, count: number): boolean {
  return wanted <= 4 + count * 0.15;
}

export function matchesIn(texts: string[], test: LineTest): number[] {
  const matches: number[] = [];
  for (let i = 0; i < texts.length; i++) if (test(texts[i])) matches.push(i);
  return matches;
}

export class LineMatcher implements Matcher {
  readonly job: SearchJob;
  readonly format: Format;
  readonly test: LineTest;
  readonly #settings: Settings;

  constructor(job: SearchJob, format: Format, settings: Settings) {
    this.job = job;
    this.format = format;
    this.test = testFor(job.query);
    this.#settings = settings;
  }

  prefilterFor(sample: Uint8Array): Prefilter | undefined {
    const { plan, query } = this.job;
    // Faults must show whether or not their line matches, or results would depend on the chunk size.
    if (!plan || this.#settings.invalid === "throw") return undefined;
    const isFinal = sample.length >= SAMPLE_SIZE;
    let made = prefilters.get(plan);
    if (!made || (isFinal && !made.isFinal)) {
      made = {
        prefilter: makePrefilter(plan.literals, query.ignoreCase, sample.subarray(0, SAMPLE_SIZE), kernel.count),
        isFinal,
      };
      prefilters.set(plan, made);
    }
    return made.prefilter;
  }

  /** The run as one piece if few of its lines are wanted, and otherwise in pieces of a size that is quick to decode. */
  pieces(run: Run, wantsAll = false): Piece[] {
    const isLong = run.bytes.length > LONGEST_DECODED && !run.continues && !run.dropped;
    // The loop has looked at a long run, so if it brings nothing found, there was too much.
    const whole = isLong && !run.found ? undefined : this.#piece(run, wantsAll);
    if (whole && (whole.isSparse || !isLong)) return [whole];
    return this.#cut(run).map((part) => this.#piece(part, wantsAll));
  }

  /** How many values the piece has, and which of them match: by their places among its lines, or if it is sparse, among `found`. */
  matches({ run, count, found, isSparse }: Piece): { values: number; matches: number[] } {
    const { format } = this;
    const spans: number[] = [];
    if (found && isSparse) for (let i = 0; i < found.length; i += 3) addSpan(spans, run, found[i], format.terminator);
    const strings = isSparse
      ? decodeSpans(run, spans, format, this.#settings)
      : decodeRun(run, format, this.#settings, kernel);
    if ("error" in strings) throw strings.error;
    return { values: isSparse ? count : strings.bare.length, matches: matchesIn(strings.bare, this.test) };
  }

  /** Adds the run's values and matches to `totals`. */
  count(run: Run, totals: { values: number; matches: number }): void {
    for (const piece of this.pieces(run)) {
      const { found, count } = piece;
      const needsNoTest = found && (found.length === 0 || this.job.plan?.isDecisive);
      const tested = needsNoTest ? undefined : this.matches(piece);
      totals.values += tested?.values ?? count;
      totals.matches += tested?.matches.length ?? (found as number[]).length / 3;
    }
  }

  #piece(run: Run, wantsAll: boolean): Piece {
    const { terminator } = this.format;
    const { before = 0, after = 0 } = this.job.context ?? {};
    const found = this.#find(run);
    const count = countIn(run, terminator, kernel) + (endsLine(run, terminator) ? 0 : 1);
    const wanted = found && !wantsAll ? (found.length / 3 + 1) * (1 + before + after) : Infinity;
    return { run, count, found, isSparse: isSparse(wanted, count) };
  }

  #find(run: Run): ArrayLike<number> | undefined {
    const { bytes, continues, dropped } = run;
    const mayBeAtFault = bytes.length > this.#settings.maxLineBytes || continues || dropped;
    if (mayBeAtFault) return undefined;
    if (run.found) return foundIn(run, run.found.offset, run.found.lines);
    // A longer run is one long line, which is as quickly tested as scanned.
    const prefilter = bytes.length > BUFFER_SIZE ? undefined : this.prefilterFor(bytes);
    if (!prefilter) return undefined;
    const { terminator } = this.format;
    const unit = terminator.kind === "unit" ? terminator.unit : undefined;
    const most = unit ? bytes.length : mostFoundIn(bytes);
    const { count, found } = kernel.scan(bytes, { unit, firstBlock: bytes.length, blockSize: 1, prefilter, most });
    if (!unit) return found && linesAt(run, found);
    run.count = count;
    return found;
  }

  /** Runs of at most a block, or of one line. */
  #cut(run: Run): Run[] {
    const { terminator } = this.format;
    const parts: Run[] = [];
    for (let from = 0, { length } = run.bytes; from < length; ) {
      const rest = partOf(run, from);
      const fitting = lastLineEnd(partOf(rest, 0, Math.min(BLOCK_SIZE, length - from)), terminator);
      const size = fitting || firstLineEnd(rest, terminator) || length - from;
      const { bytes, offset, marks } = partOf(rest, 0, size);
      parts.push({ bytes, offset, marks });
      from += size;
    }
    return parts;
  }
}

/** What was found in a buffer at `offset`, for the run of its whole lines. */
function foundIn(run: Run, offset: number, found: ArrayLike<number>): number[] {
  const skipped = run.offset - offset;
  const linesSkipped = skipped > 0 ? 1 : 0;
  const kept: number[] = [];
  for (let i = 0; i < found.length; i += 3) {
    const [start, end] = [found[i] - skipped, found[i + 1] - skipped];
    if (start >= 0 && end <= run.bytes.length) kept.push(start, end, found[i + 2] - linesSkipped);
  }
  return kept;
}

/** The lines that hold the places found, where a scanner has marked the terminators. */
function linesAt({ bytes, offset, marks = [] }: Run, places: ArrayLike<number>): number[] {
  const found: number[] = [];
  for (let i = 0; i < places.length; i += 3) {
    const line = marksUpTo(marks, offset + places[i]);
    const [start = offset, end = offset + bytes.length] = [marks[line * 2 - 1], marks[line * 2 + 1]];
    if (found.at(-1) !== line) found.push(start - offset, end - offset, line);
  }
  return found;
}

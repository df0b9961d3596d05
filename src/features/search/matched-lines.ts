// Step four: the lines that a search wants, as batches, with those that match.

import { type Flow, Pause } from "../../core/flow/flow.ts";
import type { Run } from "../../core/format/splitter.ts";
import { type Batch, bareText } from "../../core/sequence/batch.ts";
import type { RunDecoder } from "../../core/sequence/decode.ts";
import { decodeExcerpt, type Excerpt, excerptOf } from "./excerpt.ts";
import { type LineMatcher, matchesIn } from "./line-matcher.ts";
import type { Context } from "./search-job.ts";

/** Some lines, and the positions of those that match. */
export type Matched = [batch: Batch<string>, matches: number[]];

/** What a thread has made of some whole lines. */
export interface Findings {
  values: number;
  matches: number;
  /** The lines that match, with their context, if lines are wanted. */
  excerpt: Excerpt;
}

/** The lines that may match and their context; or with `wantsAll`, every line. */
export function* matchedLines(
  parts: Flow<Run | Findings>,
  matcher: LineMatcher,
  decoder: RunDecoder,
  { reverse, wantsAll }: { reverse: boolean; wantsAll: boolean },
): Flow<Matched> {
  const { format, job, test } = matcher;

  /** `candidates` are the positions among a batch's strings of the only ones that can match. */
  function* withMatches(batches: Iterable<Batch<string> | Pause>, candidates: number[] | undefined): Flow<Matched> {
    for (const batch of batches) {
      if (batch instanceof Pause) yield batch;
      else if (!candidates) yield [batch, matchesIn(bareText(batch), test)];
      else {
        const { bare } = batch.decodedRun.strings;
        const matches = job.plan?.isDecisive ? candidates : candidates.filter((at) => test(bare[at]));
        yield [batch, reverse ? matches.map((at) => bare.length - 1 - at).reverse() : matches];
      }
    }
  }

  for (const part of parts) {
    if (part instanceof Pause) yield part;
    else if ("excerpt" in part) yield* withMatches(decodeExcerpt(part.excerpt, decoder), part.excerpt.candidates);
    else {
      const pieces = matcher.pieces(part, wantsAll);
      if (reverse) pieces.reverse();
      for (const { run, count, found, isSparse } of pieces) {
        const context = job.context as Context;
        // Most runs end here.
        if (isSparse && found?.length === 0 && context.before + context.after === 0) decoder.skip(count);
        else if (isSparse) {
          const excerpt = excerptOf(run, count, found as number[], context, format);
          yield* withMatches(decodeExcerpt(excerpt, decoder), excerpt.candidates);
        } else yield* withMatches(decoder.all(run), found && lineNumbersIn(found));
      }
    }
  }
}

function lineNumbersIn(found: ArrayLike<number>): number[] {
  const lines: number[] = [];
  for (let i = 2; i < found.length; i += 3) lines.push(found[i]);
  return lines;
}

// What merged lines are gathered into.

import { wait } from "../../core/flow/flow.ts";
import { type Batch, bareText, batchOf, cutBatch } from "../../core/sequence/batch.ts";
import type { Collector } from "./interleave.ts";
import type { KeyedLines } from "./merge-keys.ts";

const BATCH_LINES = 1024;

/** Batches that each keep their file's places. Where files take turns line by line, they are as short. */
export function placedBatches(): Collector<KeyedLines, Batch<string>> {
  const stretches: { lines: Batch<string>; from: number; to: number }[] = [];
  return {
    add({ lines }, from, to) {
      const last = stretches.at(-1);
      if (last?.lines === lines) last.to = to;
      else stretches.push({ lines: lines as Batch<string>, from, to });
      return stretches.length >= BATCH_LINES || to === (lines as Batch<string>).values.length;
    },
    flush: () => stretches.splice(0).map(({ lines, from, to }) => cutBatch(lines, from, to) as Batch<string>),
  };
}

/** Long batches of lines from any of the files, for a read that does not ask where they are from. */
export function mixedBatches(name: string): Collector<KeyedLines & { bare?: string[] }, Batch<string>> {
  let texts: string[] = [];
  let bare: string[] = [];
  let given = 0;
  let hasRecords: boolean | undefined;
  return {
    add(keyed, from, to) {
      const { values, decodedRun } = keyed.lines as Batch<string>;
      hasRecords = decodedRun.hasRecords;
      keyed.bare ??= bareText(keyed.lines as Batch<string>);
      for (let i = from; i < to; i++) {
        texts.push(values[i]);
        bare.push(keyed.bare[i]);
      }
      return texts.length >= BATCH_LINES || to === values.length;
    },
    flush() {
      if (texts.length === 0) return [];
      const strings = { texts, bare, count: texts.length };
      const batch = batchOf({ name, strings, offset: 0, dropped: 0, base: () => wait(0), first: given, hasRecords });
      given += texts.length;
      [texts, bare] = [[], []];
      return [batch];
    },
  };
}

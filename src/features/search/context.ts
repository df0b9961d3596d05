import { type Batch, cutBatch, lean, pick, startOf } from "../../core/sequence/batch.ts";

/** Adds the lines around each match, as batches go by. Lines that are no part of any context may be left out of them. */
export function context(before: number, after: number): (batch: Batch<string>, matches: number[]) => Batch<string>[] {
  // The latest lines not given out, at least `before` of them.
  let held: Batch<string>[] = [];
  let owed = 0;
  const lastHeld = (n: number): Batch<string>[] => {
    const last: Batch<string>[] = [];
    for (let i = held.length - 1, left = n; i >= 0 && left > 0; left -= held[i--].values.length) {
      last.push(cutBatch(held[i], held[i].values.length - left, Infinity) as Batch<string>);
    }
    return last.reverse();
  };
  return (batch, matches) => {
    const { length } = batch.values;
    const output = matches.length > 0 ? lastHeld(before - matches[0]).map(lean) : [];
    const kept: number[] = [];
    let next = 0;
    for (; next < Math.min(owed, length); next++) kept.push(next);
    for (const match of matches) {
      for (next = Math.max(next, match - before); next < Math.min(match + after + 1, length); next++) kept.push(next);
    }
    owed = Math.max(owed, matches.length > 0 ? matches[matches.length - 1] + after + 1 : 0) - length;
    if (kept.length > 0) held = [];
    const rest = cutBatch(batch, next, Infinity);
    if (rest) held.push(rest);
    held = lastHeld(before);
    return [...output, ...pick(batch, kept)];
  };
}

/** The batch with a note of the positions that match, by which its entries tell them from context. It needs places. */
export function withMatchesNoted(batch: Batch<string>, matches: number[]): Batch<string> {
  const matchOffsets = new Set(matches.map((i) => startOf(batch, i)));
  return { ...batch, decodedRun: { ...batch.decodedRun, matchOffsets } };
}

import { each, type Task } from "../../core/flow/flow.ts";
import { detached } from "../../core/sequence/batch.ts";
import { valueAt } from "../../core/sequence/results.ts";
import type { Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { type Chance, seeded } from "./seeded.ts";

/**
 * Reservoir sampling by Li's Algorithm L: endless pairs of a position and the slot it takes. What it
 * draws depends only on how many values there are, so a seed picks the same lines from a file and a pipe.
 */
function* replacements(n: number, { random, log, log1p, exp }: Chance): Generator<[number, number], never, void> {
  for (let slot = 0; slot < n; slot++) yield [slot, slot];
  const draw = (): number => log(Math.min(1 - Number.EPSILON, Math.max(Number.MIN_VALUE, random())));
  let weight = 1;
  for (let position = n - 1; ; ) {
    weight *= exp(draw() / n);
    position += Math.floor(draw() / log1p(-weight)) + 1;
    yield [position, Math.min(n - 1, Math.floor(random() * n))];
  }
}

/** Fetching a line by its index costs about as much as decoding this many in passing. */
const LOOKUP_COST = 2000;

/** `source` is a seed, or stands in for `Math.random`. */
export function* sample<T>(sequence: Sequence<T>, n: number, source: number | (() => number)): Task<T[]> {
  if (n === 0) return [];
  const { log, log1p, exp } = Math;
  const chance = typeof source === "number" ? seeded(source) : { random: source, log, log1p, exp };
  const { random } = chance;
  const snapshots = new Snapshots();
  const picks = replacements(n, chance);
  const chosen: T[] = [];
  let [position, slot] = picks.next().value;
  const looksUp = sequence.indexed && !sequence.splitsLines && (yield* sequence.seeks(snapshots));
  const count = looksUp ? yield* sequence.count(snapshots) : 0;
  if (n * LOOKUP_COST < count) {
    const positions: number[] = [];
    for (; position < count; [position, slot] = picks.next().value) positions[slot] = position;
    for (const index of positions) chosen.push(detached((yield* valueAt(sequence, index, snapshots)) as T));
  } else {
    let seen = 0;
    yield* each(sequence.batches(snapshots, {}), ({ values }) => {
      for (; position < seen + values.length; [position, slot] = picks.next().value)
        chosen[slot] = detached(values[position - seen]);
      seen += values.length;
    });
  }
  for (let i = chosen.length - 1; i > 0; i--) {
    const other = Math.min(i, Math.floor(random() * (i + 1)));
    [chosen[i], chosen[other]] = [chosen[other], chosen[i]];
  }
  return chosen;
}

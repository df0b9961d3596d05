// The two ways that users pull values from a sequence.

import { wholeNumber } from "../arguments.ts";
import type { Lifetime } from "../flow/lifetime.ts";
import { type IterableStream, streamOf, ValueIterator } from "../flow/readers.ts";
import { type Batch, markGiven } from "./batch.ts";
import { pagesOf } from "./pages.ts";
import type { Sequence } from "./sequence.ts";
import { Snapshots } from "./snapshots.ts";

export function valuesOf<T>(sequence: Sequence<T>, lifetime: Lifetime): AsyncIterableIterator<T> {
  const batches = sequence.batches(new Snapshots(), { direct: true });
  return new ValueIterator<Batch<T>>(batches, lifetime, { onValue: markGiven });
}

export function pageStream<T>(sequence: Sequence<T>, size: number, lifetime: Lifetime): IterableStream<T[]> {
  return streamOf(pagesOf(sequence.batches(new Snapshots(), {}), wholeNumber("size", size, 1)), lifetime);
}

// The merge itself: any number of flows, each in the order of its keys, made into one. It knows nothing of lines.

import { type Flow, pull, type Task } from "../../core/flow/flow.ts";

/** Some items, by their keys, which never fall. */
export interface Keyed {
  keys: Float64Array;
}

export interface Input<K extends Keyed> {
  /** No key of it is less. It is not opened until the merge has come this far, so files that follow each other are not open at once. */
  floor: number;
  /** Of equal keys, those of the lower rank come first. */
  rank: number;
  open(): Flow<K>;
  /** Its first items have been read already. */
  isAtHand?: boolean | undefined;
  /** An input that cannot be due before this one is opened, and whose floor would cost too much to find sooner. */
  next?: (() => Task<Input<K>>) | undefined;
}

/** Gathers what the merge gives. */
export interface Collector<K, Out> {
  /** Takes the items from `from` up to `to`. Gives whether it is time to flush. */
  add(items: K, from: number, to: number): boolean;
  /** Gives all that it has; or if it `isFull`, as much as it likes. */
  flush(isFull: boolean): Out[];
}

/** An input, and how far it has been taken. */
interface Head<K extends Keyed> {
  input: Input<K>;
  rank: number;
  key: number;
  flow: Flow<K> | undefined;
  items: K | undefined;
  at: number;
}

function precedes<K extends Keyed>(a: Head<K>, b: Head<K>): boolean {
  return a.key < b.key || (a.key === b.key && a.rank < b.rank);
}

/** A sorted array is a heap. */
function add<K extends Keyed>(heap: Head<K>[], inputs: Input<K>[]): void {
  for (const input of inputs)
    heap.push({ input, rank: input.rank, key: input.floor, flow: undefined, items: undefined, at: 0 });
  heap.sort((a, b) => (precedes(a, b) ? -1 : 1));
}

/** Restores a binary heap whose top has changed. */
function sink<K extends Keyed>(heap: Head<K>[]): void {
  const top = heap[0];
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], top)) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = top;
}

/** Collects until the collector is full, or the first head needs more items. Gives whether it is full. */
function collect<K extends Keyed>(heap: Head<K>[], collector: Collector<K, unknown>): boolean {
  for (;;) {
    const head = heap[0];
    const { items, at: from } = head;
    if (!items) return false;
    const { keys } = items;
    let to = heap.length === 1 ? keys.length : from + 1;
    // While the key stays the same, so does the order of the heads.
    while (to < keys.length && keys[to] === head.key) to++;
    const isFull = collector.add(items, from, to);
    head.at = to;
    if (to === keys.length) head.items = undefined;
    else {
      head.key = keys[to];
      sink(heap);
    }
    if (isFull) return true;
  }
}

/** Gives the first head its next items, or drops it if it has none. */
function* refill<K extends Keyed>(heap: Head<K>[]): Task<void> {
  const [head] = heap;
  const next = head.flow ? undefined : head.input.next;
  head.flow ??= head.input.open();
  head.items = yield* pull(head.flow);
  head.at = 0;
  if (head.items) head.key = head.items.keys[0];
  else {
    const last = heap.pop() as Head<K>;
    if (last !== head) heap[0] = last;
  }
  if (heap.length > 0) sink(heap);
  if (next) add(heap, [yield* next()]);
}

/** The items of all inputs by rising key. */
export function* interleave<K extends Keyed, Out>(inputs: Input<K>[], collector: Collector<K, Out>): Flow<Out> {
  const heap: Head<K>[] = [];
  add(heap, inputs);
  try {
    while (heap.length > 0) {
      const isFull = collect(heap, collector);
      // A file may be slow to open, and a reader that has enough should not wait for it.
      if (isFull || !(heap[0].flow || heap[0].input.isAtHand)) yield* collector.flush(isFull);
      if (!isFull) yield* refill(heap);
    }
  } catch (error) {
    yield* collector.flush(false);
    throw error;
  } finally {
    for (const { flow } of heap) flow?.return();
  }
  yield* collector.flush(false);
}

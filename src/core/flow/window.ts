import { hasCode } from "../line-slice-error.ts";
import { type Flow, Pause } from "./flow.ts";

/** How to treat a kind of chunk as a row of countable items. */
export interface Countable<C> {
  /** How many items end in the chunk. */
  size(chunk: C): number;
  /** Whether it ends inside an item, which counts as one more if nothing follows. */
  isOpen(chunk: C): boolean;
  /** Its part from item `from` up to item `to`; either may lie outside it. */
  cut(chunk: C, from: number, to: number): C | undefined;
  /** A copy that outlives the next pull. */
  keep(chunk: C): C;
}

/**
 * `Array.prototype.slice` over chunks that come once. It stops as soon as it can, and holds back only
 * the chunks that a negative index may yet turn out to mean.
 */
export function* windowOf<C>(chunks: Flow<C>, start: number, end: number, kind: Countable<C>): Flow<C> {
  const countFromSameEnd = start < 0 === end < 0;
  const endsBeforeStart = countFromSameEnd && end <= start;
  if (end === 0 || start === Infinity || endsBeforeStart) return;
  const held: ({ chunk: C; first: number; last: number } | undefined)[] = [];
  let oldest = 0;
  let seen = 0;
  let open = false;
  const part = (chunk: C, first: number, from: number, to: number): C[] => {
    const cut = kind.cut(chunk, from - first, to - first);
    return cut ? [cut] : [];
  };
  const ending: { fault?: unknown } = {};
  for (const chunk of start < 0 ? upToBadData(chunks, ending) : chunks) {
    if (chunk instanceof Pause) {
      yield chunk;
      continue;
    }
    const first = seen;
    seen += kind.size(chunk);
    open = kind.isOpen(chunk);
    if (start >= 0 && end >= 0) yield* part(chunk, first, start, end);
    else if (end < 0 || first < end) held.push({ chunk: kind.keep(chunk), first, last: open ? seen : seen - 1 });
    const from = start < 0 ? seen + start : seen;
    if (end >= 0 && from >= end) return;
    for (let item = held[oldest]; item && item.last < seen + (start < 0 ? start : end); item = held[oldest]) {
      held[oldest++] = undefined;
      if (start >= 0) yield* part(item.chunk, item.first, start, Infinity);
    }
    if (oldest * 2 > held.length) {
      held.splice(0, oldest);
      oldest = 0;
    }
  }
  const total = seen + (open && !ending.fault ? 1 : 0);
  const [from, to] = [start, end].map((index) => (index < 0 ? Math.max(0, total + index) : index));
  if (from < to) for (const item of held) if (item) yield* part(item.chunk, item.first, from, to);
  if (ending.fault) throw ending.fault;
}

/** Ends quietly where an archive is cut off, so that the last lines that are there can be given before the error. */
function* upToBadData<C>(chunks: Flow<C>, ending: { fault?: unknown }): Flow<C> {
  try {
    yield* chunks;
  } catch (error) {
    if (!hasCode(error, "ENCODING") || error.offset !== undefined) throw error;
    ending.fault = error;
  }
}

/** The flow's items from last to first. It holds them all. */
export function* backward<C>(items: Flow<C>, keep: (item: C) => C): Flow<C> {
  const held: C[] = [];
  for (const item of items) {
    if (item instanceof Pause) yield item;
    else held.push(keep(item));
  }
  while (held.length > 0) yield held.pop() as C;
}

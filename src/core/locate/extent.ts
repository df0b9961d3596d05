import type { Task } from "../flow/flow.ts";
import type { Locator } from "./locator.ts";

/** Some consecutive lines of a seekable file. */
export interface Extent {
  start: number;
  /** The end of the last line; or, with a `limit`, an offset at or past it. `Infinity` is wherever the text ends. */
  end: number;
  /** The most lines. Reading forward stops by counting, so the end need not be looked for first. */
  limit: number;
  /** The index of the first line, when it came for free. */
  index?: number;
}

export function wholeFile({ snapshot }: Locator): Extent {
  const { size, fault } = snapshot.blocks;
  return { start: snapshot.format.bom, end: fault ? Infinity : size, limit: Infinity, index: 0 };
}

/** The same lines, with their exact end. */
export function* pinned(locator: Locator, extent: Extent): Task<Extent> {
  if (extent.limit === Infinity && extent.end < Infinity) return extent;
  if (extent.limit === Infinity) return { ...extent, end: Math.max(extent.start, yield* locator.end()) };
  const { offset } = yield* locator.after(extent.start, extent.end, extent.limit);
  return { ...extent, end: offset, limit: Infinity };
}

/** `Array.prototype.slice`, on lines. `to` is `Infinity` for the end. */
export function* sliceExtent(locator: Locator, extent: Extent, from: number, to: number): Task<Extent> {
  const none = { start: extent.start, end: extent.start, limit: Infinity };
  if (from >= 0 && to >= 0) {
    const limit = Math.min(extent.limit, to) - from;
    if (!(limit > 0)) return none;
    const { snapshot, settings } = locator;
    const isRemotePage = snapshot.remote && extent.start === snapshot.format.bom && limit < Infinity;
    const remote = isRemotePage && settings.features.remote;
    const pageEnd = remote ? yield* (yield* remote.load()).fetchPage(locator, from, from + limit) : Infinity;
    const end = Math.min(extent.end, pageEnd);
    const { offset } = yield* locator.after(extent.start, end, from);
    return { start: offset, end, limit, index: extent.index === undefined ? undefined : extent.index + from };
  }
  const endsBeforeStart = from < 0 && to <= from;
  if (to === 0 || from === Infinity || endsBeforeStart) return none;
  const { start, end } = yield* pinned(locator, extent);
  function* offsetOf(index: number): Task<number> {
    if (index === Infinity) return end;
    if (index < 0) return yield* locator.before(start, end, -index);
    return (yield* locator.after(start, end, index)).offset;
  }
  const first = yield* offsetOf(from);
  return { start: first, end: Math.max(first, yield* offsetOf(to)), limit: Infinity };
}

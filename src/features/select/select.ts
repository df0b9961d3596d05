import { each, type Flow, Pause } from "../../core/flow/flow.ts";
import { type Batch, bareText, pick } from "../../core/sequence/batch.ts";
import { Planned, type Sequence, Streamed } from "../../core/sequence/sequence.ts";
import type { RangeItem } from "./parse-ranges.ts";
import { type SelectOptions, Selector } from "./selector.ts";
import { isCount, sliceBounds } from "./slice-bounds.ts";

function* selectFrom(
  batches: Iterable<Batch<string> | Pause>,
  items: RangeItem[],
  options: SelectOptions,
): Flow<Batch<string>> {
  const selector = new Selector<Batch<string>>(items, options);
  for (const batch of batches) {
    if (batch instanceof Pause) yield batch;
    else yield* selector.push({ texts: bareText(batch), pick: (positions) => pick(batch, positions) });
    if (selector.isDone) return;
  }
  yield* selector.end();
}

function scanned(lines: Sequence<string>, items: RangeItem[], options: SelectOptions): Sequence<string> {
  return new Streamed(lines, (batches) => selectFrom(batches, items, options));
}

/** The item with line numbers for its shares, unless it has no lines. Shares that meet, as `..50%` and `50%..` do, have no line in common. */
function inLines({ percent, ...item }: RangeItem, count: number): RangeItem[] {
  const linesIn = (share: number): number => Math.ceil((count * share) / 100 - 1e-9);
  const isOneLine = isCount(item.end) && item.end.more === 0;
  if (percent?.start !== undefined) item.start = Math.max(1, linesIn(percent.start) + Number(!isOneLine));
  if (percent?.end !== undefined) item.end = linesIn(percent.end);
  return item.end === 0 ? [] : [item];
}

/** Lines that cannot be read twice are held until they have been counted. */
function byShares(lines: Sequence<string>, items: RangeItem[], options: SelectOptions): Sequence<string> {
  const among = (count: number): RangeItem[] => items.flatMap((item) => inLines(item, count));
  const held = new Streamed(lines, function* (batches): Flow<Batch<string>> {
    const all: Batch<string>[] = [];
    yield* each(batches, (batch) => all.push(batch));
    const count = all.reduce((sum, { values }) => sum + values.length, 0);
    yield* selectFrom(all, among(count), options);
  });
  return new Planned(function* (snapshots) {
    return [(yield* lines.seeks(snapshots)) ? selected(lines, among(yield* lines.count(snapshots)), options) : held];
  }, lines.splitsLines);
}

/** One item. A start given by number is sought even when the end is a pattern. */
function single(lines: Sequence<string>, item: RangeItem, options: SelectOptions): Sequence<string> {
  const bounds = sliceBounds(item, options.exclusive);
  if (bounds) return lines.slice(...bounds);
  const { start, end } = item;
  if (typeof start === "number" && start > 0)
    return scanned(lines.slice(start - 1, Infinity), [{ start: 1, end }], options);
  return scanned(lines, [item], options);
}

export function selected(lines: Sequence<string>, items: RangeItem[], options: SelectOptions): Sequence<string> {
  if (items.some(({ percent }) => percent)) return byShares(lines, items, options);
  if (items.length === 1 && !options.invert) return single(lines, items[0], options);
  return new Planned(function* (snapshots) {
    if (!lines.indexed || !(yield* lines.seeks(snapshots))) return [scanned(lines, items, options)];
    if (!options.invert) return items.map((item) => single(lines, item, options));
    const spans = items.map((item) => sliceBounds(item, options.exclusive));
    if (!spans.every((span) => span !== undefined)) return [scanned(lines, items, options)];
    const count = spans.flat().some((bound) => bound < 0) ? yield* lines.count(snapshots) : Infinity;
    const taken = spans.map((span) => span.map((bound) => (bound < 0 ? Math.max(0, count + bound) : bound)));
    const gaps: Sequence<string>[] = [];
    let from = 0;
    for (const [start, end] of taken.filter(([start, end]) => start < end).sort((a, b) => a[0] - b[0])) {
      if (start > from) gaps.push(lines.slice(from, start));
      from = Math.max(from, end);
    }
    return [...gaps, lines.slice(from, Infinity)];
  }, lines.splitsLines);
}

// Where moments fall in what is shown: the bars of the timeline, and the ends of a range.

import type { TimeBound, TimePlace } from "../../adapters/browser.ts";
import type { Moment, Part, Timeline, TimeRange } from "../messages.ts";
import type { Reader } from "./reader.ts";
import { DAY, type StampedFile, type StampedFiles, textOf } from "./stamped-files.ts";

/** Each edge costs a bisection, and a bar should still be a few pixels wide on a phone. */
const MOST_BARS = 100;

/** Larger groups of edges are sought side by side, as a plain file's bisection mostly waits for reads. */
const EDGES_IN_TURN = 16;

const ROUND_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].map((seconds) => seconds * 1000),
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * 60_000),
];

/** Up to this size a file is scanned for a time, which is exact in any order. A larger one is bisected. */
const SCANNED_SIZE = 2 ** 25;

/** Where a line is in its file. */
interface Edge {
  offset: number;
  index: number;
}

const endOf = ({ counter }: Reader): Edge => ({ offset: counter.counted, index: counter.lines });

function stepFor(length: number): number {
  const least = length / (MOST_BARS - 1);
  return ROUND_STEPS.find((step) => step >= least) ?? Math.ceil(least / DAY) * DAY;
}

/** Where each of `times` falls, from `start` up to `end`. Each edge found halves the bytes in which the next ones lie. */
async function edgesIn(file: StampedFile, times: TimeBound[], start: number, end: Edge): Promise<Edge[]> {
  if (times.length === 0 || start >= end.offset) return times.map(() => end);
  const middle = times.length >> 1;
  const { offset } = await file.placeOf({ time: times[middle], start, end: end.offset });
  const edge = { offset, index: await file.reader.counter.countTo(offset) };
  const before = edgesIn(file, times.slice(0, middle), start, edge);
  if (times.length < EDGES_IN_TURN || file.reader.info.compression) await before;
  const halves = await Promise.all([before, edgesIn(file, times.slice(middle + 1), offset, end)]);
  return [...halves[0], edge, ...halves[1]];
}

async function meaningsOf(files: StampedFiles, moments: Moment[]): Promise<TimePlace[]> {
  const places: TimePlace[] = [];
  for (const moment of moments) places.push(await files.fileFor(moment).placeOf({ time: textOf(moment) }));
  return places;
}

/** For each file, where each of `moments` falls. */
async function edgesOf(files: StampedFiles, moments: Moment[]): Promise<Edge[][]> {
  const written = moments.map(textOf);
  const hasOverlap = files.leading.length < files.all.length;
  const instants = hasOverlap ? (await meaningsOf(files, moments)).map(({ time }) => time) : [];
  const all: Edge[][] = [];
  for (const reader of files.series.files) {
    await reader.counter.countUntil();
    const [file, end] = [files.fileOf(reader), endOf(reader)];
    if (file) all.push(await edgesIn(file, files.leading.includes(file) ? written : instants, 0, end));
    else all.push(moments.map(() => end));
  }
  return all;
}

/** Edges as offsets in what is shown. In a merged copy, a moment comes after all earlier lines of every file. */
async function shownOffsets({ series }: StampedFiles, all: Edge[][]): Promise<number[][]> {
  if (!series.origins) return series.placed.map(({ base }, i) => all[i].map(({ offset }) => base + offset));
  const offsets: number[] = [];
  for (const i of all[0].keys()) {
    const index = all.reduce((total, edges) => total + edges[i].index, 0);
    offsets.push((await series.findLine(index)) ?? series.placed[0].reader.size);
  }
  return [offsets];
}

/** The lines over `range`, or over all the time there is. */
export async function timeline(files: StampedFiles, range: TimeRange | undefined): Promise<Timeline> {
  const [first, last] = await files.ends();
  const [since, until] = range ?? [first, last + 1];
  const step = stepFor(until - since);
  const start = Math.floor(since / step) * step;
  const moments = Array.from({ length: Math.ceil((until - start) / step) + 1 }, (_, i) => start + i * step);
  const all = await edgesOf(files, moments);
  // A log that ends soon after the clocks went back has lines beyond the first mention of its last moment.
  if (!range) for (const [i, reader] of files.series.files.entries()) all[i][moments.length - 1] = endOf(reader);
  const lines = moments.slice(1).map((_, i) => all.reduce((n, edges) => n + edges[i + 1].index - edges[i].index, 0));
  const isInOrder = files.all.every((file) => file.reader.isInOrder && file.first.time <= file.last.time);
  return { start, step, lines, edges: await shownOffsets(files, all), isInOrder };
}

/** The series' parts, each with its share of `range`. */
export async function partsDuring(files: StampedFiles, range: TimeRange): Promise<Part[]> {
  const { series } = files;
  const [since, until] = await meaningsOf(files, range);
  const windows = await shownOffsets(files, await edgesOf(files, range));
  return (await series.parts(true)).map((part, i) => {
    const reader = series.files[i];
    const isScanned = !series.origins && files.fileOf(reader) && (part.size <= SCANNED_SIZE || !reader.isInOrder);
    const [start, end] = windows[i].map((offset) => offset - part.base);
    return isScanned ? { ...part, during: [since.written, until.written] } : { ...part, window: { start, end } };
  });
}

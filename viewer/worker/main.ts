// The workers' entry. An element starts one to read and count, and one for each scan, export or RegExp to mark, so that
// it can end any of those at any moment.

import type { TimeOptions } from "../../adapters/browser.ts";
import {
  type Criteria,
  failureOf,
  type Part,
  type Reading,
  type Reply,
  type ScreenRow,
  type Source,
  type TimeRange,
} from "../messages.ts";
import { type Marking, marksIn } from "../query.ts";
import { extract, extractText } from "./extract.ts";
import { findTime } from "./find-time.ts";
import { Scanner } from "./scanner.ts";
import { Series } from "./series.ts";
import { describeTimes, StampedFiles } from "./stamped-files.ts";
import { partsDuring, timeline } from "./timeline.ts";
import { laterMatches, WholeLine } from "./whole-line.ts";

const send = (reply: Reply): void => postMessage(reply);
const series = new Series(send);
const scanner = new Scanner(send);
const line = new WholeLine();

const jobs = {
  open: (sources: Source[], reading: Reading) => series.open(sources, reading),
  after: (offset: number, n: number) => series.after(offset, n),
  before: (offset: number, n: number) => series.before(offset, n),
  at: (offsets: number[]) => series.at(offsets),
  wholeLine: (offset: number) => series.wholeLine(offset),
  refresh: () => series.refresh(),
  findEnd: () => series.findEnd(),
  stopCopying: () => series.stopCopying(),
  setCounting: (on: boolean) => series.setCounting(on),
  findLine: (index: number) => series.findLine(index),
  parts: async (time: TimeOptions, range?: TimeRange) =>
    range ? partsDuring(await StampedFiles.of(series, time), range) : series.parts(false),
  findTime: async (time: TimeOptions, typed: string, rows: ScreenRow[], place: number) =>
    findTime(await StampedFiles.of(series, time), typed, rows, place),
  // A view checks its options at once, and reads nothing.
  checkTimeOptions: (time: TimeOptions) => void series.files[0].file.during(undefined, undefined, time),
  describeTimes: (time: TimeOptions, inView: number) => describeTimes(series, time, inView),
  timeline: async (time: TimeOptions, range?: TimeRange) => timeline(await StampedFiles.of(series, time), range),

  scan: (parts: Part[], criteria: Criteria, from: number, to: number) => scanner.scan(parts, criteria, from, to),
  marksIn: (texts: string[], markings: Marking[]) => texts.map((text) => marksIn(text, markings)),
  laterMatches,
  extract,
  extractText,

  takeLine: (blob: Blob, markings: Marking[]) => line.take(blob, markings),
  page: (index: number) => line.page(index),
  pageWithMatch: (index: number) => line.pageWithMatch(index),
  jsonMembers: (start: number, from?: number) => line.members(start, from),
  jsonString: (start: number, from: number) => line.string(start, from),
};

/** What the page can ask of a worker. */
export type Jobs = typeof jobs;

addEventListener("message", async ({ data }: MessageEvent<{ id: number; name: keyof Jobs; args: unknown[] }>) => {
  try {
    send({ id: data.id, result: await Reflect.apply(jobs[data.name], undefined, data.args) });
  } catch (error) {
    send({ id: data.id, failure: failureOf(error) });
  }
});

// A worker starts well before it is needed. Opening a sample meanwhile has the code compiled by the time a file comes.
const warmUp = new Series(() => {});
const sample: Source = { kind: "blob", name: "", blob: new Blob(["one\ntwo\n"]) };
warmUp
  .open([sample], { encoding: undefined, time: {}, merged: false, order: "given" })
  .then(() => Promise.all([warmUp.before(4, 1), warmUp.after(4, 1)]));

// Lines with the time of each, for joining them into records and for merging them.

import { type Flow, flatMap, Pause, type Task } from "../../core/flow/flow.ts";
import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, reversed } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { type ByteLines, beginsWithBlank, byteLines, isTooMany, lastAlike, lineEnds, Template } from "./byte-stamps.ts";
import { onePassProfile } from "./one-pass-profile.ts";
import { type DatedLines, datedForward, datedLines, movedUpBackward, objectOpening } from "./openings.ts";
import type { TimeSettings } from "./options.ts";
import { plainLine } from "./plain-line.ts";
import { noStamps, type Profile } from "./profile.ts";
import { Preview, profileOf } from "./sampling.ts";
import { type Lookup, withSecondPassInFile, withSecondPassInStream } from "./second-pass.ts";
import { currentSpans } from "./spans.ts";
import type { StampReader } from "./stamp-reader.ts";
import { microsecondsOf, type Timed } from "./timed.ts";
import type { Zone } from "./zones.ts";

export interface TimedRead {
  lines: Sequence<string>;
  fileState: FileState;
  snapshots: Snapshots;
  time: TimeSettings;
  /** Only lines that seek can be read in reverse. */
  readOptions: ReadOptions;
  /** Whether lines that need no decoding may come `Undecoded`. */
  takesBytes?: boolean;
  /** What else to do about a file with no stamps. */
  otherWay: string;
}

function timedFrom({ batch, times }: DatedLines, zone: Zone): Timed {
  const moments = new Float64Array(times.length);
  for (const [i, time] of times.entries()) moments[i] = time ? microsecondsOf(time, zone) : NaN;
  return { times: moments, lines: batch, isLocal: times.some((time) => time?.zoned === false) };
}

/** Reads the times of consecutive lines. */
class LineTimeReader {
  readonly #reader: StampReader;
  readonly #zone: Zone;
  #template: Template | undefined;

  constructor(reader: StampReader, zone: Zone) {
    this.#reader = reader;
    this.#zone = zone;
  }

  get isLocal(): boolean {
    return this.#reader.previous?.zoned === false;
  }

  ofText(batch: Batch<string>): Timed {
    this.#template = undefined;
    return timedFrom(datedLines(batch, this.#reader), this.#zone);
  }

  /** Gives `undefined` if the lines have to be read as text. */
  ofBytes(bytes: Uint8Array, ends: Int32Array, { encoding }: Format): Float64Array | undefined {
    const rewind = this.#reader.mark();
    const lines = byteLines(bytes, ends);
    const times = new Float64Array(ends.length);
    for (let line = 0, misses = 0; ; line++) {
      line = this.#whileFitting(lines, line, times);
      if (line === ends.length) return times;
      const start = line === 0 ? 0 : ends[line - 1] + 1;
      const time = this.#parse(encoding.decode(bytes.subarray(start, ends[line])));
      if (time === undefined || isTooMany(++misses, ends.length)) break;
      times[line] = time;
    }
    rewind();
    return undefined;
  }

  /** Fills in `times` from line `first` on for as long as the template decides them. Gives the line at which it stopped. */
  #whileFitting({ bytes, view, ends, likeness }: ByteLines, first: number, times: Float64Array): number {
    const template = this.#template;
    if (!template) return first;
    const { zoned } = template;
    const { skipsIndented } = this.#reader;
    let second = NaN;
    let secondStart = 0;
    let line = first;
    for (; line < ends.length; line++) {
      const start = line === 0 ? 0 : ends[line - 1] + 1;
      const ms = template.read(bytes, view, start, ends[line]);
      if (Number.isNaN(ms)) {
        if (start < ends[line] && !(skipsIndented && beginsWithBlank(bytes, start))) break;
        times[line] = NaN;
        continue;
      }
      if (ms !== second) secondStart = microsecondsOf({ ms, zoned }, this.#zone);
      second = ms;
      times[line] = secondStart + template.microseconds(bytes, start);
      const last = likeness ? lastAlike(likeness, line, template) : line;
      for (; line < last; line++) times[line + 1] = secondStart + template.microseconds(bytes, ends[line] + 1);
    }
    if (!Number.isNaN(second)) this.#reader.previous = { ms: second, zoned };
    return line;
  }

  /** One line's time, whose stamp becomes the template. Gives `undefined` if telling takes the lines around it. */
  #parse(text: string): number | undefined {
    const reader = this.#reader;
    const line = plainLine(text);
    const reading = reader.readings.find((reading) => reading.find(line));
    const match = reading?.find(line);
    if (!reading || !match) return reader.mayHaveOtherFormat(line) ? undefined : NaN;
    const time = reader.next(match.stamp);
    this.#template = line === text ? Template.of(reading, line, match, time) : undefined;
    return microsecondsOf(time, this.#zone);
  }
}

function needsNoDecoding({ bytes }: Run, { encoding }: Format, { platform }: Settings): boolean {
  return encoding.name === "utf-8" && bytes.at(-1) === 0x0a && !!platform.isUtf8?.(bytes);
}

function* checkedProfile(locator: Locator, { time, otherWay }: TimedRead): Task<Profile> {
  const profile = (yield* currentSpans(locator, time))?.profile ?? (yield* profileOf(locator, time, false));
  profile.checkAndWarn();
  if (!profile.first && profile.hasText) throw noStamps(time, locator.settings, otherWay);
  return profile;
}

/** Consecutive lines of a file that can seek, timed by their bytes. */
function* inFile(range: RangeSequence, locator: Locator, read: TimedRead): Flow<Timed> {
  const { snapshots, time, readOptions, takesBytes } = read;
  const { settings } = locator;
  const profile = yield* checkedProfile(locator, read);
  if (objectOpening(profile)) return yield* readOptions.reverse ? lastFirst(locator, read) : inOnePass(read);
  const { runs, decoder, format } = yield* range.runs(snapshots, readOptions);
  let reader: LineTimeReader | undefined;
  yield* flatMap(runs, function* (run): Flow<Timed> {
    // Years are counted onward, so going backward each run starts from the sample.
    if (!reader || readOptions.reverse) reader = new LineTimeReader(profile.readerAt(run.offset), time.zone);
    const ends = lineEnds(run, format, settings)?.slice();
    const times = ends && reader.ofBytes(run.bytes, ends, format);
    const { isLocal } = reader;
    if (times && takesBytes && needsNoDecoding(run, format, settings)) {
      decoder.skip(times.length);
      return yield { times, lines: { bytes: run.bytes, ends, offset: run.offset }, isLocal };
    }
    for (const decoded of decoder.all(run)) {
      if (decoded instanceof Pause) yield decoded;
      else {
        const lines = readOptions.reverse ? reversed(decoded) : decoded;
        yield times?.length === lines.values.length ? { times, lines, isLocal } : reader.ofText(lines);
      }
    }
  });
}

/** Any lines of a file that can seek, from the last batch to the first. */
function* lastFirst(locator: Locator, read: TimedRead): Flow<Timed> {
  const { lines, snapshots, time, readOptions } = read;
  const preview = new Preview(lines.batches(snapshots, readOptions));
  try {
    yield* preview.take("first");
    if (preview.held.length === 0) return yield* flatMap(preview.all(), () => []);
    const profile = yield* checkedProfile(locator, read);
    const opening = objectOpening(profile);
    const dated = flatMap(preview.all(), (batch) => [
      datedLines(reversed(batch), profile.readerAt(batch.decodedRun.offset)),
    ]);
    yield* flatMap(opening ? movedUpBackward(dated, opening) : dated, (some) => [timedFrom(some, time.zone)]);
  } finally {
    preview.close();
  }
}

function* inOnePass({ lines, fileState, snapshots, time, readOptions, otherWay }: TimedRead): Flow<Timed> {
  const preview = new Preview(lines.batches(snapshots, readOptions));
  try {
    const found = yield* onePassProfile(preview, snapshots, {
      fileState,
      time,
      isLive: lines.isLive,
      needsEnd: false,
    });
    if (!found) return yield* flatMap(preview.all(), () => []);
    const { profile, reader } = found;
    profile.checkAndWarn();
    // A follower or a pipe that has paused may have shown only a banner so far.
    if (!profile.first && profile.hasText && preview.stop !== "quiet")
      throw noStamps(time, fileState.settings, otherWay);
    yield* flatMap(datedForward(preview.all(), reader), (some) => [timedFrom(some, time.zone)]);
  } finally {
    preview.close();
  }
}

/** The lines with the times that their stamps give. Of an hour that comes twice, that is the first pass. */
export function* stampedLines(read: TimedRead): Flow<Timed> {
  const { lines, fileState, snapshots, readOptions } = read;
  const isRange = lines instanceof RangeSequence;
  const opened = isRange || readOptions.reverse ? yield* snapshots.open(fileState) : undefined;
  if (!(opened instanceof Locator)) return yield* inOnePass(read);
  yield* isRange ? inFile(lines, opened, read) : lastFirst(opened, read);
}

/** The lines with the moments at which they were written, for merging them. */
export function* timedLines(read: TimedRead): Flow<Timed> {
  const { lines, fileState, snapshots, time } = read;
  const locator = lines.isLive ? undefined : yield* snapshots.open(fileState);
  if (!(locator instanceof Locator))
    return yield* withSecondPassInStream(stampedLines(read), time.zone, fileState.settings);
  const timed: Lookup["timed"] = (start, end, readOptions) =>
    stampedLines({ ...read, lines: new RangeSequence(fileState).exactly(start, end), readOptions, takesBytes: false });
  yield* withSecondPassInFile(stampedLines(read), { locator, timed }, time);
}

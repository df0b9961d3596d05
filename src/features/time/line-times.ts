// Lines with the time of each, for joining them into records and for merging them.

import { type Flow, flatMap, Pause } from "../../core/flow/flow.ts";
import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, bareText, reversed } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { plainLine } from "./plain-line.ts";
import { type ByteLines, beginsWithBlank, byteLines, isTooMany, lastAlike, lineEnds, Template } from "./byte-stamps.ts";
import { onePassProfile } from "./one-pass-profile.ts";
import type { TimeSettings } from "./options.ts";
import { noStamps } from "./profile.ts";
import { Preview, profileOf } from "./sampling.ts";
import { savedSpans } from "./spans.ts";
import type { StampReader } from "./stamp-reader.ts";
import type { Time, Zone } from "./zones.ts";

/** Some consecutive lines, in the file's order whichever way it is read. */
export interface Timed {
  /** Of each line, the time of its stamp in epoch microseconds, or NaN. */
  times: Float64Array;
  lines: Batch<string> | Undecoded;
}

/** Lines of valid UTF-8, and where each has its LF. The bytes are valid until the next are pulled. */
export interface Undecoded {
  bytes: Uint8Array;
  ends: Int32Array;
}

export interface TimedRead {
  lines: Sequence<string>;
  fileState: FileState;
  snapshots: Snapshots;
  time: TimeSettings;
  /** Only the consecutive lines of a file that seeks can be read in reverse. */
  readOptions: ReadOptions;
  /** Whether lines that need no decoding may come `Undecoded`. */
  takesBytes?: boolean;
  /** What else to do about a file with no stamps. */
  otherWay: string;
}

export function microsecondsOf(time: Time, zone: Zone): number {
  return Math.round(zone.instantOf(time) * 1000);
}

/** A record is stamped by its first line. */
function firstLine(text: string): string {
  const end = text.indexOf("\n");
  return end < 0 ? text : text.slice(0, end);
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

  ofText(batch: Batch<string>): Float64Array {
    const times = this.#reader.times(bareText(batch).map(firstLine));
    const moments = new Float64Array(times.length);
    for (const [i, time] of times.entries()) moments[i] = time ? microsecondsOf(time, this.#zone) : NaN;
    this.#template = undefined;
    return moments;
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

function* inFile(
  range: RangeSequence,
  locator: Locator,
  { snapshots, time, readOptions, takesBytes, otherWay }: TimedRead,
): Flow<Timed> {
  const { settings } = locator;
  const profile = savedSpans(locator, time)?.profile ?? (yield* profileOf(locator, time, false));
  profile.checkAndWarn();
  if (!profile.first && profile.hasText) throw noStamps(time, settings, otherWay);
  const { runs, decoder, format } = yield* range.runs(snapshots, readOptions);
  let reader: LineTimeReader | undefined;
  yield* flatMap(runs, function* (run): Flow<Timed> {
    // Years are counted onward, so going backward each run starts from the sample.
    if (!reader || readOptions.reverse) reader = new LineTimeReader(profile.readerAt(run.offset), time.zone);
    const ends = lineEnds(run, format, settings)?.slice();
    const times = ends && reader.ofBytes(run.bytes, ends, format);
    if (times && takesBytes && needsNoDecoding(run, format, settings)) {
      decoder.skip(times.length);
      return yield { times, lines: { bytes: run.bytes, ends } };
    }
    for (const decoded of decoder.all(run)) {
      if (decoded instanceof Pause) yield decoded;
      else {
        const lines = readOptions.reverse ? reversed(decoded) : decoded;
        yield { times: times?.length === lines.values.length ? times : reader.ofText(lines), lines };
      }
    }
  });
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
    const timeReader = new LineTimeReader(reader, time.zone);
    yield* flatMap(preview.all(), (batch) => [{ times: timeReader.ofText(batch), lines: batch }]);
  } finally {
    preview.close();
  }
}

export function* timedLines(read: TimedRead): Flow<Timed> {
  const { lines, snapshots } = read;
  const opened = lines instanceof RangeSequence ? yield* snapshots.open(lines.fileState) : undefined;
  yield* opened instanceof Locator ? inFile(lines as RangeSequence, opened, read) : inOnePass(read);
}

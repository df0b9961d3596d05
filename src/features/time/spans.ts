// Time spans in a saved index: for each mebibyte of lines, the earliest and latest of the records that they belong to.
// docs/index-format.md has their bytes.

import { concat } from "../../core/bytes/bytes.ts";
import { SPAN_SIZE } from "../../core/codec.ts";
import { Pause, type Task } from "../../core/flow/flow.ts";
import { decodeRun } from "../../core/format/line-strings.ts";
import { endOfRun } from "../../core/format/splitter.ts";
import type { Locator } from "../../core/locate/locator.ts";
import { runsForward } from "../../core/locate/runs.ts";
import { TimeRange } from "./bounds.ts";
import { mayBeBooting } from "./new-years.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "./options.ts";
import { plainLine } from "./plain-line.ts";
import { noStamps, Profile, type SavedProfile } from "./profile.ts";
import { Reading } from "./reading.ts";
import { firstLines, lenient, profileOf } from "./sampling.ts";
import { isMoment, isSavedProfile } from "./saved-profile.ts";
import { type Extremes, noExtremes, TimeFilter, widen } from "./time-filter.ts";
import { HOUR, type Time } from "./zones.ts";

interface TimeSpan extends Extremes {
  /** Where its first line starts. */
  offset: number;
  /** The time of the record that was under way there. */
  above: Time | undefined;
}

export interface TimeSpans {
  /** How they were read. */
  time: TimeSettings;
  profile: Profile;
  spans: TimeSpan[];
  /** Where the last ends. */
  end: number;
}

/** Some consecutive lines to be filtered, and the time of the record under way at the first, if that is known. */
export interface RangeToScan {
  start: number;
  end: number;
  above?: Time | undefined;
}

interface Header {
  options: TimeOptions;
  profile: SavedProfile;
  end: number;
}

const RECORD_SIZE = 33;

/** The options on which a stamp's reading depends. The zone is not among them: times are kept as written. */
const READING_OPTIONS = ["format", "field", "year", "dateOrder"] as const;

/** No zone is further from UTC. */
const FURTHEST_ZONE = 15 * HOUR;

function encode(header: Header, spans: TimeSpan[]): Uint8Array {
  const records = new DataView(new ArrayBuffer(spans.length * RECORD_SIZE));
  for (const [i, { offset, least, greatest, above, kinds }] of spans.entries()) {
    for (const [field, value] of [offset, least, greatest, above?.ms ?? 0].entries())
      records.setFloat64(i * RECORD_SIZE + field * 8, value, true);
    records.setUint8(i * RECORD_SIZE + 32, kinds | (above ? (above.zoned ? 8 : 4) : 0));
  }
  return concat([new TextEncoder().encode(`${JSON.stringify(header)}\n`), new Uint8Array(records.buffer)]);
}

function decode(bytes: Uint8Array): [Header, TimeSpan[]] {
  const start = bytes.indexOf(0x0a) + 1;
  const header: Header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)));
  const records = new DataView(bytes.buffer, bytes.byteOffset + start, bytes.length - start);
  const spans = Array.from({ length: Math.ceil(records.byteLength / RECORD_SIZE) }, (_, i): TimeSpan => {
    const [offset, least, greatest, ms] = [0, 1, 2, 3].map((field) =>
      records.getFloat64(i * RECORD_SIZE + field * 8, true),
    );
    const flags = records.getUint8(i * RECORD_SIZE + 32);
    return {
      offset,
      least,
      greatest,
      kinds: flags & 3,
      above: flags & 12 ? { ms, zoned: (flags & 8) !== 0 } : undefined,
    };
  });
  const offsets = [...spans.map(({ offset }) => offset), header.end];
  const isSound =
    spans.length > 0 && offsets.every((offset, i) => Number.isSafeInteger(offset) && offset > (offsets[i - 1] ?? -1));
  if (!isSound) throw new RangeError("its spans are out of order");
  const hasMoments = spans.every(({ above }) => isMoment(above?.ms ?? 0));
  if (!hasMoments || !isSavedProfile(header.profile)) throw new RangeError("it is not as it would have been saved");
  return [header, spans];
}

const decoded = new WeakMap<Uint8Array, [Header, TimeSpan[]]>();

/** The spans of the file's saved index, unless it has none, or read its stamps otherwise than `asked`. */
export function savedSpans({ snapshot, settings }: Locator, asked: TimeSettings): TimeSpans | undefined {
  const { times } = snapshot.index;
  if (!times) return undefined;
  try {
    const [{ options, profile, end }, spans] = decoded.get(times) ?? decode(times);
    decoded.set(times, [{ options, profile, end }, spans]);
    const differs = (name: keyof TimeOptions): boolean =>
      asked.options[name] !== undefined && asked.options[name] !== options[name];
    if (READING_OPTIONS.some(differs) || spans[0].offset !== snapshot.format.bom) return undefined;
    // Clock times alone are dated by the file's time, whose day depends on the zone.
    const isDatedByZone = profile.lacking?.cycle === "date" && profile.lacking.source !== "header";
    if (isDatedByZone && differs("timeZone")) return undefined;
    const time = timeSettings({ ...options, timeZone: asked.options.timeZone ?? options.timeZone });
    return { time, profile: Profile.restored(profile, end === snapshot.blocks.size, time, settings), spans, end };
  } catch {
    settings.warn(
      "BAD_INDEX",
      "the times in its saved index cannot be read, so it is scanned; export it again",
      undefined,
      "times",
    );
    return undefined;
  }
}

/**
 * The same, unless they were saved by a release that did not see what the file's first lines tell: that its stamps are in
 * UTC, or where its records begin.
 */
export function* currentSpans(locator: Locator, asked: TimeSettings): Task<TimeSpans | undefined> {
  const saved = savedSpans(locator, asked);
  if (!saved) return undefined;
  const { time, profile } = saved;
  const [reading] = profile.readings;
  const mayBeOutdated = !profile.first?.zoned || (reading.position.kind === "key" && !reading.object);
  if (!mayBeOutdated) return saved;
  const afresh = Reading.restored(reading.saved(), time.formats);
  afresh.settleSurroundings((yield* firstLines(locator)).map(plainLine), time);
  const hasLearnt =
    (afresh.utcOffset !== undefined && reading.utcOffset === undefined) || (afresh.object && !reading.object);
  if (!hasLearnt) return saved;
  const problem = "the times in its saved index are of an earlier release, which read them otherwise, so it is scanned";
  locator.settings.warn("BAD_INDEX", `${problem}; export it again`, undefined, "times");
  return undefined;
}

function overlaps({ least, greatest, kinds, above }: TimeSpan, range: TimeRange): boolean {
  if (!above && range.since === undefined) return true;
  const which = Number(kinds === 2);
  const slack = kinds === 3 ? FURTHEST_ZONE : 0;
  // The greatest may have been cut to its second.
  return greatest + 1000 + slack > range.from[which] && least - slack < range.to[which];
}

/**
 * The parts of the bytes from `start` up to `end` that may have lines in `range`. With `opensAbove` a record may begin above
 * its stamp, and so in the span before.
 */
export function overlapping(
  { spans, end: indexed }: TimeSpans,
  range: TimeRange,
  start: number,
  end: number,
  opensAbove: boolean,
): RangeToScan[] {
  // The last span of a file that has grown takes in all that is new.
  const mayHaveStamp = spans.map((span, i) => overlaps(span, range) || (i === spans.length - 1 && end > indexed));
  const ranges: RangeToScan[] = [];
  for (const [i, span] of spans.entries()) {
    const from = Math.max(start, span.offset);
    const to = Math.min(end, spans[i + 1]?.offset ?? Infinity);
    const mayHaveRecord = mayHaveStamp[i] || (opensAbove && mayHaveStamp[i + 1]);
    if (from >= to || !(mayHaveRecord || (from === start && range.since === undefined))) continue;
    const last = ranges.at(-1);
    if (last?.end === from) last.end = to;
    else ranges.push({ start: from, end: to, above: from > start ? span.above : undefined });
  }
  return ranges;
}

/** The spans of the text up to `end`, as bytes. Those that the file's saved index has are not read again. */
export function* timeSpansOf(locator: Locator, end: number, asked: TimeSettings): Task<Uint8Array | undefined> {
  const { format } = locator.snapshot;
  const saved = yield* currentSpans(locator, asked);
  const time = saved?.time ?? asked;
  const profile = saved?.profile ?? (yield* profileOf(locator, time, false));
  profile.checkAndWarn();
  const spans = saved?.spans.filter(({ offset }) => offset < end) ?? [];
  const { offset: start, above } = spans.pop() ?? { offset: format.bom, above: undefined };
  const filter = new TimeFilter(
    profile.readerAt(start, above),
    new TimeRange(undefined, undefined, time.zone),
    time.zone,
  );
  const settings = lenient(locator.settings);
  let [offset, latest, first] = [start, above, profile.first];
  let span: TimeSpan | undefined;
  for (const run of runsForward(locator.readBlocks(start, end, { far: true }), format, settings)) {
    if (run instanceof Pause) {
      yield run;
      continue;
    }
    const isDue = Math.floor((endOfRun(run) - 1) / SPAN_SIZE) > Math.floor(Math.max(0, offset - 1) / SPAN_SIZE);
    // A read that starts at a span counts its years from the record above.
    if (!span || (isDue && !mayBeBooting(filter.reader.detour, latest))) {
      span = { ...noExtremes(), offset, above: latest };
      if (latest) widen(span, latest);
      spans.push(span);
      filter.extremes = span;
    }
    offset = endOfRun(run);
    if (!filter.bytes(run, format, settings, true)) filter.lines(decodeRun(run, format, settings).bare);
    latest = filter.hasStamps ? filter.reader.previous : latest;
    first ??= latest;
  }
  if (!first || !latest) {
    if (filter.hasText) throw noStamps(time, settings);
    return undefined;
  }
  return encode(
    { options: time.options, profile: profile.saved(filter.reader.readings, first, latest), end: offset },
    spans,
  );
}

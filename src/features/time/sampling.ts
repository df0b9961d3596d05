// Taking the sample that a profile is made from: at both ends of a file that can seek, and else at the start.

import { type Flow, outlasts, Pause, type Task, until } from "../../core/flow/flow.ts";
import { decodeRun } from "../../core/format/line-strings.ts";
import { endOfRun, type Run } from "../../core/format/splitter.ts";
import { Locator } from "../../core/locate/locator.ts";
import { longLineBackward, runsBackward, runsForward } from "../../core/locate/runs.ts";
import type { Seekable } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, bareText } from "../../core/sequence/batch.ts";
import type { TimeSettings } from "./options.ts";
import { type Excerpt, Profile, type Sample } from "./profile.ts";

/** The bytes sampled at each end; and how far back the last record is looked for, behind a long stack trace. */
const EXCERPT_SIZE = 2 ** 16;
const FURTHEST_LAST_STAMP = 2 ** 24;

/** Counting New Years, and finding a day over 12, take excerpts from the middle too. */
const MIDDLE_EXCERPTS = 14;

/** Of a stream, this many lines are sampled; or where its end matters, up to this many characters. */
const STREAM_LINES = 1000;
const STREAM_CHARACTERS = 2 ** 24;

/** A stream that has been silent this long is sampled as far as it has come. */
const QUIET_MS = 150;

const profiles = new WeakMap<Seekable, Map<string, Profile | undefined>>();

/** Settings under which no line is at fault. Faults are for the read proper to report. */
export function lenient(settings: Settings): Settings {
  return { ...settings, invalid: "replace", longLines: "truncate", maxLineBytes: 2 ** 20, warn() {} };
}

/** The lines that start from `from` up to about `to`, and where they end. After a long line that may be well past `to`. */
function* excerpt(
  locator: Locator,
  from: number,
  to: number,
  size = locator.snapshot.blocks.size,
): Task<Excerpt & { end: number }> {
  const { format } = locator.snapshot;
  const settings = lenient(locator.settings);
  const offset = yield* locator.lineStart(from, size);
  const lines: string[] = [];
  let end = offset;
  yield* until(runsForward(locator.readBlocks(offset, size), format, settings), (run) => {
    for (const line of decodeRun(run, format, settings).bare) lines.push(line);
    end = endOfRun(run);
    // The line that straddles the end is left out, as it would cost another read.
    return (to < size && run.offset + run.bytes.length > to - EXCERPT_SIZE / 2) || undefined;
  });
  return { offset, lines, end };
}

/** The file's first lines. */
export function* firstLines(locator: Locator): Task<string[]> {
  return (yield* excerpt(locator, 0, EXCERPT_SIZE / 2)).lines;
}

/** The bytes that a sample ends with. */
interface Tail {
  start: number;
  end: number;
}

function* sampleOf(locator: Locator, { start, end }: Tail, middles: number): Task<Sample> {
  const { modified } = locator.snapshot.stat;
  const sample = (excerpts: Excerpt[]): Sample => ({ excerpts, hasEnd: true, modified });
  if (start <= EXCERPT_SIZE * (middles + 1)) return sample([yield* excerpt(locator, 0, end, end)]);
  const excerpts = [yield* excerpt(locator, 0, EXCERPT_SIZE, end)];
  // Lines that were sampled twice would seem to be out of order.
  const unsampled = (from: number): number => Math.max(from, excerpts[excerpts.length - 1].end);
  for (let i = 1; i <= middles; i++) {
    const from = Math.floor((start * i) / (middles + 1) / EXCERPT_SIZE) * EXCERPT_SIZE;
    excerpts.push(yield* excerpt(locator, unsampled(from + 1), from + EXCERPT_SIZE, end));
  }
  return sample([...excerpts, yield* excerpt(locator, unsampled(start), end, end)]);
}

/** The last run before `end` that has a stamp. It keeps none of the lines that it passes. */
function* lastStampedRun(locator: Locator, profile: Profile, end: number): Task<Tail | undefined> {
  const { format } = locator.snapshot;
  const settings = lenient(locator.settings);
  const readLong = (from: number, to: number): Flow<Run> => longLineBackward(locator, from, to, settings);
  const start = yield* locator.lineStart(end - FURTHEST_LAST_STAMP, end);
  return yield* until(runsBackward(locator, start, end, settings, readLong), (run) => {
    const hasStamp = profile
      .readerAt(end)
      .stamps(decodeRun(run, format, settings).bare)
      .some(Boolean);
    return hasStamp ? { start: run.offset, end: endOfRun(run) } : undefined;
  });
}

function* profileAfresh(locator: Locator, time: TimeSettings): Task<Profile> {
  // Its own locator, as it is not the read that counts from an end that may be cut off.
  const end = yield* new Locator(locator.snapshot, locator.settings, locator.onBytes).end();
  const { size } = locator.snapshot.blocks;
  const tail = { start: size - EXCERPT_SIZE / 2, end: size };
  const profileFrom = (sample: Sample): Profile => new Profile(sample, time, locator.settings);
  let middles = 0;
  let sample = yield* sampleOf(locator, tail, middles);
  let profile = profileFrom(sample);
  if (sample.excerpts.length > 1 && (profile.lacking || !profile.first)) {
    middles = MIDDLE_EXCERPTS;
    sample = yield* sampleOf(locator, tail, middles);
    profile = profileFrom(sample);
  }
  if (sample.excerpts.length === 1 || !profile.first) return profile;
  const lastLines = (sample.excerpts.at(-1) as Excerpt).lines;
  if (profile.readerAt(end).stamps(lastLines).some(Boolean)) return profile;
  const stamped = yield* lastStampedRun(locator, profile, end);
  if (stamped) return profileFrom(yield* sampleOf(locator, stamped, middles));
  profile.lacksLast = true;
  return profile;
}

/** A profile from the first lines alone, if they leave nothing open. Getting to an archive's end would take a pass. */
function* profileByHead(locator: Locator, time: TimeSettings): Task<Profile | undefined> {
  const { blocks, stat } = locator.snapshot;
  yield* blocks.exact(0, 1);
  if (blocks.size < Infinity) return undefined;
  const excerpts = [yield* excerpt(locator, 0, 2 * EXCERPT_SIZE)];
  const profile = new Profile({ excerpts, hasEnd: false, modified: stat.modified }, time, locator.settings);
  return profile.first && !profile.lacking ? profile : undefined;
}

/** The profile of a whole file. It is kept for as long as the file stays the same. */
export function* profileOf(locator: Locator, time: TimeSettings, needsEnd: boolean): Task<Profile> {
  const known = profiles.get(locator.snapshot) ?? new Map<string, Profile | undefined>();
  profiles.set(locator.snapshot, known);
  const key = JSON.stringify([time.options, time.latest]);
  if (!needsEnd && locator.snapshot.blocks.size === Infinity) {
    const headKey = `head ${key}`;
    const early = known.get(headKey) ?? (yield* profileByHead(locator, time));
    known.set(headKey, early);
    if (early) return early;
  }
  const profile = known.get(key) ?? (yield* profileAfresh(locator, time));
  known.set(key, profile);
  return profile;
}

/** The first batches of a flow, held back until their stamps have been detected. */
export class Preview {
  readonly held: Batch<string>[] = [];
  /** Why no more was taken. */
  stop: "enough" | "quiet" | "end" = "enough";
  readonly #flow: Flow<Batch<string>>;
  #failure: { error: unknown } | undefined;
  #lines = 0;
  #characters = 0;

  constructor(flow: Flow<Batch<string>>) {
    this.#flow = flow;
  }

  get lines(): string[] {
    return this.held.flatMap(bareText);
  }

  /** Takes the first batch, a sample's worth, or all there is within bounds. */
  *take(amount: "first" | "sample" | "all"): Task<void> {
    const mostLines = { first: 1, sample: STREAM_LINES, all: Infinity }[amount];
    while (this.stop === "enough" && this.#lines < mostLines && this.#characters < STREAM_CHARACTERS) {
      let step: IteratorResult<Batch<string> | Pause, void>;
      try {
        step = this.#flow.next();
      } catch (error) {
        // The lines before it come first.
        this.#failure = { error };
        step = { done: true, value: undefined };
      }
      if (step.done) this.stop = "end";
      else if (step.value instanceof Pause) yield* this.#waitOut(step.value);
      else {
        this.held.push(step.value);
        this.#lines += step.value.values.length;
        for (const value of step.value.values) this.#characters += value.length;
      }
    }
  }

  /** All the flow's batches, from the first. */
  *all(): Flow<Batch<string>> {
    for (let batch = this.held.shift(); batch; batch = this.held.shift()) yield batch;
    if (this.#failure) throw this.#failure.error;
    yield* this.#flow;
  }

  close(): void {
    this.#flow.return();
  }

  *#waitOut(pause: Pause): Task<void> {
    if (this.#lines === 0) return yield pause;
    if (yield* outlasts(pause, QUIET_MS)) this.stop = "quiet";
  }
}

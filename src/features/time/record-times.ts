// The time of the record that each line belongs to, for lines that a view has picked out of any files.

import type { Task } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, endOfLine, reversed, startOf } from "../../core/sequence/batch.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { firstLinesOf, lookAtFileOf } from "../layouts/first-lines.ts";
import { stampedPart } from "./openings.ts";
import type { TimeSettings } from "./options.ts";
import { placeIn } from "./places.ts";
import { noStamps, Profile } from "./profile.ts";
import { profileOf } from "./sampling.ts";
import type { StampReader } from "./stamp-reader.ts";

/** What one read knows of one file. */
interface Log {
  profile: Profile;
  /** Of a file that can seek, in which the stamp above a line can be looked up. */
  locator: Locator | undefined;
  reader: StampReader;
  /** The end of the latest line, and its time. */
  end: number;
  moment: number;
}

/** Beyond this many bytes, stamps with no year are dated from the sample again. */
const NEAR = 2 ** 20;

export class RecordTimes {
  readonly #file: FileState;
  readonly #time: TimeSettings;
  readonly #isLive: boolean;
  readonly #logs = new Map<string, Log>();

  /** `file` is the set, if the lines are of several. */
  constructor(file: FileState, time: TimeSettings, isLive = false) {
    this.#file = file;
    this.#time = time;
    this.#isLive = isLive;
  }

  /** In epoch milliseconds, or NaN where there is no stamp to go by. The batch must have been read with places. */
  *of(given: Batch<unknown>, isBackward: boolean): Task<number[]> {
    const batch = isBackward ? reversed(given) : given;
    // After `map` the values are not the lines.
    const lines = batch.values.map((_, i) => batch.decodedRun.strings.bare[batch.positionOf(i)]);
    const log = yield* this.#logOf(batch, lines);
    const texts = lines.map((line) => stampedPart(line, log.reader));
    const first = startOf(batch, 0);
    if (log.locator && (first < log.end || first > log.end + NEAR)) log.reader = log.profile.readerAt(first);
    const moments: number[] = [];
    for (const [i, time] of log.reader.times(texts).entries()) {
      const start = startOf(batch, i);
      const isAfterGap = start !== log.end;
      if (time) log.moment = this.#time.zone.instantOf(time);
      else if (isAfterGap || Number.isNaN(log.moment)) log.moment = yield* this.#above(log, start);
      log.end = endOfLine(batch, i);
      moments.push(log.moment);
    }
    return isBackward ? moments.reverse() : moments;
  }

  *#above({ locator, profile }: Log, offset: number): Task<number> {
    if (locator && profile.first) return (yield* placeIn(locator, this.#time, { offset })).time.getTime();
    const problem = "a line has no stamp of its own, and that of its record cannot be looked up, so it has no time";
    this.#file.settings.warn("BAD_RANGE", `${problem}; take whole records`, undefined, "record time");
    return NaN;
  }

  *#logOf(batch: Batch<unknown>, lines: string[]): Task<Log> {
    const { name } = batch.decodedRun;
    const known = this.#logs.get(name);
    if (known) return known;
    const { settings } = this.#file;
    const found = yield* lookAtFileOf(batch, this.#file, (file) => this.#profileOf(file, lines));
    const { profile, locator } = found ?? { profile: this.#profileFrom(lines, settings) };
    profile.checkAndWarn();
    const { lacking } = profile;
    if (lacking?.cycle.name === "date" && lacking.source === "file")
      settings.warn("BAD_RANGE", "its stamps have no date, so that of the file is taken", undefined, "date");
    if (!profile.first && profile.hasText && !this.#isLive && !settings.fileNamed) throw noStamps(this.#time, settings);
    const log = { profile, locator, reader: profile.readerAt(this.#isLive ? undefined : 0), end: 0, moment: NaN };
    this.#logs.set(name, log);
    return log;
  }

  *#profileOf(file: FileState, lines: string[]): Task<{ profile: Profile; locator?: Locator } | undefined> {
    const snapshots = new Snapshots();
    const opened = yield* snapshots.open(file);
    if (!(opened instanceof Locator))
      return { profile: this.#profileFrom([...(yield* firstLinesOf(file, snapshots)).lines, ...lines], file.settings) };
    // Its own locator, as this is no progress of the read.
    const locator = new Locator(opened.snapshot, file.settings);
    const profile = yield* profileOf(locator, this.#time, false);
    if (!this.#isLive) return { profile, locator };
    return profile.first && { profile };
  }

  #profileFrom(lines: string[], settings: Settings): Profile {
    return new Profile(
      { excerpts: [{ offset: 0, lines }], hasEnd: true, modified: settings.options.modified },
      this.#time,
      settings,
    );
  }
}

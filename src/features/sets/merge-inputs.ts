// The files of a merge as inputs of `interleave`: when each has to be opened, and its lines with their keys.

import type { SourceStat } from "../../core/byte-source.ts";
import { type Flow, flatMap, type Task, until } from "../../core/flow/flow.ts";
import { Locator } from "../../core/locate/locator.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { windowOf } from "../follow/rotation-schemes.ts";
import type { Search } from "../search/search-job.ts";
import { timedLines } from "../time/line-times.ts";
import { CLOCK_WAS_SET } from "../time/new-years.ts";
import { noStamps } from "../time/profile.ts";
import { latestMeaning } from "../time/repeated-hour.ts";
import { microsecondsOf, type Timed } from "../time/timed.ts";
import type { Time } from "../time/zones.ts";
import type { Input } from "./interleave.ts";
import type { Member, Opener } from "./member.ts";
import { backwardKeys, forwardKeys, heldKeys, type KeyedLines, warnOfDisorder } from "./merge-keys.ts";
import { MatchTimes } from "./merge-search.ts";
import { inSeries, isCompressed } from "./names.ts";
import type { Part } from "./parts.ts";
import { readAhead } from "./read-ahead.ts";
import { predecessorsIn, type Stamps } from "./stamps.ts";

/** A file's last record need not be its latest, so going backward it is opened this many microseconds early. */
const DISORDER = 60e6;

/** A file of so many stored bytes most likely has no more text than these few batches. */
const TINY_SIZE = 2 ** 14;
const TINY_BATCHES = 4;

/** The end of a larger plain file may lie so far below its last stamp that the sample does not find that. */
const ALWAYS_OPENED_SIZE = 2 ** 24;

function isTiny({ stat }: Member): boolean {
  return stat !== undefined && stat.size <= TINY_SIZE;
}

/** Tiny files are read as their first stamps are found, up to so many stored bytes in all. That spares opening each twice. */
const EARLY_BYTES = 2 ** 21;

const OTHER_WAY = "leave it out of the merge";

/** How a file begins, as far as that is known. */
interface Start {
  /** The key of its first line. */
  key?: number;
  /** The key for those of its lines that were stamped before its clock was set. */
  least?: number;
}

/** The inputs of one read. */
export class MergeInputs {
  readonly #parts: Part[];
  readonly #opener: Opener;
  readonly #stamps: Stamps;
  readonly #read: Snapshots;
  readonly #search: Search | undefined;
  readonly #starts = new Map<Member, Start>();
  #series: Member[][] | undefined;
  readonly #ranks: Map<Member, number>;
  readonly #predecessors: Map<Member, Member | undefined>;

  /** With a `search`, a file may leave out the lines that do not match. */
  constructor(parts: Part[], opener: Opener, stamps: Stamps, read: Snapshots, search: Search | undefined) {
    this.#search = search;
    this.#parts = parts;
    this.#opener = opener;
    this.#stamps = stamps;
    this.#read = read;
    this.#ranks = new Map(parts.map(({ member }, i) => [member, i]));
    this.#predecessors = predecessorsIn(parts.map(({ member }) => member));
  }

  /** One for each part, in order. A file with no stamps is refused or left out here, before any line is given. */
  *forward(
    readOptions: ReadOptions,
    takesBytes: boolean,
    earlyBytes = EARLY_BYTES,
  ): Task<(Input<KeyedLines> & { member: Member })[]> {
    const inputs = [];
    let bytesLeft = earlyBytes;
    for (const [rank, part] of this.#parts.entries()) {
      const { member } = part;
      const window = windowOf(member.name);
      const start: Start | undefined = window ? {} : yield* this.#tolerated(member, this.#startOf(member));
      if (!start) continue;
      const open = (): Flow<KeyedLines> =>
        this.#opened(member, forwardKeys(this.#timed(part, readOptions, takesBytes && !isTiny(member)), start.key));
      const floor = window ? window[0] * 1000 : (start.key ?? -Infinity);
      if (isTiny(member)) bytesLeft -= (member.stat as SourceStat).size + 1;
      const early = isTiny(member) && !member.isRemote && bytesLeft >= 0 ? yield* readAhead(open(), 1) : undefined;
      inputs.push({ member, rank, floor, open: early ? () => early : open, isAtHand: !!early });
    }
    return inputs;
  }

  /** An archive ends about where the next of its series begins, so it is not looked at until that one is opened. */
  *backward(readOptions: ReadOptions): Task<Input<KeyedLines>[]> {
    const later = new Set(this.#parts.map(({ member }) => this.#archiveBefore(member)));
    const inputs = [];
    for (const { member } of this.#parts)
      if (!later.has(member)) inputs.push(yield* this.#backwardInput(member, readOptions));
    return inputs;
  }

  #archiveBefore(member: Member): Member | undefined {
    const predecessor = this.#predecessors.get(member);
    return predecessor && isCompressed(predecessor) ? predecessor : undefined;
  }

  *#backwardInput(member: Member, readOptions: ReadOptions, successor?: Member): Task<Input<KeyedLines>> {
    const rank = this.#ranks.get(member) as number;
    const ceiling = yield* this.#tolerated(member, this.#ceiling(member, successor));
    const floor = -(ceiling ?? Infinity);
    const older = this.#archiveBefore(member);
    const open = (): Flow<KeyedLines> => this.#opened(member, this.#lastFirst(this.#parts[rank], readOptions, floor));
    return { rank: -rank, floor, open, next: older && (() => this.#backwardInput(older, readOptions, member)) };
  }

  #tolerated<R>(member: Member, work: Task<R>): Task<R | undefined> {
    return this.#opener.faults.tolerated<never, R>(member, this.#read, work);
  }

  /** A file that is being read holds buffers, and an archive its decoder, so a tiny one is read at once and let go. */
  *#opened(member: Member, lines: Flow<KeyedLines>): Flow<KeyedLines> {
    const tolerated = this.#opener.faults.tolerated(member, this.#read, lines);
    yield* isTiny(member) ? yield* readAhead(tolerated, TINY_BATCHES) : tolerated;
  }

  #keyOf(time: Time): number {
    return microsecondsOf(time, this.#stamps.time.zone);
  }

  *#startOf(member: Member): Task<Start> {
    const start = this.#starts.get(member) ?? (yield* this.#findStart(member));
    this.#starts.set(member, start);
    return start;
  }

  /** A first line with no stamp may have been cut off from its record by a rotation. One from a boot comes after that too. */
  *#findStart(member: Member): Task<Start> {
    if (member.isStream) return {};
    // The profile of all of a tiny file is the one that reading it takes.
    const profile = yield* isTiny(member) ? this.#stamps.profile(member) : this.#stamps.opening(member);
    const { first, beginsWithRecord, refusal, hasText } = profile;
    if (!hasText && !first) return {};
    if (!first) {
      const { lines } = yield* this.#opener.visit(member, this.#read);
      throw refusal ?? noStamps(this.#stamps.time, lines.fileState.settings, OTHER_WAY);
    }
    const isBoot = first.ms < CLOCK_WAS_SET;
    const cutFrom = beginsWithRecord ? undefined : this.#predecessors.get(member);
    const predecessor = isBoot ? this.#namedBefore(member) : cutFrom;
    const before = predecessor && (yield* this.#stamps.last([predecessor]));
    if (!before) return { key: this.#keyOf(first) };
    if (isBoot && before.ms >= CLOCK_WAS_SET) return { key: this.#keyOf(before), least: this.#keyOf(before) };
    return { key: Math.min(this.#keyOf(first), this.#keyOf(before)) };
  }

  #namedBefore(member: Member): Member | undefined {
    this.#series ??= inSeries(this.#parts.map((part) => part.member));
    const series = this.#series.find((all) => all.includes(member)) ?? [];
    return series[series.indexOf(member) - 1];
  }

  /** A key that none of the file's lines should be after. */
  *#ceiling(member: Member, successor: Member | undefined): Task<number> {
    const window = windowOf(member.name);
    if (window || member.isStream) return window ? window[1] * 1000 : Infinity;
    if (!isCompressed(member) && (member.stat?.size ?? 0) > ALWAYS_OPENED_SIZE) return Infinity;
    const next = successor && (yield* this.#stamps.first(successor));
    const last = next && next.ms >= CLOCK_WAS_SET ? next : (yield* this.#stamps.profile(member)).last;
    // A file that ends in a boot may end in 1970, however late its other records are.
    return last && last.ms >= CLOCK_WAS_SET
      ? this.#keyOf(latestMeaning(last, this.#stamps.time.zone)) + DISORDER
      : Infinity;
  }

  *#timed({ member, view }: Part, readOptions: ReadOptions, takesBytes = false): Flow<Timed> {
    const { lines: file, snapshots } = yield* this.#opener.visit(member, this.#read);
    const { fileState } = file;
    const lines = view?.(file) ?? file;
    const read = { lines, fileState, snapshots, time: this.#stamps.time, readOptions, takesBytes, otherWay: OTHER_WAY };
    const opened = yield* snapshots.open(fileState);
    const search = lines instanceof RangeSequence && opened instanceof Locator ? this.#search : undefined;
    const timed = search
      ? new MatchTimes(lines as RangeSequence, opened as Locator, read).lines(search)
      : timedLines(read);
    const least = this.#starts.get(member)?.least;
    if (least === undefined) return yield* timed;
    yield* flatMap(timed, ({ times, lines }) => [{ times: times.map((time) => Math.max(time, least)), lines }]);
  }

  *#lastFirst(part: Part, readOptions: ReadOptions, floor: number): Flow<KeyedLines> {
    const { lines: file, snapshots } = yield* this.#opener.visit(part.member, this.#read);
    const { settings } = file.fileState;
    const lines = part.view?.(file) ?? file;
    const { key: firstKey }: Start = windowOf(part.member.name) ? {} : yield* this.#startOf(part.member);
    const timeAbove = (offset: number): Task<number | undefined> => {
      const range = lines instanceof RangeSequence ? lines : file;
      const above = { member: part.member, view: () => range.byteRange(0, offset) };
      return until(this.#timed(above, { reverse: true }), ({ times }) => times.findLast((time) => !Number.isNaN(time)));
    };
    const keyed = (yield* lines.seeks(snapshots))
      ? backwardKeys(this.#timed(part, readOptions), { firstKey, timeAbove }, settings)
      : heldKeys(forwardKeys(this.#timed(part, { ...readOptions, reverse: false }), firstKey));
    yield* flatMap(keyed, (some) => {
      if (some.keys[0] < floor) warnOfDisorder(settings);
      return [some];
    });
  }
}

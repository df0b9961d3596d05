// The files of a merge as inputs of `interleave`: when each has to be opened, and its lines with their keys.

import { type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import { Locator } from "../../core/locate/locator.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { windowOf } from "../follow/rotation-schemes.ts";
import type { Search } from "../search/search-job.ts";
import { timedLines } from "../time/line-times.ts";
import { noStamps } from "../time/profile.ts";
import { latestMeaning } from "../time/repeated-hour.ts";
import { microsecondsOf, type Timed } from "../time/timed.ts";
import type { Time } from "../time/zones.ts";
import type { Input } from "./interleave.ts";
import type { Member, Opener } from "./member.ts";
import { backwardKeys, forwardKeys, heldKeys, type KeyedLines, warnOfDisorder } from "./merge-keys.ts";
import { MatchTimes } from "./merge-search.ts";
import { isCompressed } from "./names.ts";
import type { Part } from "./parts.ts";
import { predecessorsIn, type Stamps } from "./stamps.ts";

/** A file's last record need not be its latest, so going backward it is opened this many microseconds early. */
const DISORDER = 60e6;

const OTHER_WAY = "leave it out of the merge";

/** The inputs of one read. */
export class MergeInputs {
  readonly #parts: Part[];
  readonly #opener: Opener;
  readonly #stamps: Stamps;
  readonly #read: Snapshots;
  readonly #search: Search | undefined;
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

  /** One for each part, in order. A file with no stamps is refused here, before any line is given. */
  *forward(readOptions: ReadOptions, takesBytes: boolean): Task<(Input<KeyedLines> & { member: Member })[]> {
    const inputs = [];
    for (const [rank, part] of this.#parts.entries()) {
      const { member } = part;
      const window = windowOf(member.name);
      const first = window ? undefined : yield* this.#firstKey(member);
      const open = (): Flow<KeyedLines> => forwardKeys(this.#timed(part, readOptions, takesBytes), first);
      inputs.push({ member, rank, open, floor: window ? window[0] * 1000 : (first ?? -Infinity) });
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
    const floor = -(yield* this.#ceiling(member, successor));
    const older = this.#archiveBefore(member);
    const open = (): Flow<KeyedLines> => this.#lastFirst(this.#parts[rank], readOptions, floor);
    return { rank: -rank, floor, open, next: older && (() => this.#backwardInput(older, readOptions, member)) };
  }

  #keyOf(time: Time): number {
    return microsecondsOf(time, this.#stamps.time.zone);
  }

  /** The key of the file's first line. If that has no stamp, a rotation may have cut it off from its record. */
  *#firstKey(member: Member): Task<number | undefined> {
    if (member.isStream) return undefined;
    const { first, beginsWithRecord, refusal, hasText } = yield* this.#stamps.opening(member);
    if (!hasText && !first) return undefined;
    if (!first) {
      const { lines } = yield* this.#opener.visit(member, this.#read);
      throw refusal ?? noStamps(this.#stamps.time, lines.fileState.settings, OTHER_WAY);
    }
    const predecessor = beginsWithRecord ? undefined : this.#predecessors.get(member);
    const cutOff = predecessor && (yield* this.#stamps.last([predecessor]));
    return Math.min(this.#keyOf(first), cutOff ? this.#keyOf(cutOff) : Infinity);
  }

  /** A key that none of the file's lines should be after. */
  *#ceiling(member: Member, successor: Member | undefined): Task<number> {
    const window = windowOf(member.name);
    if (window || member.isStream) return window ? window[1] * 1000 : Infinity;
    const next = successor && (yield* this.#stamps.first(successor));
    const last = next ?? (yield* this.#stamps.profile(member)).last;
    return last ? this.#keyOf(latestMeaning(last, this.#stamps.time.zone)) + DISORDER : Infinity;
  }

  *#timed({ member, view }: Part, readOptions: ReadOptions, takesBytes = false): Flow<Timed> {
    const { lines: file, snapshots } = yield* this.#opener.visit(member, this.#read);
    const { fileState } = file;
    const lines = view?.(file) ?? file;
    const read = { lines, fileState, snapshots, time: this.#stamps.time, readOptions, takesBytes, otherWay: OTHER_WAY };
    const opened = yield* snapshots.open(fileState);
    if (this.#search && lines instanceof RangeSequence && opened instanceof Locator) {
      // For its refusal of a file with no stamps, which a forward read has made already.
      if (readOptions.reverse) yield* this.#firstKey(member);
      yield* new MatchTimes(lines, opened, read).lines(this.#search);
    } else yield* timedLines(read);
  }

  *#lastFirst(part: Part, readOptions: ReadOptions, floor: number): Flow<KeyedLines> {
    const { lines: file, snapshots } = yield* this.#opener.visit(part.member, this.#read);
    const { settings } = file.fileState;
    const lines = part.view?.(file) ?? file;
    const firstKey = (): Task<number | undefined> => this.#firstKey(part.member);
    const keyed =
      lines instanceof RangeSequence && (yield* lines.seeks(snapshots))
        ? backwardKeys(this.#timed(part, readOptions), firstKey, settings)
        : heldKeys(forwardKeys(this.#timed(part, { ...readOptions, reverse: false }), yield* firstKey()));
    yield* flatMap(keyed, (some) => {
      if (some.keys[0] < floor) warnOfDisorder(settings);
      return [some];
    });
  }
}

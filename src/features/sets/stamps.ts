// When a set's files begin and end.

import { type Task, until } from "../../core/flow/flow.ts";
import { Locator } from "../../core/locate/locator.ts";
import { bareText } from "../../core/sequence/batch.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import type { LogEnds } from "../time/bounds.ts";
import type { TimeSettings } from "../time/options.ts";
import { Profile } from "../time/profile.ts";
import { currentSpans } from "../time/spans.ts";
import { wholeProfile } from "../time/times.ts";
import type { Time } from "../time/zones.ts";
import type { Member, Opener } from "./member.ts";
import { rotationsIn } from "./names.ts";

/** The lines that a first stamp is detected from: a few, and if those leave any doubt, the whole file's sample. */
const OPENING_LINES = 32;

/** The stamps of a set's files, as one read sees them. */
export class Stamps {
  readonly time: TimeSettings;
  readonly #opener: Opener;
  readonly #read: Snapshots;

  constructor(opener: Opener, read: Snapshots, time: TimeSettings) {
    this.#opener = opener;
    this.#read = read;
    this.time = time;
  }

  /** The `year` option is that of the set's last record, so the files before count back from there. */
  static *over(members: Member[], opener: Opener, read: Snapshots, time: TimeSettings): Task<Stamps> {
    const asGiven = new Stamps(opener, read, time);
    const span = time.options.year === undefined ? undefined : yield* asGiven.span(members);
    if (!span) return asGiven;
    const options = { ...time.options, year: undefined };
    return new Stamps(opener, read, { ...time, options, latest: time.zone.instantOf(span.last) });
  }

  /** A profile that knows its first record. Of an archive that takes only the first block, if the stamps have a year. */
  *opening(member: Member): Task<Profile> {
    const { lines, snapshots } = yield* this.#opener.visit(member, this.#read);
    const opened = yield* snapshots.open(lines.fileState);
    const saved = opened instanceof Locator ? yield* currentSpans(opened, this.time) : undefined;
    if (saved) return saved.profile;
    const opening = (yield* until(lines.batches(snapshots, {}), bareText))?.slice(0, OPENING_LINES) ?? [];
    const sample = { excerpts: [{ offset: 0, lines: opening }], hasEnd: false, modified: undefined };
    const profile = new Profile(sample, this.time, lines.fileState.settings);
    // Only the file's end settles a year.
    const isSure = profile.beginsWithRecord && !profile.refusal && !profile.lacking;
    return isSure || opening.length === 0 ? profile : yield* this.profile(member);
  }

  *first(member: Member): Task<Time | undefined> {
    return (yield* this.#tolerated(member, this.opening(member)))?.first;
  }

  /** Of an archive with no saved times, this takes a pass. */
  *profile(member: Member): Task<Profile> {
    const { lines, snapshots } = yield* this.#opener.visit(member, this.#read);
    return yield* wholeProfile(lines, snapshots, this.time);
  }

  /** The time of the last record in these files, taken in order. */
  *last(members: Member[]): Task<Time | undefined> {
    for (let i = members.length - 1; i >= 0 && !members[i].isStream; i--) {
      const { last, refusal } = (yield* this.#tolerated(members[i], this.profile(members[i]))) ?? {};
      if (refusal) this.#opener.faults.tolerate(members[i], this.#read, refusal);
      if (last) return last;
    }
    return undefined;
  }

  /** The earliest first record and the latest last one. Of each series only the ends are looked at. */
  *span(members: Member[]): Task<LogEnds | undefined> {
    const { zone } = this.time;
    let span: LogEnds | undefined;
    for (const series of rotationsIn(members.filter(({ isStream }) => !isStream))) {
      const last = yield* this.last(series);
      if (!last) continue;
      const first = (yield* this.firstIn(series)) ?? last;
      span ??= { first, last };
      if (zone.compare(first, span.first) < 0) span.first = first;
      if (zone.compare(last, span.last) > 0) span.last = last;
    }
    return span;
  }

  /** The time of the first record in these files, taken in order. */
  *firstIn(members: Member[]): Task<Time | undefined> {
    for (const member of members) {
      const first = yield* this.first(member);
      if (first) return first;
    }
    return undefined;
  }

  #tolerated(member: Member, look: Task<Profile>): Task<Profile | undefined> {
    return this.#opener.faults.tolerated<never, Profile>(member, this.#read, look);
  }
}

/** By member, the file that it took over from. */
export function predecessorsIn(members: Member[]): Map<Member, Member | undefined> {
  return new Map(rotationsIn(members).flatMap((group) => group.map((member, i) => [member, group[i - 1]])));
}

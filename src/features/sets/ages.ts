// When a set's files begin and end, as evidence of their order. What cannot be read is no evidence, and no fault either.

import type { Task } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { timeSettings } from "../time/options.ts";
import type { Time } from "../time/zones.ts";
import type { Member, Opener } from "./member.ts";
import { isCompressed } from "./names.ts";
import { Stamps } from "./stamps.ts";

/** The end of an archive takes a pass, which for so many stored bytes is about 10 ms. */
const CHEAP_ARCHIVE = 2 ** 19;

/** Times are in epoch milliseconds. */
export class Ages {
  readonly #stamps: Stamps;
  readonly #firsts = new Map<Member, number | undefined>();

  constructor(opener: Opener) {
    const read = new Snapshots();
    read.isUnasked = true;
    this.#stamps = new Stamps(opener, read, timeSettings({}));
  }

  *first(member: Member): Task<number | undefined> {
    if (!member.isStream && !this.#firsts.has(member))
      this.#firsts.set(member, yield* this.#instantOf(this.#stamps.opening(member), "first"));
    return this.#firsts.get(member);
  }

  /** It is `undefined` too where finding it would take long. */
  *last(member: Member): Task<number | undefined> {
    const isCostly =
      member.isStream || member.isRemote || (isCompressed(member) && (member.stat?.size ?? 0) > CHEAP_ARCHIVE);
    return isCostly ? undefined : yield* this.#instantOf(this.#stamps.profile(member), "last");
  }

  *#instantOf(look: Task<Partial<Record<"first" | "last", Time>>>, end: "first" | "last"): Task<number | undefined> {
    try {
      const time = (yield* look)[end];
      return time && this.#stamps.time.zone.instantOf(time);
    } catch (error) {
      if (!(error instanceof LineSliceError)) throw error;
      return undefined;
    }
  }
}

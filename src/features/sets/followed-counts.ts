// Some loggers never rename a file: winston goes on from `app.log` to `app.log.1`, and from there to `app.log.2`. Such
// files have the names of rotations, but each has to be followed by itself.

import { hasAt } from "../../core/bytes/bytes.ts";
import type { Task } from "../../core/flow/flow.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { TIME_SLACK_MS } from "../follow/rotation-names.ts";
import { CLOCK_WAS_SET } from "../time/new-years.ts";
import { Ages } from "./ages.ts";
import type { FollowedNames } from "./followed-names.ts";
import { type Member, type Opener, snapshotIfAny, versionOf } from "./member.ts";
import { isCompressed, marksOf, uncompressedName } from "./names.ts";

/** By series, its local files from the bare name up through the numbers. */
function countedSeries(listed: Member[]): Map<string, Member[]> {
  const counted = marksOf(listed.map(({ name }) => ({ name })))
    .map((mark, i) => ({ ...mark, member: listed[i] }))
    .filter(({ member }) => member.stat?.id !== undefined);
  const bySeries = new Map<string, Member[]>();
  const numbered = counted.filter(({ scheme }) => scheme === "shifting").sort((a, b) => b.rank[0] - a.rank[0]);
  for (const { series, member } of numbered) bySeries.get(series)?.push(member) ?? bySeries.set(series, [member]);
  for (const { member } of counted) bySeries.get(uncompressedName(member.name))?.unshift(member);
  return bySeries;
}

export class UpwardCounts {
  readonly #names: FollowedNames;
  readonly #opener: Opener;
  /** By name, how a file and the one before it were when they were found to be no such pair. */
  readonly #refused = new Map<string, string>();

  constructor(names: FollowedNames, opener: Opener) {
    this.#names = names;
    this.#opener = opener;
  }

  /** Gives a followed name of its own to each numbered file that its logger has gone on to. Returns, by each, the file before. */
  *separate(listed: Member[]): Task<Map<Member, Member>> {
    const names = this.#names;
    const predecessors = new Map<Member, Member>();
    for (const [series, [first, ...rest]] of countedSeries(listed)) {
      // A follower of the bare name finds these by itself.
      if (names.isFollowed(series) && !names.isFollowed(uncompressedName(first.name))) continue;
      const highest = rest.at(-1) ?? first;
      let older = first;
      for (const member of rest) {
        const name = uncompressedName(member.name);
        if (name === uncompressedName(older.name) || member.stat?.size === 0) continue;
        if (!names.isFollowed(name)) {
          const version = versionOf([older, member, highest]);
          if (this.#refused.get(name) === version || !(yield* this.#tookOver(member, older, highest))) {
            this.#refused.set(name, version);
            break;
          }
          names.follow(uncompressedName(older.name));
          names.follow(name);
          predecessors.set(member, older);
        }
        // A bare name that passes from file to file is the live one, and the numbers are held against that.
        if (older.name !== series || names.isUnrotated(older)) older = member;
      }
    }
    return predecessors;
  }

  *#tookOver(newer: Member, older: Member, highest: Member): Task<boolean> {
    const before = older.stat;
    if (!before?.size) return false;
    const lead = Math.max(newer.stat?.modified ?? 0, highest.stat?.modified ?? 0) - (before.modified ?? 0);
    // A clock that was set back misleads the stamps. The times of a folder that is new here may be those of its copying.
    const isInTurn = this.#names.isFollowed(older.name)
      ? lead > 0 && (newer.stat?.created ?? 0) >= (before.created ?? 0)
      : lead > -TIME_SLACK_MS;
    if (!isInTurn && !isCompressed(older)) return false;
    const ages = new Ages(this.#opener);
    const [from = 0, to = 0] = [yield* ages.first(older), yield* ages.first(newer)];
    if (from !== to && Math.min(from, to) >= CLOCK_WAS_SET) return from < to;
    // Without stamps, it is one if it has come while the older file stood still, and is no copy of that.
    if (!this.#names.isUnrotated(older) || (isCompressed(newer) && !isCompressed(older))) return false;
    const read = new Snapshots();
    const [now, then] = [
      yield* snapshotIfAny(newer, this.#opener, read),
      yield* snapshotIfAny(older, this.#opener, read),
    ];
    if (!now || !then || then.stat.modified !== before.modified) return false;
    return !hasAt(now.head, 0, then.head) && !hasAt(then.head, 0, now.head);
  }
}

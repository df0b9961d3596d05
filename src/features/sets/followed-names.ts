// Which of a set's files are followed. A rotation is not: following the name that it had already gives its lines.

import type { SourceStat } from "../../core/byte-source.ts";
import { SCHEMES } from "../follow/rotation-schemes.ts";
import type { Member } from "./member.ts";
import { inSeries, isCompressed, type Mark, marksOf, uncompressedName } from "./names.ts";
import type { Place } from "./set-checkpoint.ts";

export class FollowedNames {
  /** By a file's name without its archive extension, the followed name that it belongs to. */
  readonly #byName = new Map<string, string>();
  /** By id, the followed name that a file had at the last look, and a time by which it had been made. */
  #byId = new Map<string, { name: string; madeBy: number }>();

  constructor(places: Map<string, Place> = new Map()) {
    for (const [name, place] of places) {
      this.#byName.set(name, name);
      if (place?.id) this.#byId.set(place.id, { name, madeBy: place.modified });
    }
  }

  /** By followed name, the files that have it or had it, oldest first. */
  group(listed: Member[]): Map<string, Member[]> {
    const names = new Set(listed.map(({ name }) => name));
    const groups = new Map<string, Member[]>();
    const byId = new Map<string, { name: string; madeBy: number }>();
    const marks = marksOf(listed);
    // A series that has been compressed is rotated, whether or not its live name is there just now.
    for (const [i, { series, scheme }] of marks.entries())
      if (scheme === "shifting" && isCompressed(listed[i])) names.add(series);
    for (const [i, member] of listed.entries()) {
      let name = this.#byName.get(uncompressedName(member.name)) ?? this.#nameFor(member, marks[i], names);
      this.#byName.set(uncompressedName(member.name), name);
      // Two inputs of an array may be called the same.
      if (groups.get(name)?.some((other) => other.name === member.name)) name = `${name} (${groups.size + 1})`;
      groups.get(name)?.push(member) ?? groups.set(name, [member]);
      const { id, created } = member.stat ?? {};
      if (id !== undefined && created !== undefined) byId.set(id, { name, madeBy: created });
    }
    this.#byId = byId;
    return groups;
  }

  #nameFor({ name, stat }: Member, { series, scheme }: Mark, listed: Set<string>): string {
    const isThere = (other: string): boolean => listed.has(other) || this.#byName.has(other);
    // java.util.logging writes to the file numbered 0.
    if (scheme === "shifting" && !isThere(series) && isThere(`${series}.0.lck`)) return `${series}.0`;
    // `app.1.log` is a rotation if there is an `app.log`.
    const bare = scheme === "none" ? series.replace(SCHEMES.inner.pattern, "") : series;
    if (bare !== uncompressedName(name) && isThere(bare)) return bare;
    return (stat && this.ownerOf(stat)) ?? uncompressedName(name);
  }

  /** The followed name that a file belonged to at the last look. A deleted file's id may have passed to a new one. */
  ownerOf({ id = "", created = Infinity }: SourceStat): string | undefined {
    const before = this.#byId.get(id);
    return before && created <= before.madeBy ? before.name : undefined;
  }
}

/** The files of one followed name, oldest first. */
export function oldestFirst(name: string, members: Member[]): Member[] {
  const asSuffix = (member: Member): string =>
    member.name === name ? name : uncompressedName(member.name).replace(/(\.\d+)(\.[a-z]\w*)$/i, "$2$1");
  const rotations = members
    .filter((member) => member.name !== name)
    .map((member) => ({ member, name: asSuffix(member), shownRank: member.shownRank }));
  const older = inSeries(rotations).flatMap((series) => series.map(({ member }) => member));
  return [...older, ...members.filter((member) => member.name === name)];
}

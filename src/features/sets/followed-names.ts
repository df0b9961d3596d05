// Which of a set's files are followed. A rotation is not: following the name that it had already gives its lines.

import type { SourceStat } from "../../core/byte-source.ts";
import { madeBy } from "../follow/checkpoint.ts";
import { SCHEMES } from "../follow/rotation-schemes.ts";
import type { Member } from "./member.ts";
import { inSeries, isCompressed, type Mark, marksOf, uncompressedName } from "./names.ts";
import type { Place } from "./set-checkpoint.ts";

/** The names that a file would have with one of its numbers at 0, which is where java.util.logging writes. */
export function namesAtZero(name: string): string[] {
  const numbers = name.matchAll(/(?<!\d)[1-9]\d{0,2}(?!\d|.*[\\/])/g);
  return Array.from(numbers, ({ 0: number, index }) => `${name.slice(0, index)}0${name.slice(index + number.length)}`);
}

export class FollowedNames {
  /** By a file's name without its archive extension, the followed name that it belongs to. */
  readonly #byName = new Map<string, string>();
  /** By id, the followed name that a file had at the last look, and a time by which it had been made. */
  #byId = new Map<string, { name: string; madeBy: number }>();
  /** By followed name, the id of its file, if it had no rotations when it was first seen. An archive has no id. */
  readonly #unrotated = new Map<string, string | null>();
  readonly #places: Map<string, Place>;
  /** The followed names with a 0 whose files move up through the numbers. */
  readonly #zeros = new Set<string>();

  constructor(places: Map<string, Place> = new Map()) {
    this.#places = places;
    for (const [name, place] of places) {
      this.#byName.set(name, name);
      if (place?.id) this.#byId.set(place.id, { name, madeBy: madeBy(place) });
      if (!place?.previous) this.#unrotated.set(name, place?.id ?? null);
    }
  }

  isFollowed(name: string): boolean {
    return this.#byName.get(name) === name;
  }

  isRotation(name: string): boolean {
    return (this.#byName.get(name) ?? name) !== name;
  }

  /** Whether it is the only file that its followed name is known to have had, or the archive of that. */
  isUnrotated(member: Member): boolean {
    const id = this.#unrotated.get(uncompressedName(member.name));
    return id !== undefined && (id === null || id === member.stat?.id || isCompressed(member));
  }

  /** Has a name followed by itself, whatever it looks like. */
  follow(name: string): void {
    if (!this.isFollowed(name)) this.#unrotated.set(name, null);
    this.#byName.set(name, name);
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
    this.#noteShifts(listed);
    const added = new Set<string>();
    for (const [i, member] of listed.entries()) {
      const known = this.#zeroOf(member) ?? this.#byName.get(uncompressedName(member.name));
      let name = known ?? this.#nameFor(member, marks[i], names);
      if (!known && name === member.name) added.add(name);
      this.#byName.set(uncompressedName(member.name), name);
      // Two inputs of an array may be called the same.
      if (groups.get(name)?.some((other) => other.name === member.name)) name = `${name} (${groups.size + 1})`;
      groups.get(name)?.push(member) ?? groups.set(name, [member]);
      const { id, created } = member.stat ?? {};
      if (id !== undefined && created !== undefined) byId.set(id, { name, madeBy: created });
    }
    for (const name of added) {
      const [only, other] = groups.get(name) ?? [];
      if (only?.stat?.id !== undefined && !other) this.#unrotated.set(name, only.stat.id);
    }
    this.#byId = byId;
    return groups;
  }

  /** `app.1.log` may be another program's than `app.0.log`, until a file that had that name turns up under it. */
  #noteShifts(listed: Member[]): void {
    for (const { name, stat } of listed) {
      const owner = stat && this.ownerOf(stat);
      if (!stat || owner === name) continue;
      for (const zero of namesAtZero(name)) {
        const wasThere = owner ? owner === zero : this.#places.get(zero)?.previous?.[2] === (stat.modified ?? NaN);
        if (wasThere) this.#zeros.add(zero);
      }
    }
  }

  #zeroOf({ name, stat }: Member): string | undefined {
    const hasOwnPlace = stat?.id !== undefined && this.#places.get(name)?.id === stat.id;
    if (this.#zeros.size === 0 || hasOwnPlace) return undefined;
    return namesAtZero(name).find((zero) => this.#zeros.has(zero));
  }

  #nameFor({ name, stat }: Member, { series, scheme }: Mark, listed: Set<string>): string {
    const isThere = (other: string): boolean => listed.has(other) || this.#byName.has(other);
    // java.util.logging writes to the file numbered 0.
    if (scheme === "shifting" && !isThere(series) && isThere(`${series}.0.lck`)) return `${series}.0`;
    // `app.1.log` is a rotation if there is an `app.log`.
    const unranked = [SCHEMES.yearLast, SCHEMES.inner].find(({ pattern }) => pattern.test(series));
    const bare = scheme === "none" && unranked ? series.replace(unranked.pattern, "") : series;
    if (bare !== uncompressedName(name) && isThere(bare)) return bare;
    const zero = scheme === "none" ? series.replace(SCHEMES.inner.pattern, ".0") : series;
    if (zero !== series && isThere(`${zero}.lck`) && !isThere(`${series}.lck`)) return zero;
    return (stat && this.ownerOf(stat)) ?? uncompressedName(name);
  }

  /** The followed name that a file belonged to at the last look. A deleted file's id may have passed to a new one. */
  ownerOf({ id = "", created = Infinity }: SourceStat): string | undefined {
    const before = this.#byId.get(id);
    return before && created <= before.madeBy ? before.name : undefined;
  }
}

/** The files of one followed name, oldest first. `ranks` are their places in the set, for names that do not tell. */
export function oldestFirst(name: string, members: Member[], ranks = new Map<string, number>()): Member[] {
  const asSuffix = (member: Member): string =>
    member.name === name ? name : uncompressedName(member.name).replace(/(\.\d+)(\.[a-z]\w*)$/i, "$2$1");
  const rotations = members
    .filter((member) => member.name !== name)
    .map((member) => ({ member, name: asSuffix(member), shownRank: member.shownRank }));
  const older = inSeries(rotations).flatMap((series) => series.map(({ member }) => member));
  const rankOf = (member: Member): number => ranks.get(member.name) ?? ranks.size;
  if (older.some((member) => SCHEMES.yearLast.pattern.test(member.name))) older.sort((a, b) => rankOf(a) - rankOf(b));
  return [...older, ...members.filter((member) => member.name === name)];
}

// NULs where text is yet to come. A writer may make room and fill it later, and on NFS the size can arrive before the
// bytes. So NULs count as content only once something else has followed them, and has stood a while.

import { sameStat } from "../../core/blocks/source-calls.ts";
import type { ByteSource, SourceStat } from "../../core/byte-source.ts";
import { firstNonNul, lengthLessNuls } from "../../core/bytes/bytes.ts";
import { kernel } from "../../core/bytes/kernel.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import { nextData } from "./likeness.ts";

/** How long NULs with text after them get to be filled. */
const PATIENCE_MS = 1000;

/** So many NULs in a row are in no text, whatever its encoding. */
const GAP_SIZE = 8;

/** Only so near the end can a write still be on its way. */
const UNSETTLED_SIZE = 2 ** 19;

/** While the size stays the same, the room is searched for text at most this often. */
const SEARCH_MS = 2000;

const NUL = /* @__PURE__ */ new Uint8Array(1);

/** The position of the first long row of NULs from `from` on, or -1. */
function firstGap(bytes: Uint8Array, from: number): number {
  if (kernel.count(bytes.subarray(from), NUL) < GAP_SIZE) return -1;
  for (let at = from, positionOf = 0; at < bytes.length; at++) {
    positionOf = bytes[at] === 0 ? positionOf + 1 : 0;
    if (positionOf === GAP_SIZE) return at + 1 - GAP_SIZE;
  }
  return -1;
}

export class Blanks {
  /** Why reading stopped: at `"room"` with nothing after it, or at a `"gap"` that will soon be filled or passed. */
  stoppedAt: "room" | "gap" | undefined;
  readonly #settings: Settings;
  /** NULs before this offset are content. */
  #settled = 0;
  #wait: { size: number; since: number } | undefined;
  #searched: { stat: SourceStat; at: number } | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /**
   * How many of `bytes`, which lie at `offset`, are there to stay. Code units are `width` bytes long, and `hasText` says
   * whether anything but NULs came before.
   */
  *written(
    source: ByteSource,
    stat: SourceStat,
    bytes: Uint8Array,
    offset: number,
    width: number,
    hasText: boolean,
  ): Task<number> {
    const wholeUnits = (at: number): number =>
      Math.min(bytes.length, Math.ceil((offset + at) / width) * width - offset);
    const isFresh = this.stoppedAt === "gap" || Date.now() - (stat.modified ?? Date.now()) < PATIENCE_MS;
    this.stoppedAt = undefined;
    for (;;) {
      const from = Math.max(0, this.#settled - offset);
      const unsettled = Math.max(from, stat.size - UNSETTLED_SIZE - offset);
      const gap = isFresh ? firstGap(bytes, unsettled) : -1;
      const stop = wholeUnits(gap >= 0 ? gap : Math.max(from, lengthLessNuls(bytes)));
      if (stop === bytes.length) return stop;
      const near = firstNonNul(bytes, stop);
      const data = near >= 0 ? offset + near : yield* this.#search(source, stat, offset + bytes.length);
      if (data === undefined) this.stoppedAt = "room";
      else if (gap >= 0 && !this.#hasStood(offset + stop, stat.size)) this.stoppedAt = "gap";
      if (data === undefined || this.stoppedAt) return stop;
      const isLeadingHole = !hasText && firstNonNul(bytes.subarray(0, stop)) < 0;
      if (gap >= 0 && !isLeadingHole) this.#warn(offset + stop, data);
      this.#settled = data;
    }
  }

  /** One wait serves every gap that was in the file when it began. */
  #hasStood(offset: number, size: number): boolean {
    if (!this.#wait || offset >= this.#wait.size) this.#wait = { size, since: performance.now() };
    return performance.now() - this.#wait.since >= PATIENCE_MS;
  }

  *#search(source: ByteSource, stat: SourceStat, from: number): Task<number | undefined> {
    const last = this.#searched;
    const isDue =
      last?.stat.size !== stat.size || (!sameStat(last.stat, stat) && performance.now() - last.at > SEARCH_MS);
    if (!isDue) return undefined;
    const data = yield* nextData(source, from, stat.size, this.#settings);
    this.#searched = data === undefined ? { stat, at: performance.now() } : undefined;
    return data;
  }

  #warn(from: number, to: number): void {
    this.#settings.warn(
      "ENCODING",
      `has ${to - from} NUL bytes at offset ${from}, where lines may be missing`,
      from,
      "gap",
    );
  }
}

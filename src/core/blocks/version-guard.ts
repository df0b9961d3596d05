import type { ByteSource, SourceStat } from "../byte-source.ts";
import { hasAt, lengthLessNuls } from "../bytes/bytes.ts";
import type { Task } from "../flow/flow.ts";
import type { Settings } from "../options.ts";
import { readUpTo, sameStat, statOf } from "./source-calls.ts";

/** An append sets the file's time before its size, and the writer may be descheduled in between. */
const APPEND_MS = 100;

/** A file's first and last bytes at one size. They tell an append from a rewrite. */
export interface Ends {
  size: number;
  head: Uint8Array;
  tail: Uint8Array;
}

/** Holds the reads of one snapshot to one version of a file that can change. */
export class VersionGuard {
  readonly #source: ByteSource;
  readonly #settings: Settings;
  readonly #ends: Ends;
  /** The latest state that was found to hold that version. */
  #accepted: SourceStat;

  constructor(source: ByteSource, settings: Settings, stat: SourceStat, ends: Ends) {
    this.#source = source;
    this.#settings = settings;
    this.#accepted = stat;
    this.#ends = ends;
  }

  /** Throws unless all that has been read until now was of that version. */
  *check(): Task<void> {
    const before = this.#accepted;
    const now = yield* statOf(this.#source, this.#settings);
    if (sameStat(before, now)) return;
    if (now.size < this.#ends.size) throw this.#changed("cut short");
    const settled = (yield* this.#hasEnds()) ? yield* this.#explained(before, now) : undefined;
    if (!settled) throw this.#changed("overwritten");
    this.#accepted = settled;
  }

  /** NULs at the end are room that a writer has yet to fill, and so may change. */
  *#hasEnds(): Task<boolean> {
    const { size, head, tail } = this.#ends;
    for (const [offset, bytes] of [[0, head] as const, [size - tail.length, tail] as const]) {
      const written = bytes.subarray(0, lengthLessNuls(bytes));
      const found = yield* readUpTo(this.#source, this.#settings, offset, offset + written.length);
      if (!hasAt(found, 0, written)) return false;
    }
    return true;
  }

  /** The file's state, if growth, a rename or the filling of room explains the change. */
  *#explained(before: SourceStat, first: SourceStat): Task<SourceStat | undefined> {
    // A rename changes a local file's version, but not its time.
    const isWritten =
      first.modified === undefined ? first.version !== before.version : first.modified !== before.modified;
    const hasRoom = this.#ends.tail.length > 0 && lengthLessNuls(this.#ends.tail) === 0;
    if (!isWritten || hasRoom || first.size > this.#ends.size) return first;
    if (first.modified === undefined) return undefined;
    // No timer, as a synchronous read could not wait for one.
    for (const deadline = Date.now() + APPEND_MS; Date.now() < deadline; ) {
      const now = yield* statOf(this.#source, this.#settings);
      if (now.size > before.size) return (yield* this.#hasEnds()) ? now : undefined;
    }
    return undefined;
  }

  #changed(how: string): Error {
    return this.#settings.error("SOURCE_CHANGED", `was ${how} while being read; read it again`);
  }
}

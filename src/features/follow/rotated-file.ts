import type { ByteSource, MaybePromise, SourceStat } from "../../core/byte-source.ts";
import { quietly } from "../../core/flow/flow.ts";
import { sourceError } from "../../core/line-slice-error.ts";
import type { Checkpoint } from "./checkpoint.ts";
import type { Likeness } from "./likeness.ts";

/** One of the files that have had the followed name. */
export class RotatedFile {
  source: ByteSource;
  /** How it was when last looked at. */
  stat: SourceStat;
  /** Its modification time when it was last seen to have the name. */
  namedTime: number;
  /** When it was last seen to change size. */
  grewAt = -Infinity;
  /** When it was seen to have lost the name. */
  retiredAt: number | undefined;
  /** It was seen to get shorter, and no copy has yet accounted for that. */
  shrank = false;
  /** Where it went, if that is known. */
  path: string | undefined;
  /** It is a copy or an archive, and so will not grow. */
  isCopy = false;
  /** What took the name from it. A `"replace"` is a longer copy, in which reading goes on from the same place. */
  ending: "rotate" | "truncate" | "replace" = "rotate";
  /** Files that came after it may be missing. */
  lost = false;
  /** The file before it, as a checkpoint remembers that. */
  previous: Checkpoint["previous"];
  /** How it began and ended, once it has been closed. */
  remains: { start: Likeness; end: Likeness; opening: Uint8Array } | undefined;

  constructor(source: ByteSource, stat: SourceStat) {
    this.source = source;
    this.stat = stat;
    this.namedTime = stat.modified ?? 0;
  }

  get id(): string | undefined {
    return this.stat.id;
  }

  note(stat: SourceStat): void {
    if (stat.size !== this.stat.size) this.grewAt = performance.now();
    this.shrank ||= stat.size < this.stat.size;
    this.stat = stat;
  }
}

/** The sources that one follower has opened. */
export class OpenFiles {
  readonly #name: string;
  readonly #open: Set<ByteSource>;
  readonly #keeps: boolean;
  #closed = false;

  /** Given `keep`, every source goes there and is left open. */
  constructor(name: string, keep?: Set<ByteSource>) {
    this.#name = name;
    this.#open = keep ?? new Set();
    this.#keeps = keep !== undefined;
  }

  /** Gives `undefined` if there is no such file. */
  async adopt(open: () => MaybePromise<ByteSource>): Promise<RotatedFile | undefined> {
    let source: ByteSource | undefined;
    try {
      source = await open();
      const file = new RotatedFile(source, await source.stat());
      if (!this.#closed) {
        this.#open.add(source);
        source = undefined;
      }
      return file;
    } catch (cause) {
      const error = sourceError(cause, this.#name);
      if (error.code === "NOT_FOUND") return undefined;
      throw error;
    } finally {
      quietly(() => source?.close?.());
    }
  }

  release(source: ByteSource): void {
    if (!this.#keeps && !this.#closed && this.#open.delete(source)) quietly(() => source.close?.());
  }

  close(): void {
    this.#closed = true;
    if (!this.#keeps) for (const source of this.#open) quietly(() => source.close?.());
  }
}

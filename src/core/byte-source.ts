/** A value, or a promise of it. */
export type MaybePromise<T> = T | Promise<T>;

/** A source's size and identity at one moment. */
export interface SourceStat {
  /** The size in bytes. */
  size: number;
  /** Tells this file from another that takes its name later, as device and inode do. */
  id?: string;
  /** When the content last changed, in epoch milliseconds. */
  modified?: number;
  /** Anything else that differs after a write, such as an ETag. */
  version?: string | number;
  /** When the file was made, in epoch milliseconds. It tells a new file from a deleted one whose `id` it took. */
  created?: number;
  /** How many names it has: 0 once it is deleted. */
  links?: number;
}

/**
 * Bytes that can be read at any offset: all that lineslice asks of a file, an object or a buffer.
 * A source whose methods return plain values rather than promises also works with `openSync`.
 *
 * @example
 * ```ts
 * import { type ByteSource, open } from "lineslice";
 *
 * const data = new TextEncoder().encode("one\ntwo\nthree\n");
 * const source: ByteSource = {
 *   name: "demo",
 *   immutable: true,
 *   stat: async () => ({ size: data.length }),
 *   read: async (offset, length) => data.subarray(offset, offset + length),
 * };
 * console.log(await (await open(source)).at(-1)); // three
 * ```
 */
export interface ByteSource {
  /** What messages call it. */
  readonly name?: string;
  /** The bytes never change, or are pinned to one version. `stat` is then called only once. */
  readonly immutable?: boolean;
  /** The largest read worth making. Defaults to 1 MiB. */
  readonly chunkSize?: number;
  /** The size and identity now. */
  stat(): MaybePromise<SourceStat>;
  /**
   * Up to `length` bytes at `offset`; fewer is fine, and none means the end. Calls may overlap.
   * Filling `buffer`, when it is given, and returning that part of it saves a copy.
   * Any other bytes returned must not be changed afterwards.
   */
  read(offset: number, length: number, buffer?: Uint8Array): MaybePromise<Uint8Array>;
  /** The bytes from `start` up to `end` in one request. Long forward scans prefer it to `read`. */
  stream?(start: number, end: number): MaybePromise<ReadableStream<Uint8Array>>;
  /** Adds all of `bytes` at the end, in one write. */
  append?(bytes: Uint8Array): MaybePromise<void>;
  /** The name the file goes by, which lets `follow` outlive the file itself. */
  readonly location?: SourceLocation;
  /** @internal The path by which another thread can open the same local file. */
  readonly openedPath?: string | undefined;
  /** Releases what the source holds. Called once. */
  close?(): MaybePromise<void>;
}

/** A name, such as a path or a URL, that may come to mean another file. */
export interface SourceLocation {
  /** The `id` of the file that has the name now, or `undefined` when none has. */
  identify(): MaybePromise<string | undefined>;
  /** Opens the file that has the name now, as a source that shows later changes. */
  open(): MaybePromise<ByteSource>;
  /**
   * The files among which a rotated one is looked for: the others in its folder, and any nearby that are named like it.
   * With `onlyAlike`, those of other names may be left out.
   */
  siblings?(onlyAlike?: boolean): MaybePromise<SourceSibling[]>;
  /** Calls `onChange` when the file may have changed, until the function it returns is called. */
  watch?(onChange: () => void): () => void;
}

/** A file near a followed one. */
export interface SourceSibling extends SourceStat {
  /** Its path. */
  path: string;
  /** What its name adds to the followed name (`".1"`, `"-20260131.gz"`), if it begins with that name. */
  suffix: string | undefined;
  /** Otherwise, what it has before the followed name's extension, as `".1"` in `app.1.log` and `app.1.log.gz`. */
  infix?: string;
  /** Opens it. */
  open(): MaybePromise<ByteSource>;
}

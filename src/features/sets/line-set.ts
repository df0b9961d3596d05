import { arrayIndex, callable, oneOf, wholeNumber } from "../../core/arguments.ts";
import { concat } from "../../core/bytes/bytes.ts";
import type { Features } from "../../core/features.ts";
import { chunksOf } from "../../core/flow/byte-stream.ts";
import { pumped, run } from "../../core/flow/drive.ts";
import { each, type Flow, quietly, type Task, wait } from "../../core/flow/flow.ts";
import { Lifetime } from "../../core/flow/lifetime.ts";
import { type IterableStream, streamOf } from "../../core/flow/readers.ts";
import type { LineSliceError } from "../../core/line-slice-error.ts";
import { FileState } from "../../core/locate/file-state.ts";
import { type OpenOptions, settingsFrom } from "../../core/options.ts";
import type { Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { COMPILED_ASYNC_DISPOSE } from "../../core/views/disposal.ts";
import type { ByteRange } from "../../core/views/file-tasks.ts";
import { Lines } from "../../core/views/lines.ts";
import { type StreamOptions, textOfChunks } from "../range-bytes/range-bytes.ts";
import { checkedSearch, type MatchOptions } from "../search/options.ts";
import { Search } from "../search/search-job.ts";
import { type TimeOptions, timeSettings } from "../time/options.ts";
import { noStamps, type Profile } from "../time/profile.ts";
import type { FileTimes } from "../time/times.ts";
import { type Exclusion, excluder } from "./exclude.ts";
import { FileFaults } from "./file-faults.ts";
import { Joined } from "./joined.ts";
import { type Listing, Opener } from "./member.ts";
import { Merged } from "./merged.ts";
import { MergedLines } from "./merged-lines.ts";
import { rotationsIn } from "./names.ts";
import { arranged, type Sorting } from "./order.ts";
import { withRotationsGuarded } from "./remote-series.ts";
import { bytesOfSet } from "./set-bytes.ts";
import { SetFollower, type SetFollowOptions } from "./set-follower.ts";
import { inBytes, partitionsOfSet } from "./set-offsets.ts";
import { SmallFiles } from "./small-files.ts";
import { Stamps } from "./stamps.ts";
import { headOf } from "./text-files.ts";

/** What `openAll` takes beside the options of `open`. */
export interface SetOptions {
  /**
   * Whether the files stay in the order given or are put oldest first. With `"series"`, each rotated series is put oldest
   * first, and the series stay as given. By default only an array stays as it is.
   */
  order?: "given" | "oldest" | "series";
  /** Says that only the lines that match this will be read. A folder's files with no match may then be skipped unopened. */
  onlyMatching?: ({ pattern: string | RegExp } & MatchOptions) | undefined;
  /** Leaves files out of a folder, a glob or a prefix: those that match a glob, or for which a function gives `true`. */
  exclude?: Exclusion | undefined;
  /** Has a read go on past a file that is damaged, cannot be read or lacks stamps. It hears of each, once a read. */
  onFileError?: ((error: LineSliceError) => void) | undefined;
}

/** Consecutive lines of a set, which can also be read as bytes. */
export class SetRange extends Lines<string> {
  /** @internal */
  protected override derive<U>(sequence: Sequence<U>): Lines<U> {
    const isRange = sequence instanceof Joined && sequence.indexed;
    return isRange ? (new SetRange(sequence, this.fileState) as Lines<unknown> as Lines<U>) : super.derive(sequence);
  }

  /** The lines from `start` up to `end`, exactly as `Array.prototype.slice` takes them. */
  override slice(start?: number, end?: number): SetRange {
    return new SetRange(super.slice(start, end).sequence, this.fileState);
  }

  /** The files' bytes end to end, as UTF-8 with no BOM. A last line that lacks a terminator gets one if more follows. */
  stream(options: StreamOptions = {}): IterableStream<Uint8Array<ArrayBuffer>> {
    return streamOf(bytesOf(this, options), this.fileState.lifetime) as IterableStream<Uint8Array<ArrayBuffer>>;
  }

  /** The same bytes as `stream()`, for `for await` alone. It spares a short program the loading of web streams. */
  chunks(options: StreamOptions = {}): AsyncIterable<Uint8Array> {
    return pumped(bytesOf(this, options), this.fileState.lifetime);
  }

  /** The same bytes as `stream()`, in one array. */
  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    return concat(await this.run(gathered(bytesOf(this, {}))));
  }

  /** The lines and their terminators, decoded, as one string. */
  async text(): Promise<string> {
    return await this.run(textOfChunks(bytesOf(this, { utf8: true }), this.fileState.settings));
  }

  /** At most `n` line-aligned ranges of the set's offsets, of about one size, that cover these lines once. */
  async partitions(n: number): Promise<ByteRange[]> {
    return await this.run(partitionsOfSet(joinedOf(this), wholeNumber("n", n, 1)));
  }
}

function joinedOf({ sequence, fileState }: SetRange): Joined {
  if (sequence instanceof Joined) return sequence;
  throw fileState.settings.error("NOT_SEEKABLE", "a slice of a set with a stream in it has no bytes; read its lines");
}

function* bytesOf(range: SetRange, options: StreamOptions): Flow<Uint8Array> {
  yield* bytesOfSet(joinedOf(range), new Snapshots(), options);
}

function* gathered(chunks: Flow<Uint8Array>): Task<Uint8Array[]> {
  const all: Uint8Array[] = [];
  yield* each(chunks, (chunk) => all.push(chunk));
  return all;
}

/**
 * Several files as one array of lines. Each is opened only when a read comes to it.
 *
 * @example
 * ```ts
 * import { openAll } from "lineslice";
 *
 * await using logs = await openAll([new File(["a\nb"], "old.log"), new File(["c\n"], "new.log")]);
 * console.log(await logs.count(), (await logs.entries().at(-2))?.file); // 3 old.log
 * ```
 */
export class LineSet extends SetRange {
  /** The names of its files, in order. */
  readonly files: readonly string[];
  /** @internal */
  declare readonly sequence: Joined;
  /** @internal */
  readonly listing: Listing;

  /** @internal */
  constructor(sequence: Joined, fileState: FileState, listing: Listing) {
    super(sequence, fileState);
    this.listing = listing;
    this.files = Object.freeze([...sequence.files.members, ...sequence.files.ruledOut].map(({ name }) => name));
  }

  /** The lines that start from `start` up to `end`, in offsets that run on from one file's text into the next. */
  byteRange(start: number, end: number = Infinity): SetRange {
    const narrow = inBytes(wholeNumber("start", start, 0), wholeNumber("end", end, 0), this.sequence.files.opener);
    return new SetRange(this.sequence.narrowed(narrow, true), this.fileState);
  }

  /** The lines of all files in the order of their time stamps. A record stays whole, and ties go by the order of the files. */
  merged(options: TimeOptions = {}): MergedLines {
    return new MergedLines(new Merged(this.sequence, timeSettings(options)), this.fileState);
  }

  /** The times of the earliest and latest records, and how the stamps of the newest file are read. */
  times(options: TimeOptions = {}): Promise<FileTimes> {
    return this.run(timesOf(this, options));
  }

  /** The same set, whose reads `signal` ends. An abort leaves the set open, while `close` on either closes it. */
  with({ signal }: { signal?: AbortSignal }): LineSet {
    return new LineSet(this.sequence, this.fileState.until(signal), this.listing);
  }

  /** The lines from `start` (`Infinity` for new ones only), then every line added to any file, or in a new one. */
  follow(start = 0, options: SetFollowOptions = {}): SetFollower {
    const { sequence, fileState, listing } = this;
    return new SetFollower({ files: sequence.files, fileState, listing }, arrayIndex("start", start, 0), options);
  }

  /** Stops every read and follower, and releases the files. */
  async close(): Promise<void> {
    await run(this.fileState.close(), new Lifetime());
    await this.listing.close?.();
  }

  /** Closes the set, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  [COMPILED_ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }
}

function* timesOf({ sequence, fileState }: LineSet, options: TimeOptions): Task<FileTimes> {
  const { members, opener } = sequence.files;
  const read = new Snapshots();
  const stamps = yield* Stamps.over(members, opener, read, timeSettings(options));
  const span = yield* stamps.span(members);
  const [first, last] = [span?.first, span?.last].map((time) => time && new Date(stamps.time.zone.instantOf(time)));
  let hasText = false;
  for (const member of members.filter(({ isStream }) => !isStream).reverse()) {
    const profile = yield* opener.faults.tolerated<never, Profile>(member, read, stamps.profile(member));
    if (profile?.first) return { first, last, format: profile.describe() };
    hasText ||= !!profile?.hasText;
  }
  if (hasText) throw noStamps(stamps.time, fileState.settings);
  return { first, last, format: undefined };
}

const DEFAULT_SORTING: Record<Listing["kind"], Sorting> = {
  array: { order: "given", skipsBinary: false },
  folder: { order: "oldest", skipsBinary: true },
  bucket: { order: "names", skipsBinary: false },
};

/** The options that each file of a set is opened with. */
export function memberOptions<O extends OpenOptions>(options: O): O {
  settingsFrom(options, "");
  if (options.index) throw new TypeError("an index is for one file; a set uses the .lsidx files beside its own");
  // The set's reads end with its signal. A listener for each file would keep them all in memory.
  return { ...options, name: undefined, signal: undefined, writable: false, wait: false, isMember: true };
}

function withoutExcluded(listing: Listing, exclude: Exclusion | undefined): Listing {
  const isExcluded = excluder(exclude);
  if (exclude === undefined || listing.kind === "array") return listing;
  return { ...listing, list: async () => (await listing.list()).filter(({ name }) => !isExcluded(name)) };
}

export async function openSet(whole: Listing, options: OpenOptions & SetOptions, features: Features): Promise<LineSet> {
  const settings = settingsFrom(options, options.name ?? whole.name, { features });
  const listing = withoutExcluded(whole, options.exclude);
  const sorting = { ...DEFAULT_SORTING[listing.kind] };
  if (options.order !== undefined) sorting.order = oneOf("order", options.order, ["given", "oldest", "series"]);
  const { onFileError } = options;
  if (onFileError !== undefined) callable("onFileError", onFileError);
  const opener = new Opener(new FileFaults(onFileError, settings.onWarning));
  // It has no bytes of its own, and gives the set's views their lifetime.
  const fileState = FileState.over(chunksOf([]), settings);
  fileState.lifetime.onEnd(() => {
    opener.close();
    quietly(() => listing.close?.());
  });
  function* list(): Task<LineSet> {
    const listed = withRotationsGuarded(yield* wait(listing.list()));
    const smallFiles = listing.local && new SmallFiles(listing.local, fileState);
    const { onlyMatching: only } = options;
    const soleSearch = only && smallFiles && { search: new Search(checkedSearch(only.pattern, only)), smallFiles };
    const { members, ruledOut } = yield* arranged(listed, sorting, opener, settings, soleSearch);
    // Files that were opened only to be put in order must not keep a deleted log on the disk.
    listing.closeIdle?.();
    if (members.length + ruledOut.length === 0 && listing.emptyError) {
      const isAllExcluded = listing !== whole && listed.length === 0 && (yield* wait(whole.list())).length > 0;
      throw isAllExcluded
        ? settings.error("NOT_FOUND", "all its files are left out; narrow the exclude option")
        : listing.emptyError;
    }
    const byName = new Map(members.map((member) => [member.name, member]));
    settings.fileNamed = function* (name) {
      const member = byName.get(name);
      return member && (yield* opener.visit(member, new Snapshots())).lines.fileState;
    };
    // A first look lets a later one tell that the file of a series that is still being written has been truncated.
    for (const series of rotationsIn(members.filter(({ stat }) => stat?.id !== undefined)))
      if (series.length > 1) yield* headOf(series[series.length - 1], opener);
    const files = {
      members,
      ruledOut,
      opener,
      splitsLines: settings.longLines === "split",
      listedRange: listing.range,
    };
    return new LineSet(new Joined(files, [], true, smallFiles), fileState, listing);
  }
  try {
    return await run(list(), fileState.lifetime);
  } catch (error) {
    fileState.lifetime.end(error);
    await quietly(() => listing.close?.());
    throw error;
  }
}

import { callable, wholeNumber } from "../../core/arguments.ts";
import { run } from "../../core/flow/drive.ts";
import { type Flow, flatMap, inBackground, wait } from "../../core/flow/flow.ts";
import { type IterableStream, type ValueIterator, valueStream } from "../../core/flow/readers.ts";
import { type Batch, cutBatch, type Entry, entriesOf, markGiven } from "../../core/sequence/batch.ts";
import type { PerFile, ReadOptions } from "../../core/sequence/sequence.ts";
import { Lines } from "../../core/views/lines.ts";
import { endlessReader, type FollowOptions } from "../follow/follower.ts";
import { Live } from "../follow/live.ts";
import type { FollowEvent } from "../follow/plan.ts";
import { Searched } from "../search/search.ts";
import type { Search } from "../search/search-job.ts";
import { During, type Stamped } from "../time/during.ts";
import type { TimeQuery } from "../time/during-options.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "../time/options.ts";
import { encoded } from "./byte-chunks.ts";
import { type Beginning, beginning, type Followed, FollowedFiles } from "./followed-files.ts";
import { type Place, placesIn, type SetCheckpoint } from "./set-checkpoint.ts";

/** Something that happened to one of a set's files. */
export interface SetFollowEvent extends FollowEvent {
  /** The name that is followed. */
  file: string;
}

/** What a set's `follow` takes. */
export interface SetFollowOptions extends Omit<FollowOptions, "checkpoint" | "onEvent"> {
  /** Resumes at these places, and `start` is not used. */
  checkpoint?: SetCheckpoint | null;
  /** Told of rotation, truncation and a missing file. */
  onEvent?: (event: SetFollowEvent) => void;
  /** Gives the lines that are there already in the order of their stamps, which these options say how to read. */
  merged?: boolean | TimeOptions | undefined;
}

type ReadBatches = (readOptions: ReadOptions, views: readonly PerFile[]) => AsyncIterableIterator<Batch<string>>;

/** A set's followed lines. Files take turns, so what joins lines or goes by their order is done for each file alone. */
class LiveSet extends Live implements Stamped {
  readonly #read: ReadBatches;
  readonly #views: readonly PerFile[];
  readonly #isMerged: boolean;

  constructor(read: ReadBatches, views: readonly PerFile[], isMerged: boolean) {
    super((readOptions) => read(readOptions, views));
    this.#read = read;
    this.#views = views;
    this.#isMerged = isMerged;
  }

  /** A merge needs the stamp above a match, which a search would drop. */
  searchedByFile(search: Search): LiveSet | undefined {
    return this.#isMerged ? undefined : this.fileByFile((lines) => new Searched(lines, search));
  }

  override fileByFile(make: PerFile): LiveSet {
    return new LiveSet(this.#read, [...this.#views, make], this.#isMerged);
  }

  inRange(query: TimeQuery): LiveSet {
    return this.fileByFile((lines, fileState) => new During(lines, fileState, { ...query, sorted: false }));
  }
}

/**
 * The lines of a set's files as they are written, with those of new files. One read runs at a time; a later one goes
 * on where the last stopped. Closing the set ends it.
 */
export class SetFollower implements AsyncIterable<string> {
  readonly #set: Followed;
  readonly #options: SetFollowOptions;
  readonly #merging: TimeSettings | undefined;
  readonly #first: Promise<Beginning>;
  #reader: Pick<AsyncIterableIterator<unknown>, "return"> | undefined;
  #followedFiles: FollowedFiles | undefined;

  /** @internal */
  constructor(set: Followed, start: number, options: SetFollowOptions) {
    const { checkpoint, onEvent, onCaughtUp, pollInterval, merged } = options;
    if (onEvent) callable("onEvent", onEvent);
    if (onCaughtUp) callable("onCaughtUp", onCaughtUp);
    if (pollInterval !== undefined) wholeNumber("pollInterval", pollInterval, 1);
    const stream = set.files.members.find(({ isStream }) => isStream);
    if (stream)
      throw set.fileState.settings.error(
        "UNSUPPORTED",
        `${stream.name} is a stream, so it cannot be followed with others`,
      );
    const places = checkpoint === undefined || checkpoint === null ? undefined : placesIn(checkpoint);
    this.#set = set;
    this.#options = { ...options };
    this.#merging = merged ? timeSettings(merged === true ? {} : merged) : undefined;
    // Now, so that lines written before the first read are new ones.
    this.#first = inBackground(run(beginning(set, start, places), set.fileState.lifetime)) as Promise<Beginning>;
  }

  /** The place after the last line delivered of each file. It is `undefined` before the first read. */
  get checkpoint(): SetCheckpoint | undefined {
    if (!this.#followedFiles) return this.#options.checkpoint ?? undefined;
    const followedFiles = [...this.#followedFiles.all.values()].filter(({ isOver }) => !isOver);
    const places = followedFiles.map(({ name, place }): [string, Place] => [name, place]);
    const files = Object.fromEntries(places.filter(([, place]) => place !== undefined));
    return { version: 1, files: files as SetCheckpoint["files"] };
  }

  /** The lines one by one. */
  [Symbol.asyncIterator](): AsyncIterableIterator<string> {
    return this.#read((batches) => batches({ direct: true }), markGiven);
  }

  /** The lines as a stream, one to a chunk. */
  lines(): IterableStream<string> {
    return valueStream(this[Symbol.asyncIterator]());
  }

  /** The lines in arrays of at most `size`. A page never waits to fill. */
  pages(size = 1000): IterableStream<string[]> {
    wholeNumber("size", size, 1);
    return this.#inChunks(size, ({ values }) => values);
  }

  /** Each line with its file, its index and offset there, and on request its exact bytes. */
  entries(options: { bytes?: boolean } = {}): IterableStream<Entry<string>> {
    const asEntries = function* (batch: Batch<string>): Flow<Batch<Entry<string>>> {
      yield yield* entriesOf(batch, !!options.bytes);
    };
    return valueStream(this.#read((batches) => flatMap(batches({ direct: true, places: true }), asEntries), markGiven));
  }

  /** The lines as UTF-8, each with its terminator. */
  stream(): IterableStream<Uint8Array<ArrayBuffer>> {
    return this.#inChunks(Infinity, (batch) => encoded(batch).bytes as Uint8Array<ArrayBuffer>);
  }

  /** The lines as a `Lines`, for `search`, `records`, `map` and the rest. It has no end, so nothing may count from there. */
  view(): Lines<string> {
    const read: ReadBatches = (readOptions, views) =>
      this.#read((batches) => flatMap(batches(readOptions, views), (batch) => [{ values: [batch] }]));
    return new Lines(new LiveSet(read, [], this.#merging !== undefined), this.#set.fileState);
  }

  /** What `convert` makes of at most `size` lines at a time. */
  #inChunks<T>(size: number, convert: (lines: Batch<string>) => T): IterableStream<T> {
    type Chunk = { values: T[]; lines: Batch<string> };
    function* cut(batch: Batch<string>): Flow<Chunk> {
      for (let from = 0; from < batch.values.length; from += size) {
        const lines = cutBatch(batch, from, from + size) as Batch<string>;
        yield { values: [convert(lines)], lines };
      }
    }
    const markAll = ({ lines }: Chunk): void => markGiven(lines, lines.values.length - 1);
    return valueStream(this.#read<Chunk>((batches) => flatMap(batches({ direct: true }), cut), markAll));
  }

  #read<B extends { values: unknown[] }>(
    flowFor: (batches: (readOptions: ReadOptions, views?: readonly PerFile[]) => Flow<Batch<string>>) => Flow<B>,
    onValue?: (batch: B, i: number) => void,
  ): ValueIterator<B> {
    const places = this.#followedFiles && placesIn(this.checkpoint);
    this.#reader?.return?.();
    const flow = flowFor((readOptions, views = []) => this.#batches(places, readOptions, views));
    const reader = endlessReader(flow, this.#set.fileState.lifetime, this.#options.signal, onValue);
    this.#reader = reader;
    return reader;
  }

  *#batches(
    places: Map<string, Place> | undefined,
    readOptions: ReadOptions,
    views: readonly PerFile[],
  ): Flow<Batch<string>> {
    const set = this.#set;
    const { pollInterval, byName, onEvent, onCaughtUp } = this.#options;
    this.#followedFiles = new FollowedFiles(set, yield* places ? beginning(set, 0, places) : wait(this.#first), {
      options: { pollInterval, byName },
      onEvent: (file, event) => onEvent?.({ ...event, file }),
    });
    yield* this.#followedFiles.batches(readOptions, views, onCaughtUp, this.#merging);
  }
}

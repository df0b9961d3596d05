import { callable, show, wrongType } from "./core/arguments.ts";
import type { ByteSource, MaybePromise } from "./core/byte-source.ts";
import { hash } from "./core/bytes/bytes.ts";
import { chunksOf } from "./core/flow/byte-stream.ts";
import { run } from "./core/flow/drive.ts";
import { flatMap, quietly, type Task, until, wait } from "./core/flow/flow.ts";
import { Lifetime } from "./core/flow/lifetime.ts";
import { FileState } from "./core/locate/file-state.ts";
import { type Settings, settingsFrom } from "./core/options.ts";
import { type Batch, blame, startOf } from "./core/sequence/batch.ts";
import { RangeSequence } from "./core/sequence/range.ts";
import { Planned, type Sequence } from "./core/sequence/sequence.ts";
import { Snapshots } from "./core/sequence/snapshots.ts";
import { COMPILED_ASYNC_DISPOSE } from "./core/views/disposal.ts";
import type { LineFile } from "./core/views/line-file.ts";
import { Lines } from "./core/views/lines.ts";
import { type Followed, followBatches } from "./features/follow/deliveries.ts";
import { type FollowOptions, planFor } from "./features/follow/follower.ts";
import type { Stretch } from "./features/follow/step.ts";
import { FEATURES_ON_DEMAND } from "./features/on-demand.ts";

/** A key for the line at hand, or a key that stands for another. */
export type LineKey = string | { key: string; aliasOf: string };

/** What is stored for a key: a line's file, offset and hash, or the key it stands for. Plain JSON. */
export type KeyRecord = { version: 1; file: string; offset: number; check: number } | { version: 1; aliasOf: string };

/** Where keys are kept: a `Map`, or anything with such a `get` and `set`, which may be async. */
export interface KeyStore {
  /** The record for `key`, or `undefined` or `null`. */
  get(key: string): MaybePromise<KeyRecord | undefined | null>;
  /** Stores the record for `key`. */
  set(key: string, record: KeyRecord): unknown;
}

/** What a `KeyIndex` is made with. */
export interface KeyIndexOptions {
  /** The keys for a line: one, several or none. A key given again moves to the later line. */
  keys: (line: string) => MaybePromise<LineKey | Iterable<LineKey> | undefined | null>;
  /** Default: a new `Map`. */
  store?: KeyStore;
}

/** One file, or one life of a file between truncations. */
interface Segment {
  /** From its first line, so that the same files get the same ids in a later process. */
  id?: string;
  lines: RangeSequence;
}

function lineHash(batch: Batch<string>, i: number): number {
  const { bytes, offset } = batch.decodedRun;
  const { spans } = batch.decodedRun.strings as { spans: number[] };
  // Without the terminator, which a last line may gain later.
  return hash((bytes as Uint8Array).subarray(startOf(batch, i) - offset, spans[batch.positionOf(i) * 3 + 1]));
}

function firstBatch(lines: Sequence<string>, snapshots: Snapshots): Task<Batch<string> | undefined> {
  return until(lines.slice(0, 1).batches(snapshots, { bytes: true }), (batch) => batch);
}

/**
 * Finds lines by keys of your own, such as request ids, across a series of files.
 *
 * @example
 * ```ts
 * import { KeyIndex, open } from "lineslice";
 *
 * const index = new KeyIndex({ keys: (line) => /^#(\w+)/.exec(line)?.[1] });
 * await index.add(await open(new Blob(["#a start\nwork\n"])));
 * await index.add(await open(new Blob(["#b end\nlater\n"])));
 * console.log((await index.between("a", "b").toArray()).join()); // #a start,work,#b end
 * ```
 */
export class KeyIndex {
  readonly #keys: KeyIndexOptions["keys"];
  readonly #records: KeyStore;
  readonly #segments: Segment[] = [];
  readonly #sources = new Set<ByteSource>();
  /** Gives the views of `between` a name and a lifetime; it has no bytes of its own. */
  readonly #own = FileState.over(chunksOf([]), settingsFrom({}, "the key index", { features: FEATURES_ON_DEMAND }));
  #failure: { error: unknown } | undefined;

  /** Makes an index with no files. */
  constructor({ keys, store = new Map() }: KeyIndexOptions) {
    this.#keys = callable("keys", keys);
    if (typeof store?.get !== "function" || typeof store.set !== "function")
      throw wrongType("store", "an object with get and set", store);
    this.#records = store;
    // As a method, its computed name would keep this class in every bundle.
    Object.defineProperty(this, COMPILED_ASYNC_DISPOSE, { value: () => this.close() });
  }

  /** Indexes a whole file, which comes after those added before and must stay open. `scan: false` is for one that the store already covers. */
  add(file: LineFile, { scan = true }: { scan?: boolean } = {}): Promise<void> {
    const segment: Segment = { lines: file.sequence };
    this.#segments.push(segment);
    return run(this.#addFile(file, segment, scan), this.#own.lifetime);
  }

  /**
   * Indexes a file and follows it through rotation, until the index or the file is closed or `signal`
   * aborts. It resolves once the lines so far are indexed. A later failure is thrown by the next lookup.
   */
  watch(file: LineFile, options: Omit<FollowOptions, "checkpoint"> = {}): Promise<void> {
    return new Promise((resolve, reject) => {
      const lifetime = new Lifetime(options.signal);
      const owners = [this.#own.lifetime, file.fileState.lifetime];
      const unlisten = owners.map((owner) => owner.onEnd(() => lifetime.end(owner.ended?.reason)));
      run(this.#watchFile(file, options, resolve), lifetime)
        .then(resolve, (error) => {
          if (!lifetime.ended) this.#failure = { error };
          reject(error);
        })
        .finally(() => {
          for (const stop of unlisten) stop();
          lifetime.end(undefined);
        });
    });
  }

  /** Makes `key` stand for `target`, which need not be known yet. */
  async alias(key: string, target: string): Promise<void> {
    await this.#records.set(checkedKey(key), { version: 1, aliasOf: checkedKey(target) });
  }

  /** The line that `key` names, or `undefined`. */
  async get(key: string): Promise<string | undefined> {
    return (await run(this.#find(checkedKey(key), new Snapshots()), this.#own.lifetime))?.line;
  }

  /** The lines from that of one key to that of another, both included, across files. An unknown key is `BAD_RANGE`. */
  between(from: string, to: string): Lines<string> {
    const keys = [checkedKey(from), checkedKey(to)];
    return new Lines(new Planned((snapshots) => this.#span(keys, snapshots)), this.#own);
  }

  /** Stops watching, and releases the rotated files it kept open. Files that were passed in stay open. */
  async close(): Promise<void> {
    await run(this.#own.close(), new Lifetime());
    const sources = [...this.#sources];
    this.#sources.clear();
    await Promise.all(sources.map((source) => quietly(() => source.close?.())));
  }

  /** Closes the index, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  *#addFile(file: LineFile, segment: Segment, scan: boolean): Task<void> {
    const snapshots = new Snapshots();
    yield* snapshots.locator(file.fileState, "a key index");
    const first = yield* firstBatch(file.sequence, snapshots);
    if (first) this.#name(segment, first);
    if (scan)
      yield* flatMap<Batch<string>, never>(file.sequence.batches(snapshots, { bytes: true }), (batch) =>
        this.#index(segment, batch),
      );
  }

  *#watchFile(file: LineFile, options: FollowOptions, caughtUp: () => void): Task<void> {
    let stretch: Stretch | undefined;
    let segment: Segment;
    const steps = followBatches(planFor(file.fileState, 0, { ...options, checkpoint: undefined }, this.#sources), {
      bytes: true,
    });
    yield* flatMap<Followed, never>(steps, ({ step, batch }) => {
      if (step.caughtUp) caughtUp();
      if (!batch) return [];
      if (step.stretch !== stretch) {
        stretch = step.stretch;
        segment = stretchSegment(stretch, file.fileState.settings);
        this.#segments.push(segment);
      }
      return this.#index(segment, batch);
    });
  }

  #name(segment: Segment, first: Batch<string>): string {
    const prefix = `${lineHash(first, 0).toString(16)}-`;
    segment.id ??= prefix + this.#segments.filter(({ id }) => id?.startsWith(prefix)).length;
    return segment.id;
  }

  *#index(segment: Segment, batch: Batch<string>): Task<void> {
    const file = segment.id ?? this.#name(segment, batch);
    for (const [i, line] of batch.values.entries()) {
      let keys: LineKey[];
      try {
        const given = yield* wait(this.#keys(line));
        keys =
          given === undefined || given === null
            ? []
            : typeof given === "object" && Symbol.iterator in given
              ? [...given]
              : [given];
        for (const key of keys)
          for (const text of typeof key === "object" ? [key.key, key.aliasOf] : [key]) checkedKey(text);
      } catch (error) {
        throw yield* blame(error, batch, i);
      }
      for (const key of keys) {
        if (typeof key === "string")
          yield* wait(
            this.#records.set(key, { version: 1, file, offset: startOf(batch, i), check: lineHash(batch, i) }),
          );
        else yield* wait(this.#records.set(key.key, { version: 1, aliasOf: key.aliasOf }));
      }
    }
  }

  /** The key's line, read back and checked, since its file may have been rewritten. */
  *#find(key: string, snapshots: Snapshots): Task<{ position: number; offset: number; line: string } | undefined> {
    if (this.#failure) throw this.#failure.error;
    const { error } = this.#own.settings;
    const seen = new Set<string>();
    let record: KeyRecord | undefined | null = { version: 1, aliasOf: key };
    while (record && "aliasOf" in record) {
      if (seen.has(record.aliasOf)) throw error("BAD_RANGE", `the aliases of ${show(key)} go round in a circle`);
      seen.add(record.aliasOf);
      record = yield* wait<KeyRecord | undefined | null>(this.#records.get(record.aliasOf));
      if (record && record.version !== 1)
        throw error("BAD_INDEX", `the record for ${show(key)} is not of format version 1; index the files again`);
    }
    if (!record) return undefined;
    const { file, offset, check } = record;
    const position = this.#segments.findIndex(({ id }) => id === file);
    if (position < 0) throw error("NOT_FOUND", `${show(key)} lies in a file that has not been added; add it`);
    const batch = yield* firstBatch(this.#segments[position].lines.byteRange(offset, Infinity), snapshots);
    if (batch && startOf(batch, 0) === offset && lineHash(batch, 0) === check)
      return { position, offset, line: batch.values[0] };
    throw error("SOURCE_CHANGED", `the line of ${show(key)} is gone, as its file was truncated or rewritten`);
  }

  *#span(keys: string[], snapshots: Snapshots): Task<Sequence<string>[]> {
    const { error } = this.#own.settings;
    const places = [];
    for (const key of keys) {
      const place = yield* this.#find(key, snapshots);
      if (!place) throw error("BAD_RANGE", `no line has the key ${show(key)}`);
      places.push(place);
    }
    const [first, last] = places;
    if ((last.position - first.position || last.offset - first.offset) < 0) {
      throw error("BAD_RANGE", `${show(keys[1])} comes before ${show(keys[0])}; swap them`);
    }
    const segments = this.#segments.slice(first.position, last.position + 1);
    for (const { id, lines } of segments.slice(1, -1)) {
      const batch = yield* firstBatch(lines, snapshots);
      if (id && !(batch && id.startsWith(`${lineHash(batch, 0).toString(16)}-`))) {
        throw error(
          "SOURCE_CHANGED",
          `a file between ${show(keys[0])} and ${show(keys[1])} was truncated or rewritten`,
        );
      }
    }
    return segments.map(({ lines }, i) =>
      lines.byteRange(i === 0 ? first.offset : 0, i === segments.length - 1 ? last.offset + 1 : Infinity),
    );
  }
}

function checkedKey(key: unknown): string {
  if (typeof key !== "string") throw wrongType("a key", "a string", key);
  return key;
}

/** A followed stretch, read wherever its bytes are by then. */
function stretchSegment(stretch: Stretch, settings: Settings): Segment {
  const current = (): ByteSource => {
    if (!stretch.source)
      throw settings.error("NOT_SEEKABLE", "a key index needs random access, and this input is a stream");
    return stretch.source;
  };
  const source: ByteSource = {
    stat: () => current().stat(),
    read: (offset, length, buffer) => current().read(offset, length, buffer),
  };
  const lines = new RangeSequence(
    FileState.over(source, { ...settings, options: { ...settings.options, index: undefined, signal: undefined } }),
  );
  return { lines };
}

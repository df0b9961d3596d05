import { callable, wholeNumber } from "../../core/arguments.ts";
import type { ByteSource, SourceStat } from "../../core/byte-source.ts";
import type { Modules } from "../../core/features.ts";
import type { Flow } from "../../core/flow/flow.ts";
import { Lifetime } from "../../core/flow/lifetime.ts";
import { type IterableStream, streamFrom, ValueIterator, valueStream } from "../../core/flow/readers.ts";
import { hasCode, sourceError } from "../../core/line-slice-error.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Batch, Entry } from "../../core/sequence/batch.ts";
import type { ReadOptions } from "../../core/sequence/sequence.ts";
import { Lines } from "../../core/views/lines.ts";
import { type Checkpoint, checkedCheckpoint } from "./checkpoint.ts";
import type { Delivery, Given } from "./deliveries.ts";
import { Live } from "./live.ts";
import type { FollowEvent, Plan } from "./plan.ts";

/** What `follow` takes. */
export interface FollowOptions {
  /** Aborting it rejects the read with its reason. The file stays open. */
  signal?: AbortSignal;
  /** Resumes at this place, and `start` is not used. */
  checkpoint?: Checkpoint | null;
  /** Told of rotation, truncation and a missing file. */
  onEvent?: (event: FollowEvent) => void;
  /** Called once in each read, when it has first delivered all that the file holds. Never for a pipe. */
  onCaughtUp?: () => void;
  /** Milliseconds between looks, whatever notifications there are. Default 250. */
  pollInterval?: number;
  /** Whether it follows the name to a new file, as `tail -F` does (default), or stays with the open one, as `tail -f`. */
  byName?: boolean;
}

/** The longest delay that timers take. */
const MAX_INTERVAL = 2 ** 31 - 1;

/** Checks the options, and looks at the file now, so that lines written before the first read are new ones. */
export function planFor(fileState: FileState, start: number, options: FollowOptions, keep?: Set<ByteSource>): Plan {
  const { checkpoint, onEvent, onCaughtUp, pollInterval = 250, byName = true } = options;
  const look = async (): Promise<SourceStat | undefined> => {
    try {
      return fileState.lifetime.ended ? undefined : await fileState.source?.stat();
    } catch (cause) {
      const error = sourceError(cause, fileState.settings.name);
      if (hasCode(error, "NOT_FOUND")) return undefined;
      throw error;
    }
  };
  const plan = {
    fileState,
    start,
    byName,
    time: Date.now(),
    keep,
    onEvent: onEvent && callable("onEvent", onEvent),
    onCaughtUp: onCaughtUp && callable("onCaughtUp", onCaughtUp),
    pollInterval: Math.min(wholeNumber("pollInterval", pollInterval, 1), MAX_INTERVAL),
    checkpoint: checkpoint === undefined || checkpoint === null ? undefined : checkedCheckpoint(checkpoint),
    stat: look(),
  };
  plan.stat.catch(() => {});
  return plan;
}

/**
 * The lines of a growing file. One read runs at a time; a later one goes on where the last stopped.
 * Closing the file ends it.
 *
 * @example
 * ```ts
 * import { open } from "lineslice/node";
 *
 * await using file = await open("app.log");
 * const follower = file.follow(-1);
 * for await (const line of follower) {
 *   console.log(typeof line, follower.checkpoint?.version); // string 1
 *   break;
 * }
 * ```
 */
export class Follower implements AsyncIterable<string> {
  readonly #plan: Plan;
  readonly #signal: AbortSignal | undefined;
  #reader: ValueIterator<Delivery<unknown>> | undefined;
  /** The place that the present read has come to. */
  #place: (() => Checkpoint | undefined) | undefined;

  /** @internal */
  constructor(fileState: FileState, start: number, options: FollowOptions) {
    this.#plan = planFor(fileState, start, options);
    this.#signal = options.signal;
  }

  /** The place after the last line delivered. It is `undefined` before the first read, and for a pipe. */
  get checkpoint(): Checkpoint | undefined {
    return this.#place?.() ?? this.#plan.checkpoint;
  }

  /** The lines one by one. */
  [Symbol.asyncIterator](): AsyncIterableIterator<string> {
    return this.#read(({ followLines }, plan) => followLines(plan));
  }

  /** The lines as a stream, one to a chunk. */
  lines(): IterableStream<string> {
    return valueStream(this[Symbol.asyncIterator]());
  }

  /** The lines in arrays of at most `size`. A page never waits to fill. */
  pages(size = 1000): IterableStream<string[]> {
    wholeNumber("size", size, 1);
    const reader = this.#read(({ followLines }, plan) => followLines(plan));
    return streamFrom(
      () => reader.nextPage(size),
      () => reader.return(),
    );
  }

  /** Each line with its index and offset in the file it came from, and on request its exact bytes. */
  entries(options: { bytes?: boolean } = {}): IterableStream<Entry<string>> {
    const bytes = !!options.bytes;
    return valueStream(this.#read(({ followEntries }, plan) => followEntries(plan, bytes)));
  }

  /** The exact bytes, in whole lines. */
  stream(): IterableStream<Uint8Array<ArrayBuffer>> {
    return valueStream(this.#read(({ followBytes }, plan) => followBytes(plan)));
  }

  /** The lines as a `Lines`, for `search`, `during`, `map` and the rest. It has no end, so nothing may count from there. */
  view(): Lines<string> {
    const read = (readOptions: ReadOptions): AsyncIterableIterator<Batch<string>> => {
      let given: Given | undefined;
      const reader = this.#read(({ followForView, Given }, plan) => {
        given = new Given();
        return followForView(plan, readOptions, given);
      });
      this.#place = () => given?.checkpoint;
      return reader;
    };
    return new Lines(new Live(read), this.#plan.fileState);
  }

  #read<T>(flowFor: (follow: Modules["follow"], plan: Plan) => Flow<Delivery<T>>): ValueIterator<Delivery<T>> {
    this.#plan.checkpoint = this.checkpoint;
    this.#reader?.return();
    const plan = { ...this.#plan };
    function* flow(): Flow<Delivery<T>> {
      yield* flowFor(yield* plan.fileState.settings.features.follow.load(), plan);
    }
    const reader = endlessReader(flow(), plan.fileState.lifetime, this.#signal);
    this.#reader = reader;
    this.#place = () => reader.batch?.checkpoint(reader.taken);
    return reader;
  }
}

/** @internal Reads a flow that has no end. Closing `file` is how a program says it has had enough; anything else that ends it is an error. */
export function endlessReader<B extends { values: unknown[] }>(
  flow: Flow<B>,
  file: Lifetime,
  signal: AbortSignal | undefined,
  onValue?: (batch: B, i: number) => void,
): ValueIterator<B> {
  const lifetime = new Lifetime(signal);
  const reader = new ValueIterator(flow, lifetime, {
    onValue,
    onStop() {
      unlisten();
      lifetime.end(undefined);
    },
  });
  let unlisten = (): void => {};
  const wasOpen = !file.ended;
  unlisten = file.onEnd(() => {
    const reason = file.ended?.reason;
    if (wasOpen && hasCode(reason, "CLOSED")) reader.return();
    else lifetime.end(reason);
  });
  return reader;
}

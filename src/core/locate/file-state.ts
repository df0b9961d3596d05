import { wrongType } from "../arguments.ts";
import { Blocks } from "../blocks/blocks.ts";
import { sameStat, statOf } from "../blocks/source-calls.ts";
import type { ByteSource, MaybePromise } from "../byte-source.ts";
import type { Modules } from "../features.ts";
import { ask } from "../flow/chunks.ts";
import { type Chunks, inBackground, isPromise, quietly, type Task } from "../flow/flow.ts";
import { Lifetime, ShorterLifetime } from "../flow/lifetime.ts";
import type { Settings } from "../options.ts";
import { memorySource } from "./memory-sources.ts";
import { type Snapshot, takeSnapshot } from "./snapshot.ts";

export function isByteSource(input: object): input is ByteSource {
  return typeof (input as ByteSource).stat === "function" && typeof (input as ByteSource).read === "function";
}

/** What every handle on one open file shares. */
interface Shared {
  source?: ByteSource;
  /** Of a stream: its chunks, and from the first read on their reader. */
  chunks?: Chunks;
  onePass?: InstanceType<Modules["forwardOnly"]["OnePass"]>;
  snapshot?: Snapshot;
  statWaits?: boolean;
  closing?: () => MaybePromise<void>;
  /** How many reads and followers are using `source`. */
  users: { count: number };
}

/** One open file: its source, and what reads so far have learned about it. */
export class FileState {
  readonly settings: Settings;
  readonly lifetime: Lifetime;
  readonly #shared: Shared;

  private constructor(shared: Shared, settings: Settings, lifetime: Lifetime) {
    this.#shared = shared;
    this.settings = settings;
    this.lifetime = lifetime;
  }

  static over(input: ByteSource | Chunks, settings: Settings): FileState {
    const opened = isByteSource(input) ? { source: input } : { chunks: input };
    const shared: Shared = { ...opened, users: { count: 0 } };
    const lifetime = new Lifetime(settings.options.signal);
    lifetime.onEnd(() => {
      if (shared.onePass) shared.onePass.close();
      else shared.chunks?.cancel();
      quietly(() => {
        const closed = shared.source?.close?.();
        shared.closing = () => closed;
        return closed;
      });
    });
    return new FileState(shared, settings, lifetime);
  }

  /** Absent for a one-pass stream. */
  get source(): ByteSource | undefined {
    return this.#shared.source;
  }

  /** The same file, for reads that `signal` ends. */
  until(signal: AbortSignal | undefined): FileState {
    if (signal === undefined) return this;
    if (typeof signal?.addEventListener !== "function") throw wrongType("signal", "an AbortSignal", signal);
    return new FileState(this.#shared, this.settings, new ShorterLifetime(this.lifetime, signal));
  }

  /** The file as it is now. */
  *snapshot(): Task<Snapshot> {
    const { settings } = this;
    const { source, snapshot: previous } = this.#shared;
    if (!source) return yield* this.#streamSnapshot();
    if (previous && source.immutable) return previous;
    const stat = yield* statOf(source, settings);
    if (previous?.seekable && !previous.racy && sameStat(previous.stat, stat)) return previous;
    const snapshot = yield* takeSnapshot(source, settings, stat, previous);
    if (snapshot.seekable && snapshot.blocks instanceof Blocks) snapshot.blocks.users = this.#shared.users;
    const { index } = settings.options;
    if (index && !previous) {
      const { importIndex } = yield* settings.features.savedIndex.load();
      yield* importIndex(snapshot, settings, index instanceof Uint8Array ? memorySource(index) : index);
    }
    this.#shared.snapshot = snapshot;
    return snapshot;
  }

  *#streamSnapshot(): Task<Snapshot> {
    const { OnePass } = yield* this.settings.features.forwardOnly.load();
    const shared = this.#shared;
    shared.onePass ??= new OnePass(shared.chunks as Chunks, this.settings);
    return yield* shared.onePass.snapshot();
  }

  /** Whether the file is still as `snapshot` saw it, if that can be told without waiting. */
  isAsIn(snapshot: Snapshot): boolean {
    const { source, statWaits } = this.#shared;
    if (!source || !snapshot.seekable || snapshot.racy || statWaits) return false;
    if (source.immutable) return true;
    try {
      const stat = inBackground(source.stat());
      if (!isPromise(stat)) return sameStat(snapshot.stat, stat);
      this.#shared.statWaits = true;
    } catch {
      // The read that follows meets the same fault, and reports it.
    }
    return false;
  }

  /** Keeps the present source open until the function returned is called. */
  hold(): () => void {
    const { users } = this.#shared;
    users.count++;
    return () => void users.count--;
  }

  /** Has later reads use `source`, unless the present one is in use. Says whether it did. */
  switchTo(source: ByteSource): boolean {
    if (this.#shared.users.count > 0 || this.lifetime.ended) return false;
    Object.assign(this.#shared, { source, snapshot: undefined });
    return true;
  }

  *close(): Task<void> {
    this.lifetime.end(this.settings.error("CLOSED", "has been closed; open it again"));
    const { closing } = this.#shared;
    this.#shared.closing = undefined;
    if (closing) yield* ask(this.settings.name, closing);
  }
}

import { wholeNumber } from "../arguments.ts";
import { run, runSync } from "../flow/drive.ts";
import type { Task } from "../flow/flow.ts";
import type { Lifetime } from "../flow/lifetime.ts";
import { CursorState } from "../sequence/cursor-state.ts";
import type { Sequence } from "../sequence/sequence.ts";
import { COMPILED_ASYNC_DISPOSE, COMPILED_DISPOSE } from "./disposal.ts";
import type { Mode, Result } from "./mode.ts";

/** What `Cursor` and `SyncCursor` share. */
export abstract class BaseCursor<T, M extends Mode> {
  /** @internal */
  protected readonly state: CursorState<T>;
  /** @internal */
  protected readonly lifetime: Lifetime;

  /** @internal */
  constructor(sequence: Sequence<T>, lifetime: Lifetime) {
    this.state = new CursorState(sequence, lifetime);
    this.lifetime = lifetime;
  }

  /** @internal */
  protected abstract run<R>(task: Task<R>): Result<M, R>;

  /** How many values have been taken or skipped. */
  get linesRead(): number {
    return this.state.linesRead;
  }

  /** The bytes in their lines, terminators included. */
  get bytesRead(): number {
    return this.state.bytesRead;
  }

  /** The next value, or `undefined` at the end. */
  next(): Result<M, T | undefined> {
    return this.run(this.state.next());
  }

  /** At most `length` characters of the next string. What is left of it comes next, and only then is it counted as read. */
  nextPart(this: BaseCursor<string, M>, length: number): Result<M, string | undefined> {
    return this.run(this.state.nextPart(wholeNumber("length", length, 1)));
  }

  /** The next `n` values; fewer near the end, and none at it. */
  nextPage(n = 1000): Result<M, T[]> {
    return this.run(this.state.nextPage(wholeNumber("n", n, 1)));
  }

  /** The next value, without taking it. */
  peek(): Result<M, T | undefined> {
    return this.run(this.state.peek());
  }

  /** Whether nothing is left, so that the value taken most recently was the last. */
  isLast(): Result<M, boolean> {
    return this.run(this.state.isLast());
  }

  /** Passes over `n` values, and gives how many there were. */
  skip(n = 1): Result<M, number> {
    return this.run(this.state.skip(wholeNumber("n", n, 0)));
  }

  /** Goes back to the first value, and sees the file as it is now. */
  reset(): Result<M, void> {
    return this.run(step(() => this.state.reset()));
  }

  /** Ends the read; `next` then gives `undefined`. The file stays open. */
  abstract close(): Result<M, void>;
}

// biome-ignore lint/correctness/useYield: it only takes its turn
function* step(action: () => void): Task<void> {
  action();
}

/**
 * A place in some lines, moved by hand. Overlapping calls are served in order.
 *
 * @example
 * ```ts
 * import { open } from "lineslice";
 *
 * const cursor = (await open(new Blob(["id,name\n1,a\n2,b\n"]))).cursor();
 * console.log(await cursor.next()); // id,name
 * console.log((await cursor.nextPage(10)).length, await cursor.isLast()); // 2 true
 * ```
 */
export class Cursor<T> extends BaseCursor<T, "async"> {
  #pending: Promise<unknown> | undefined;

  /** The next value, or `undefined` at the end. */
  override next(): Promise<T | undefined> {
    return !this.#pending && this.state.isReady && !this.lifetime.ended
      ? Promise.resolve(this.state.take())
      : super.next();
  }

  /** Closes the cursor, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  [COMPILED_ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  /** @internal */
  protected run<R>(task: Task<R>): Promise<R> {
    return this.#queued(() => run(task, this.lifetime));
  }

  /** Ends the read; `next` then gives `undefined`. The file stays open. */
  close(): Promise<void> {
    return this.#queued(async () => this.state.close());
  }

  #queued<R>(call: () => Promise<R>): Promise<R> {
    const result: Promise<R> = (this.#pending?.then(call, call) ?? call()).finally(() => {
      if (this.#pending === result) this.#pending = undefined;
    });
    this.#pending = result;
    return result;
  }
}

/** A place in some lines of a file from `openSync`, moved by hand. */
export class SyncCursor<T> extends BaseCursor<T, "sync"> {
  /** The next value, or `undefined` at the end. */
  override next(): T | undefined {
    return this.state.isReady && !this.lifetime.ended ? this.state.take() : super.next();
  }

  /** Closes the cursor, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [COMPILED_DISPOSE](): void {
    this.close();
  }

  /** @internal */
  protected run<R>(task: Task<R>): R {
    return runSync(task, this.lifetime);
  }

  /** Ends the read; `next` then gives `undefined`. The file stays open. */
  close(): void {
    this.state.close();
  }
}

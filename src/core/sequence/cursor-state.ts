import { type Flow, pull, type Task } from "../flow/flow.ts";
import type { Lifetime } from "../flow/lifetime.ts";
import { checkLine } from "../format/line-encoder.ts";
import { PAGE_CHARACTERS } from "../format/pager.ts";
import { type Batch, endOfLine, markGiven, startOf } from "./batch.ts";
import type { Sequence } from "./sequence.ts";
import { Snapshots } from "./snapshots.ts";

/** A place in a sequence: what both kinds of cursor are made of. Its tasks must not overlap. */
export class CursorState<T> {
  linesRead = 0;
  bytesRead = 0;
  readonly #sequence: Sequence<T>;
  readonly #lifetime: Lifetime;
  #unlisten: (() => void) | undefined;
  #flow: Flow<Batch<T>> | undefined;
  #batch: Batch<T> | undefined;
  #taken = 0;
  /** How much of the string at hand `nextPart` has given. */
  #given = 0;
  /** A fault met while looking ahead, kept until the reader gets there. */
  #failure: { error: unknown } | undefined;
  #closed = false;

  constructor(sequence: Sequence<T>, lifetime: Lifetime) {
    this.#sequence = sequence;
    this.#lifetime = lifetime;
  }

  /** Whether a value is at hand. */
  get isReady(): boolean {
    return this.#batch !== undefined && this.#taken < this.#batch.values.length;
  }

  /** The value at hand. */
  take(): T {
    const batch = this.#batch as Batch<T>;
    const value = this.#rest();
    const i = this.#taken++;
    this.#given = 0;
    this.linesRead++;
    markGiven(batch, i);
    this.bytesRead += endOfLine(batch, i) - startOf(batch, i);
    return value;
  }

  /** Whether there is a next value; it is then at hand. */
  *hasNext(): Task<boolean> {
    if (this.isReady) return true;
    if (this.#closed) return false;
    if (this.#failure) throw this.#failure.error;
    if (!this.#flow) {
      this.#flow = this.#sequence.batches(new Snapshots(), { places: true });
      // Later, as a callback inside the read may be what closes the file.
      this.#unlisten = this.#lifetime.onEnd(() => queueMicrotask(() => this.close()));
    }
    try {
      this.#batch = yield* pull(this.#flow);
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
    this.#taken = 0;
    if (!this.#batch) this.#unlisten?.();
    return this.isReady;
  }

  *next(): Task<T | undefined> {
    return (yield* this.hasNext()) ? this.take() : undefined;
  }

  *peek(): Task<T | undefined> {
    return (yield* this.hasNext()) ? this.#rest() : undefined;
  }

  *nextPart(length: number): Task<T | undefined> {
    if (!(yield* this.hasNext())) return undefined;
    const rest = checkLine(this.#rest());
    let end = 0;
    for (let n = 0; n < length && end < rest.length; n++) end += (rest.codePointAt(end) as number) > 0xffff ? 2 : 1;
    if (end === rest.length) return this.take();
    this.#given += end;
    return rest.slice(0, end) as T;
  }

  *isLast(): Task<boolean> {
    return !(yield* this.hasNext());
  }

  *nextPage(size: number): Task<T[]> {
    const page: T[] = [];
    try {
      for (let characters = 0; page.length < size && characters < PAGE_CHARACTERS; ) {
        if (!this.isReady && !(yield* this.hasNext())) break;
        const { decodedRun, positionOf } = this.#batch as Batch<T>;
        characters += decodedRun.strings.bare[positionOf(this.#taken)].length;
        page.push(this.take());
      }
    } catch (error) {
      // The lines before the fault go out now, and the next call throws.
      if (page.length === 0) throw error;
    }
    return page;
  }

  *skip(n: number): Task<number> {
    let skipped = 0;
    for (; skipped < n && (this.isReady || (yield* this.hasNext())); skipped++) this.take();
    return skipped;
  }

  reset(): void {
    this.#release();
    this.linesRead = this.bytesRead = 0;
  }

  close(): void {
    this.#release();
    this.#closed = true;
  }

  #rest(): T {
    const value = (this.#batch as Batch<T>).values[this.#taken];
    return this.#given > 0 ? ((value as string).slice(this.#given) as T) : value;
  }

  #release(): void {
    this.#given = 0;
    this.#unlisten?.();
    this.#flow?.return();
    this.#flow = this.#batch = this.#failure = undefined;
  }
}

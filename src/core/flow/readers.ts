// What users pull from: async iterators and ReadableStreams over a flow.

import { Pump } from "./drive.ts";
import type { Flow } from "./flow.ts";
import { type IterableStream, makeIterable } from "./iterable-stream.ts";
import type { Lifetime } from "./lifetime.ts";

export type { IterableStream };

const NONE: never[] = [];

interface IteratorHooks<B> {
  /** Called once the flow has ended, for whatever reason. */
  onStop?(): void;
  /** Called as `next` gives a batch's `i`th value. */
  onValue?(batch: B, i: number): void;
}

/** Iterates the values in a flow of batches. By hand, as an async generator costs several promises a value. */
export class ValueIterator<B extends { values: unknown[] }, T = B["values"][number]>
  implements AsyncIterableIterator<T>
{
  /** The batch being read, and how many of its values have been delivered. */
  batch: B | undefined;
  taken = 0;
  readonly #pump: Pump<B>;
  readonly #lifetime: Lifetime;
  readonly #onValue: IteratorHooks<B>["onValue"];
  #values: unknown[] = NONE;
  /** The latest call that had to wait. Later calls queue behind it. */
  #pending: Promise<unknown> | undefined;

  constructor(flow: Flow<B>, lifetime: Lifetime, { onStop, onValue }: IteratorHooks<B> = {}) {
    this.#pump = new Pump(flow, lifetime, onStop);
    this.#onValue = onValue;
    this.#lifetime = lifetime;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    if (this.taken < this.#values.length && !this.#pending && !this.#lifetime.ended) {
      return Promise.resolve({ done: false, value: this.#take() });
    }
    return this.#queued(() => this.#take());
  }

  /** As many values as are at hand, up to `most`, once there is at least one. */
  nextPage(most: number): Promise<IteratorResult<T[], undefined>> {
    return this.#queued(() => {
      const page = this.#values.slice(this.taken, this.taken + most) as T[];
      this.taken += page.length;
      return page;
    });
  }

  return(): Promise<IteratorResult<T, undefined>> {
    this.#values = NONE;
    this.#pump.stop();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #take(): T {
    this.#onValue?.(this.batch as B, this.taken);
    return this.#values[this.taken++] as T;
  }

  #queued<V>(take: () => V): Promise<IteratorResult<V, undefined>> {
    const serve = async (): Promise<IteratorResult<V, undefined>> => {
      try {
        while (this.taken >= this.#values.length || this.#lifetime.ended) {
          const step = await this.#pump.next();
          if (step.done) return { done: true, value: undefined };
          this.batch = step.value;
          this.#values = step.value.values;
          this.taken = 0;
        }
        return { done: false, value: take() };
      } finally {
        if (this.#pending === result) this.#pending = undefined;
      }
    };
    const result: Promise<IteratorResult<V, undefined>> = (this.#pending ?? Promise.resolve()).then(serve, serve);
    this.#pending = result;
    return result;
  }
}

/** A stream of what `next` gives. It reads nothing ahead, so a slow consumer stops the reading. */
export function streamFrom<T>(next: () => Promise<IteratorResult<T, unknown>>, stop: () => unknown): IterableStream<T> {
  let cancelled = false;
  const stream = new ReadableStream<T>(
    {
      async pull(controller) {
        const step = await next();
        if (cancelled) return;
        if (step.done) controller.close();
        else controller.enqueue(step.value);
      },
      cancel() {
        cancelled = true;
        stop();
      },
    },
    { highWaterMark: 0 },
  );
  return makeIterable(stream);
}

export function streamOf<T>(flow: Flow<T>, lifetime: Lifetime): IterableStream<T> {
  const pump = new Pump(flow, lifetime);
  return streamFrom(
    () => pump.next(),
    () => pump.stop(),
  );
}

export function valueStream<T>(values: AsyncIterableIterator<T>): IterableStream<T> {
  return streamFrom(
    () => values.next(),
    () => values.return?.(),
  );
}

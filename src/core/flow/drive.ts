// The two drivers: a pump that awaits pauses, and a synchronous one that has none to await.

import { type Flow, Pause, type Task } from "./flow.ts";
import type { Lifetime } from "./lifetime.ts";

const DONE = { done: true, value: undefined } as const;

/** Drives a generator to each item in turn. Calls to `next` must not overlap. */
export class Pump<T, R = void> {
  readonly #generator: Generator<T | Pause, R, void>;
  readonly #lifetime: Lifetime;
  readonly #onStop: (() => void) | undefined;
  #unlisten: (() => void) | undefined;
  #wake: (() => void) | undefined;
  #running = false;
  #stopped = false;

  constructor(generator: Generator<T | Pause, R, void>, lifetime: Lifetime, onStop?: () => void) {
    this.#generator = generator;
    this.#onStop = onStop;
    this.#lifetime = lifetime;
  }

  async next(): Promise<IteratorResult<T, R | undefined>> {
    if (!this.#stopped) this.#unlisten ??= this.#lifetime.onEnd(() => this.#interrupt());
    try {
      while (!this.#stopped) {
        this.#lifetime.check();
        const step = this.#step();
        // Ended from inside, by a callback: what came out is not the result.
        if (this.#stopped) break;
        this.#lifetime.check();
        if (step.done) this.stop();
        const pause = step.value;
        if (!(pause instanceof Pause)) return step as IteratorResult<T, R>;
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
          pause.until.then(() => resolve());
        });
      }
      return DONE;
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  /** Ends the generator, even while it is paused. */
  stop(): void {
    this.#stopped = true;
    this.#unlisten?.();
    this.#interrupt();
    this.#onStop?.();
  }

  #step(): IteratorResult<T | Pause, R> {
    this.#running = true;
    try {
      return this.#generator.next();
    } finally {
      this.#running = false;
      if (this.#stopped || this.#lifetime.ended) this.#interrupt();
    }
  }

  #interrupt(): void {
    // A callback may close the file from inside the generator; #step then finishes the job.
    if (!this.#running) this.#generator.return(undefined as R);
    this.#wake?.();
  }
}

export function run<T>(task: Task<T>, lifetime: Lifetime): Promise<T> {
  return new Pump<never, T>(task, lifetime).next().then((step) => step.value as T);
}

/** The flow's items, for code that would rather not load web streams, which takes Node some milliseconds. */
export async function* pumped<T>(flow: Flow<T>, lifetime: Lifetime): AsyncGenerator<T> {
  const pump = new Pump(flow, lifetime);
  try {
    for (let step = await pump.next(); !step.done; step = await pump.next()) yield step.value;
  } finally {
    pump.stop();
  }
}

function cannotPause(): TypeError {
  return new TypeError("a file from openSync cannot wait for a promise from its source or a callback; use open");
}

export function runSync<T>(task: Task<T>, lifetime: Lifetime): T {
  lifetime.check();
  const step = task.next();
  if (step.done) return step.value;
  task.return(undefined as T);
  throw cannotPause();
}

export function* iterateSync<T>(flow: Flow<T>, lifetime: Lifetime): Generator<T, void, void> {
  lifetime.check();
  for (const item of flow) {
    if (item instanceof Pause) throw cannotPause();
    yield item;
    lifetime.check();
  }
}

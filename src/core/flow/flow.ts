// How one algorithm serves both `open` and `openSync`. Algorithms are plain generators. When a source
// answers with a promise they yield a Pause, and their driver awaits it; over a synchronous source they
// never pause. Unlike an async generator, a paused one can be stopped at once, running its `finally`s.

import type { MaybePromise } from "../byte-source.ts";

/** Asks the driver to resume the generator once `until` settles. */
export class Pause {
  /** Never rejects. */
  readonly until: Promise<unknown>;

  constructor(until: Promise<unknown>) {
    this.until = until;
  }
}

/** Work that gives one result. */
export type Task<T> = Generator<Pause, T, void>;

/** Work that gives many. Whoever loops over a flow yields its pauses on. */
export type Flow<T> = Generator<T | Pause, void, void>;

/** Whether `await` would wait for it: a promise of any realm, or any other thenable. */
export function isPromise<T>(value: MaybePromise<T>): value is Promise<T> {
  const isObject = typeof value === "object" ? value !== null : typeof value === "function";
  return isObject && typeof (value as Promise<T>).then === "function";
}

/** Work that is started now and waited for later, if ever. Its failure is for whoever waits. */
export function inBackground<T>(value: MaybePromise<T>): MaybePromise<T> {
  if (!isPromise(value)) return value;
  const promise = Promise.resolve(value);
  promise.catch(() => {});
  return promise;
}

/** `await`, for tasks and flows. */
export function* wait<T>(value: MaybePromise<T>): Task<T> {
  if (!isPromise(value)) return value;
  let outcome: (() => T) | undefined;
  const pause = new Pause(
    Promise.resolve(value).then(
      (result) => {
        outcome = () => result;
      },
      (error) => {
        outcome = () => {
          throw error;
        };
      },
    ),
  );
  // A loop, because two drivers may share a generator and only one of them has waited.
  while (!outcome) yield pause;
  return outcome();
}

/** Waits for `pause` to end, for at most `ms` milliseconds. Gives whether it is still going on. */
export function* outlasts(pause: Pause, ms: number): Task<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeUp = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, ms), true);
  });
  try {
    return yield* wait(Promise.race([pause.until.then(() => false), timeUp]));
  } finally {
    clearTimeout(timer);
  }
}

/** The flow's next item, or `undefined` at its end. The flow stays open. */
export function* pull<T>(flow: Flow<T>): Task<T | undefined> {
  for (;;) {
    const { value, done } = flow.next();
    if (done) return undefined;
    if (value instanceof Pause) yield value;
    else return value;
  }
}

/** Calls `visit` for each item until it gives something other than `undefined`, and returns that. */
export function* until<T, R>(flow: Flow<T>, visit: (item: T) => R | undefined): Task<R | undefined> {
  for (const item of flow) {
    if (item instanceof Pause) yield item;
    else {
      const result = visit(item);
      if (result !== undefined) return result;
    }
  }
  return undefined;
}

/** Calls `visit` for every item. */
export function* each<T>(flow: Flow<T>, visit: (item: T) => unknown): Task<void> {
  yield* until(flow, (item) => void visit(item));
}

/** Replaces each item by the items `expand` gives for it. */
export function* flatMap<T, U>(flow: Flow<T>, expand: (item: T) => Iterable<U | Pause>): Flow<U> {
  for (const item of flow) {
    if (item instanceof Pause) yield item;
    else yield* expand(item);
  }
}

/** Runs `action` and drops its failure, for clean-up that has no one left to tell. */
export function quietly(action: () => unknown): Promise<unknown> {
  return (async () => action())().catch(() => {});
}

/** One way to pull from every kind of `ByteStream`. */
export interface Chunks {
  next(): MaybePromise<{ done?: boolean; value?: unknown }>;
  cancel(): void;
}

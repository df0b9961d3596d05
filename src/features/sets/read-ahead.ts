import { type Flow, pull, type Task } from "../../core/flow/flow.ts";

/** Takes the first `count` items now, and gives all the items. A fault keeps its place among them. */
export function* readAhead<T>(items: Flow<T>, count: number): Task<Flow<T>> {
  const taken: T[] = [];
  let failure: { error: unknown } | undefined;
  let isStopped = true;
  try {
    while (taken.length < count) {
      const item = yield* pull(items);
      if (item === undefined) break;
      taken.push(item);
    }
    isStopped = false;
  } catch (error) {
    failure = { error };
  } finally {
    if (isStopped) items.return();
  }
  return (function* (): Flow<T> {
    try {
      yield* taken.splice(0);
      if (failure) throw failure.error;
      yield* items;
    } finally {
      items.return();
    }
  })();
}

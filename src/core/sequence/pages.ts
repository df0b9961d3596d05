import { type Flow, flatMap } from "../flow/flow.ts";
import { Pager } from "../format/pager.ts";
import { type Batch, markGiven } from "./batch.ts";

export function* pagesOf<T>(batches: Flow<Batch<T>>, size: number): Flow<T[]> {
  const pager = new Pager<T>(size);
  let last: Batch<T> | undefined;
  /** How many values have gone into the pager and not yet out. */
  let waiting = 0;
  function* give(pages: T[][]): Flow<T[]> {
    for (const page of pages) {
      const batch = last as Batch<T>;
      waiting -= page.length;
      markGiven(batch, batch.values.length - 1 - waiting);
      yield page;
    }
  }
  try {
    yield* flatMap(batches, (batch) => {
      last = batch;
      waiting += batch.values.length;
      return give(pager.push(batch.values, batch.decodedRun.strings, batch.positionOf));
    });
  } catch (error) {
    // The lines before a fault are delivered, as they are line by line.
    yield* give(pager.flush());
    throw error;
  }
  yield* give(pager.flush());
}

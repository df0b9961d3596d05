// The steps of a follow as what a follower's methods give, each with the place after it.

import { concat } from "../../core/bytes/bytes.ts";
import { type Flow, flatMap, Pause } from "../../core/flow/flow.ts";
import { spansOf } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import { type Batch, type Entry, endOfLine, entriesOf } from "../../core/sequence/batch.ts";
import { RunDecoder } from "../../core/sequence/decode.ts";
import type { ReadOptions } from "../../core/sequence/sequence.ts";
import { inParts } from "../range-bytes/range-bytes.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { followSteps } from "./follow.ts";
import type { Plan } from "./plan.ts";
import type { Step, Stretch } from "./step.ts";

/** Values to deliver, and the place after so many of them. */
export interface Delivery<T> {
  values: T[];
  checkpoint(taken: number): Checkpoint | undefined;
}

/** A step of a follow, with its lines decoded if it has any. */
export interface Followed {
  step: Step;
  batch?: Batch<string>;
}

export function followBatches(plan: Plan, readOptions: ReadOptions): Flow<Followed> {
  const { settings } = plan.fileState;
  let stretch: Stretch | undefined;
  let decoder: RunDecoder;
  return flatMap(followSteps(plan, settings), function* (step) {
    if (!step.run) return yield { step };
    if (step.stretch !== stretch) {
      stretch = step.stretch;
      decoder = new RunDecoder(stretch.format as Format, settings, readOptions, () => step.stretch.base());
    }
    for (const batch of decoder.all(step.run)) yield batch instanceof Pause ? batch : { step, batch };
  });
}

export function followLines(plan: Plan): Flow<Delivery<string>> {
  return deliveries(plan, {}, (batch) => [batch]);
}

export function followEntries(plan: Plan, bytes: boolean): Flow<Delivery<Entry<string>>> {
  return deliveries(plan, { places: true, bytes }, function* (batch) {
    yield yield* entriesOf(batch, bytes);
  });
}

export function followBytes(plan: Plan): Flow<Delivery<Uint8Array<ArrayBuffer>>> {
  return flatMap(followSteps(plan, inParts(plan.fileState.settings)), ({ run, stretch, checkpoint }) => {
    const values = run ? [concat(run.offset === stretch.bom.length ? [stretch.bom, run.bytes] : [run.bytes])] : [];
    return [{ values, checkpoint: () => checkpoint() }];
  });
}

/** Whole batches, for a view. `given` keeps the place. */
export function followForView(plan: Plan, readOptions: ReadOptions, given: Given): Flow<Delivery<Batch<string>>> {
  return flatMap(given.watch(plan, readOptions), ({ batch }) =>
    batch ? [{ values: [batch], checkpoint: () => undefined }] : [],
  );
}

function deliveries<T>(
  plan: Plan,
  readOptions: ReadOptions,
  convert: (batch: Batch<string>) => Iterable<Batch<T> | Pause>,
): Flow<Delivery<T>> {
  return flatMap(followBatches(plan, readOptions), function* ({ step, batch }): Flow<Delivery<T>> {
    if (!batch) return yield { values: [], checkpoint: () => step.checkpoint() };
    const checkpoint = (taken: number): Checkpoint | undefined => {
      // Once all its lines are taken, the next read may overwrite the run's bytes.
      if (taken === batch.values.length && !("error" in batch.decodedRun.strings)) return step.checkpoint();
      // Most programs never ask, so the lines' offsets are found only now.
      batch.decodedRun.strings.spans ??= spansOf(step.run as Run, (step.stretch.format as Format).terminator);
      return step.checkpoint(taken === 0 ? batch.decodedRun.offset : endOfLine(batch, taken - 1));
    };
    for (const converted of convert(batch))
      yield converted instanceof Pause ? converted : { values: converted.values, checkpoint };
  });
}

/** How far the consumer of a view has come, which its values tell as they come out at the far end. */
export class Given {
  /** Up to `offset` in a step, or to its end. */
  #step: Step | undefined;
  #offset: number | undefined;
  #bytes: Uint8Array | undefined;

  get checkpoint(): Checkpoint | undefined {
    return this.#step?.checkpoint(this.#offset, this.#bytes);
  }

  /** The steps of `plan`, with batches that report here. */
  watch(plan: Plan, readOptions: ReadOptions): Flow<Followed> {
    return flatMap(followBatches(plan, { ...readOptions, places: true, bytes: true }), (followed) =>
      this.#note(followed, readOptions),
    );
  }

  *#note(followed: Followed, readOptions: ReadOptions): Flow<Followed> {
    const { step, batch } = followed;
    if (batch) {
      const { decodedRun } = batch;
      const { bytes } = decodedRun;
      if (!this.#step) this.#moveTo(step, decodedRun.offset, bytes);
      // A batch may be held until its file has gone, and its index could not be counted then.
      if (readOptions.places) yield* decodedRun.base();
      decodedRun.onGiven = (offset) => this.#moveTo(step, offset, bytes);
    } else if (readOptions.direct || !this.#step) {
      // Lines that the view has dropped need not be read again, unless it may still give them.
      this.#moveTo(step);
    }
    yield followed;
  }

  #moveTo(step: Step, offset?: number, bytes?: Uint8Array): void {
    this.#step = step;
    this.#offset = offset;
    this.#bytes = bytes;
  }
}

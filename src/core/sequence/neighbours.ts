import { type Flow, type Task, until } from "../flow/flow.ts";
import type { FileState } from "../locate/file-state.ts";
import type { Snapshot } from "../locate/snapshot.ts";
import type { Batch } from "./batch.ts";
import { MISS, type Sequence } from "./sequence.ts";
import type { Snapshots } from "./snapshots.ts";

/** The most lines decoded ahead, and about the most characters. A read costs as much as 3,000 cached lookups to begin. */
const MOST_LINES = 2 ** 15;
const MOST_CHARACTERS = 2 ** 19;

/** A tiny `chunkSize` makes a batch of each line, and too many arguments would overflow the stack. */
const MOST_BATCHES = 1000;

/** A stat costs as much as thirty cached lines, so a tight loop over neighbours takes one this often, not each time. */
const STAT_INTERVAL_MS = 0.1;
const TIGHT_LOOP = 16;

/** Makes `at(i)`, `at(i + 1)`, … cheap, in either direction, by decoding ahead once it sees such a run. */
export class Neighbours {
  readonly #lines: Sequence<string>;
  readonly #fileState: FileState;
  #snapshot: Snapshot | undefined;
  /** The index of `#values[0]`; negative when they were asked for from the end. */
  #first = 0;
  #values: string[] = [];
  #lastIndex = 0;
  #direction = 0;
  #streak = 0;
  #checkedAt = 0;

  constructor(lines: Sequence<string>, fileState: FileState) {
    this.#lines = lines;
    this.#fileState = fileState;
  }

  peek(index: number): string | typeof MISS {
    const step = index - this.#lastIndex;
    if (step !== 0) {
      this.#streak = step === this.#direction ? this.#streak + 1 : 0;
      this.#direction = step === 1 || step === -1 ? step : 0;
      this.#lastIndex = index;
    }
    const at = index - this.#first;
    if (at < 0 || at >= this.#values.length) return MISS;
    const now = performance.now();
    if (step === 0 || this.#streak < TIGHT_LOOP || now - this.#checkedAt > STAT_INTERVAL_MS) {
      if (!this.#fileState.isAsIn(this.#snapshot as Snapshot)) return MISS;
      this.#checkedAt = now;
    }
    return this.#values[at];
  }

  *prepare(snapshots: Snapshots, index: number): Task<void> {
    const forward = this.#direction > 0;
    if (this.#streak < 2 || this.#fileState.settings.longLines === "split") return;
    const { snapshot } = yield* snapshots.open(this.#fileState);
    if (!this.#fileState.isAsIn(snapshot)) return;
    // The longer the run so far, the further ahead it pays to decode.
    const reach = Math.min(MOST_LINES, this.#streak * 4);
    const [start, end] = forward ? linesFrom(index, reach) : linesUpTo(index, reach);
    const ahead = this.#lines.slice(start, end || Infinity);
    // An index beyond the far end of the file would make the slice begin at some other line.
    if (forward === index < 0 && (yield* ahead.count(snapshots)) < end - start) return;
    const values = yield* gather(ahead.batches(snapshots, { reverse: !forward }));
    this.#snapshot = snapshot;
    this.#first = forward ? index : index - values.length + 1;
    this.#values = forward ? values : values.reverse();
  }
}

/** The first lines of a read. A fault after the first is not this call's to report: the lookup that gets there meets it. */
function* gather(batches: Flow<Batch<string>>): Task<string[]> {
  const parts: string[][] = [];
  let characters = 0;
  try {
    yield* until(batches, ({ values, decodedRun }) => {
      parts.push(values);
      characters += decodedRun.strings.whole?.length ?? values.reduce((sum, value) => sum + value.length, 0);
      return characters >= MOST_CHARACTERS || parts.length === MOST_BATCHES || undefined;
    });
  } catch (error) {
    if (parts.length === 0) throw error;
  }
  return ([] as string[]).concat(...parts);
}

/** Bounds that do not come round from the file's end to its start. */
function linesFrom(index: number, reach: number): [number, number] {
  return [index, index < 0 ? Math.min(0, index + reach) : index + reach];
}

/** Bounds that do not come round from the file's start to its end. */
function linesUpTo(index: number, reach: number): [number, number] {
  return [index < 0 ? index - reach : Math.max(0, index - reach), index + 1];
}

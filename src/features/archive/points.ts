import { NO_BYTES } from "../../core/bytes/bytes.ts";
import { type AccessPoint, SPAN_SIZE } from "../../core/codec.ts";
import type { Task } from "../../core/flow/flow.ts";
import { AT_END, BIT, INPUT, OUTPUT, OUTPUT_END, STATE_SIZE } from "./deflate/layout.ts";
import { LONGEST_STATE } from "./gzip.ts";
import { borrowInflater, giveBackInflater } from "./inflater.ts";

/** The most that the points of one archive take, each counted as its state and some more for the objects. */
const MOST_BYTES = 30e6;
const POINT_OVERHEAD = 400;

/** Compressing a state takes a tenth as long as decompressing its span, so a small archive's are left as they are. */
const UNPACKED_BYTES = 2 ** 22;

export interface Point extends AccessPoint {
  /** What the decoder needs beside the stored bytes. A saved index's stay there, and `fetch` gives them compressed. */
  state: Uint8Array | { length: 0; fetch(): Task<Uint8Array> };
  isCompressed: boolean;
}

/** Thrown where the text is not as a point said. It never reaches users. */
export class FalsePoint extends Error {}

function compressed(state: Uint8Array): Uint8Array {
  if (state.length === 0) return state;
  const inflater = borrowInflater();
  inflater.bytes.set(state, INPUT);
  const result = inflater.bytes.slice(OUTPUT, inflater.calls().pack(INPUT, INPUT + state.length, OUTPUT));
  giveBackInflater(inflater);
  return result;
}

/** No bytes if they are damaged, which no decoder that needs a state accepts. */
function decompressed(state: Uint8Array): Uint8Array {
  if (state.length === 0 || state.length > 2 * LONGEST_STATE) return NO_BYTES;
  const inflater = borrowInflater();
  const { bytes, view } = inflater;
  bytes.fill(0, 0, STATE_SIZE).set(state, INPUT);
  view.setInt32(BIT, INPUT * 8, true);
  const status = inflater.calls().inflate(INPUT + state.length, OUTPUT, OUTPUT, OUTPUT + LONGEST_STATE + 1);
  const result = status === AT_END ? bytes.slice(OUTPUT, view.getInt32(OUTPUT_END, true)) : NO_BYTES;
  giveBackInflater(inflater);
  return result;
}

export function* compressedState({ state, isCompressed }: Point): Task<Uint8Array> {
  if (!(state instanceof Uint8Array)) return yield* state.fetch();
  return isCompressed ? state : compressed(state);
}

export function* plainState(point: Point): Task<Uint8Array> {
  return point.isCompressed ? decompressed(yield* compressedState(point)) : (point.state as Uint8Array);
}

/** The first of each stretch of `spacing` bytes of text. */
export function thinned<P extends AccessPoint>(points: P[], spacing: number): P[] {
  const stretchOf = (point?: P): number => Math.floor((point?.offset ?? 0) / spacing);
  return points.filter((point, i) => stretchOf(point) > stretchOf(points[i - 1]));
}

/** An archive's access points, in order. Its start needs none. */
export class Points {
  all: Point[] = [];
  #spacing = SPAN_SIZE;
  #bytes = 0;

  /** The position in `all` of the last one at or before `offset`, or -1. */
  indexBefore(offset: number): number {
    let low = 0;
    for (let high = this.all.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.all[middle].offset <= offset) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  before(offset: number): Point | undefined {
    return this.all[this.indexBefore(offset)];
  }

  after(offset: number): Point | undefined {
    return this.all[this.indexBefore(offset) + 1];
  }

  /** Whether a point at `offset` would be the first of a new stretch. */
  wants(offset: number): boolean {
    return Math.floor(offset / this.#spacing) > Math.floor((this.all.at(-1)?.offset ?? 0) / this.#spacing);
  }

  add(point: AccessPoint, state: Uint8Array): void {
    const isCompressed = this.#bytes > UNPACKED_BYTES;
    const kept = { ...point, isCompressed, state: isCompressed ? compressed(state) : state };
    this.all.push(kept);
    this.#bytes += kept.state.length + POINT_OVERHEAD;
    this.#makeRoom();
  }

  /** Takes points from elsewhere in place of any that it has. */
  adopt(points: Point[]): void {
    this.all = points;
    this.#spacing = SPAN_SIZE;
    this.#recount();
    this.#makeRoom();
  }

  #makeRoom(): void {
    while (this.#bytes > MOST_BYTES) {
      this.#spacing *= 2;
      this.all = thinned(this.all, this.#spacing);
      this.#recount();
    }
  }

  #recount(): void {
    this.#bytes = this.all.reduce((sum, { state }) => sum + state.length + POINT_OVERHEAD, 0);
  }
}

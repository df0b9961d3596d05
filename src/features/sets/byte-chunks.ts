// Merged lines as chunks of bytes, made without a string or a view for any line.

import { type Batch, bareText } from "../../core/sequence/batch.ts";
import type { Undecoded } from "../time/timed.ts";
import type { Collector, Keyed } from "./interleave.ts";

const CHUNK_SIZE = 2 ** 18;

/** One is being written, one has been given out, and one is being filled. */
const CHUNKS = 3;
const RING_START = CHUNKS * CHUNK_SIZE;

/** Room for the lines at hand of a dozen files or two. */
const RING_SIZE = 2 ** 20;

/** Lines as UTF-8, and what goes before each. */
export interface Printed extends Keyed, Undecoded {
  prefix: Uint8Array;
  /** How many bytes had gone into the buffer before their copy did, or -1 if it has not. */
  copiedAt: number;
  /** Where in the buffer that copy lies. */
  place: number;
}

/** The batch as UTF-8, with an LF at the end of every line. A CR before it is kept. */
export function encoded(batch: Batch<string>): Undecoded {
  const bare = bareText(batch);
  const texts = batch.values.map((text, i) => (text.endsWith("\r\n") ? text : `${bare[i]}\n`));
  const bytes = new TextEncoder().encode(texts.join(""));
  const ends = new Int32Array(texts.length);
  for (let line = 0, at = -1; line < ends.length; line++) {
    // A record has several.
    for (let n = texts[line].indexOf("\n"); n >= 0; n = texts[line].indexOf("\n", n + 1))
      at = bytes.indexOf(0x0a, at + 1);
    ends[line] = at;
  }
  return { bytes, ends };
}

/**
 * Allocating is most of what a merge would cost. `set` needs a `subarray` for each line and `copyWithin` none, so the
 * files' lines are first copied into one buffer that has the chunks at its start, and a ring behind them. A chunk
 * is only lent. Its reader must be done with it before asking for the one after the next.
 */
export class ByteChunks implements Collector<Printed, Uint8Array> {
  readonly #buffer = new Uint8Array(RING_START + RING_SIZE);
  readonly #full: Uint8Array[] = [];
  /** Where the chunk being filled begins in the buffer, and how much it has. */
  #start = 0;
  #length = 0;
  #copied = 0;

  add(lines: Printed, from: number, to: number): boolean {
    const { bytes, ends, prefix } = lines;
    const buffer = this.#buffer;
    const at = this.#placeOf(lines);
    for (let line = from; line < to; line++) {
      const start = line === 0 ? 0 : ends[line - 1] + 1;
      const end = ends[line] + 1;
      const length = prefix.length + end - start;
      if (this.#length + length > CHUNK_SIZE) this.#seal();
      if (length > CHUNK_SIZE) {
        this.#full.push(prefix.slice(), bytes.slice(start, end));
        continue;
      }
      const target = this.#start + this.#length + prefix.length;
      if (prefix.length > 0) buffer.set(prefix, target - prefix.length);
      if (at < 0) buffer.set(bytes.subarray(start, end), target);
      else buffer.copyWithin(target, at + start, at + end);
      this.#length += length;
    }
    return this.#full.length > 0;
  }

  flush(isFull: boolean): Uint8Array[] {
    if (!isFull) this.#seal();
    return this.#full.splice(0);
  }

  /** Where the lines are in the buffer, or -1 if they are too long for it, or it has come round and covered them. */
  #placeOf(lines: Printed): number {
    if (lines.copiedAt < 0) {
      if (lines.bytes.length > CHUNK_SIZE) return -1;
      this.#copy(lines);
    }
    return this.#copied - lines.copiedAt > RING_SIZE ? -1 : lines.place;
  }

  #copy(lines: Printed): void {
    const { bytes } = lines;
    const left = RING_SIZE - (this.#copied % RING_SIZE);
    lines.copiedAt = this.#copied + (bytes.length > left ? left : 0);
    lines.place = RING_START + (lines.copiedAt % RING_SIZE);
    this.#buffer.set(bytes, lines.place);
    this.#copied = lines.copiedAt + bytes.length;
  }

  #seal(): void {
    if (this.#length === 0) return;
    const chunk = this.#buffer.subarray(this.#start, this.#start + this.#length);
    this.#length = 0;
    // Until the one before has been taken, the next place is not free.
    if (this.#full.length > 0) return void this.#full.push(chunk.slice());
    this.#full.push(chunk);
    this.#start = (this.#start + CHUNK_SIZE) % RING_START;
  }
}

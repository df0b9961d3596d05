import { type BlockSource, blocksIn } from "../../core/blocks/block-source.ts";
import { NO_BYTES } from "../../core/bytes/bytes.ts";
import type { Decoder } from "../../core/codec.ts";
import { type Flow, flatMap, pull, type Task, wait } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";

/** Up to this many stored bytes are fetched in one request. */
const LONGEST_FETCH = 2 ** 22;

/** So few stored bytes would not be streamed, and would take a request for each block. */
const SHORT_REST = 2 ** 18;

/** One decoder at work on an archive's stored bytes. */
export class Cursor {
  readonly decoder: Decoder;
  /** How much text lay before it when it was made, and how much does now. */
  readonly origin: number;
  offset: number;
  /** How many stored bytes it has taken. */
  stored: number;
  readonly #blocks: BlockSource;
  #input: Flow<Uint8Array> | undefined;
  /** Text that has been made but not taken. */
  #held = NO_BYTES;

  constructor(decoder: Decoder, blocks: BlockSource, offset: number, stored: number) {
    this.decoder = decoder;
    this.#blocks = blocks;
    this.origin = this.offset = offset;
    this.stored = stored;
  }

  /** Says that the stored bytes up to `end` will be needed, and perhaps no more, so that one request fetches or streams them. */
  expect(end: number, isFar = false): void {
    const to = Math.min(end, this.#blocks.size);
    if (this.#input || to <= this.stored) return;
    this.#input = this.#expected(to, isFar || to - this.stored > LONGEST_FETCH);
  }

  /** Up to `most` bytes of text, valid until the next call. None means that the stored bytes have run out. */
  *next(most: number): Task<Uint8Array> {
    if (!(yield* this.hasMore(most))) return NO_BYTES;
    const text = this.#held.subarray(0, most);
    this.#held = this.#held.subarray(text.length);
    this.offset += text.length;
    return text;
  }

  *hasMore(most = 1): Task<boolean> {
    const { decoder } = this;
    while (this.#held.length === 0) {
      this.#held = yield* wait(decoder.pull(most));
      if (this.#held.length > 0) break;
      this.#input ??= this.#onward(this.stored);
      const bytes = decoder.isAtJunk ? undefined : yield* pull(this.#input);
      const hasGathered = decoder.isGathering;
      if (!bytes) decoder.end?.();
      if (!bytes && !hasGathered) return false;
      this.stored += bytes?.length ?? 0;
      decoder.push(bytes ?? NO_BYTES);
    }
    return true;
  }

  /** Lets go of any request under way. It can go on later. */
  rest(): void {
    this.#input?.return();
    this.#input = undefined;
  }

  close(): void {
    this.rest();
    this.decoder.close();
  }

  *#expected(to: number, streams: boolean): Flow<Uint8Array> {
    yield* streams ? this.#streamed(this.stored, to) : this.#fetched(this.stored, to);
    yield* this.#onward(to);
  }

  #onward(from: number): Flow<Uint8Array> {
    const { size } = this.#blocks;
    const isShortRest = from > 0 && from < size && size - from <= SHORT_REST;
    return isShortRest ? this.#fetched(from, size) : this.#streamed(from, size);
  }

  *#fetched(from: number, to: number): Flow<Uint8Array> {
    const bytes = yield* this.#blocks.exact(from, to);
    for (let at = 0; at < bytes.length; at += BLOCK_SIZE) yield bytes.subarray(at, at + BLOCK_SIZE);
  }

  #streamed(from: number, to: number): Flow<Uint8Array> {
    return flatMap(blocksIn(this.#blocks, from, to, { far: true }), ({ bytes }) => [bytes]);
  }
}

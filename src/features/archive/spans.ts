import { SPAN_SIZE } from "../../core/codec.ts";

/** A mebibyte of decompressed text, or less at the end. */
export interface CachedSpan {
  buffer: Uint8Array;
  length: number;
  /** How many reads are looking at it. */
  users: number;
}

/** How many are kept when nothing asks for more. */
export const USUAL_SPANS = 3;

/** The spans decompressed most recently, by number. Their buffers are used again, as new ones would cost a fifth of the time. */
export class SpanCache {
  capacity: number = USUAL_SPANS;
  readonly #spans = new Map<number, CachedSpan>();
  readonly #free: Uint8Array[] = [];

  get(number: number): CachedSpan | undefined {
    return this.#spans.get(number);
  }

  /** One that is not in the cache yet. */
  blank(size: number): CachedSpan {
    return { buffer: this.#free.pop() ?? new Uint8Array(Math.min(size, SPAN_SIZE)), length: 0, users: 0 };
  }

  put(number: number, span: CachedSpan): void {
    this.#spans.delete(number);
    this.#spans.set(number, span);
    this.trim(this.capacity);
  }

  /** Drops the oldest, down to `count`. */
  trim(count: number): void {
    for (const [number, span] of this.#spans) {
      if (this.#spans.size <= count) break;
      this.drop(number);
      if (span.users === 0) this.recycle(span);
    }
    if (count <= USUAL_SPANS) this.#free.length = Math.min(this.#free.length, USUAL_SPANS);
  }

  drop(number: number): void {
    this.#spans.delete(number);
  }

  recycle({ buffer }: CachedSpan): void {
    if (buffer.length === SPAN_SIZE) this.#free.push(buffer);
  }
}

/** Gives a span a whole buffer if `length` more bytes would not fit the one that it has. */
export function makeRoom(span: CachedSpan, length: number): void {
  if (span.length + length <= span.buffer.length || span.buffer.length === SPAN_SIZE) return;
  const whole = new Uint8Array(SPAN_SIZE);
  whole.set(span.buffer);
  span.buffer = whole;
}

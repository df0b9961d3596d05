import { BlockCache } from "../../core/blocks/block-cache.ts";
import { type BlockSource, cutEvery, type Fault, type ReadHints, within } from "../../core/blocks/block-source.ts";
import { concat, NO_BYTES } from "../../core/bytes/bytes.ts";
import type { Codec } from "../../core/codec.ts";
import { SPAN_SIZE } from "../../core/codec.ts";
import { each, type Flow, type Task } from "../../core/flow/flow.ts";
import type { Block } from "../../core/format/block.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { hasCode } from "../../core/line-slice-error.ts";
import type { Settings } from "../../core/options.ts";
import { Cursor } from "./cursor.ts";
import { cutOff, damaged } from "./faults.ts";
import { FalsePoint, type Point, Points, plainState } from "./points.ts";
import { type CachedSpan, makeRoom, SpanCache, USUAL_SPANS } from "./spans.ts";

/** Where points are far apart, up to this many spans are kept from the way between two. */
const MOST_SPANS = 32;

/** So much comes with the opening of a remote file, and nearly always holds enough text to settle its format. */
const OPENING_SIZE = 8192;

/** A decoder looks at a few bytes past the last that it uses. */
const LOOKAHEAD = 16;

/** Few logs compress better. */
const LIKELY_RATIO = 16;

/** An archive's text, served as a plain file's blocks are. Its size is `Infinity` until a pass has reached the end. */
export class TextBlocks implements BlockSource {
  readonly blockSize: number = BLOCK_SIZE;
  /** Spans are cached in its place. */
  readonly cache: BlockCache = new BlockCache(0, Infinity);
  readonly codec: Codec;
  readonly stored: BlockSource;
  readonly points: Points = new Points();
  size = Infinity;
  passed = 0;
  fault: Fault | undefined;
  /** Set while its points are a saved index's. It is called if they prove wrong, and gives the error for the read. */
  onFalsePoints: (() => Error) | undefined;
  readonly #settings: Settings;
  readonly #spans = new SpanCache();
  /** Where the last load stopped, which the next may go on from. */
  #parked: Cursor | undefined;
  /** Stored bytes for each byte of text, so far. */
  #ratio = 0;

  constructor(codec: Codec, stored: BlockSource, settings: Settings) {
    this.codec = codec;
    this.stored = stored;
    this.#settings = settings;
  }

  /** About how many stored bytes hold so much text. */
  storedShare(length: number): number {
    return Math.round(length * (this.size === Infinity ? this.#ratio : this.stored.size / (this.size || 1)));
  }

  /** Takes over what a saved index or a seek table says. */
  adopt(points: Point[], size: number, passed: number = size): void {
    this.points.adopt(points);
    this.size = size;
    this.passed = passed;
  }

  /** Forgets a saved index's points, one of which has proved false. Gives the error for the read that found that. */
  disownPoints(): Error {
    const { onFalsePoints } = this;
    if (!onFalsePoints) return damaged(this.codec.name, this.#settings, "its frames are not where its seek table says");
    this.onFalsePoints = this.fault = undefined;
    this.adopt([], Infinity, 0);
    this.#spans.trim(0);
    this.dropDecoder();
    return onFalsePoints();
  }

  /** Closes the decoder that waits between reads. */
  dropDecoder(): void {
    this.#parked?.close();
    this.#parked = undefined;
  }

  /** The first `length` bytes of text, or as many as there are. A fault is for the read that gets there to report. */
  *head(length: number): Task<Uint8Array> {
    const cursor = new Cursor(this.codec.decoder({ ...this.#settings, warn() {} }), this.stored, 0, 0);
    const parts: Uint8Array[] = [];
    cursor.expect(OPENING_SIZE);
    try {
      for (let text = yield* cursor.next(length); text.length > 0; text = yield* cursor.next(length - cursor.offset)) {
        parts.push(text.slice());
        if (cursor.offset === length) break;
      }
    } catch (error) {
      if (!hasCode(error, "ENCODING")) throw error;
    } finally {
      cursor.close();
    }
    return concat(parts);
  }

  *exact(from: number, to: number): Task<Uint8Array> {
    const bytes = new Uint8Array(to - from);
    let length = 0;
    yield* each(this.read(from, to, {}), (block) => {
      bytes.set(block.bytes, length);
      length += block.bytes.length;
    });
    return bytes.subarray(0, length);
  }

  *read(start: number, end: number, { reverse, far }: ReadHints): Flow<Block> {
    const [first, last] = [Math.floor(start / SPAN_SIZE), Math.ceil(end / SPAN_SIZE) - 1];
    try {
      for (
        let number = reverse ? last : first;
        start < end && number >= first && number <= last;
        number += reverse ? -1 : 1
      ) {
        const base = number * SPAN_SIZE;
        if (Math.max(start, base) >= this.size) return;
        const span =
          this.#spans.get(number) ??
          (yield* this.#load(number, reverse ? first : number, reverse || end >= this.size ? number : last));
        span.users++;
        try {
          const text = within(span.buffer.subarray(0, span.length), base, start, end);
          // A short look should not have to scan a whole span.
          const isFirst = number === (reverse ? last : first);
          yield* cutEvery(isFirst && !far ? BLOCK_SIZE : SPAN_SIZE, text, reverse);
        } finally {
          span.users--;
        }
      }
    } finally {
      this.#parked?.rest();
      if (reverse) this.#spans.trim(USUAL_SPANS);
    }
  }

  /** Decompresses span `number`. Those from `first` up to `last` are likely to be wanted too. */
  *#load(number: number, first: number, last: number): Task<CachedSpan> {
    try {
      return yield* this.#decompress(number, first, last);
    } catch (error) {
      throw error instanceof FalsePoint ? this.disownPoints() : error;
    }
  }

  *#decompress(number: number, first: number, last: number): Task<CachedSpan> {
    const base = number * SPAN_SIZE;
    const next = this.points.after(base);
    // What a saved point leads to is given out only once the next point has borne it out.
    const hasChecks = this.codec.resumesAnywhere && this.onFalsePoints !== undefined;
    const checkedAt = next?.offset ?? this.size;
    const stop = Math.max(base + SPAN_SIZE, hasChecks && checkedAt < Infinity ? checkedAt : 0);
    const keptFrom = Math.max(first, number - MOST_SPANS + 1);
    const kept = new Map<number, CachedSpan>();
    const cursor = yield* this.#cursorBefore(base);
    let isWhole = false;
    try {
      const lastPoint = this.points.after(Math.max(stop, (last + 1) * SPAN_SIZE) - 1);
      const isFar = last - number >= USUAL_SPANS;
      if (lastPoint || this.size < Infinity) cursor.expect((lastPoint?.stored ?? Infinity) + LOOKAHEAD, isFar);
      while (cursor.offset < Math.min(stop, this.size)) {
        const at = Math.floor(cursor.offset / SPAN_SIZE);
        const isKept = at >= keptFrom && at < number + MOST_SPANS && cursor.offset % SPAN_SIZE === 0;
        const span = isKept ? this.#spans.blank(this.#likelySize() - cursor.offset) : undefined;
        if (span) kept.set(at, span);
        yield* this.#fill(cursor, span, (at + 1) * SPAN_SIZE);
      }
      isWhole = true;
    } finally {
      if (isWhole) this.#park(cursor);
      else cursor.close();
    }
    this.#spans.capacity = Math.max(USUAL_SPANS, kept.size + 1);
    for (const [at, span] of kept) this.#spans.put(at, span);
    return kept.get(number) ?? { buffer: NO_BYTES, length: 0, users: 0 };
  }

  /** Until the text has outgrown it, a small archive gets a small buffer. A mebibyte costs more than reading it does. */
  #likelySize(): number {
    const guess = this.stored.size * LIKELY_RATIO;
    return this.size === Infinity && this.passed === 0 && guess < BLOCK_SIZE ? guess : this.size;
  }

  *#cursorBefore(offset: number): Task<Cursor> {
    const point = this.points.before(offset);
    const parked = this.#parked;
    if (parked && parked.offset <= offset && parked.offset >= (point?.offset ?? 0)) {
      this.#parked = undefined;
      return parked;
    }
    const from = point && { ...point, state: yield* plainState(point) };
    return new Cursor(this.codec.decoder(this.#settings, from), this.stored, point?.offset ?? 0, point?.stored ?? 0);
  }

  #park(cursor: Cursor): void {
    this.#parked?.close();
    this.#parked = cursor.offset < this.size ? cursor : undefined;
    if (!this.#parked) cursor.close();
  }

  /** Moves the cursor on to `end` or to the text's end, putting what it passes into `span`. */
  *#fill(cursor: Cursor, span: CachedSpan | undefined, end: number): Task<void> {
    const claimedSize = this.fault ? Infinity : this.size;
    try {
      while (cursor.offset < end) {
        const start = cursor.offset;
        const text = yield* cursor.next(Math.min(end, this.points.after(start)?.offset ?? Infinity) - start);
        if (text.length === 0) return this.#endAt(cursor, claimedSize);
        if (cursor.offset > claimedSize) throw new FalsePoint();
        if (span && claimedSize === Infinity) makeRoom(span, text.length);
        if (span) span.buffer.set(text.subarray(0, span.buffer.length - span.length), span.length);
        if (span) span.length += text.length;
        this.#passBy(cursor, start);
      }
      // Whoever gets the last byte must know that it is the last.
      const mayBeLast = cursor.offset >= this.passed || cursor.offset === this.size;
      if (mayBeLast && !(yield* cursor.hasMore())) this.#endAt(cursor, claimedSize);
      else if (cursor.offset === claimedSize) throw new FalsePoint();
    } catch (error) {
      if (!hasCode(error, "ENCODING")) throw error;
      if (this.onFalsePoints && (cursor.offset < this.passed || claimedSize < Infinity)) throw new FalsePoint();
      if (claimedSize < Infinity) throw error;
      this.#fail(cursor, { error, isCutOff: false });
    } finally {
      this.passed = Math.max(this.passed, Math.min(cursor.offset, this.size));
      this.#ratio = cursor.stored / (cursor.offset || 1);
    }
  }

  /** Checks the point at either end of the text just taken, from `start` on, or leaves a new one there. */
  #passBy({ offset: end, decoder, origin }: Cursor, start: number): void {
    const { points } = this;
    const { resumesAnywhere } = this.codec;
    if (resumesAnywhere ? end % SPAN_SIZE !== 0 : start === origin) return;
    const offset = resumesAnywhere ? end : start;
    const place = decoder.place();
    const point = points.before(offset);
    if (point?.offset === offset) {
      if (place?.stored !== point.stored || place.check !== point.check) throw new FalsePoint();
    } else if (place && points.wants(offset)) points.add({ offset, ...place }, decoder.state());
  }

  #endAt(cursor: Cursor, claimedSize: number): void {
    const { isComplete } = cursor.decoder;
    const isAsClaimed =
      claimedSize === Infinity ? cursor.offset >= this.passed : isComplete && cursor.offset === claimedSize;
    if (!isAsClaimed) throw new FalsePoint();
    this.size = cursor.offset;
    if (!isComplete) this.#fail(cursor, { error: cutOff(this.codec.name, this.#settings), isCutOff: true });
  }

  #fail(cursor: Cursor, fault: Fault): void {
    this.size = cursor.offset;
    this.fault = fault;
  }
}

// zstd as a codec. `frames.ts` reads the outline of its frames, and `survey.ts` finds access points without decompressing.
// This enforces the limits, and hands each frame's inside to an engine: the runtime's, or `wasm-engine.ts`.

import type { MaybePromise } from "../../../core/byte-source.ts";
import { concat, firstNonNul, NO_BYTES } from "../../../core/bytes/bytes.ts";
import type { AccessPoint, Codec, Decoder } from "../../../core/codec.ts";
import { isPromise } from "../../../core/flow/flow.ts";
import type { Reporter } from "../../../core/line-slice-error.ts";
import { LineSliceError } from "../../../core/line-slice-error.ts";
import { damaged, damagedOrWithDictionary, warnOfJunk } from "../faults.ts";
import {
  BLOCK_HEADER_SIZE,
  blockAt,
  FRAME_MAGIC,
  frameHeader,
  isSkippable,
  LARGEST_WINDOW,
  numberAt,
  SKIPPABLE_HEADER_SIZE,
} from "./frames.ts";
import { survey } from "./survey.ts";

/** Decompresses frames, one after another. */
export interface Engine {
  /** How many stored bytes make a call worth its cost. */
  readonly appetite?: number;
  /** Takes a frame's next bytes, which will not be changed. */
  feed(bytes: Uint8Array, isLast: boolean): void;
  /**
   * Some of their text, valid until the next call; none once all has been given. If it `mayLag`, it can keep the text of
   * the latest bytes for after the next, and make that meanwhile.
   */
  take(mayLag: boolean): MaybePromise<Uint8Array>;
  close(): void;
}

/** A block has 128 KiB of text at most, so this bounds what an engine makes at once, however well it is compressed. */
const MOST_BLOCKS = 32;

/** The frame under way. */
interface Frame {
  /** How many bytes come before its next block header, or after the last block's before its end. */
  ahead: number;
  isLastBlock: boolean;
  checksumSize: number;
}

class ZstdDecoder implements Decoder {
  isAtJunk = false;
  isGathering = false;
  readonly #reporter: Reporter;
  readonly #engine: Engine;
  /** Stored bytes that the engine has not had yet, and the offset of the first. */
  #input = NO_BYTES;
  #stored: number;
  #frame: Frame | undefined;
  #skipping = 0;
  #isFed = false;
  /** Until a frame has begun, junk is no trailer: it shows that this is no place to begin. */
  #hasBegun = false;
  /** Text that has been made and not yet given. */
  #text = NO_BYTES;
  /** Where the last frame with text ended, while none of the next has been given. */
  #boundary: number | undefined;
  /** The same for the text given last, if it began a frame. */
  #frameStart: number | undefined;

  constructor(engine: Engine, reporter: Reporter, stored: number) {
    this.#engine = engine;
    this.#reporter = reporter;
    this.#stored = stored;
  }

  get isComplete(): boolean {
    return this.isAtJunk || (!this.#frame && this.#skipping === 0 && this.#input.length === 0);
  }

  push(bytes: Uint8Array): void {
    this.#input = concat([this.#input, bytes]);
    this.isGathering = bytes.length > 0 && this.#engine.appetite !== undefined;
    this.#isFed ||= !this.isGathering && this.#frame !== undefined;
  }

  pull(most: number): MaybePromise<Uint8Array> {
    while (this.#text.length === 0) {
      const isShort = this.isGathering && this.#input.length < (this.#engine.appetite as number);
      if (!this.#isFed && (isShort || !this.#feed())) return NO_BYTES;
      const taken = this.#take();
      if (isPromise(taken)) return taken.then(() => this.pull(most));
    }
    const text = this.#text.subarray(0, most);
    this.#text = this.#text.subarray(text.length);
    this.#frameStart = this.#boundary;
    this.#boundary = undefined;
    return text;
  }

  place(): Omit<AccessPoint, "offset"> | undefined {
    return this.#frameStart === undefined ? undefined : { stored: this.#frameStart, check: 0 };
  }

  state(): Uint8Array {
    return NO_BYTES;
  }

  close(): void {
    this.#engine.close();
  }

  #take(): MaybePromise<void> {
    const keep = (text: Uint8Array): void => {
      this.#text = text;
      this.#isFed = text.length > 0;
      if (!this.#isFed && !this.#frame) this.#boundary ??= this.#stored;
    };
    const fail = (cause: unknown): never => {
      if (cause instanceof LineSliceError) throw cause;
      throw damagedOrWithDictionary(this.#reporter, `before byte ${this.#stored}`);
    };
    try {
      const text = this.#engine.take(this.isGathering && this.#frame !== undefined);
      return isPromise(text) ? text.then(keep, fail) : keep(text);
    } catch (error) {
      return fail(error);
    }
  }

  /** Gives the engine the next bytes of a frame, and says whether there were any. */
  #feed(): boolean {
    const frame = this.#frame ?? this.#findFrame();
    if (!frame) return false;
    const input = this.#input;
    for (
      let blocks = 0;
      blocks < MOST_BLOCKS && !frame.isLastBlock && frame.ahead + BLOCK_HEADER_SIZE <= input.length;
      blocks++
    ) {
      const { length, isLast } = blockAt(input, frame.ahead);
      frame.ahead += length + (isLast ? frame.checksumSize : 0);
      frame.isLastBlock = isLast;
    }
    const length = Math.min(frame.ahead, input.length);
    if (length === 0) return false;
    frame.ahead -= length;
    this.#frame = frame.isLastBlock && frame.ahead === 0 ? undefined : frame;
    this.#engine.feed(input.subarray(0, length), !this.#frame);
    this.#consume(length);
    this.#isFed = true;
    return true;
  }

  /** Passes over skippable frames and padding, up to a frame whose header is all there. */
  #findFrame(): Frame | undefined {
    while (!this.isAtJunk) {
      const skipped = Math.min(this.#skipping, this.#input.length);
      this.#skipping -= skipped;
      this.#consume(skipped);
      const padding = firstNonNul(this.#input);
      this.#consume(padding < 0 ? this.#input.length : padding);
      const input = this.#input;
      if (input.length === 0) break;
      // Too few bytes are judged as if the rest were right.
      const magicOr = (rest: number[]): number =>
        numberAt(
          Uint8Array.from(rest, (byte, i) => input[i] ?? byte),
          0,
          4,
        );
      if (magicOr([0x28, 0xb5, 0x2f, 0xfd]) === FRAME_MAGIC) return this.#beginFrame();
      this.isAtJunk = !isSkippable(magicOr([0x50, 0x2a, 0x4d, 0x18]));
      if (this.isAtJunk && !this.#hasBegun)
        throw damaged("zstd", this.#reporter, `no frame is at byte ${this.#stored}`);
      if (this.isAtJunk) warnOfJunk("zstd", this.#reporter, this.#stored);
      else if (input.length < SKIPPABLE_HEADER_SIZE) break;
      else this.#skipping = SKIPPABLE_HEADER_SIZE + numberAt(input, 4, 4);
    }
    return undefined;
  }

  #beginFrame(): Frame | undefined {
    const header = this.#input.length > 4 ? frameHeader(this.#input) : undefined;
    const { error } = this.#reporter;
    if (!header) return undefined;
    if (header.needsDictionary)
      throw error("UNSUPPORTED", "its zstd data needs a dictionary; pipe it through `zstd -dc -D FILE`");
    if (header.window > LARGEST_WINDOW) {
      const sizes = `${Math.ceil(header.window / 2 ** 20)} MiB, and the limit is ${LARGEST_WINDOW / 2 ** 20}`;
      throw error("UNSUPPORTED", `its zstd data needs a window of ${sizes}; pipe it through \`zstd -dc --long=31\``);
    }
    this.#hasBegun = true;
    return { ahead: header.length, isLastBlock: false, checksumSize: header.checksumSize };
  }

  #consume(length: number): void {
    this.#input = this.#input.subarray(length);
    this.#stored += length;
  }
}

/** The codec, on the engines that `engine` makes. */
export function zstdOn(engine: (reporter: Reporter) => Engine): Codec {
  return {
    name: "zstd",
    resumesAnywhere: false,
    claims: (head) => head.length >= 4 && (numberAt(head, 0, 4) === FRAME_MAGIC || isSkippable(numberAt(head, 0, 4))),
    decoder: (reporter, from) => new ZstdDecoder(engine(reporter), reporter, from?.stored ?? 0),
    survey,
  };
}

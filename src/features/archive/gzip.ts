// gzip (RFC 1952): any number of members, each with its CRC and length checked.

import { firstNonNul, hasAt, NO_BYTES } from "../../core/bytes/bytes.ts";
import type { AccessPoint, Codec, Decoder } from "../../core/codec.ts";
import { GZIP_MAGIC } from "../../core/format/signatures.ts";
import type { Reporter } from "../../core/line-slice-error.ts";
import {
  AT_END,
  BIT,
  CODED,
  DAMAGED,
  DISTANCE,
  FINISHED,
  INPUT,
  INPUT_SIZE,
  LEFT,
  MODE,
  OUTPUT,
  OUTPUT_END,
  OUTPUT_SIZE,
  STATE_SIZE,
  WINDOW_SIZE,
} from "./deflate/layout.ts";
import { damaged, warnOfJunk, warnOfNoEndBlock } from "./faults.ts";
import { borrowInflater, giveBackInflater, type Inflater } from "./inflater.ts";

const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
const TRAILER_SIZE = 8;

/** The extra field that each member of BGZF has first: "BC", and a length of two. An empty member ends such a file. */
const BGZF_FIELD = { at: 12, bytes: [0x42, 0x43, 2, 0] };

/** A point's state is the inflater's, the member's length so far, and the window. */
const LENGTH_AT = STATE_SIZE;
const WINDOW_AT = LENGTH_AT + 4;
export const LONGEST_STATE: number = WINDOW_AT + WINDOW_SIZE;

/** The length of the header that begins `bytes`, or more than they have if it goes on. */
function headerLength(bytes: Uint8Array): number {
  const flags = bytes[3];
  let length = 10;
  if (flags & FLAGS.extra) length += bytes.length < 12 ? Infinity : 2 + bytes[10] + 256 * bytes[11];
  for (const flag of [FLAGS.name, FLAGS.comment]) if (flags & flag) length = bytes.indexOf(0, length) + 1 || Infinity;
  return length + (flags & FLAGS.headerCrc);
}

export class GzipDecoder implements Decoder {
  readonly #reporter: Reporter;
  #inflater: Inflater | undefined;
  #phase: "header" | "body" | "trailer" | "between" | "junk" = "header";
  /** The input lies from the inflater's bit address up to here, and address 0 would hold this stored offset. */
  #inputEnd = INPUT;
  #origin = -INPUT;
  /** Where the next output goes, and how far back the member's text reaches. */
  #out = OUTPUT;
  #floor = OUTPUT;
  #crc = 0;
  #length = 0;
  #isBgzf = false;
  /** Damage that waits until the text before it has been taken. */
  #fault: string | undefined;

  constructor(reporter: Reporter, from?: AccessPoint & { state: Uint8Array }, inflater: Inflater = borrowInflater()) {
    this.#reporter = reporter;
    this.#inflater = inflater;
    inflater.bytes.fill(0, 0, STATE_SIZE);
    this.#moveTo(INPUT);
    if (from && !this.#restore(from)) this.#fault = "an access point makes no sense";
  }

  get isComplete(): boolean {
    return this.isAtJunk || (this.#phase === "between" && this.#input().length === 0);
  }

  get isAtJunk(): boolean {
    return this.#phase === "junk";
  }

  push(more: Uint8Array): void {
    const { bytes, view } = this.#inflater as Inflater;
    const shift = (view.getInt32(BIT, true) >>> 3) - INPUT;
    bytes.copyWithin(INPUT, INPUT + shift, this.#inputEnd);
    view.setInt32(BIT, view.getInt32(BIT, true) - shift * 8, true);
    this.#origin += shift;
    this.#inputEnd -= shift;
    if (this.#inputEnd + more.length > INPUT + INPUT_SIZE) throw damaged("gzip", this.#reporter, "a header has no end");
    bytes.set(more, this.#inputEnd);
    this.#inputEnd += more.length;
  }

  end(): void {
    if (this.#isBgzf && this.#length > 0 && this.#phase === "between") warnOfNoEndBlock(this.#reporter);
  }

  pull(most: number): Uint8Array {
    for (;;) {
      if (this.#fault) throw damaged("gzip", this.#reporter, this.#fault);
      const before = this.#phase;
      if (before === "body") {
        const text = this.#inflate(most);
        if (text.length > 0) return text;
      } else if (before === "header") this.#readHeader();
      else if (before === "trailer") this.#readTrailer();
      else if (before === "between") this.#findMember();
      if (this.#phase === before && !this.#fault) return NO_BYTES;
    }
  }

  place(): Omit<AccessPoint, "offset"> | undefined {
    const stored = this.#origin + ((this.#inflater as Inflater).view.getInt32(BIT, true) >>> 3);
    return this.#phase === "body" ? { stored, check: this.#crc >>> 0 } : undefined;
  }

  state(): Uint8Array {
    const { bytes, view } = this.#inflater as Inflater;
    const window = bytes.subarray(Math.max(this.#floor, this.#out - WINDOW_SIZE), this.#out);
    const state = new Uint8Array(WINDOW_AT + window.length);
    const fields = new DataView(state.buffer);
    state.set(bytes.subarray(0, STATE_SIZE));
    fields.setInt32(BIT, view.getInt32(BIT, true) & 7, true);
    fields.setInt32(LENGTH_AT, this.#length, true);
    state.set(window, WINDOW_AT);
    return state;
  }

  close(): void {
    if (this.#inflater) giveBackInflater(this.#inflater);
    this.#inflater = undefined;
  }

  /** Gives whether the state is one that could have been saved. It may come from anywhere. */
  #restore({ stored, check, state }: AccessPoint & { state: Uint8Array }): boolean {
    const { bytes, view, calls } = this.#inflater as Inflater;
    if (state.length < WINDOW_AT || state.length > LONGEST_STATE) return false;
    const fields = new DataView(state.buffer, state.byteOffset);
    const [bit, mode, left, distance] = [BIT, MODE, LEFT, DISTANCE].map((at) => fields.getUint32(at, true));
    const window = state.subarray(WINDOW_AT);
    const isInMatch = mode === CODED && left > 0;
    if (bit > 7 || mode > FINISHED || left > 0xffff || (isInMatch && (distance < 1 || distance > window.length)))
      return false;
    bytes.set(state.subarray(0, STATE_SIZE));
    view.setInt32(BIT, INPUT * 8 + bit, true);
    this.#floor = OUTPUT - window.length;
    bytes.set(window, this.#floor);
    this.#origin = stored - INPUT;
    this.#crc = check | 0;
    this.#length = fields.getInt32(LENGTH_AT, true);
    this.#phase = "body";
    return mode !== CODED || !!calls().buildTables();
  }

  /** The whole bytes of input that are left. */
  #input(): Uint8Array {
    const { bytes, view } = this.#inflater as Inflater;
    return bytes.subarray((view.getInt32(BIT, true) + 7) >>> 3, this.#inputEnd);
  }

  #moveTo(address: number): void {
    (this.#inflater as Inflater).view.setInt32(BIT, address * 8, true);
  }

  #inflate(most: number): Uint8Array {
    const { bytes, view, calls } = this.#inflater as Inflater;
    if (this.#out === OUTPUT + OUTPUT_SIZE) {
      bytes.copyWithin(OUTPUT - WINDOW_SIZE, this.#out - WINDOW_SIZE, this.#out);
      this.#floor = Math.max(this.#floor - OUTPUT_SIZE, OUTPUT - WINDOW_SIZE);
      this.#out = OUTPUT;
    }
    const start = this.#out;
    const status = calls().inflate(this.#inputEnd, this.#floor, start, Math.min(start + most, OUTPUT + OUTPUT_SIZE));
    this.#out = view.getInt32(OUTPUT_END, true);
    this.#crc = calls().crc32(this.#crc, start, this.#out);
    this.#length = (this.#length + this.#out - start) | 0;
    if (status === AT_END) this.#phase = "trailer";
    if (status === DAMAGED) this.#fault = `near byte ${this.place()?.stored}`;
    return bytes.subarray(start, this.#out);
  }

  #readHeader(): void {
    const input = this.#input();
    if (input.length < 10) return;
    if (input[2] !== 8 || input[3] & FLAGS.reserved) this.#fault = "a header is of no known kind";
    const length = headerLength(input);
    if (length > input.length) return;
    this.#isBgzf = (input[3] & FLAGS.extra) !== 0 && hasAt(input, BGZF_FIELD.at, BGZF_FIELD.bytes);
    (this.#inflater as Inflater).bytes.fill(0, 0, STATE_SIZE);
    this.#moveTo(input.byteOffset + length);
    this.#floor = this.#out;
    this.#crc = this.#length = 0;
    this.#phase = "body";
  }

  #readTrailer(): void {
    const { length, byteOffset } = this.#input();
    if (length < TRAILER_SIZE) return;
    const { view } = this.#inflater as Inflater;
    if (view.getInt32(byteOffset, true) !== this.#crc) this.#fault = "its CRC is wrong";
    else if (view.getInt32(byteOffset + 4, true) !== this.#length) this.#fault = "its length is wrong";
    this.#moveTo(byteOffset + TRAILER_SIZE);
    this.#phase = "between";
  }

  #findMember(): void {
    const input = this.#input();
    // Tape blocks and preallocation pad an archive with NULs.
    const first = firstNonNul(input);
    this.#moveTo(first < 0 ? this.#inputEnd : input.byteOffset + first);
    if (first < 0 || (input[first] === GZIP_MAGIC[0] && first === input.length - 1)) return;
    this.#phase = hasAt(input, first, GZIP_MAGIC) ? "header" : "junk";
    if (this.isAtJunk) warnOfJunk("gzip", this.#reporter, this.#origin + input.byteOffset + first);
  }
}

export const gzip: Codec = {
  name: "gzip",
  resumesAnywhere: true,
  claims: (head) => hasAt(head, 0, GZIP_MAGIC),
  decoder: (reporter, from) => new GzipDecoder(reporter, from),
};

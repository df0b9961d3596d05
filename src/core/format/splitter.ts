import { firstNonNul, NO_BYTES } from "../bytes/bytes.ts";
import { charBoundary } from "../encoding/encoding.ts";
import type { Settings } from "../options.ts";
import { BLOCK_SIZE, type Block, endOf, firstLineEnd, lastLineEnd, partOf } from "./block.ts";
import type { Format } from "./detect.ts";

/** A block that holds whole lines, of which only a file's last may lack its terminator. */
export interface Run extends Block {
  /** It is the front of a line too long to hold, and the next run goes on with that line. */
  continues?: boolean;
  /** It is one truncated line, and this many bytes are gone from its middle. */
  dropped?: number;
}

/** What to do with a line that is too long. With `warn` the runs are for lines, not bytes, and leave out a leading hole. */
export type LineLimit = Pick<Settings, "maxLineBytes" | "longLines" | "error"> & Partial<Pick<Settings, "warn">>;

export function lineTooLong({ error, maxLineBytes }: LineLimit, where: string, offset: number): Error {
  return error(
    "LINE_TOO_LONG",
    `the line ${where} byte ${offset} is longer than maxLineBytes (${maxLineBytes}); raise that, or set longLines to "truncate" or "split"`,
    offset,
  );
}

/** Beyond this size the buffer is let go once its long line has passed. */
const KEPT_CAPACITY = 2 ** 20;

/** The one splitter: regroups blocks into runs, carrying the unfinished line from each to the next. */
export class Splitter {
  readonly #format: Format;
  readonly #limit: LineLimit;
  /** Whether a line that spans blocks is a run of its own, which leaves all others where they were read. */
  readonly #inPlace: boolean;
  #carry = NO_BYTES;
  #length = 0;
  #offset = 0;
  #dropped = 0;
  /** The length of the hole so far, until text is found after it. */
  #hole: number | undefined;

  constructor(format: Format, limit: LineLimit, inPlace = false) {
    this.#format = format;
    this.#limit = limit;
    this.#inPlace = inPlace;
    this.#hole = format.hole && limit.warn ? 0 : undefined;
  }

  /** The runs that `block` completes. Each is valid until the next is pulled. */
  *push(whole: Block): Generator<Run, void, void> {
    const block = this.#hole === undefined ? whole : this.#pastHole(whole);
    if (!block) return;
    const { terminator } = this.#format;
    const last = lastLineEnd(block, terminator);
    let from = 0;
    const completes = this.#length > 0 && last > 0;
    const copiesOneLine = this.#inPlace || this.#dropped > 0;
    const isCarryInPlace = !copiesOneLine && this.#length <= (block.behind ?? 0) && !block.marks;
    if (completes && isCarryInPlace) {
      // The carried bytes still lie in front of the block, so neither needs copying.
      const { buffer, byteOffset } = block.bytes;
      const bytes = new Uint8Array(buffer, byteOffset - this.#length, this.#length + last);
      this.#length = 0;
      from = last;
      yield { bytes, offset: this.#offset, count: block.count };
    } else if (completes) {
      from = copiesOneLine ? firstLineEnd(block, terminator) : last;
      this.#append(block.bytes.subarray(0, from));
      yield this.#release(block.marks?.slice(0, from === last ? undefined : 2));
    }
    if (last > from) {
      const linesTaken = from > 0 ? 1 : 0;
      const count = block.count ? block.count - linesTaken : block.count;
      const { bytes, offset, marks } = partOf(block, from, last);
      yield { bytes, offset, marks, count, found: block.found };
    }
    if (last === block.bytes.length) return;
    if (this.#length === 0) this.#offset = block.offset + last;
    this.#append(block.bytes.subarray(last));
    yield* this.#limitCarry();
  }

  /** The last line, if it has no terminator. */
  *end(): Generator<Run, void, void> {
    // NULs with nothing after them were no hole.
    const nuls = this.#hole ?? 0;
    this.#hole = undefined;
    for (let offset = 0; offset < nuls; offset += BLOCK_SIZE)
      yield* this.push({ bytes: new Uint8Array(Math.min(BLOCK_SIZE, nuls - offset)), offset });
    if (this.#length > 0) yield this.#release(this.#format.terminator.kind === "scanned" ? [] : undefined);
  }

  /** What `block` has after the file's leading hole. */
  #pastHole(block: Block): Block | undefined {
    const isFromStart = block.offset === this.#hole;
    const first = isFromStart ? firstNonNul(block.bytes) : 0;
    this.#hole = first < 0 ? endOf(block) : undefined;
    if (first < 0) return undefined;
    if (!isFromStart) return block;
    const text = partOf(block, first - (first % this.#format.encoding.width));
    this.#limit.warn?.(
      "ENCODING",
      `begins with ${text.offset} NUL bytes, as copytruncate can leave; they are skipped`,
      0,
      "hole",
    );
    return text;
  }

  #append(bytes: Uint8Array): void {
    const length = this.#length + bytes.length;
    if (length > this.#carry.length) {
      // Doubling keeps a line that arrives in small chunks linear. Stopping near the limit saves the last doubling.
      const doubled = Math.min(length * 2, this.#limit.maxLineBytes + KEPT_CAPACITY);
      const grown = new Uint8Array(Math.max(length, doubled));
      grown.set(this.#carry.subarray(0, this.#length));
      this.#carry = grown;
    }
    this.#carry.set(bytes, this.#length);
    this.#length = length;
  }

  #release(marks: number[] | undefined): Run {
    const dropped = this.#dropped;
    const run = {
      bytes: this.#carry.subarray(0, this.#length),
      offset: this.#offset,
      marks: dropped > 0 ? marks?.map((mark) => mark - dropped) : marks,
      dropped,
    };
    if (this.#carry.length > KEPT_CAPACITY) this.#carry = NO_BYTES;
    this.#length = this.#dropped = 0;
    return run;
  }

  /** Acts on a carried line once it is sure to be too long. `line-strings.ts` treats a whole one alike. */
  *#limitCarry(): Generator<Run, void, void> {
    const { maxLineBytes, longLines } = this.#limit;
    const { encoding, terminator } = this.#format;
    // The last bytes may be half a terminator, and the cut must see the whole character it falls in.
    const tail = Math.ceil(terminator.reach / 4) * 4;
    const head = Math.ceil(maxLineBytes / 4) * 4 + 8;
    if (this.#length <= head + tail) return;
    if (longLines === "error") throw lineTooLong(this.#limit, "at", this.#offset);
    let from = 0;
    if (longLines === "truncate") {
      this.#carry.copyWithin(head, this.#length - tail, this.#length);
      this.#dropped += this.#length - tail - head;
      this.#length = head + tail;
      return;
    }
    const line = this.#carry.subarray(0, this.#length);
    while (line.length - from > head + tail) {
      const to = charBoundary(encoding, line, from, maxLineBytes);
      yield { bytes: line.subarray(from, to), offset: this.#offset + from, continues: true };
      from = to;
    }
    this.#carry.copyWithin(0, from, this.#length);
    this.#length -= from;
    this.#offset += from;
  }
}

/** The offset just past a run in its file. */
export function endOfRun(run: Run): number {
  return endOf(run) + (run.dropped ?? 0);
}

import type { ByteSource, MaybePromise } from "../byte-source.ts";
import { BUFFER_SIZE, LARGEST_BUFFER } from "../bytes/operations.ts";
import { type Flow, inBackground, isPromise, type Task } from "../flow/flow.ts";
import type { Block } from "../format/block.ts";
import { sourceError } from "../line-slice-error.ts";
import type { Settings } from "../options.ts";
import { BlockCache } from "./block-cache.ts";
import { type BlockSource, cutEvery, type ReadHints, within } from "./block-source.ts";
import { kernelOf, loadFastKernel } from "./kernel-choice.ts";
import { Slots } from "./slots.ts";
import { readUpTo } from "./source-calls.ts";
import type { VersionGuard } from "./version-guard.ts";

/** Reads in flight while a chunk is scanned. With two, a second core copies one while the first copies the other. */
const READ_AHEAD = 2;

/** Reads of up to this many blocks are lookups, and are cached. Longer ones are scans, and are not. */
const LOOKUP_BLOCKS = 2;

/** A stream is worth its request when more than this many blocks are left. */
const STREAM_BLOCKS = 4;

/** A read of whole blocks that has been started. */
interface Fetch {
  from: number;
  to: number;
  started: MaybePromise<Uint8Array>;
  slot?: Uint8Array;
  isCached?: boolean;
}

/** A source of known size, read in whole blocks, with read-ahead and a small cache. */
export class Blocks implements BlockSource {
  readonly passed: number = Infinity;
  readonly size: number;
  readonly blockSize: number;
  readonly cache: BlockCache;
  /** For a source that can change. It is asked after each read, before the bytes are used. */
  guard: VersionGuard | undefined;
  /** Counts the reads under way, for whoever might close the source. */
  users = { count: 0 };
  readonly source: ByteSource;
  readonly settings: Settings;
  #hasChecked = false;

  constructor(source: ByteSource, settings: Settings, size: number, blockSize: number) {
    this.source = source;
    this.settings = settings;
    this.size = size;
    this.blockSize = blockSize;
    this.cache = new BlockCache(size, blockSize);
  }

  /** Exactly these bytes, past the cache. */
  *exact(from: number, to: number, fetch?: Fetch): Task<Uint8Array> {
    const bytes = yield* readUpTo(this.source, this.settings, from, to, fetch);
    if (bytes.length < to - from) throw this.cutShort(from + bytes.length);
    // Cached bytes were read before the last check, and so are of the version that it found.
    const isVouchedFor = fetch?.isCached && this.#hasChecked;
    if (this.guard && !isVouchedFor) {
      yield* this.guard.check();
      this.#hasChecked = true;
    }
    return bytes;
  }

  *read(start: number, end: number, { reverse, far, whole, decodes }: ReadHints): Flow<Block> {
    if (start >= end) return;
    const { blockSize } = this;
    const { features } = this.settings;
    const usualSize = this.source.openedPath && !decodes ? LARGEST_BUFFER : BUFFER_SIZE;
    const chunkSize = this.settings.options.chunkSize ?? this.source.chunkSize ?? usualSize;
    const mostBlocks = Math.max(1, Math.floor(chunkSize / blockSize));
    // What has not been asked for yet.
    let low = start - (start % blockSize);
    let high = Math.min(this.size, Math.ceil(end / blockSize) * blockSize);
    let asked = whole ? mostBlocks : 0;
    // A set that is read through has no use for the first blocks of each file again.
    const isMemberScan = far && this.settings.options.isMember;
    let waits = false;
    const queue: Fetch[] = [];
    let slots: Slots | undefined;

    // Reads begin at one block and double, so that a short look stays cheap and a long scan gets long reads.
    const plan = (): void => {
      const edge = reverse ? Math.ceil(high / blockSize) * blockSize : low;
      const cached = this.cache.get(reverse ? edge - blockSize : edge);
      const lastBlockIsShort = edge - high > blockSize / 2;
      const least = reverse && (asked > 0 || lastBlockIsShort) ? 2 : 1;
      const blocks = cached ? 1 : Math.min(Math.max(least, asked), mostBlocks);
      const from = reverse ? Math.max(low, edge - blocks * blockSize) : low;
      const to = reverse ? high : Math.min(high, low + blocks * blockSize);
      if (reverse) high = from;
      else low = to;
      if (cached) return void queue.push({ from, to, started: cached, isCached: true });
      asked += blocks;
      const isScan = blocks > LOOKUP_BLOCKS || isMemberScan;
      const fetch = this.#start(
        from,
        to,
        Math.min(chunkSize, to - from),
        isScan ? slots : undefined,
        queue.length === 0,
      );
      waits = isPromise(fetch.started);
      queue.push(fetch);
    };

    const isLongRead = (): boolean =>
      isMemberScan || asked > LOOKUP_BLOCKS || (!!far && high - low > STREAM_BLOCKS * blockSize);

    const shouldStream = (): boolean => {
      if (reverse || !this.source.stream || queue.length > 0) return false;
      const isScan = far || asked >= LOOKUP_BLOCKS;
      const isWorthRequest = high - low > STREAM_BLOCKS * blockSize && !this.cache.has(low);
      return isScan && isWorthRequest;
    };

    const shouldReadAhead = (): boolean => {
      const isLongScan = asked > 4 * LOOKUP_BLOCKS;
      return waits && isLongScan && queue.length <= READ_AHEAD && low < high;
    };

    this.cache.readers++;
    this.users.count++;
    try {
      while (queue.length > 0 || low < high) {
        if (!slots && isLongRead()) {
          yield* loadFastKernel(this.settings);
          slots = new Slots(kernelOf(this.settings));
        }
        if (features.remote && shouldStream())
          return yield* (yield* features.remote.load()).streamBlocks(this, low, high, { start, end });
        if (queue.length === 0) plan();
        while (shouldReadAhead()) plan();
        const { from, to, slot } = queue[0];
        const bytes = yield* this.exact(from, to, queue[0]);
        if (!slot && to - from <= LOOKUP_BLOCKS * blockSize) this.cache.remember(from, bytes);
        yield* this.inBuffers(within(bytes, from, start, end), reverse);
        queue.shift();
        if (slot) slots?.giveBack(slot);
      }
    } finally {
      this.cache.readers--;
      this.users.count--;
      for (const { started, slot } of queue) if (slot) slots?.giveBack(slot, started);
    }
  }

  #start(from: number, to: number, length: number, slots: Slots | undefined, isIdle: boolean): Fetch {
    const slot = slots?.take(to - from);
    const isOneBlock = length === this.blockSize && to - from === length;
    const buffer = slot ?? (isIdle && isOneBlock ? this.cache.recycle() : undefined);
    let started: Fetch["started"];
    try {
      started = inBackground(this.source.read(from, length, buffer?.subarray(0, length)));
    } catch (error) {
      if (slot) slots?.giveBack(slot);
      throw sourceError(error, this.settings.name);
    }
    return { from, to, started, slot };
  }

  /** Some sources are best read in larger pieces than the kernel takes. */
  inBuffers(read: Block, reverse?: boolean): Block[] {
    const isTooLong = read.bytes.length > BUFFER_SIZE && !kernelOf(this.settings).holds(read.bytes);
    return isTooLong ? cutEvery(BUFFER_SIZE, read, reverse) : [read];
  }

  cutShort(offset: number): Error {
    const message = `ended at byte ${offset} of ${this.size}, so it was cut short while being read; read it again`;
    return this.settings.error("SOURCE_CHANGED", message, offset);
  }
}

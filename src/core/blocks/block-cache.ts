const CAPACITY = 16;

/** The blocks that lookups read most recently, by offset. */
export class BlockCache {
  /** How many reads are under way, and so may be looking at a cached block. */
  readers = 0;
  readonly #size: number;
  readonly #blockSize: number;
  readonly #blocks = new Map<number, Uint8Array>();
  /** The buffers made here. Any other belongs to the source. */
  readonly #own = new WeakSet<ArrayBufferLike>();

  constructor(size: number, blockSize: number) {
    this.#size = size;
    this.#blockSize = blockSize;
  }

  get(offset: number): Uint8Array | undefined {
    return this.#blocks.get(offset);
  }

  has(offset: number): boolean {
    return this.#blocks.has(offset);
  }

  /** Keeps the whole blocks in `bytes`, which begin a block. */
  remember(from: number, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += this.#blockSize) {
      const block = bytes.subarray(at, at + this.#blockSize);
      if (block.length < this.#blockSize && from + bytes.length < this.#size) return;
      this.#blocks.delete(from + at);
      this.#blocks.set(from + at, block);
      if (this.#blocks.size > CAPACITY) this.#evict();
    }
  }

  /**
   * A buffer for one block, to a reader that holds no block. When that is the only reader, it is the oldest
   * block's: the page faults and collection of a new one cost more than the read that fills it.
   */
  recycle(): Uint8Array {
    const oldest = this.readers === 1 && this.#blocks.size === CAPACITY ? this.#evict() : undefined;
    if (oldest && this.#own.has(oldest.buffer)) return oldest;
    const buffer = new Uint8Array(this.#blockSize);
    this.#own.add(buffer.buffer);
    return buffer;
  }

  #evict(): Uint8Array {
    const [[offset, block]] = this.#blocks;
    this.#blocks.delete(offset);
    return block;
  }
}

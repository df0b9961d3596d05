/** Where a skip stopped, and how many terminators it passed. */
export interface Skip {
  blockNumber: number;
  passed: number;
}

const UNKNOWN = -1;

/** The most room for blocks yet to be counted: 4 GiB of text. Growing in small steps took 3% of a scan. */
const MOST_SPARE = 2 ** 16;

/** How many terminators end in each block of a file, for the blocks that have been read. Twelve bytes a block. */
export class SparseIndex {
  #counts = new Int32Array(0);
  /** `#sums[b]` is the total of the blocks before `b`, for `b` up to `#prefix`. They are added up when a skip needs them. */
  #sums = new Float64Array(1);
  #prefix = 0;
  /** Its counts came from a saved index, so each is checked when its block is read. */
  imported = false;
  /** They were made before the file last changed, and are checked likewise. */
  inherited = false;
  /** The time spans that came with a saved index. They hold for as long as its counts do. */
  times: Uint8Array | undefined;

  countIn(block: number): number | undefined {
    const count = this.#counts[block];
    return count === UNKNOWN ? undefined : count;
  }

  /** The counts of the blocks from `first` up to `end`, if all are known. */
  countsIn(first: number, end: number): Int32Array | undefined {
    const counts = this.#counts.slice(first, end);
    return counts.length < end - first || counts.includes(UNKNOWN) ? undefined : counts;
  }

  /** Makes room for the counts of a whole file at once, which spares a huge one the copies of growing. */
  reserve(blocks: number): void {
    const [counts, sums] = [this.#counts, this.#sums];
    if (blocks <= counts.length) return;
    this.#counts = new Int32Array(blocks).fill(UNKNOWN);
    this.#counts.set(counts);
    this.#sums = new Float64Array(blocks + 1);
    this.#sums.set(sums);
  }

  /** Takes the counts of the blocks from `first` on. */
  record(first: number, counts: ArrayLike<number>): void {
    const end = first + counts.length;
    if (end > this.#counts.length) this.reserve(Math.min(4 * end, end + MOST_SPARE) + 16);
    this.#counts.set(counts, first);
  }

  clear(): void {
    this.#counts.fill(UNKNOWN);
    this.#prefix = 0;
    this.imported = this.inherited = false;
    this.times = undefined;
  }

  /** From the start of `block` up to that of `last`, passes known blocks while they hold fewer than `n` in all. */
  skipForward(block: number, last: number, n: number): Skip {
    let at = block;
    let passed = 0;
    this.#addUp();
    if (at < this.#prefix) {
      for (let high = Math.min(last, this.#prefix); at < high; ) {
        const middle = Math.ceil((at + high) / 2);
        if (this.#sums[middle] - this.#sums[block] < n) at = middle;
        else high = middle - 1;
      }
      passed = this.#sums[at] - this.#sums[block];
    }
    for (; at < last; at++) {
      const count = this.countIn(at);
      if (count === undefined || passed + count >= n) break;
      passed += count;
    }
    return { blockNumber: at, passed };
  }

  /** The same, from the start of `block` back to that of `first`. */
  skipBackward(block: number, first: number, n: number): Skip {
    let at = block;
    let passed = 0;
    for (; at > first; at--) {
      const count = this.countIn(at - 1);
      if (count === undefined || passed + count >= n) break;
      passed += count;
    }
    return { blockNumber: at, passed };
  }

  #addUp(): void {
    const [counts, sums] = [this.#counts, this.#sums];
    let block = this.#prefix;
    for (; counts[block] >= 0; block++) sums[block + 1] = sums[block] + counts[block];
    this.#prefix = block;
  }
}

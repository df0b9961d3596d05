import type { Task } from "../../core/flow/flow.ts";
import type { Locator } from "../../core/locate/locator.ts";

/** The most blocks fetched at once for a remote page; 448 KiB. */
const PAGE_BLOCKS = 7;

/** Where the index knows the blocks that hold lines `from` to `to` of a remote file, one request fetches them. */
export function* fetchPage({ snapshot }: Locator, from: number, to: number): Task<number> {
  const { blocks, index } = snapshot;
  const { size } = blocks;
  if (blocks.fault) return Infinity;
  const lastBlock = Math.ceil(size / blocks.blockSize) - 1;
  const first = index.skipForward(0, lastBlock, from).blockNumber;
  const last = index.skipForward(0, lastBlock, to).blockNumber;
  if (last < lastBlock && index.countIn(last) === undefined) return size;
  const [start, end] = [first * blocks.blockSize, Math.min(size, (last + 1) * blocks.blockSize)];
  const isPage = last > first && last - first < PAGE_BLOCKS;
  if (isPage && !blocks.cache.has(last * blocks.blockSize)) {
    blocks.cache.remember(start, yield* blocks.exact(start, end));
  }
  return end;
}

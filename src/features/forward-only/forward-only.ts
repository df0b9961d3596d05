import { kernelOf, loadFastKernel } from "../../core/blocks/kernel-choice.ts";
import { each, type Flow, flatMap, type Task, wait } from "../../core/flow/flow.ts";
import { BLOCK_SIZE, type Block, endsLine } from "../../core/format/block.ts";
import type { LineLimit, Run } from "../../core/format/splitter.ts";
import { runsForward, sliceBlocks } from "../../core/locate/runs.ts";
import type { Sequential } from "../../core/locate/snapshot.ts";
import { countIn } from "../../core/locate/terminators.ts";
import type { Settings } from "../../core/options.ts";
import type { Step } from "../../core/sequence/range.ts";

function whyForwardOnly({ compression, format, size }: Sequential): string {
  if (format.eol === undefined) return "is cut by a RegExp; give a string delimiter";
  if (!compression || size === undefined) return "is a stream; save it to a file first";
  if (compression === "zstd") return "is one big zstd frame; compress it in frames, as `pzstd` does, or with gzip";
  return `is ${compression} data, which is read from its start; compress it with gzip or \`pzstd\``;
}

/** A file that cannot seek, opened for one read. It stands where a `Locator` would, and finds lines as they go by. */
export class ForwardOnly {
  readonly snapshot: Sequential;
  readonly #settings: Settings;
  readonly #onBytes: (length: number) => void;

  constructor(snapshot: Sequential, settings: Settings, onBytes: (length: number) => void) {
    this.snapshot = snapshot;
    this.#settings = settings;
    this.#onBytes = onBytes;
  }

  cannotSeekFor(job: string): Error {
    const reason = whyForwardOnly(this.snapshot);
    return this.#settings.error("NOT_SEEKABLE", `${job} needs random access, and this input ${reason}`);
  }

  /** The bytes of the lines that `steps` leave. With a `limit`, a line that is sure to be refused may lose its middle. */
  *readBlocks(steps: readonly Step[], limit?: LineLimit): Flow<Block> {
    if (steps.some((step) => step.by === "bytes")) throw this.cannotSeekFor("byteRange");
    yield* loadFastKernel(this.#settings);
    const { terminator, hole } = this.snapshot.format;
    let blocks = this.#numbered();
    if (limit?.longLines === "error" && !hole) blocks = this.#clipLongLines(blocks, limit.maxLineBytes);
    for (const { start, end } of steps) blocks = sliceBlocks(blocks, terminator, start, end, kernelOf(this.#settings));
    yield* blocks;
  }

  /** Those lines' runs. Once one has come, `base` gives the index of the first line. */
  runs(steps: readonly Step[]): { runs: Flow<Run>; base: () => Task<number> } {
    const limit = this.#settings;
    let first: number | undefined;
    const blocks = flatMap(this.readBlocks(steps, limit), (block) => {
      first ??= block.index;
      return [block];
    });
    return { runs: runsForward(blocks, this.snapshot.format, limit), base: () => wait(first ?? 0) };
  }

  *count(steps: readonly Step[]): Task<number> {
    let count = 0;
    let isInLine = false;
    yield* each(this.readBlocks(steps), (block) => {
      count += this.#countIn(block);
      isInLine = !endsLine(block, this.snapshot.format.terminator);
    });
    return count + (isInLine ? 1 : 0);
  }

  #countIn(block: Block): number {
    return countIn(block, this.snapshot.format.terminator, kernelOf(this.#settings));
  }

  /** The file's blocks, each with the index of its first line. */
  #numbered(): Flow<Block> {
    let index = 0;
    return flatMap(this.snapshot.readBlocks(this.#onBytes), (block) => {
      block.index = index;
      index += this.#countIn(block);
      return block.bytes.length > 0 ? [block] : [];
    });
  }

  /** Drops most of any line that is too long, so that a stream's last lines can be held without it. What is left is too long still. */
  #clipLongLines(blocks: Flow<Block>, maxLineBytes: number): Flow<Block> {
    let length = 0;
    return flatMap(blocks, (block) => {
      const hasEnd = this.#countIn(block) > 0;
      const isDropped = !hasEnd && length > maxLineBytes + BLOCK_SIZE;
      length = hasEnd ? 0 : length + block.bytes.length;
      return isDropped ? [] : [block];
    });
  }
}

import { kernelOf } from "../blocks/kernel-choice.ts";
import type { Flow, Task } from "../flow/flow.ts";
import { linesOf, spansOf } from "../format/block.ts";
import type { Format } from "../format/detect.ts";
import { decodeRun, type LineStrings } from "../format/line-strings.ts";
import type { Run } from "../format/splitter.ts";
import type { Settings } from "../options.ts";
import { type Batch, batchOf, type DecodedRun, reversed } from "./batch.ts";
import type { ReadOptions } from "./sequence.ts";

/** Turns the runs of one read, in turn, into batches. A class, as V8 is slow to make a generator closure for each read. */
export class RunDecoder {
  readonly format: Format;
  readonly settings: Settings;
  readonly readOptions: ReadOptions;
  readonly #findBase: () => Task<number>;
  #base: number | undefined;
  #lines = 0;

  /** `base` gives the index of the first line, or going backward that of the line after the last. */
  constructor(format: Format, settings: Settings, readOptions: ReadOptions, base: () => Task<number>) {
    this.format = format;
    this.settings = settings;
    this.readOptions = readOptions;
    this.#findBase = base;
  }

  /** How many lines have been decoded or passed over. */
  get linesPassed(): number {
    return this.#lines;
  }

  /** Passes over a run of so many lines. */
  skip(count: number): void {
    this.#lines += count;
  }

  *all(run: Run): Flow<Batch<string>> {
    const { terminator } = this.format;
    const { reverse, places, bytes } = this.readOptions;
    const strings = decodeRun(run, this.format, this.settings, kernelOf(this.settings));
    if ("error" in strings && reverse && strings.count > 1) {
      for (const line of linesOf(run, terminator).reverse()) yield* this.all(line);
      return;
    }
    if (places || bytes) strings.spans ??= spansOf(run, terminator);
    yield* this.batches(strings, run.offset, {
      dropped: run.dropped ?? 0,
      bytes: bytes ? run.bytes.slice() : undefined,
    });
    if ("error" in strings) throw strings.error;
  }

  /** The batch of strings that have been decoded from a run at `offset`, unless there are none. */
  batches(
    strings: LineStrings,
    offset: number,
    rest: Pick<DecodedRun, "dropped" | "bytes" | "lineBytes">,
  ): Batch<string>[] {
    const { reverse } = this.readOptions;
    const first = reverse ? -this.#lines - strings.count : this.#lines;
    this.#lines += strings.count;
    if (strings.bare.length === 0) return [];
    const { name, options, platform } = this.settings;
    const base = (): Task<number> => this.#knownBase();
    const batch = batchOf({
      name,
      isMember: options.isMember,
      heapSize: platform.heapSize,
      strings,
      offset,
      base,
      first,
      ...rest,
    });
    return [reverse ? reversed(batch) : batch];
  }

  *#knownBase(): Task<number> {
    this.#base ??= yield* this.#findBase();
    return this.#base;
  }
}

import { kernel } from "../bytes/kernel.ts";
import type { Flow, Task } from "../flow/flow.ts";
import { linesOf, spansOf } from "../format/block.ts";
import type { Format } from "../format/detect.ts";
import { decodeRun, decodeText, type LineStrings } from "../format/line-strings.ts";
import type { Run } from "../format/splitter.ts";
import type { Settings } from "../options.ts";
import { type Batch, batchOf, type DecodedRun, reversed } from "./batch.ts";
import type { ReadOptions } from "./sequence.ts";

/** Some of `count` consecutive lines. None is too long. */
export interface Excerpt {
  bytes: Uint8Array;
  /** Each one's start, end of text and end of terminator in `bytes`. */
  spans: number[];
  /** Each one's offset in the file, and its place among the `count`. */
  offsets: number[];
  lines: number[];
  count: number;
}

/** Turns the runs of one read, in turn, into batches. A class, as V8 is slow to make a generator closure for each read. */
export class RunDecoder {
  readonly #format: Format;
  readonly #settings: Settings;
  readonly #readOptions: ReadOptions;
  readonly #findBase: () => Task<number>;
  #base: number | undefined;
  #lines = 0;

  /** `base` gives the index of the first line, or going backward that of the line after the last. */
  constructor(format: Format, settings: Settings, readOptions: ReadOptions, base: () => Task<number>) {
    this.#format = format;
    this.#settings = settings;
    this.#readOptions = readOptions;
    this.#findBase = base;
  }

  /** Passes over a run of so many lines. */
  skip(count: number): void {
    this.#lines += count;
  }

  *all(run: Run): Flow<Batch<string>> {
    const { terminator } = this.#format;
    const { reverse, places, bytes } = this.#readOptions;
    const strings = decodeRun(run, this.#format, this.#settings, kernel);
    if ("error" in strings && reverse && strings.count > 1) {
      for (const line of linesOf(run, terminator).reverse()) yield* this.all(line);
      return;
    }
    if (places || bytes) strings.spans ??= spansOf(run, terminator);
    yield* this.#batches(strings, run.offset, {
      dropped: run.dropped ?? 0,
      bytes: bytes ? run.bytes.slice() : undefined,
    });
    if ("error" in strings) throw strings.error;
  }

  some({ bytes, spans, offsets, lines, count }: Excerpt): Batch<string>[] {
    const decode = (from: number, to: number, offset: number): string =>
      decodeText(bytes.subarray(from, to), offset, this.#format, this.#settings);
    const { terminator } = this.#format;
    const bare: string[] = [];
    const texts: string[] = this.#settings.options.keepEnds ? [] : bare;
    const inFile: number[] = [];
    const lineBytes: Uint8Array[] | undefined = this.#readOptions.bytes ? [] : undefined;
    for (let i = 0; i < lines.length; i++) {
      const [start, stop, end] = [spans[i * 3], spans[i * 3 + 1], spans[i * 3 + 2]];
      const text = decode(start, stop, offsets[i]);
      bare.push(text);
      const hasUsualEnd = terminator.kind === "unit" && end - stop === terminator.unit.length;
      if (texts !== bare)
        texts.push(text + (hasUsualEnd ? terminator.text : decode(stop, end, offsets[i] + stop - start)));
      const shift = offsets[i] - offsets[0] - start;
      inFile.push(start + shift, stop + shift, end + shift);
      lineBytes?.push(bytes.slice(start, end));
    }
    return this.#batches({ bare, texts, lines, spans: inFile, count }, offsets[0], { dropped: 0, lineBytes });
  }

  #batches(
    strings: LineStrings,
    offset: number,
    rest: Pick<DecodedRun, "dropped" | "bytes" | "lineBytes">,
  ): Batch<string>[] {
    const { reverse } = this.#readOptions;
    const first = reverse ? -this.#lines - strings.count : this.#lines;
    this.#lines += strings.count;
    if (strings.bare.length === 0) return [];
    const { name, options } = this.#settings;
    const base = (): Task<number> => this.#knownBase();
    const batch = batchOf({ name, isMember: options.isMember, strings, offset, base, first, ...rest });
    return [reverse ? reversed(batch) : batch];
  }

  *#knownBase(): Task<number> {
    this.#base ??= yield* this.#findBase();
    return this.#base;
  }
}

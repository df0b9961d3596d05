import { concat, NO_BYTES } from "../bytes/bytes.ts";
import { plainBytes } from "../flow/chunks.ts";
import type { Flow } from "../flow/flow.ts";
import type { Settings } from "../options.ts";
import { BLOCK_SIZE, type Block } from "./block.ts";
import { BlockCutter } from "./block-cutter.ts";
import { detectFormat, type Format, loadFormatsFor, SAMPLE_SIZE } from "./detect.ts";
import type { Edge } from "./scanner.ts";

/** How long a source may hold bytes back before it counts as quiet: unnoticed by people, ages for a file. */
export const QUIET_MS = 25;

/** The front of every forward-only read: settles the format, and gives out marked blocks. */
export class FormatDetector {
  format: Format | undefined;
  /** The BOM, which no block includes. */
  bom = NO_BYTES;
  readonly #settings: Settings;
  readonly #offset: number;
  #head = NO_BYTES;
  #cutter: BlockCutter | undefined;

  /** `offset` is where the first byte lies. Given a `format`, it takes the bytes as lines of that format. */
  constructor(settings: Settings, offset = 0, format?: Format) {
    this.#settings = settings;
    this.#offset = offset;
    this.format = format;
    this.#cutter = format && new BlockCutter(format.terminator, offset);
  }

  /** Whether a `"quiet"` push might release a line. */
  get isHolding(): boolean {
    return this.#cutter ? this.#cutter.isHolding : this.#head.length > 0;
  }

  /** The blocks that `chunk` completes. The first, which may be empty, comes as soon as the format is settled. */
  *push(chunk: unknown, edge: Edge): Flow<Block> {
    const bytes = plainBytes(chunk);
    if (!this.#cutter) yield* loadFormatsFor(concat([this.#head, bytes.subarray(0, SAMPLE_SIZE)]), this.#settings);
    for (let at = 0; at < bytes.length; at += BLOCK_SIZE)
      yield* this.#mark(bytes.subarray(at, at + BLOCK_SIZE), "more", at);
    if (edge !== "more") yield* this.#mark(NO_BYTES, edge);
  }

  #mark(bytes: Uint8Array, edge: Edge, behind = 0): Block[] {
    if (this.#cutter) {
      const block = this.#cutter.push(bytes, edge, behind);
      return block.bytes.length > 0 ? [block] : [];
    }
    const head = this.#head.length > 0 ? concat([this.#head, bytes]) : bytes;
    const format = detectFormat(head, edge, this.#settings);
    this.#head = format ? NO_BYTES : head.slice();
    if (!format) return [];
    this.format = format;
    this.bom = head.slice(0, format.bom);
    this.#cutter = new BlockCutter(format.terminator, this.#offset + format.bom);
    return [this.#cutter.push(head.subarray(format.bom), edge)];
  }
}

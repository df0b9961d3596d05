import { concat, NO_BYTES } from "../bytes/bytes.ts";
import type { Block } from "./block.ts";
import type { Edge, Scanner } from "./scanner.ts";
import type { Terminator } from "./terminator.ts";

/** Turns chunks cut anywhere into blocks, holding back the bytes that the next chunk may give another meaning. */
export class BlockCutter {
  readonly #scan: Scanner;
  readonly #scanned: boolean;
  #held = NO_BYTES;
  /** The offset of the first byte not yet given out. A scan may resume there. */
  offset: number;

  constructor(terminator: Terminator, offset: number) {
    this.offset = offset;
    this.#scanned = terminator.kind === "scanned";
    this.#scan =
      terminator.kind === "scanned"
        ? terminator.scanner()
        : (bytes, _, edge) => bytes.length - (edge === "end" ? 0 : bytes.length % terminator.unit.length);
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  /** `behind` bytes of the input lie just before `chunk` in memory. */
  push(chunk: Uint8Array, edge: Edge, behind = 0): Block {
    const bytes = this.#held.length > 0 ? concat([this.#held, chunk]) : chunk;
    const marks: number[] = [];
    const length = this.#scan(bytes, this.offset, edge, marks);
    const block = {
      bytes: bytes.subarray(0, length),
      offset: this.offset,
      marks: this.#scanned ? marks : undefined,
      behind: bytes === chunk ? behind : 0,
    };
    this.#held = length < bytes.length ? bytes.slice(length) : NO_BYTES;
    this.offset += length;
    return block;
  }
}

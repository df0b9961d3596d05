import type { Kernel } from "../bytes/operations.ts";
import { isPromise } from "../flow/flow.ts";

/** The buffers of one long scan: the kernel's slots, and while those are all lent, a few of its own that it uses again. */
export class Slots {
  readonly #kernel: Kernel;
  readonly #own = new Set<ArrayBufferLike>();
  readonly #free: ArrayBufferLike[] = [];

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  take(length: number): Uint8Array {
    const slot = this.#kernel.borrow(length);
    if (slot) return slot;
    const spare = this.#free.pop();
    if (spare && spare.byteLength >= length) return new Uint8Array(spare, 0, length);
    if (spare) this.#own.delete(spare);
    const buffer = new Uint8Array(length);
    this.#own.add(buffer.buffer);
    return buffer;
  }

  /** A slot is not free while a `read` may still write to it. */
  giveBack(slot: Uint8Array, read?: unknown): void {
    if (isPromise(read)) Promise.allSettled([read]).then(() => this.giveBack(slot));
    else if (this.#own.has(slot.buffer)) this.#free.push(slot.buffer);
    else this.#kernel.giveBack(slot);
  }
}

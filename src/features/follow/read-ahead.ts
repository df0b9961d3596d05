import { readUpTo } from "../../core/blocks/source-calls.ts";
import type { ByteSource, MaybePromise } from "../../core/byte-source.ts";
import { inBackground, type Task } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import { SIGNATURE_SIZE } from "./checkpoint.ts";

const READ_SIZE = 2 ** 20;

/** Reads on up to `size`. While far behind that, it fills one buffer as the other is being split. */
export class ReadAhead {
  readonly #source: ByteSource;
  readonly #settings: Settings;
  readonly #size: number;
  readonly #buffers: Uint8Array[] = [];
  #turn = 0;
  #next: { from: number; started: MaybePromise<Uint8Array> } | undefined;

  constructor(source: ByteSource, settings: Settings, size: number) {
    this.#source = source;
    this.#settings = settings;
    this.#size = size;
  }

  /** The bytes from `overlap` before `offset` up to `to`, or fewer if the file has shrunk. Valid until the next call. */
  *read(offset: number, overlap: number): Task<{ bytes: Uint8Array; to: number }> {
    const from = offset - overlap;
    const to = Math.min(this.#size, offset + READ_SIZE);
    const started = this.#next?.from === from ? this.#next.started : undefined;
    const bytes = yield* readUpTo(this.#source, this.#settings, from, to, { started });
    const goesOn = to < this.#size && bytes.length === to - from && this.#settings.options.chunkSize === undefined;
    this.#next = goesOn ? this.#start(to - SIGNATURE_SIZE, Math.min(this.#size, to + READ_SIZE)) : undefined;
    return { bytes, to };
  }

  #start(from: number, to: number): { from: number; started: MaybePromise<Uint8Array> } | undefined {
    const turn = this.#turn++ % 2;
    this.#buffers[turn] ??= new Uint8Array(SIGNATURE_SIZE + READ_SIZE);
    try {
      const started = this.#source.read(from, to - from, this.#buffers[turn].subarray(0, to - from));
      return { from, started: inBackground(started) };
    } catch {
      // The read that needs these bytes meets the same fault, and reports it.
      return undefined;
    }
  }
}

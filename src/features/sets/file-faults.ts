// What becomes of a read of a set when one of its files fails: it ends, or with `onFileError` it goes on to the next.

import type { Pause } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";

interface File {
  name: string;
  stat?: { size: number };
}

/** A pid or a lock file has no stamps, and no lines that anyone misses. One of another name is known by its few bytes. */
function isPidOrLock({ name, stat }: File): boolean {
  return /\.(pid|lock|lck)$/.test(name) || (stat?.size ?? Infinity) <= "4194304\r\n".length;
}

type Listener = (error: LineSliceError) => void;

export class FileFaults {
  readonly #onFileError: Listener | undefined;
  readonly #onWarning: Listener;
  /** By read, the files that it has been told of. One read may meet a fault several times. */
  readonly #told = new WeakMap<Snapshots, Set<File>>();

  constructor(onFileError: Listener | undefined, onWarning: Listener) {
    this.#onFileError = onFileError;
    this.#onWarning = onWarning;
  }

  /** Does `work` on a file. If that fails and the read is to go on, it gives `undefined`. */
  *tolerated<T, R>(
    file: File,
    read: Snapshots,
    work: Generator<T | Pause, R, void>,
  ): Generator<T | Pause, R | undefined, void> {
    try {
      return yield* work;
    } catch (error) {
      this.tolerate(file, read, error);
      return undefined;
    }
  }

  /** Tells of the error, or throws it if the read is to end. */
  tolerate(file: File, read: Snapshots, error: unknown): void {
    if (!this.#onFileError || !(error instanceof LineSliceError) || error.code === "CLOSED") throw error;
    const told = this.#told.get(read) ?? new Set();
    if (told.has(file)) return;
    this.#told.set(read, told.add(file));
    const isNoLog = error.code === "UNSUPPORTED" && isPidOrLock(file);
    if (isNoLog) this.#onWarning(new LineSliceError(error.code, `${file.name}: has no time stamp, so it is left out`));
    else this.#onFileError(error);
  }

  /** Tells of a file whose lines will be missing from every read. Without `onFileError` that is a warning. */
  leaveOut(error: LineSliceError): void {
    (this.#onFileError ?? this.#onWarning)(error);
  }
}

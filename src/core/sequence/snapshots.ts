import type { ForwardOnly, Modules } from "../features.ts";
import type { Task } from "../flow/flow.ts";
import type { FileState } from "../locate/file-state.ts";
import { Locator } from "../locate/locator.ts";
import type { Progress } from "../options.ts";

/** The snapshots of one read. However many steps that takes, it sees each file as it was when it first looked. */
export class Snapshots {
  readonly #opened = new Map<FileState, Locator | ForwardOnly>();
  /** It is no read that the caller asked for, so `onProgress` does not hear of it. */
  isUnasked = false;

  *open(fileState: FileState): Task<Locator | ForwardOnly> {
    let opened = this.#opened.get(fileState);
    if (opened) return opened;
    fileState.lifetime.check();
    const snapshot = yield* fileState.snapshot();
    const size = snapshot.seekable ? snapshot.stat.size : snapshot.size;
    const archive = snapshot.seekable ? snapshot.archive : undefined;
    const { settings } = fileState;
    const { onProgress, isMember } = settings.options;
    let bytesRead = 0;
    const onBytes = (length: number): void => {
      bytesRead += length;
      // Some blocks are read twice: once to find the lines, and once to decode them.
      if (length > 0 && onProgress && !this.isUnasked) {
        const textRead = Math.min(bytesRead, archive?.size ?? Infinity);
        const storedRead = archive ? archive.storedShare(textRead) : bytesRead;
        const progress: Progress = { bytesRead: Math.min(storedRead, size ?? Infinity), size };
        if (isMember) progress.file = settings.name;
        onProgress(archive ? { ...progress, textRead } : progress);
      }
      // A source that never makes us wait would not otherwise notice an abort.
      fileState.lifetime.check();
    };
    const forwardOnly = settings.features.forwardOnly.loaded as Modules["forwardOnly"];
    opened = snapshot.seekable
      ? new Locator(snapshot, settings, onBytes)
      : new forwardOnly.ForwardOnly(snapshot, settings, onBytes);
    this.#opened.set(fileState, opened);
    return opened;
  }

  /** The file's locator; or `NOT_SEEKABLE`, naming the `job` that needs one. */
  *locator(fileState: FileState, job: string): Task<Locator> {
    const opened = yield* this.open(fileState);
    if (opened instanceof Locator) return opened;
    throw opened.cannotSeekFor(job);
  }
}

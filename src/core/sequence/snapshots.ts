import type { Flow, Task } from "../flow/flow.ts";
import type { Block } from "../format/block.ts";
import type { FileState } from "../locate/file-state.ts";
import { Locator } from "../locate/locator.ts";
import type { Sequential } from "../locate/snapshot.ts";
import type { Progress } from "../options.ts";

/** A file that cannot seek, opened for one read. */
export interface ForwardOnly {
  snapshot: Sequential;
  readBlocks(): Flow<Block>;
}

function whyForwardOnly({ compression, format, size }: Sequential): string {
  if (format.eol === undefined) return "is cut by a RegExp; give a string delimiter";
  if (!compression || size === undefined) return "is a stream; save it to a file first";
  if (compression === "zstd") return "is one big zstd frame; pack it in frames, as `pzstd` does, or with gzip";
  return `is ${compression} data, which is read from its start; pack it with gzip or \`pzstd\``;
}

/** The snapshots of one read. However many steps that takes, it sees each file as it was when it first looked. */
export class Snapshots {
  readonly #opened = new Map<FileState, Locator | ForwardOnly>();

  *open(fileState: FileState): Task<Locator | ForwardOnly> {
    let opened = this.#opened.get(fileState);
    if (opened) return opened;
    fileState.lifetime.check();
    const snapshot = yield* fileState.snapshot();
    const size = snapshot.seekable ? snapshot.stat.size : snapshot.size;
    const archive = snapshot.seekable ? snapshot.archive : undefined;
    const { onProgress, isMember } = fileState.settings.options;
    let bytesRead = 0;
    const onBytes = (length: number): void => {
      bytesRead += length;
      // Some blocks are read twice: once to find the lines, and once to decode them.
      if (length > 0 && onProgress) {
        const textRead = Math.min(bytesRead, archive?.size ?? Infinity);
        const storedRead = archive ? archive.storedShare(textRead) : bytesRead;
        const progress: Progress = { bytesRead: Math.min(storedRead, size ?? Infinity), size };
        if (isMember) progress.file = fileState.settings.name;
        onProgress(archive ? { ...progress, textRead } : progress);
      }
      // A source that never makes us wait would not otherwise notice an abort.
      fileState.lifetime.check();
    };
    opened = snapshot.seekable
      ? new Locator(snapshot, fileState.settings, onBytes)
      : { snapshot, readBlocks: () => snapshot.readBlocks(onBytes) };
    this.#opened.set(fileState, opened);
    return opened;
  }

  /** The file's locator; or `NOT_SEEKABLE`, naming the `job` that needs one. */
  *locator(fileState: FileState, job: string): Task<Locator> {
    const opened = yield* this.open(fileState);
    if (opened instanceof Locator) return opened;
    const reason = whyForwardOnly(opened.snapshot);
    throw fileState.settings.error("NOT_SEEKABLE", `${job} needs random access, and this input ${reason}`);
  }
}

// Appending to a local file: all of the bytes, where a reader of the path will find them, or an error.

import type { MaybePromise } from "../../src/adapter-api.ts";
import { hasAt, Lifetime, LineSliceError, run, runSync, sourceError, type Task, wait } from "../../src/adapter-api.ts";
import { archiveExtension } from "./compression.ts";
import type { Handle, Host } from "./host.ts";

/** Node and Bun ignore SIGXFSZ. Deno is ended by it at the write after a short one, with half a line in the file. */
const DIES_AT_SIZE_LIMIT = "Deno" in globalThis;

/** Linux writes no more than this at once, however much room there is. */
const LONGEST_WRITE = 0x7ffff000;

/** An open file, with its absolute path unless it came as a handle. */
export interface OpenFile {
  host: Host;
  handle: Handle;
  name: string;
  path?: string;
  sync: boolean;
}

/** Whether the file's path, if it has one, now names another file or none. */
function hasLeftPath({ host, handle, name, path }: OpenFile): boolean {
  if (path === undefined) return false;
  try {
    return host.stat(path).id !== handle.stat().id;
  } catch (error) {
    // A process that has given up its privileges may be unable to look, and can still write.
    return sourceError(error, name).code === "NOT_FOUND";
  }
}

/** Cuts `written` off the end of the file, unless another writer has added to it since. Gives whether it did. */
function* takeBack({ host, handle, path }: OpenFile, written: Uint8Array): Task<boolean> {
  try {
    const { size } = handle.stat();
    const start = size - written.length;
    const ending = yield* wait(handle.read(start, written.length));
    if (!hasAt(ending, 0, written) || handle.stat().size !== size) return false;
    try {
      handle.truncate(start);
    } catch (error) {
      // Windows does not let a handle in append mode truncate.
      if (path === undefined || host.stat(path).id !== handle.stat().id) throw error;
      host.truncate(path, start);
    }
    return true;
  } catch {
    return false;
  }
}

function* writeWhole(file: OpenFile, bytes: Uint8Array): Task<void> {
  let written = 0;
  try {
    while (written < bytes.length) {
      const length = yield* wait(file.handle.write(bytes.subarray(written)));
      written += length;
      const isCutShort = written < bytes.length && length < LONGEST_WRITE;
      if (isCutShort && DIES_AT_SIZE_LIMIT)
        throw new Error("no room for the lines; free some space, or raise the size limit");
    }
  } catch (cause) {
    if (written === 0 || (yield* takeBack(file, bytes.subarray(0, written)))) throw cause;
    const { message } = sourceError(cause, file.name);
    throw new LineSliceError("IO", `${message}; ${written} bytes of the lines remain in it, so check its end`, {
      cause,
    });
  }
}

/** The `append` of a source on `file`. */
export function appenderFor(file: OpenFile): (bytes: Uint8Array) => MaybePromise<void> {
  // A file that had no name from the start is a scratch file, and its opener knows it.
  const hadName = file.handle.stat().links !== 0;
  const isDeleted = (): boolean => hadName && file.handle.stat().links === 0;
  const gone = (): LineSliceError =>
    new LineSliceError("SOURCE_CHANGED", `${file.name}: has been replaced, moved or deleted; open it again to append`);

  function* append(bytes: Uint8Array): Task<void> {
    if (isDeleted() || hasLeftPath(file)) throw gone();
    // Its first bytes show what a file is, and an empty one has only its name.
    if (archiveExtension(file.path ?? "") && file.handle.stat().size === 0)
      throw new LineSliceError(
        "NOT_SEEKABLE",
        `${file.name}: is named as an archive, which cannot take lines; use writeLines`,
      );
    yield* writeWhole(file, bytes);
    // A rotation in mid-write keeps the lines, in the rotated file. A replacement does not.
    if (isDeleted()) throw gone();
  }
  // A lifetime of its own, so that an abort does not stop it half-way.
  return (bytes) => (file.sync ? runSync(append(bytes), new Lifetime()) : run(append(bytes), new Lifetime()));
}

import { fileURLToPath } from "node:url";
import type { ByteSource, Input, LineFile, OpenOptions, SyncLineFile } from "../../src/adapter-api.ts";
import {
  awaitedSource,
  LineSliceError,
  openSyncWith,
  openWith,
  parallelScan,
  quietly,
  settingsFrom,
  sourceError,
} from "../../src/adapter-api.ts";
import { appenderFor, type OpenFile } from "./append.ts";
import { openBlocking } from "./blocking.ts";
import { type Handle, type Host, identifiedAs, isBeingDeleted, PIPE_CHUNK_SIZE, statOrNothing } from "./host.ts";
import { absolutePath } from "./links.ts";
import { pathLocation } from "./location.ts";
import { threadHost } from "./threads.ts";
import { asyncZstd, syncZstd } from "./zstd.ts";

/** What `open` takes for a local file. */
export interface FileOptions extends OpenOptions {
  /** Allows `append`, and creates the file if it is missing. */
  writable?: boolean;
  /** Lets the file be missing. `follow` waits for it; other reads are `NOT_FOUND` until it is there. */
  wait?: boolean;
  /** Reads a regular file on the calling thread. A scan is a third faster, and holds up the event loop for 20 ms at a time. */
  blocking?: boolean;
}

/** A path, a handle that stays the caller's, or something the core opens by itself. */
export type Target = { path: string | URL } | { handle: Handle; name: string } | { input: Input; name?: string };

export function pathOf(path: string | URL): string {
  if (typeof path === "string") return path;
  if (path.protocol === "file:") return fileURLToPath(path);
  throw new TypeError(`the URL must be a file: URL, and lineslice/http opens others; received one of ${path.protocol}`);
}

export function isWebUrl(input: unknown): input is URL & { protocol: "http:" | "https:" } {
  return input instanceof URL && /^https?:$/.test(input.protocol);
}

export function notAFile(name: string, what = "a folder"): LineSliceError {
  return new LineSliceError("NOT_A_FILE", `${name}: is ${what}; name a regular file`);
}

function fileSource(handle: Handle, name: string): ByteSource {
  return { name, stat: handle.stat, read: handle.read, close: handle.close };
}

/** A pipe, as the iterable that the core reads once. */
function pipe(handle: Handle, sync: boolean): Input {
  let closed = false;
  let drained = false;
  const step = (value: Uint8Array): IteratorResult<Uint8Array> =>
    value.length > 0 ? { value } : { value: undefined, done: true };
  const iterator = {
    next() {
      if (!sync) return Promise.resolve(handle.readNext()).then(step);
      // After a short read the next may block. An empty chunk tells the core to give out what it holds first.
      const value = drained ? new Uint8Array(0) : (handle.readNext() as Uint8Array);
      const result = drained ? { value } : step(value);
      drained = !drained && value.length < PIPE_CHUNK_SIZE;
      return result;
    },
    return() {
      if (!closed) quietly(handle.close);
      closed = true;
      return { value: undefined, done: true };
    },
  };
  return (sync ? { [Symbol.iterator]: () => iterator } : { [Symbol.asyncIterator]: () => iterator }) as Input;
}

function inputFor(file: OpenFile, options: FileOptions, location?: ByteSource["location"]): Input {
  const { handle, name, path } = file;
  try {
    const { kind } = handle.stat();
    if (kind === "folder") throw notAFile(name);
    if (kind === "stream") return pipe(handle, file.sync);
    const append = options.writable ? appenderFor(file) : undefined;
    return { ...fileSource(handle, name), location, append, openedPath: path };
  } catch (error) {
    quietly(handle.close);
    throw sourceError(error, name);
  }
}

/** Checks the options before anything is opened or created, and gives them with the file's name. */
function named(options: FileOptions, name: string): FileOptions & { name: string } {
  settingsFrom(options, name);
  options.signal?.throwIfAborted();
  return { ...options, name: options.name ?? name };
}

function borrowed(handle: Handle): Handle {
  return { ...handle, close() {} };
}

export async function openLocal(host: Host, target: Target, given: FileOptions): Promise<LineFile> {
  const platform = { ...host.platform, codecs: [asyncZstd], threads: parallelScan(threadHost) };
  if ("input" in target) return openWith(target.input, target.name ? named(given, target.name) : given, platform);
  if ("handle" in target) {
    const options = named(given, target.name);
    const file = { host, handle: borrowed(target.handle), name: options.name, sync: false };
    return openWith(inputFor(file, options), options, platform);
  }
  const path = pathOf(target.path);
  const options = named(given, path);
  const { name } = options;
  const absolute = absolutePath(path);
  const location = pathLocation(host, absolute, async (path) => {
    // Opening a FIFO would block.
    const byPath = host.stat(path);
    if (byPath.kind !== "file") throw notAFile(name, "no longer a file");
    const handle = options.blocking ? openBlocking(host, path) : await host.open(path, "read");
    return fileSource(identifiedAs(handle, byPath), name);
  });
  let handle: Handle;
  try {
    const blocks = options.blocking && !options.writable && statOrNothing(host, path)?.kind === "file";
    const fifo = blocks ? undefined : await host.openFifo?.(path);
    if (fifo) return openWith(fifo, options, platform);
    handle = blocks ? openBlocking(host, path) : await host.open(path, options.writable ? "append" : "read");
    handle = identifiedAs(handle, statOrNothing(host, path));
  } catch (cause) {
    const error = sourceError(cause, name);
    const isMissing = error.code === "NOT_FOUND" || isBeingDeleted(host, path);
    if (!options.wait || !isMissing) throw error;
    return openWith(awaitedSource(location, name), options, platform);
  }
  return openWith(inputFor({ host, handle, name, path: absolute, sync: false }, options, location), options, platform);
}

export function openLocalSync(host: Host, target: Target, given: FileOptions): SyncLineFile {
  const platform = { ...host.platform, codecs: [syncZstd], threads: parallelScan(threadHost) };
  if ("input" in target) return openSyncWith(target.input, given, platform);
  const options = named(given, "handle" in target ? target.name : pathOf(target.path));
  let handle: Handle;
  try {
    handle =
      "handle" in target
        ? borrowed(target.handle)
        : host.openSync(pathOf(target.path), options.writable ? "append" : "read");
  } catch (error) {
    throw sourceError(error, options.name);
  }
  const path = "path" in target ? absolutePath(pathOf(target.path)) : undefined;
  if (path !== undefined) handle = identifiedAs(handle, statOrNothing(host, path));
  return openSyncWith(inputFor({ host, handle, name: options.name, path, sync: true }, options), options, platform);
}

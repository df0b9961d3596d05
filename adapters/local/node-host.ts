import { Buffer, isUtf8 } from "node:buffer";
import fs from "node:fs";
import type { FileHandle } from "node:fs/promises";
import process from "node:process";
import type { Readable } from "node:stream";
import { type Input, kernel, readableChunks } from "../../src/adapter-api.ts";
import { heapSize } from "./builtin.ts";
import { faultOf, type Handle, type Host, PIPE_CHUNK_SIZE } from "./host.ts";
import { decodeUtf8 } from "./node-decoding.ts";
import { statDescriptor, statPath } from "./node-stat.ts";
import type { Target } from "./open.ts";

/** Both run programs written for Node, the command among them. */
const { Bun, Deno } = globalThis as {
  Bun?: { file(path: string): Blob };
  Deno?: { open(path: string): Promise<{ readable: ReadableStream<Uint8Array> }> };
};

const FLAGS = { read: "r", append: "a+", extend: "a", create: "wx" };

/** A terminal, or a pipe that another process made non-blocking, says EAGAIN when it has nothing yet, or no room. */
const RETRY_MS = 5;

function isNotReady(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | null)?.code === "EAGAIN";
}

function callback<T>(start: (done: (error: Error | null, value?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value as T))));
}

async function whenReady<T>(attempt: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!isNotReady(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/** `fd` is a function because a FileHandle's becomes -1 when it closes, while the number may be reused. */
function asyncHandle(fd: () => number, close: Handle["close"]): Handle {
  const read = async (position: number | null, buffer: Uint8Array): Promise<Uint8Array> =>
    buffer.subarray(0, await callback<number>((done) => fs.read(fd(), buffer, 0, buffer.length, position, done)));
  return {
    // Synchronous, as an open file's attributes are in memory: it takes 2 µs, and a trip to the thread pool 30.
    stat: () => statDescriptor(fd()),
    read: (offset, length, buffer = Buffer.allocUnsafeSlow(length)) => read(offset, buffer),
    readNext: () => whenReady(() => read(null, Buffer.allocUnsafeSlow(PIPE_CHUNK_SIZE))),
    write: (bytes) => whenReady(() => callback((done) => fs.write(fd(), bytes, done))),
    truncate: (size) => fs.ftruncateSync(fd(), size),
    flush: () => callback((done) => fs.fsync(fd(), done)),
    close,
  };
}

function fileHandle(file: FileHandle): Handle {
  const fd = (): number => {
    if (file.fd < 0) throw Object.assign(new Error("the FileHandle is closed"), { code: "EBADF" });
    return file.fd;
  };
  return {
    ...asyncHandle(fd, () => file.close()),
    // Through the FileHandle, whose close waits for its own reads and writes.
    read: async (offset, length, buffer = Buffer.allocUnsafeSlow(length)) =>
      buffer.subarray(0, (await file.read(buffer, 0, length, offset)).bytesRead),
    write: async (bytes) => (await file.write(bytes)).bytesWritten,
  };
}

function syncHandle(fd: number): Handle {
  const read = (position: number | null, buffer: Uint8Array): Uint8Array =>
    buffer.subarray(0, fs.readSync(fd, buffer, 0, buffer.length, position));
  return {
    stat: () => statDescriptor(fd),
    read: (offset, length, buffer = Buffer.allocUnsafeSlow(length)) => read(offset, buffer),
    readNext() {
      for (;;) {
        try {
          return read(null, Buffer.allocUnsafeSlow(PIPE_CHUNK_SIZE));
        } catch (error) {
          if (!isNotReady(error)) throw error;
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
        }
      }
    },
    write: (bytes) => fs.writeSync(fd, bytes),
    truncate: (size) => fs.ftruncateSync(fd, size),
    flush: () => fs.fsyncSync(fd),
    close: () => fs.closeSync(fd),
  };
}

/** A caller's descriptor may not be in append mode, and a write at its position would then overwrite lines. */
function writingAtEnd(handle: Handle, fd: () => number): Handle {
  return {
    ...handle,
    write(bytes) {
      const written = fs.writeSync(fd(), bytes, 0, bytes.length, handle.stat().size);
      // Node cannot seek. This keeps a position that was at the end there, for the caller's own next write.
      fs.readSync(fd(), Buffer.allocUnsafeSlow(written), 0, written, null);
      return written;
    },
  };
}

/** A Readable's chunks as bytes, even if it has been given an encoding. */
function readableInput(stream: Readable): Input {
  return {
    [Symbol.asyncIterator]() {
      const chunks = readableChunks(stream);
      return {
        async next() {
          const step = await chunks.next();
          if (typeof step.value !== "string") return step as IteratorResult<Uint8Array>;
          return { value: Buffer.from(step.value, stream.readableEncoding ?? "utf8") };
        },
        async return(): Promise<IteratorResult<Uint8Array>> {
          chunks.cancel();
          return { done: true, value: undefined };
        },
      };
    },
  };
}

/** A read of a silent pipe would block a pool thread, and with it the process's exit. These streams do not hold it up. */
async function openFifo(path: string): Promise<Input | undefined> {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isFIFO()) return undefined;
  // A Socket on a FIFO's descriptor reads as empty on Bun, and is refused on Deno.
  if (Bun) {
    // Bun opens it only at the first read, whose error would not be put into words.
    fs.accessSync(path, fs.constants.R_OK);
    return Bun.file(path).stream();
  }
  if (Deno) return (await Deno.open(path)).readable;
  const { Socket } = await import("node:net");
  const fd = await callback<number>((done) => fs.open(path, "r", done));
  return readableInput(new Socket({ fd, readable: true, writable: false }));
}

/** What `input` is, on a runtime with Node's API. */
export function nodeTarget(input: string | URL | FileHandle | number | Readable | Input, sync: boolean): Target {
  if (typeof input === "string" || input instanceof URL) return { path: input };
  if (typeof input === "number") {
    if (!Number.isInteger(input) || input < 0)
      throw new RangeError(`a descriptor must be a whole number of at least 0; received ${input}`);
    // As with a FIFO, this keeps a silent stdin from holding up the exit.
    if (input === 0 && !sync && statDescriptor(0).kind === "stream")
      return { input: readableInput(process.stdin), name: "stdin" };
    const fd = (): number => input;
    const handle = sync ? syncHandle(input) : asyncHandle(fd, () => {});
    return { handle: writingAtEnd(handle, fd), name: input === 0 ? "stdin" : `descriptor ${input}` };
  }
  if (typeof input === "object" && input !== null) {
    if ("pipe" in input && "destroy" in input) return { input: readableInput(input) };
    if ("fd" in input && "readFile" in input) {
      const handle = sync ? syncHandle(input.fd) : fileHandle(input);
      return { handle: writingAtEnd(handle, () => input.fd), name: `descriptor ${input.fd}` };
    }
  }
  return { input };
}

export const nodeHost: Host = {
  platform: { heapSize, kernel, decodeUtf8, isUtf8 },
  open: async (path, mode, permissions) => fileHandle(await fs.promises.open(path, FLAGS[mode], permissions)),
  openSync: (path, mode) => syncHandle(fs.openSync(path, FLAGS[mode])),
  openFifo,
  descriptor: (fd) =>
    asyncHandle(
      () => fd,
      () => {},
    ),
  stat: statPath,
  list: (folder) => fs.readdirSync(folder),
  readLink(path) {
    try {
      return fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(path) : undefined;
    } catch (error) {
      // As Windows says of a name that is being deleted.
      if (faultOf(error) === "EPERM") return undefined;
      throw error;
    }
  },
  realPath: (path) => fs.realpathSync(path),
  watch(folder, onChange) {
    // On Windows libuv aborts the process over a short name such as RUNNER~1, which only the native call expands.
    const watcher = fs.watch(fs.realpathSync.native(folder), (_, name) => onChange(name ?? undefined));
    watcher.on("error", () => watcher.close());
    return () => watcher.close();
  },
  setOwner: (path, uid, gid) => fs.promises.chown(path, uid, gid),
  setMode: (path, mode) => fs.promises.chmod(path, mode),
  truncate: (path, size) => fs.truncateSync(path, size),
  rename: (from, to) => fs.promises.rename(from, to),
  remove: (path) => fs.promises.unlink(path),
};

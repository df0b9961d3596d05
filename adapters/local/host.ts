// What Node, Deno and Bun share. Each supplies a Host on its own API; paths, rotation, pipes and
// safe rewriting are then written once.

import { sep } from "node:path";
import type { ByteSource, Input, MaybePromise, Platform, SourceStat } from "../../src/adapter-api.ts";

export interface HostStat extends SourceStat {
  kind: "file" | "folder" | "stream";
  mode: number;
  uid: number;
  gid: number;
  /** How many names the file has: 0 once it is deleted. */
  links?: number;
  /** When the file was made, in epoch milliseconds, if its file system records that. */
  created?: number;
}

/** An open file. One opened synchronously answers without promises. */
export interface Handle {
  stat(): HostStat;
  read: ByteSource["read"];
  /** The next bytes of a pipe or a terminal; none at its end. */
  readNext(): MaybePromise<Uint8Array>;
  /** Writes some of `bytes` at the file's position, and gives how many. */
  write(bytes: Uint8Array): MaybePromise<number>;
  truncate(size: number): void;
  /** Waits until what was written is on the disk. */
  flush(): MaybePromise<void>;
  close(): MaybePromise<void>;
}

/** Somewhere to write. */
export type Outlet = Pick<Handle, "write" | "close">;

/** `"append"` reads too, and creates the file. `"extend"` only writes, at the end. `"create"` fails if the file exists. */
export type OpenMode = "read" | "append" | "extend" | "create";

export interface Host {
  platform: Platform;
  open(path: string, mode: OpenMode, permissions?: number): Promise<Handle>;
  openSync(path: string, mode: OpenMode): Handle;
  /** Opens `path`, if it is a FIFO, as a stream that can be ended while it waits. */
  openFifo?(path: string): Promise<Input | undefined>;
  /** A descriptor of this process to write to, if the runtime can reach it. Closing the handle leaves it open. */
  descriptor(fd: number): Outlet | undefined;
  /** Follows symlinks. */
  stat(path: string): HostStat;
  list(folder: string): string[];
  /** What a symlink holds, or `undefined` if `path` is none. */
  readLink(path: string): string | undefined;
  realPath(path: string): string;
  /** Calls `onChange` with the name of each entry that changes, if that is known. Gives a function that stops it. */
  watch(folder: string, onChange: (name: string | undefined) => void): () => void;
  setOwner(path: string, uid: number, gid: number): Promise<void>;
  setMode(path: string, mode: number): Promise<void>;
  truncate(path: string, size: number): void;
  rename(from: string, to: string): Promise<void>;
  remove(path: string): Promise<void>;
}

/** The runtime's word for a failure: Node's code, or the name of Deno's class. */
export function faultOf(error: unknown): string {
  const { code, name } = Object(error);
  return name === "Error" || name === undefined ? code : name;
}

export function statOrNothing(host: Host, path: string): HostStat | undefined {
  try {
    return host.stat(path);
  } catch {
    return undefined;
  }
}

/** Windows keeps a deleted file's name until all its readers have closed it, and meanwhile refuses even a look at it. */
export function isBeingDeleted(host: Host, path: string): boolean {
  try {
    host.stat(path);
    return false;
  } catch (error) {
    // Deno has the same word for a folder that may not be entered.
    return faultOf(error) === "EPERM" || (faultOf(error) === "PermissionDenied" && sep === "\\");
  }
}

/** The same handle, with the id that its path gives. On some systems the two tell different devices. */
export function identifiedAs(handle: Handle, byPath: HostStat | undefined): Handle {
  const { id } = handle.stat();
  const withoutDevice = (whole = ""): string => whole.slice(whole.indexOf(":"));
  if (!byPath || byPath.id === id || withoutDevice(byPath.id) !== withoutDevice(id)) return handle;
  return { ...handle, stat: () => ({ ...handle.stat(), id: byPath.id }) };
}

export function isSameFile(a: SourceStat, b: SourceStat): boolean {
  // Some network drives give every file the inode 0.
  const hasInode = !a.id?.endsWith(":0");
  return a.id === b.id && (hasInode || (a.size === b.size && a.modified === b.modified));
}

/** What a pipe gives at once. */
export const PIPE_CHUNK_SIZE = 2 ** 16;

/** Writes all of `bytes`, without a promise if the handle needs none. */
export function writeAll(handle: Outlet, bytes: Uint8Array): MaybePromise<void> {
  if (bytes.length === 0) return;
  const written = handle.write(bytes);
  const rest = (length: number): MaybePromise<void> => writeAll(handle, bytes.subarray(length));
  return typeof written === "number" ? rest(written) : written.then(rest);
}

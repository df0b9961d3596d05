import { basename } from "node:path";
import { kernel } from "../../src/adapter-api.ts";
import { heapSize } from "./builtin.ts";
import { type Handle, type Host, type HostStat, type OpenMode, PIPE_CHUNK_SIZE } from "./host.ts";

/** The part of `Deno.FileInfo` that is used. */
export interface DenoFileInfo {
  /** Whether it is a regular file. */
  isFile: boolean;
  /** Whether it is a folder. */
  isDirectory: boolean;
  /** Whether it is a symlink. */
  isSymlink: boolean;
  /** Its size in bytes. */
  size: number;
  /** When its content last changed. */
  mtime: Date | null;
  /** When it last changed in any way. */
  ctime: Date | null;
  /** When it was made. */
  birthtime?: Date | null;
  /** How many names it has. */
  nlink?: number | null;
  /** Its device. */
  dev: number;
  /** Its inode. */
  ino: number | null;
  /** Its permissions. */
  mode: number | null;
  /** Its owner. */
  uid: number | null;
  /** Its group. */
  gid: number | null;
}

/** The part of `Deno.FsFile` that is used, spelled out so that the package builds without Deno's types. */
export interface DenoFile {
  /** Its attributes. */
  statSync(): DenoFileInfo;
  /** Moves its position. */
  seekSync(offset: number, whence: number): number;
  /** Reads at its position. */
  read(buffer: Uint8Array): Promise<number | null>;
  /** Reads at its position, synchronously. */
  readSync(buffer: Uint8Array): number | null;
  /** Writes. */
  write(bytes: Uint8Array): Promise<number>;
  /** Writes, synchronously. */
  writeSync(bytes: Uint8Array): number;
  /** Cuts it to a size. */
  truncateSync?(size: number): void;
  /** Flushes it to the disk. */
  sync(): Promise<void>;
  /** Closes it. */
  close(): void;
}

interface DenoApi {
  build: { os: string };
  stdout: Pick<DenoFile, "write">;
  stderr: Pick<DenoFile, "write">;
  truncateSync: Host["truncate"];
  open(path: string, options: object): Promise<DenoFile>;
  openSync(path: string, options: object): DenoFile;
  statSync(path: string): DenoFileInfo;
  lstatSync(path: string): DenoFileInfo;
  readDirSync(path: string): Iterable<{ name: string }>;
  readLinkSync(path: string): string;
  realPathSync(path: string): string;
  watchFs(path: string, options: object): AsyncIterable<{ kind: string; paths: string[] }> & { close(): void };
  chown: Host["setOwner"];
  chmod: Host["setMode"];
  rename: Host["rename"];
  remove: Host["remove"];
}

const { Deno } = globalThis as unknown as { Deno: DenoApi };

const OPTIONS: Record<OpenMode, object> = {
  read: { read: true },
  append: { read: true, append: true, create: true },
  extend: { append: true },
  create: { write: true, createNew: true },
};

const SEEK_START = 0;
const SEEK_END = 2;

/** On Windows Deno rounds an inode above 2^53, and before 2.5 gives none, so the birth time has to help. */
function idOf({ dev, ino, birthtime }: DenoFileInfo): string {
  const isVague = Deno.build.os === "windows" && !Number.isSafeInteger(ino);
  return isVague ? `${dev}:${ino}:${birthtime?.getTime()}` : `${dev}:${ino}`;
}

function describe(info: DenoFileInfo): HostStat {
  return {
    kind: info.isFile ? "file" : info.isDirectory ? "folder" : "stream",
    size: info.size,
    id: idOf(info),
    modified: info.mtime?.getTime(),
    version: info.ctime?.getTime(),
    links: info.nlink ?? undefined,
    created: info.birthtime?.getTime() || undefined,
    mode: info.mode ?? 0o666,
    uid: info.uid ?? 0,
    gid: info.gid ?? 0,
  };
}

/** The last operation on each file. A file has one position, so a seek and its read must not overlap another's. */
const turns = new WeakMap<DenoFile, Promise<unknown>>();

function inTurn<T>(file: DenoFile, action: () => Promise<T> | T): Promise<T> {
  const result = (turns.get(file) ?? Promise.resolve()).then(action);
  turns.set(
    file,
    result.catch(() => {}),
  );
  return result;
}

export function denoHandle(file: DenoFile, sync: boolean): Handle {
  const filled = (buffer: Uint8Array, length: number | null): Uint8Array => buffer.subarray(0, length ?? 0);
  const base = {
    stat: () => describe(file.statSync()),
    flush: () => file.sync(),
    truncate: (size: number) => (file as Required<DenoFile>).truncateSync(size),
  };
  if (sync) {
    const readNext = (buffer: Uint8Array = new Uint8Array(PIPE_CHUNK_SIZE)): Uint8Array =>
      filled(buffer, file.readSync(buffer));
    return {
      ...base,
      readNext,
      read(offset, length, buffer = new Uint8Array(length)) {
        file.seekSync(offset, SEEK_START);
        return readNext(buffer);
      },
      write(bytes) {
        seekEnd(file);
        return file.writeSync(bytes);
      },
      close: () => file.close(),
    };
  }
  const readNext = async (buffer: Uint8Array = new Uint8Array(PIPE_CHUNK_SIZE)): Promise<Uint8Array> =>
    filled(buffer, await file.read(buffer));
  return {
    ...base,
    readNext,
    read: (offset, length, buffer = new Uint8Array(length)) =>
      inTurn(file, () => {
        file.seekSync(offset, SEEK_START);
        return readNext(buffer);
      }),
    write: (bytes) =>
      inTurn(file, () => {
        seekEnd(file);
        return file.write(bytes);
      }),
    close: () => inTurn(file, () => file.close()),
  };
}

/** Reads move the position, and a caller's handle may not be in append mode. */
function seekEnd(file: DenoFile): void {
  if (file.statSync().isFile) file.seekSync(0, SEEK_END);
}

export const denoHost: Host = {
  platform: { heapSize, kernel },
  open: async (path, mode, permissions) =>
    denoHandle(await Deno.open(path, { ...OPTIONS[mode], mode: permissions }), false),
  openSync: (path, mode) => denoHandle(Deno.openSync(path, OPTIONS[mode]), true),
  descriptor(fd) {
    const stream = [undefined, Deno.stdout, Deno.stderr][fd];
    return stream && { write: (bytes) => stream.write(bytes), close() {} };
  },
  stat: (path) => describe(Deno.statSync(path)),
  list: (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name),
  readLink(path) {
    try {
      return Deno.lstatSync(path).isSymlink ? Deno.readLinkSync(path) : undefined;
    } catch {
      return undefined;
    }
  },
  realPath: (path) => Deno.realPathSync(path),
  watch(folder, onChange) {
    const watcher = Deno.watchFs(folder, { recursive: false });
    (async () => {
      // Our own opening of the file is an "access".
      for await (const { kind, paths } of watcher)
        if (kind !== "access") for (const path of paths) onChange(basename(path));
    })().catch(() => {});
    return () => watcher.close();
  },
  setOwner: (path, uid, gid) => Deno.chown(path, uid, gid),
  setMode: (path, mode) => Deno.chmod(path, mode),
  truncate: (path, size) => Deno.truncateSync(path, size),
  rename: (from, to) => Deno.rename(from, to),
  remove: (path) => Deno.remove(path),
};

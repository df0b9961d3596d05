/**
 * lineslice for files on Bun, through `Bun.file`. It exports all of the core too.
 *
 * @example
 * ```ts
 * import { open } from "lineslice/bun";
 *
 * await using file = await open("app.log");
 * for await (const line of file.tail(10)) console.log(line);
 * ```
 *
 * @module
 */

import fs from "node:fs";
import type { ByteSource, Input, LineFile, LineSet, SyncLineFile } from "../src/adapter-api.ts";
import type { S3File } from "./bun/s3-file.ts";
import type { Handle, Host } from "./local/host.ts";
import { nodeHost, nodeTarget } from "./local/node-host.ts";
import { type FileOptions, openLocal, openLocalSync, type Target } from "./local/open.ts";
import { type OpenIndexOptions, openIndexLocal } from "./local/open-index.ts";
import { type FileSetOptions, openAllLocal } from "./local/sets/open-all.ts";
import { type WritableLines, type WriteOptions, writeLocal } from "./local/write-lines.ts";

export * from "../src/mod.ts";
export { systemCodecs } from "./local/system-codecs.ts";
export type { FileOptions, FileSetOptions, OpenIndexOptions, WritableLines, WriteOptions };

/** The part of `BunFile` that is used, spelled out so that the package builds without Bun's types. */
interface BunFile extends Blob {
  name?: string;
  exists(): Promise<boolean>;
}

const { Bun } = globalThis as unknown as { Bun: { file(path: string): BunFile; stdin: BunFile } };

/**
 * Looks bytes up through `Bun.file`, while the path still names the open file. The descriptor serves
 * the rest: a rotated file, and scans, which bring a buffer that `Bun.file` cannot fill. It is never
 * given to `Bun.file`, which would move its one position under overlapping reads. Slices are read with
 * `arrayBuffer`, since `stream` on one has hung or ignored the slice in several releases.
 */
function withBunFile(handle: Handle, path: string): Handle {
  const { id } = handle.stat();
  return {
    ...handle,
    async read(offset, length, buffer) {
      if (buffer) return handle.read(offset, length, buffer);
      try {
        const bytes = new Uint8Array(
          await Bun.file(path)
            .slice(offset, offset + length)
            .arrayBuffer(),
        );
        if (bytes.length === length && host.stat(path).id === id) return bytes;
      } catch {
        // The path has gone.
      }
      return handle.read(offset, length);
    },
  };
}

const host: Host = {
  ...nodeHost,
  open: async (path, mode, permissions) => withBunFile(await nodeHost.open(path, mode, permissions), path),
};

function isS3File(input: unknown): input is S3File {
  return input instanceof Blob && typeof (input as S3File).presign === "function";
}

function targetOf(input: string | URL | number | Input, sync: boolean): Target {
  if (input === Bun.stdin) return sync ? nodeTarget(0, true) : { input: Bun.stdin.stream() };
  const file = input as BunFile;
  if (input instanceof Blob && typeof file.name === "string" && !(input instanceof File)) {
    const stat = fs.statSync(file.name, { throwIfNoEntry: false });
    // A slice of a BunFile keeps the name, and is read as the Blob it is.
    if (!stat?.isFile() || stat.size === file.size) return { path: file.name };
  }
  return nodeTarget(input, sync);
}

/**
 * Opens a path, a `file:` URL, a `BunFile`, an `S3File`, a descriptor, or what the core opens. A descriptor stays
 * yours to close.
 */
export async function open(input: string | URL | number | Input, options: FileOptions = {}): Promise<LineFile> {
  // Loaded on demand, as it brings all of the HTTP adapter.
  if (isS3File(input)) return await (await import("./bun/s3-file.ts")).openS3File(input, options);
  return await openLocal(host, targetOf(input, false), options);
}

/** Opens the files of a glob or a folder, oldest first, or an array of those and of what `open` takes, as one array of lines. */
export function openAll(
  inputs: string | URL | readonly (string | URL | number | Input)[],
  options: FileSetOptions = {},
): Promise<LineSet> {
  return openAllLocal(host, inputs, options, open);
}

/** `open`, with plain results and `for…of`. Descriptor 0 is stdin. */
export function openSync(input: string | URL | number | Input, options: FileOptions = {}): SyncLineFile {
  if (isS3File(input)) throw new TypeError("an S3File cannot be read synchronously; use open");
  return openLocalSync(host, targetOf(input, true), options);
}

/** A saved index at a path, a URL or standard input (0), for `open`'s `index`. It is read by ranges, and needs no closing. */
export function openIndex(index: string | URL | 0, options: OpenIndexOptions = {}): Promise<ByteSource> {
  return openIndexLocal(host, index, options, targetOf);
}

/** Replaces a file with `lines`, all at once or not at all. The lines may come from the file itself. Bytes are written as they are. */
export function writeLines(
  path: string | URL,
  lines: WritableLines | Uint8Array,
  options: WriteOptions = {},
): Promise<void> {
  return writeLocal(host, path, lines, options);
}

/**
 * lineslice for files on Deno, through `Deno.open`; `--allow-read` is enough for reading. It exports all of the core too.
 *
 * @example
 * ```ts
 * import { open } from "lineslice/deno";
 *
 * await using file = await open("app.log");
 * for await (const line of file.tail(10)) console.log(line);
 * ```
 *
 * @module
 */

import type { ByteSource, Input, LineFile, LineSet, SyncLineFile } from "../src/adapter-api.ts";
import { type DenoFile, type DenoFileInfo, denoHandle, denoHost } from "./local/deno-host.ts";
import { type FileOptions, openLocal, openLocalSync, type Target } from "./local/open.ts";
import { type OpenIndexOptions, openIndexLocal } from "./local/open-index.ts";
import { type FileSetOptions, openAllLocal } from "./local/sets/open-all.ts";
import { type WritableLines, type WriteOptions, writeLocal } from "./local/write-lines.ts";

export * from "../src/mod.ts";
export { systemCodecs } from "./local/system-codecs.ts";
export type { DenoFile, DenoFileInfo, FileOptions, FileSetOptions, OpenIndexOptions, WritableLines, WriteOptions };

/** `Deno.stdin`. */
export type DenoStdin = Pick<DenoFile, "read" | "readSync">;

const STREAM_INFO = { isFile: false, isDirectory: false, size: 0 } as DenoFileInfo;

function targetOf(input: string | URL | DenoFile | DenoStdin | Input | 0, sync: boolean): Target {
  if (typeof input === "string" || input instanceof URL) return { path: input };
  const file = input === 0 ? (globalThis as unknown as { Deno: { stdin: DenoStdin } }).Deno.stdin : input;
  if (typeof file !== "object" || file === null || !("readSync" in file)) return { input: file };
  if ("statSync" in file) return { handle: denoHandle(file as DenoFile, sync), name: "the open file" };
  const stdin = { read: file.read.bind(file), readSync: file.readSync.bind(file), statSync: () => STREAM_INFO };
  return { handle: denoHandle(stdin as DenoFile, sync), name: "stdin" };
}

/** Opens a path, a `file:` URL, a `Deno.FsFile`, `Deno.stdin` (or 0), or what the core opens. A handle stays yours to close. */
export async function open(
  input: string | URL | DenoFile | DenoStdin | Input | 0,
  options: FileOptions = {},
): Promise<LineFile> {
  return await openLocal(denoHost, targetOf(input, false), options);
}

/** Opens the files of a glob or a folder, oldest first, or an array of those and of what `open` takes, as one array of lines. */
export function openAll(
  inputs: string | URL | readonly (string | URL | DenoFile | DenoStdin | Input | 0)[],
  options: FileSetOptions = {},
): Promise<LineSet> {
  return openAllLocal(denoHost, inputs, options, open);
}

/** `open`, with plain results and `for…of`. */
export function openSync(
  input: string | URL | DenoFile | DenoStdin | Input | 0,
  options: FileOptions = {},
): SyncLineFile {
  return openLocalSync(denoHost, targetOf(input, true), options);
}

/** A saved index at a path, a URL or standard input (0), for `open`'s `index`. It is read by ranges, and needs no closing. */
export function openIndex(index: string | URL | 0, options: OpenIndexOptions = {}): Promise<ByteSource> {
  return openIndexLocal(denoHost, index, options, targetOf);
}

/** Replaces a file with `lines`, all at once or not at all. The lines may come from the file itself. Bytes are written as they are. */
export function writeLines(
  path: string | URL,
  lines: WritableLines | Uint8Array,
  options: WriteOptions = {},
): Promise<void> {
  return writeLocal(denoHost, path, lines, options);
}

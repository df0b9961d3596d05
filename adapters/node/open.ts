import type { FileHandle } from "node:fs/promises";
import type { Readable } from "node:stream";
import type { Input, LineFile, SyncLineFile } from "../../src/adapter-api.ts";
import { nodeHost, nodeTarget } from "../local/node-host.ts";
import { type FileOptions, openLocal, openLocalSync } from "../local/open.ts";

/** Opens a path, a `file:` URL, a `FileHandle`, a descriptor, a `Readable`, or what the core opens. A handle or descriptor stays yours to close. */
export async function open(
  input: string | URL | FileHandle | number | Readable | Input,
  options: FileOptions = {},
): Promise<LineFile> {
  return await openLocal(nodeHost, nodeTarget(input, false), options);
}

/** `open`, with plain results and `for…of`. Descriptor 0 is stdin. */
export function openSync(input: string | URL | FileHandle | number | Input, options: FileOptions = {}): SyncLineFile {
  return openLocalSync(nodeHost, nodeTarget(input, true), options);
}

import type { FileHandle } from "node:fs/promises";
import type { Readable } from "node:stream";
import type { Input, LineSet } from "../../src/adapter-api.ts";
import { nodeHost } from "../local/node-host.ts";
import { type FileSetOptions, openAllLocal } from "../local/sets/open-all.ts";
import { open } from "./open.ts";

/** Opens the files of a glob or a folder, oldest first, or an array of those and of what `open` takes, as one array of lines. */
export function openAll(
  inputs: string | URL | readonly (string | URL | FileHandle | number | Readable | Input)[],
  options: FileSetOptions = {},
): Promise<LineSet> {
  return openAllLocal(nodeHost, inputs, options, open);
}

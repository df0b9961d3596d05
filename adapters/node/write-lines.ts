import { nodeHost } from "../local/node-host.ts";
import { type WritableLines, type WriteOptions, writeLocal } from "../local/write-lines.ts";

/** Replaces a file with `lines`, all at once or not at all. The lines may come from the file itself. Bytes are written as they are. */
export function writeLines(
  path: string | URL,
  lines: WritableLines | Uint8Array,
  options: WriteOptions = {},
): Promise<void> {
  return writeLocal(nodeHost, path, lines, options);
}

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { ByteSource } from "../../src/mod.ts";
import { statOf } from "../arguments/operands.ts";

/** How long a scan may keep the output from being written. */
const TURN_MS = 20;

/** All files share it, as a folder's may each be read within one turn. */
let turnEnds: number | undefined;

/**
 * A regular file, read without the thread pool. The command has no one else to serve meanwhile, and a scan is a
 * third faster so. It gives `undefined` for anything else, and for a fault, which `open` then puts into words.
 */
export function blockingSource(path: string): ByteSource | undefined {
  let fd: number;
  try {
    if (!statOf(path)?.isFile()) return undefined;
    fd = openSync(path, "r");
  } catch {
    return undefined;
  }
  return {
    name: path,
    openedPath: path,
    stat() {
      const { size, mtimeMs, ctimeMs, dev, ino } = fstatSync(fd);
      return { size, modified: Math.floor(mtimeMs), version: ctimeMs, id: `${dev}:${ino}` };
    },
    read(offset, length, buffer = new Uint8Array(length)) {
      const bytes = buffer.subarray(0, readSync(fd, buffer, 0, length, offset));
      turnEnds ??= Date.now() + TURN_MS;
      if (Date.now() < turnEnds) return bytes;
      turnEnds = Date.now() + TURN_MS;
      return new Promise((resolve) => setImmediate(resolve, bytes));
    },
    close: () => closeSync(fd),
  };
}

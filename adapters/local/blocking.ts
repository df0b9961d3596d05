// Reading without the thread pool, for a program that has no one else to serve meanwhile. A scan is a third faster so.

import { setImmediate } from "node:timers";
import type { Handle, Host } from "./host.ts";

/** How long reads may keep the event loop from turning, and so output from being written. */
const TURN_MS = 20;

/** All files share it, as a folder's may each be read within one turn. */
let turnEnds: number | undefined;

/** `path` must name a regular file, as opening a FIFO would wait for its writer. */
export function openBlocking(host: Host, path: string): Handle {
  const handle = host.openSync(path, "read");
  return {
    ...handle,
    read(offset, length, buffer) {
      const bytes = handle.read(offset, length, buffer) as Uint8Array;
      turnEnds ??= Date.now() + TURN_MS;
      if (Date.now() < turnEnds) return bytes;
      turnEnds = Date.now() + TURN_MS;
      return new Promise((resolve) => setImmediate(resolve, bytes));
    },
  };
}

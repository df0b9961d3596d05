// The script of a helper thread. Its name is one that no program bundled with lineslice has beside it by chance.

import fs from "node:fs";
import { type Assignment, type ByteSource, help } from "../../src/thread-api.ts";
import { decodeUtf8 } from "./node-decoding.ts";
import { statDescriptor } from "./node-stat.ts";

function open(path: string): ByteSource {
  // Whatever has the path by now may be a FIFO.
  const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  return {
    stat: () => statDescriptor(fd),
    read: (offset, length, buffer = new Uint8Array(length)) =>
      buffer.subarray(0, fs.readSync(fd, buffer, 0, length, offset)),
    close: () => fs.closeSync(fd),
  };
}

function run(assignment: Assignment | undefined): void {
  try {
    if (assignment) help(assignment, open, { decodeUtf8 });
  } catch {
    // The thread that asked does what is left, and reports any fault.
  }
}

const scope = globalThis as { postMessage?: unknown; onmessage?: unknown; close?(): void };
const isWebWorker = typeof scope.postMessage === "function";
if (isWebWorker) {
  scope.onmessage = ({ data }: MessageEvent<Assignment>) => {
    run(data);
    scope.onmessage = null;
    scope.close?.();
  };
} else import("node:worker_threads").then(({ workerData }) => run(workerData));

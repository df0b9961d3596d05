// The script of a helper thread. Its name is one that no program bundled with lineslice has beside it by chance.

import fs from "node:fs";
import { type Assignment, help, type LocalFile, type OpenFile } from "../../src/adapter-api.ts";
import { decodeUtf8 } from "./node-decoding.ts";

function open({ path, id }: LocalFile): OpenFile {
  // Whatever has the path by now may be a FIFO.
  const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const close = (): void => fs.closeSync(fd);
  if (id.endsWith(`:${fs.fstatSync(fd, { bigint: true }).ino}`))
    return { read: (offset, buffer) => fs.readSync(fd, buffer, 0, buffer.length, offset), close };
  close();
  throw new Error(`${path} is another file by now`);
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

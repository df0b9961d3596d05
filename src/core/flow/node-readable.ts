import type { Chunks } from "./flow.ts";

/** The part of Node's `Readable` that is used. Any entry may be given one. */
export interface NodeReadable extends AsyncIterable<Uint8Array | string> {
  fd?: unknown;
  destroy(): unknown;
}

/** More than a child process can leave in its pipe and still exit: 208 KiB on Linux. */
const EARLY_BYTES = 2 ** 18;

export function isNodeReadable(stream: object): stream is NodeReadable {
  return "pipe" in stream && "destroy" in stream && Symbol.asyncIterator in stream;
}

/**
 * Starts reading at once, up to a limit. Node throws away a child's output if no one is reading it when the child
 * exits, holds back the child's `close` event until it has been read, and ends the process on an error that no one hears.
 */
export function readableChunks(stream: NodeReadable): Chunks {
  const iterator = stream[Symbol.asyncIterator]();
  const early: ReturnType<typeof iterator.next>[] = [];
  let isAsked = false;

  async function readEarly(): Promise<void> {
    for (let size = 0; size < EARLY_BYTES && !isAsked; ) {
      const step = iterator.next();
      early.push(step);
      const { done, value } = await step;
      if (done) return;
      size += value.length || EARLY_BYTES;
    }
  }

  // Standard input loses nothing by waiting, and a read of it would keep the process alive.
  // A failure stays in `early`, for the read that reaches it.
  if (stream.fd !== 0) readEarly().catch(() => {});
  return {
    next() {
      isAsked = true;
      return early.shift() ?? iterator.next();
    },
    // Its own iterator cannot be ended while it waits.
    cancel: () => void stream.destroy(),
  };
}

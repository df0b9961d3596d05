import type { Readable } from "../messages.ts";
import { openSource } from "./open-source.ts";

/** Enough to fill a screen and settle the format. */
const FIRST_PART = 2 ** 18;

/** The most bytes held here before they go to the browser's Blob store, which can spill to disk. */
const LARGEST_PART = 2 ** 25;

/** One read of an archive unpacks for a second or more, and this worker has rows to give meanwhile. */
const TURN_MS = 10;

const NO_ROOM =
  "The browser has no room for more of this text, so this is only its beginning. Open plain files, without merging them.";

/** Lets waiting messages and reads through. A timer would add 4 ms each time. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}

/** The text copied so far. */
export interface Copied {
  blob: Blob;
  /** The share done; `undefined` at the end. */
  share: number | undefined;
}

/** Text that comes once, from front to back, with the share of it that has come. */
export type OnePassText = AsyncIterable<{ chunk: Uint8Array<ArrayBuffer>; share: number }>;

/** The text of a file with no random access: one big zstd frame, or a URL whose server has no ranges. */
export async function* onePassText(readable: Readable, signal: AbortSignal): OnePassText {
  let share = 0;
  const file = await openSource(readable, {
    signal,
    onProgress({ bytesRead, size }) {
      share = size ? Math.min(1, bytesRead / size) : 0;
    },
  });
  for await (const chunk of file.stream()) yield { chunk, share };
}

/** Copies `text` into an ever longer Blob. On a fault, it gives all that came before, and then throws. */
export async function* copyText(text: OnePassText): AsyncGenerator<Copied> {
  let blob = new Blob();
  let chunks: Uint8Array<ArrayBuffer>[] = [];
  let held = 0;
  const flush = async (): Promise<void> => {
    const longer = new Blob([blob, ...chunks]);
    chunks = [];
    held = 0;
    try {
      // A Blob that did not fit looks like any other until it is read.
      await longer.slice(-1).arrayBuffer();
    } catch (cause) {
      throw new Error(NO_ROOM, { cause });
    }
    blob = longer;
  };
  let fault: unknown;
  try {
    let turnBegan = performance.now();
    for await (const { chunk, share } of text) {
      chunks.push(chunk);
      held += chunk.length;
      if (held >= Math.min(LARGEST_PART, FIRST_PART + blob.size)) {
        await flush();
        yield { blob, share };
      } else if (performance.now() - turnBegan > TURN_MS) {
        await nextTask();
        turnBegan = performance.now();
      }
    }
  } catch (error) {
    fault = error;
  }
  await flush().catch((error) => {
    fault ??= error;
  });
  yield { blob, share: undefined };
  if (fault) throw fault;
}

import type { ByteSource } from "../../adapters/browser.ts";

/** Chromium fails a read if a write came since `getFile`: at 1,000 writes a second, about nine reads in ten. */
const PERSIST_MS = 20_000;

/**
 * Every 2 MiB the library asks for the file's state, and if that has changed, reads both its ends again. Under a
 * busy writer those reads mostly fail, and a scan crawls. So a file that has grown at two looks running is not looked at
 * for this many turns. A rewrite meanwhile is found by the next look, or by the viewer's own watch on the file.
 */
const UNCHECKED_TURNS = 32;

const TOO_BUSY = "it is written to faster than this browser can read it; run: lineslice view FILE";

interface Stat {
  size: number;
  modified: number | undefined;
}

const versionOf = (blob: Blob): string => `${blob.size} ${(blob as File).lastModified}`;

/** A local file for long scans. A stream costs Chromium about a quarter less than the slices of `lineslice/browser`. */
export function streamingSource(input: Blob | FileSystemFileHandle): ByteSource {
  const take = async (): Promise<Blob> => (input instanceof Blob ? input : await input.getFile());

  async function read(offset: number, length: number): Promise<Uint8Array> {
    let unexplained = 0;
    for (const began = performance.now(); performance.now() - began < PERSIST_MS; ) {
      const blob = await take();
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch (error) {
        // Only a write is worth waiting out, though one that is under way may not show yet.
        unexplained = versionOf(await take()) === versionOf(blob) ? unexplained + 1 : 0;
        if (unexplained > 3) throw error;
      }
    }
    throw new Error(TOO_BUSY);
  }

  function stream(start: number, end: number): ReadableStream<Uint8Array> {
    let offset = start;
    let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
    const next = async (): Promise<Uint8Array | undefined> => {
      try {
        reader ??= (await take()).slice(offset, end).stream().getReader();
        return (await reader.read()).value;
      } catch {
        // A stream's error does not name its cause. A plain read's does, if it fails too.
        reader = undefined;
        return await read(offset, Math.min(end - offset, 2 ** 20));
      }
    };
    return new ReadableStream({
      async pull(controller) {
        const chunk = await next();
        if (!chunk?.length) return controller.close();
        offset += chunk.length;
        controller.enqueue(chunk);
      },
      cancel: () => reader?.cancel(),
    });
  }

  let latest: Stat | undefined;
  let wasGrowing = false;
  let unchecked = 0;

  async function stat(): Promise<Stat> {
    if (latest && unchecked > 0) {
      unchecked--;
      return latest;
    }
    const { size, lastModified } = (await take()) as File;
    const isGrowing = size > (latest?.size ?? Infinity);
    if (isGrowing && wasGrowing) unchecked = UNCHECKED_TURNS;
    wasGrowing = isGrowing;
    latest = { size, modified: lastModified };
    return latest;
  }

  return { stat, read, stream };
}

import type { ByteSource } from "../byte-source.ts";
import { viewOf } from "../flow/chunks.ts";
import { changesUnnoticed, checkedRead } from "./picked-file.ts";

/** Chromium reads a File at 34 MB/s in 64 KiB slices, 243 in 1 MiB ones and 562 in 8 MiB ones. */
export const BLOB_CHUNK_SIZE = 2 ** 23;

export function memorySource(input: ArrayBufferView | ArrayBufferLike): ByteSource {
  const bytes = viewOf(input);
  return {
    immutable: true,
    stat: () => ({ size: bytes.length }),
    read: (offset, length) => bytes.subarray(offset, offset + length),
  };
}

export async function readBlob(blob: Blob, offset: number, length: number): Promise<Uint8Array> {
  const slice = blob.slice(offset, offset + length);
  const bytes = new Uint8Array(await slice.arrayBuffer());
  // WebKit pads what a file has lost with NULs. A stream gives only what is there.
  const mayBePadded = bytes.at(-1) === 0 && changesUnnoticed(blob);
  return mayBePadded ? new Uint8Array(await new Response(slice.stream()).arrayBuffer()) : bytes;
}

export function blobSource(blob: Blob & { name?: string; lastModified?: number }): ByteSource {
  const read = (offset: number, length: number): Promise<Uint8Array> => readBlob(blob, offset, length);
  return {
    name: blob.name,
    immutable: true,
    chunkSize: BLOB_CHUNK_SIZE,
    stat: () => ({ size: blob.size, modified: blob.lastModified }),
    read: changesUnnoticed(blob) ? checkedRead(blob, read) : read,
  };
}

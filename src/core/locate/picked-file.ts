// Firefox and WebKit read a File by its path, and go on reporting the size and time that it had when picked. Chromium
// fails the read once the file has changed. For the other two the content has to tell.

import type { ByteSource } from "../byte-source.ts";
import { hasAt } from "../bytes/bytes.ts";
import { LineSliceError } from "../line-slice-error.ts";

/** The bytes compared at each end of the file. */
const SAMPLE_SIZE = 4096;

export function changesUnnoticed(blob: Blob): blob is File {
  const agent = globalThis.navigator?.userAgent ?? "";
  return "lastModified" in blob && agent.startsWith("Mozilla/") && !agent.includes("Chrome/");
}

/** `read`, which fails unless the file still begins and ends as it did at the first call. It may have grown. */
export function checkedRead(
  file: File,
  read: (offset: number, length: number) => Promise<Uint8Array>,
): ByteSource["read"] {
  const changed = (details?: { cause: unknown }): LineSliceError =>
    new LineSliceError("SOURCE_CHANGED", `${file.name}: changed after it was picked; pick it again`, details);
  const sampleSize = Math.min(file.size, SAMPLE_SIZE);
  const sampleOffsets = [...new Set([0, file.size - sampleSize])];
  const sampleEnds = (): Promise<Uint8Array[]> => Promise.all(sampleOffsets.map((offset) => read(offset, sampleSize)));
  let firstSamples: Promise<Uint8Array[]> | undefined;

  return async (offset, length) => {
    try {
      firstSamples ??= sampleEnds();
      const before = await firstSamples;
      const bytes = await read(offset, length);
      const after = await sampleEnds();
      if (after.every((sample, i) => sample.length === sampleSize && hasAt(sample, 0, before[i]))) return bytes;
    } catch (cause) {
      // How Firefox says that the path names no file.
      throw (cause as Error).name === "AbortError" ? changed({ cause }) : cause;
    }
    throw changed();
  };
}

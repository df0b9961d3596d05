// The saved index that lies beside a file.

export const INDEX_SUFFIX = ".lsidx";

/** Enough of an index for its magic, its version and its file's size. */
export const INDEX_HEAD_SIZE = 16;

/** The size follows the magic and the version; see docs/index-format.md. */
const SIZE_OFFSET = 5;

/** The size of the file that `index` was made from. Whether it is an index at all is for `open` to say. */
function recordedSize(index: Uint8Array): number | undefined {
  let size = 0;
  for (const [i, byte] of index.subarray(SIZE_OFFSET, SIZE_OFFSET + 8).entries()) {
    size += (byte % 128) * 128 ** i;
    if (byte < 128) return size;
  }
  return undefined;
}

/** Whether a file has been written to since its index was saved, without changing its size. The index's fingerprint may miss that. */
export function predatesEdit(index: Uint8Array, saved: number, file: { size: number; modified?: number }): boolean {
  return saved < (file.modified ?? 0) && recordedSize(index) === file.size;
}

// Writing a file that is compressed, or that its name says is.

import { ANY_ARCHIVE, LineSliceError } from "../../src/adapter-api.ts";

export async function* gzipped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const [{ createGzip }, { pipeline, Readable }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  // A failure destroys the last stream, and so is thrown from here.
  yield* pipeline(Readable.from(chunks, { objectMode: false }), createGzip(), () => {});
}

/** The extension, in lower case, by which a name promises compressed data. */
export function archiveExtension(path: string): string | undefined {
  return (ANY_ARCHIVE.exec(path) ?? ANY_ARCHIVE.exec(path.toLowerCase()) ?? /\.bgz$/i.exec(path))?.[0].toLowerCase();
}

/** The bytes that a file of this name should have. */
export function compressedAsNamed(path: string, text: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const extension = archiveExtension(path);
  if (extension === undefined) return text;
  if (extension === ".gz") return gzipped(text);
  throw new LineSliceError(
    "UNSUPPORTED",
    `${path}: is named as ${extension} data, which cannot be written; use .gz or a plain name, or pass the compressed bytes`,
  );
}

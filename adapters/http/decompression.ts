// The text of a whole reply. Gzip or zstd that `fetch` has left compressed is decompressed here, where all of it is read and
// checked. What `fetch` has decompressed can only be judged by its length and its last byte.

import type { Codec, Decoder, Settings } from "../../src/adapter-api.ts";
import { cutOff, decoded, gzip, hasAt, NO_BYTES, Pause } from "../../src/adapter-api.ts";
import type { Body } from "../remote/body.ts";
import type { Reply } from "./reply.ts";

/** The headers of a zlib stream with the usual window, one for each class of level. */
const ZLIB_HEADERS = [0x01, 0x5e, 0x9c, 0xda].map((flags) => [0x78, flags]);

/** `gzip -1` takes up to about one and a half times the bytes of the default level. Two like members take twice. */
const LOOSEST_COMPRESSION = 1.75;

/** For a file's name in the gzip header. */
const HEADER_ALLOWANCE = 24;

/** LF, CR, or the NUL that ends either in UTF-16LE and UTF-32LE. */
const LINE_END_BYTES = [0x0a, 0x0d, 0x00];

/** Enough to know gzip, zstd or zlib by. */
const SIGNATURE_SIZE = 4;

const WAY_OUT = "serve it without Content-Encoding, or download it";

async function* chunksOf(body: Body, first: Uint8Array = NO_BYTES): AsyncGenerator<Uint8Array> {
  if (first.length > 0) yield first;
  for (let chunk = await body.next(); chunk; chunk = await body.next()) yield chunk;
}

/** The codecs that can undo a Content-Encoding in place of `fetch`, each named as its coding is. */
export function ownCodecs({ options }: Settings): Codec[] {
  return [gzip, ...(options.codecs ?? [])];
}

async function* textFrom(decoder: Decoder, bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (const text of decoded(decoder, bytes)) {
    if (text instanceof Pause) await text.until;
    else yield text.slice();
  }
}

async function* decompressed(
  chunks: AsyncIterable<Uint8Array>,
  codec: Codec,
  settings: Settings,
): AsyncGenerator<Uint8Array> {
  const decoder = codec.decoder(settings);
  try {
    for await (const chunk of chunks) yield* textFrom(decoder, chunk);
    decoder.end?.();
    yield* textFrom(decoder, NO_BYTES);
    if (!decoder.isComplete) throw cutOff(codec.name, settings);
  } finally {
    decoder.close();
  }
}

async function lengthOf(stream: ReadableStream<Uint8Array>): Promise<number> {
  const reader = stream.getReader();
  let length = 0;
  for (let step = await reader.read(); !step.done; step = await reader.read()) length += step.value.length;
  return length;
}

/** Passes on what `fetch` made of `sent` bytes, and compresses it again to see whether it accounts for them. */
async function* audited(
  chunks: AsyncIterable<Uint8Array>,
  sent: number,
  settings: Settings,
): AsyncGenerator<Uint8Array> {
  const compressor = new CompressionStream("gzip");
  const writer = compressor.writable.getWriter();
  const recompressed = lengthOf(compressor.readable);
  let length = 0;
  let lastByte = LINE_END_BYTES[0];
  try {
    for await (const chunk of chunks) {
      length += chunk.length;
      lastByte = chunk.at(-1) ?? lastByte;
      await writer.write(chunk.slice());
      yield chunk;
    }
  } finally {
    await writer.close();
  }
  const wasNeverCompressed = length === sent;
  if (wasNeverCompressed) return;
  if (sent > (await recompressed) * LOOSEST_COMPRESSION + HEADER_ALLOWANCE) {
    const problem = `fetch gave too little text for its ${sent} bytes of gzip, as when it drops all members but the first`;
    throw settings.error("ENCODING", `${problem}; ${WAY_OUT}`);
  }
  if (!LINE_END_BYTES.includes(lastByte)) {
    settings.warn("ENCODING", `ends in mid-line, and fetch does not tell whether its gzip is cut off; ${WAY_OUT}`);
  }
}

/** The body, less its Content-Encoding. `mayBeGzip` covers a header that CORS hides. */
export async function* textOf(reply: Reply, mayBeGzip: boolean, settings: Settings): AsyncGenerator<Uint8Array> {
  const { body, compressions, sentLength } = reply;
  const outermost = compressions.at(-1) ?? (mayBeGzip ? "hidden" : undefined);
  if (!outermost) return yield* chunksOf(body);
  // Runtimes differ in what they decompress, and a caller's `fetch` may do anything, so the bytes have to tell.
  const first = await body.upTo(SIGNATURE_SIZE);
  const chunks = chunksOf(body, first);
  const codec = ownCodecs(settings).find((codec) => codec.name === outermost);
  if (codec?.claims(first)) return yield* decompressed(chunks, codec, settings);
  if (outermost === "deflate" && ZLIB_HEADERS.some((header) => hasAt(first, 0, header))) {
    throw settings.error("UNSUPPORTED", `is sent as deflate, which this runtime's fetch does not unpack; ${WAY_OUT}`);
  }
  const isInDoubt = (outermost === "gzip" || outermost === "hidden") && !gzip.claims(first);
  yield* isInDoubt && sentLength !== undefined ? audited(chunks, sentLength, settings) : chunks;
}

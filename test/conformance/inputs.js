// Ways to make input, and the oracles that say what it holds. None of this uses lineslice.
import { fc } from "./check.js";

export const utf8 = (text) => new TextEncoder().encode(text);

export function join(parts) {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => {
    whole.set(part, at);
    return at + part.length;
  }, 0);
  return whole;
}

export function encode(text, encoding) {
  if (encoding === "utf-8") return utf8(text);
  const wide = encoding.includes("32");
  const littleEndian = encoding.endsWith("le");
  const view = new DataView(new ArrayBuffer(text.length * (wide ? 4 : 2)));
  let length = 0;
  if (wide) for (const char of text) view.setUint32(4 * length++, char.codePointAt(0), littleEndian);
  else for (; length < text.length; length++) view.setUint16(2 * length, text.charCodeAt(length), littleEndian);
  return new Uint8Array(view.buffer.slice(0, length * (wide ? 4 : 2)));
}

export async function gzip(bytes) {
  return new Uint8Array(
    await new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer(),
  );
}

/** The lines of `text`, each as its text and its terminator. */
export function splitOracle(text, { newline = "auto", delimiter } = {}) {
  const patterns = {
    auto: text.includes("\n") ? /(\r?\n)/ : /(\r)/,
    lf: /(\n)/,
    any: /(\r\n|\n|\r)/,
    unicode: /(\r\n|[\n\r\v\f\x85\u2028\u2029])/,
  };
  const source = delimiter?.source ?? delimiter?.replace(/[|\\]/g, "\\$&");
  const parts = text.split(source ? new RegExp(`(${source})`) : patterns[newline]);
  const lines = [];
  for (let i = 0; i < parts.length; i += 2)
    if (parts[i] || parts[i + 1]) lines.push({ text: parts[i], end: parts[i + 1] ?? "" });
  return lines;
}

export const textOf = (alphabet, maxLength = 60) =>
  fc.array(fc.constantFrom(...alphabet), { maxLength, size: "max" }).map((parts) => parts.join(""));

export const plainText = textOf(["a", "bc", "é", "日", "😀", "\n", "\n", "\r\n", " "]);
export const index = fc.option(fc.integer({ min: -14, max: 14 }), { nil: undefined });
export const chunkSize = fc.constantFrom(1, 2, 3, 4, 5, 8, 16, 33, undefined);

export const numbered = (count, from = 0) =>
  Array.from({ length: count }, (_, i) => `line ${from + i} ${"é".repeat((from + i) % 17)}`);
export const fileOf = (lines) => utf8([...lines, ""].join("\n"));

/** Items as a stream. `log` notes how many were pulled, and whether it was cancelled. */
export function streamOf(items, log = {}) {
  const iterator = items[Symbol.iterator]();
  log.pulled = 0;
  const pull = (controller) => {
    const { done, value } = iterator.next();
    log.pulled++;
    if (done) controller.close();
    else controller.enqueue(value);
  };
  const cancel = () => {
    log.cancelled = true;
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

export function* chunksOf(bytes, size = bytes.length) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
}

export function* endless(item) {
  for (;;) yield item;
}

/** A ByteSource over `data` that counts what is asked of it. `most` makes its reads short. */
export function countingSource(data, { most = Infinity, immutable = true } = {}) {
  const source = {
    data,
    immutable,
    name: "counted.txt",
    reads: 0,
    bytes: 0,
    closed: 0,
    version: 0,
    stat: () => ({ size: source.data.length, version: source.version }),
    async read(offset, length, buffer) {
      const bytes = source.data.slice(offset, offset + Math.min(length, most));
      source.reads++;
      source.bytes += bytes.length;
      buffer?.set(bytes);
      return buffer?.subarray(0, bytes.length) ?? bytes;
    },
    close() {
      source.closed++;
    },
  };
  return source;
}

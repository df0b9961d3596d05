// Opening an input, and telling from its first bytes whether it is binary.

import { Buffer } from "node:buffer";
import { type FileInfo, type FileOptions, type LineFile, LineSliceError, open } from "../../adapters/node.ts";
import { report } from "../output/messages.ts";
import { openInput } from "../run/input.ts";
import type { Request } from "./request.ts";
import type { Input } from "./walk.ts";

export interface Text extends Pick<FileInfo, "encoding" | "bom"> {
  file: LineFile;
  isBinary: boolean;
}

/** GNU grep's first read, in which a NUL makes the whole file binary. */
const HEAD_SIZE = 96 * 1024;

const LF = 0x0a;

/** What binary data has when it is decoded as UTF-16, and text has not. The last character may be cut. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it is for
const NOT_TEXT = /[\0-\x06\x0e-\x19]|\ufffd(?!$)/;

async function headOf(file: LineFile): Promise<Buffer> {
  let head = Buffer.alloc(0);
  try {
    for await (const chunk of file.chunks({})) {
      head = Buffer.concat([head, chunk.subarray(0, HEAD_SIZE - head.length)]);
      if (head.length === HEAD_SIZE) break;
    }
  } catch (error) {
    // The search meets the same fault, after the lines before it.
    if (!(error instanceof LineSliceError)) throw error;
  }
  return head;
}

/** The first chunk of an input that can be read only once, and all of its chunks. A live one is not waited for. */
async function peek(file: LineFile): Promise<[head: Uint8Array, chunks: AsyncIterable<Uint8Array>]> {
  const rest = file.chunks({})[Symbol.asyncIterator]();
  const { value: head = new Uint8Array(0) } = await rest.next();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return [head, chunks()];
}

/** In a binary file GNU grep ends a line at each NUL too. */
async function* withNulsAsLineEnds(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    const copy = new Uint8Array(chunk);
    for (let i = 0; i < copy.length; i++) if (copy[i] === 0) copy[i] = LF;
    yield copy;
  }
}

/** The input's encoding, and whether its text begins with a NUL in it. A guess of UTF-16 that gives no text is dropped. */
async function examine(head: Uint8Array, info: FileInfo, { reading }: Request): Promise<[string, hasNul: boolean]> {
  const { encoding, bom } = info;
  if (encoding === "utf-8") return [encoding, head.includes(0)];
  const text = await (await open(head, { encoding, invalid: "replace", decompress: false, onWarning() {} })).text();
  const isGuess = !bom && !reading.format.encoding;
  return isGuess && NOT_TEXT.test(text) ? ["utf-8", true] : [encoding, text.includes("\0")];
}

/** Opens inputs for one request, one at a time. */
export class Opener {
  readonly #request: Request;
  readonly #options: FileOptions;
  readonly #opened: LineFile[] = [];

  constructor(request: Request) {
    this.#request = request;
    this.#options = { ...request.reading.format, onWarning: report };
  }

  /** Bytes that are known to be UTF-8 text. */
  async plain(bytes: Uint8Array, name: string): Promise<Text> {
    const file = await open(bytes, { ...this.#options, name, decompress: false });
    return { file, encoding: "utf-8", bom: false, isBinary: false };
  }

  async open(input: Input, signal: AbortSignal): Promise<Text> {
    const { binaryFiles, eol, content } = this.#request;
    const [file, info] = await this.#unpacked(input, signal);
    const isReadOnce = input.kind !== "file" && !info.seekable;
    const [head, peeked] = isReadOnce ? await peek(file) : [await headOf(file)];
    const [encoding, hasNul] = await examine(head, info, this.#request);
    const isBinary = hasNul && binaryFiles !== "text" && eol !== "\0";
    // A log stays the file that it is, whose date tells the year of its stamps.
    const endsAtNuls = isBinary && binaryFiles === "binary" && encoding === "utf-8" && !content.time;
    const text = { file, encoding, bom: info.bom, isBinary };
    if (!peeked && !endsAtNuls && encoding === info.encoding) return text;
    const chunks = peeked ?? file.chunks({});
    const options = { ...this.#options, name: info.name, encoding, decompress: false, signal };
    return { ...text, file: this.#kept(await open(endsAtNuls ? withNulsAsLineEnds(chunks) : chunks, options)) };
  }

  /** Closes what the last input needed. The input itself goes first, which ends a wait for a silent pipe. */
  async close(): Promise<void> {
    for (const file of this.#opened.splice(0)) await file.close();
  }

  #kept(file: LineFile): LineFile {
    this.#opened.push(file);
    return file;
  }

  /** An archive that cannot be unpacked, such as a zip, is searched as the bytes it is, as by GNU grep. */
  async #unpacked({ operand, kind }: Input, signal: AbortSignal): Promise<[LineFile, FileInfo]> {
    const { reading, content, binaryFiles, isSilent } = this.#request;
    const openWith = async (options: FileOptions): Promise<[LineFile, FileInfo]> => {
      const file = this.#kept(await openInput(operand, reading, { ...options, signal }, !!content.time));
      return [file, await file.info()];
    };
    try {
      return await openWith({});
    } catch (error) {
      const { code, message } = error as LineSliceError;
      if (code !== "UNSUPPORTED" || kind !== "file") throw error;
      if (!isSilent && binaryFiles !== "without-match") report(new Error(`${message} (it is searched as it is)`));
      return openWith({ decompress: false, encoding: "utf-8" });
    }
  }
}

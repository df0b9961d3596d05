import { wrongType } from "../arguments.ts";
import type { ByteSource } from "../byte-source.ts";
import { type ByteStream, chunksOf } from "../flow/byte-stream.ts";
import { FileState, isByteSource } from "../locate/file-state.ts";
import { awaitFirstLook, fileStateOver, seekableSource } from "../locate/opening.ts";
import { type OpenOptions, type Platform, settingsFrom } from "../options.ts";
import { RangeSequence } from "../sequence/range.ts";
import { LineFile } from "./line-file.ts";

/** What every `open` takes. A stream or an iterable of bytes serves one read. */
export type Input =
  | ByteSource
  | Blob
  | Uint8Array
  | ArrayBuffer
  | SharedArrayBuffer
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | Iterable<Uint8Array>;

function sourceOf(input: Input): ByteSource | ByteStream {
  const source = seekableSource(input);
  if (source) return source;
  const isStream = ["getReader", Symbol.asyncIterator, Symbol.iterator].some((name) => name in Object(input));
  if (isStream && typeof input === "object") return input as ByteStream;
  const hint =
    typeof input === "string" || (input as unknown) instanceof URL
      ? " (paths and URLs are for lineslice/node, /deno, /bun and /http)"
      : "";
  throw wrongType("the input", `a ByteSource, a Blob, bytes or a stream of bytes${hint}`, input);
}

export function fileStateFor(input: Input, options: OpenOptions, platform: Platform): FileState {
  const source = sourceOf(input);
  if (isByteSource(source)) return fileStateOver(source, options, platform);
  // Checked first, so that a wrong option leaves the stream unlocked.
  const settings = settingsFrom(options, options?.name ?? "input", platform);
  return FileState.over(chunksOf(source), settings);
}

export async function openFile(
  input: Input,
  options: OpenOptions & { wait?: boolean },
  platform: Platform,
): Promise<LineFile> {
  const fileState = fileStateFor(input, options, platform);
  await awaitFirstLook(fileState, !!options.wait);
  return new LineFile(new RangeSequence(fileState), fileState);
}

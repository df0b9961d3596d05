import { wrongType } from "../arguments.ts";
import type { ByteSource } from "../byte-source.ts";
import { type ByteStream, isBuffer } from "../flow/chunks.ts";
import { run } from "../flow/drive.ts";
import { quietly, type Task } from "../flow/flow.ts";
import { hasCode } from "../line-slice-error.ts";
import { FileState, isByteSource } from "../locate/file-state.ts";
import { blobSource, memorySource } from "../locate/memory-sources.ts";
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
  if (typeof input === "object" && input !== null) {
    if (ArrayBuffer.isView(input) || isBuffer(input)) return memorySource(input);
    if (isByteSource(input)) return input;
    if ("arrayBuffer" in input && "slice" in input) return blobSource(input);
    if ("getReader" in input || Symbol.asyncIterator in input || Symbol.iterator in input) return input;
  }
  const hint =
    typeof input === "string" || (input as unknown) instanceof URL
      ? " (paths and URLs are for lineslice/node, /deno, /bun and /http)"
      : "";
  throw wrongType("the input", `a ByteSource, a Blob, bytes or a stream of bytes${hint}`, input);
}

export function fileStateFor(input: Input, options: OpenOptions, platform: Platform): FileState {
  const source = sourceOf(input);
  const own = isByteSource(source) ? source : undefined;
  try {
    return FileState.over(source, settingsFrom(options, options?.name ?? own?.name ?? "input", platform));
  } catch (error) {
    quietly(() => own?.close?.());
    throw error;
  }
}

const MOST_LOOKS = 3;

/** Takes the first look, so that a file that cannot be read fails at `open`. A stream may be silent for long, and is left alone. */
export function* firstLook(fileState: FileState, mayBeMissing: boolean): Task<void> {
  const { source } = fileState;
  if (!source) return;
  for (let looks = 1; ; looks++) {
    try {
      yield* fileState.snapshot();
      return;
    } catch (error) {
      if (mayBeMissing && hasCode(error, "NOT_FOUND")) return;
      // Nothing has been given yet, so a file that is truncated just now, as by logrotate, is taken as it has become.
      const isWorthAnother = hasCode(error, "SOURCE_CHANGED") && !source.immutable && looks < MOST_LOOKS;
      if (!isWorthAnother) throw error;
    }
  }
}

export async function openFile(
  input: Input,
  options: OpenOptions & { wait?: boolean },
  platform: Platform,
): Promise<LineFile> {
  const fileState = fileStateFor(input, options, platform);
  const file = new LineFile(new RangeSequence(fileState), fileState);
  try {
    await run(firstLook(fileState, !!options.wait), fileState.lifetime);
  } catch (error) {
    await quietly(() => file.close());
    throw error;
  }
  return file;
}

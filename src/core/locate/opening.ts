// The steps from an input to an open file, which every `open` takes.

import type { ByteSource } from "../byte-source.ts";
import { isBuffer } from "../flow/chunks.ts";
import { run } from "../flow/drive.ts";
import { quietly, type Task } from "../flow/flow.ts";
import { Lifetime } from "../flow/lifetime.ts";
import { hasCode } from "../line-slice-error.ts";
import { type OpenOptions, type Platform, settingsFrom } from "../options.ts";
import { FileState, isByteSource } from "./file-state.ts";
import { blobSource, memorySource } from "./memory-sources.ts";

/** The input as a source, if it is one, or bytes, or a `Blob`. */
export function seekableSource(input: unknown): ByteSource | undefined {
  if (typeof input !== "object" || input === null) return undefined;
  if (ArrayBuffer.isView(input) || isBuffer(input)) return memorySource(input);
  if (isByteSource(input)) return input;
  return "arrayBuffer" in input && "slice" in input ? blobSource(input as Blob) : undefined;
}

/** A wrong option closes the source. */
export function fileStateOver(source: ByteSource, options: OpenOptions, platform: Platform): FileState {
  try {
    return FileState.over(source, settingsFrom(options, options?.name ?? source.name ?? "input", platform));
  } catch (error) {
    quietly(() => source.close?.());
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

export function closeFile(fileState: FileState): Promise<void> {
  return run(fileState.close(), new Lifetime());
}

/** A file that fails it is closed. */
export async function awaitFirstLook(fileState: FileState, mayBeMissing: boolean): Promise<void> {
  try {
    await run(firstLook(fileState, mayBeMissing), fileState.lifetime);
  } catch (error) {
    await quietly(() => closeFile(fileState));
    throw error;
  }
}

// TransformStreams, for data that is no file. They use the same detector and splitter as files do.

import { NO_BYTES } from "../bytes/bytes.ts";
import type { Kernel } from "../bytes/operations.ts";
import { Pause } from "../flow/flow.ts";
import { type LineOptions, type Platform, settingsFrom } from "../options.ts";
import type { Format } from "./detect.ts";
import { QUIET_MS } from "./format-detector.ts";
import { decodeRun, type LineStrings } from "./line-strings.ts";
import type { Edge } from "./scanner.ts";
import { type Run, Splitter } from "./splitter.ts";
import { Unpacker } from "./unpacker.ts";

/** What the splitting streams take. */
export interface SplitOptions extends LineOptions {
  /** As in `TextLineStream`: `true` lets a lone CR end a line, and `false` never does. */
  allowCR?: boolean;
}

/** What a splitting stream accepts. */
export type TextChunk = Uint8Array | ArrayBuffer | string;

/** Takes a stream's lines as they are found. `strings` is `undefined` once no more will come. */
export type LineSink<T> = (strings: LineStrings | undefined, controller: TransformStreamDefaultController<T>) => void;

/** Gives the lines one by one. */
export const lineSink: LineSink<string> = (strings, controller) => {
  for (const line of strings?.texts ?? []) controller.enqueue(line);
};

export function splitTransformer<T>(
  options: SplitOptions,
  platform: Platform,
  sink: LineSink<T>,
  kernel?: Kernel,
): Transformer<TextChunk, T> {
  const settings = settingsFrom(options.allowCR ? { newline: "any", ...options } : options, "input", platform);
  settings.neverCr = options.allowCR === false;
  const { signal, onProgress } = options;
  const encoder = new TextEncoder();
  let controller: TransformStreamDefaultController<T>;
  let detector: Unpacker | undefined;
  let splitter: Splitter | undefined;
  let halfPair = "";
  let bytesRead = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let busy = false;

  function stop(): void {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }

  function fail(error: unknown): void {
    stop();
    controller.error(error);
  }

  function abort(): void {
    fail(signal?.reason);
  }

  function emit(runs: Iterable<Run>, format: Format): void {
    for (const run of runs) {
      const strings = decodeRun(run, format, settings, kernel);
      sink(strings, controller);
      if ("error" in strings) throw strings.error;
    }
  }

  async function feed(chunk: unknown, edge: Edge): Promise<void> {
    detector ??= new Unpacker(settings);
    busy = true;
    try {
      for (const block of detector.push(chunk, edge)) {
        if (block instanceof Pause) await block.until;
        else {
          splitter ??= new Splitter(detector.format as Format, settings);
          emit(splitter.push(block), detector.format as Format);
        }
      }
      if (edge === "end") {
        emit(splitter?.end() ?? [], detector.format as Format);
        sink(undefined, controller);
      }
    } catch (error) {
      stop();
      throw error;
    }
    busy = false;
    if (edge !== "more" || !detector.isHolding) return;
    timer ??= setTimeout(() => {
      timer = undefined;
      if (!busy) feed(NO_BYTES, "quiet").catch(fail);
    }, QUIET_MS);
  }

  /** Strings go through as UTF-8. A surrogate pair may be cut between two of them. */
  function encode(chunk: string): Uint8Array {
    if (!detector) {
      settings.options.encoding = "utf-8";
      settings.options.decompress = false;
    }
    const text = halfPair + chunk;
    halfPair = text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : "";
    return encoder.encode(halfPair ? text.slice(0, -1) : text);
  }

  return {
    start(own) {
      controller = own;
      if (signal?.aborted) abort();
      else signal?.addEventListener("abort", abort);
    },
    transform(chunk) {
      const bytes = typeof chunk === "string" ? encode(chunk) : chunk;
      bytesRead += bytes?.byteLength;
      onProgress?.({ bytesRead, size: undefined });
      return feed(bytes, "more");
    },
    flush() {
      stop();
      return feed(encoder.encode(halfPair), "end");
    },
    cancel: stop,
  } as Transformer<TextChunk, T>;
}

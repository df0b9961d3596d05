import type { OpenOptions, Platform } from "./core/options.ts";
import type { LineFile } from "./core/views/line-file.ts";
import { type Input, openFile } from "./core/views/open.ts";
import { FEATURES_ON_DEMAND } from "./features/on-demand.ts";

/** `open`, for adapters. */
export function openWith(
  input: Input,
  options: OpenOptions & { wait?: boolean },
  platform?: Platform,
): Promise<LineFile> {
  return openFile(input, options, { features: FEATURES_ON_DEMAND, ...platform });
}

/**
 * Opens bytes as an array of lines. Closing the file closes a `ByteSource` and cancels a stream.
 *
 * @example
 * ```ts
 * import { open } from "lineslice";
 *
 * const file = await open(new Blob(["one\ntwo\nthree\n"]));
 * console.log((await file.slice(-2).toArray()).join()); // two,three
 * ```
 */
export function open(input: Input, options: OpenOptions = {}): Promise<LineFile> {
  return openWith(input, options);
}

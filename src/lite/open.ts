import { wrongType } from "../core/arguments.ts";
import type { ByteSource } from "../core/byte-source.ts";
import { awaitFirstLook, fileStateOver, seekableSource } from "../core/locate/opening.ts";
import { RangeSequence } from "../core/sequence/range.ts";
import { LiteFile } from "../core/views/lite-lines.ts";
import { type LiteOptions, litePlatform } from "./platform.ts";

/**
 * Opens UTF-8 text as an array of lines.
 *
 * @example
 * ```ts
 * import { open } from "lineslice/lite";
 *
 * const file = await open(new Blob(["one\ntwo\nthree\n"]));
 * console.log((await file.tail(2).toArray()).join()); // two,three
 * ```
 */
export async function open(
  input: Blob | Uint8Array | ArrayBuffer | ByteSource,
  options: LiteOptions = {},
): Promise<LiteFile> {
  const source = seekableSource(input);
  if (!source) throw wrongType("the input", "a Blob, bytes or a ByteSource (lineslice opens streams too)", input);
  const fileState = fileStateOver(source, options, litePlatform(options?.name ?? source.name ?? "input"));
  await awaitFirstLook(fileState, false);
  return new LiteFile(new RangeSequence(fileState), fileState);
}

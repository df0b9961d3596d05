// What the command needs of the adapters beyond their entries. It is no entry itself.

import type { ByteSource, Codec } from "../src/adapter-api.ts";
import type { HttpOptions } from "./http/options.ts";
import { bzip2, xz } from "./local/program-codec.ts";
import { asyncZstd } from "./local/zstd.ts";

/** What it unpacks beside gzip, from any kind of input. None costs anything until it is met. */
export const COMMAND_CODECS: readonly Codec[] = [asyncZstd, xz, bzip2];

/** A URL's bytes, which hold nothing open between reads. It is `NOT_SEEKABLE` if the server gives no ranges. */
export async function urlSource(url: string, options: HttpOptions): Promise<ByteSource> {
  let found: ByteSource | undefined;
  const asBytes = { encoding: "utf-8", newline: "lf", decompress: false, onWarning() {} } as const;
  const http = await import("./http/open.ts");
  await http.openUrl(url, { ...options, ...asBytes }, (source) => {
    found = source;
    return source;
  });
  return found as ByteSource;
}

export { INDEX_HEAD_SIZE, INDEX_SUFFIX, predatesEdit } from "../src/adapter-api.ts";
export { isGlob } from "./local/is-glob.ts";
export { isWithheld } from "./local/permissions.ts";

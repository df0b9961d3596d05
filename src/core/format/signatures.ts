// Telling that a file is an archive to unpack, which takes none of the code that unpacks it.

import { hasAt } from "../bytes/bytes.ts";
import type { Codec } from "../codec.ts";
import type { Settings } from "../options.ts";

export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b];

/** The codecs beside gzip. */
export function addedCodecs({ options, platform }: Settings): Codec[] {
  return [...(options.codecs ?? []), ...(platform.codecs ?? [])];
}

export function isArchive(head: Uint8Array, settings: Settings): boolean {
  if (settings.options.decompress === false) return false;
  return hasAt(head, 0, GZIP_MAGIC) || addedCodecs(settings).some((codec) => codec.claims(head));
}

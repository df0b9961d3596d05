import type { Codec } from "../../src/adapter-api.ts";
import { bzip2, xz } from "./program-codec.ts";
import { asyncZstd } from "./zstd.ts";

/**
 * For the `codecs` option of any asynchronous `open`: zstd by the runtime's fastest decoder, and xz and bzip2 by the
 * system's programs of those names. None costs anything until such a file is met.
 */
export const systemCodecs: readonly Codec[] = [asyncZstd, xz, bzip2];

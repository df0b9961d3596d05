// An archive that is read once, from its start.

import { NO_BYTES } from "../../core/bytes/bytes.ts";
import type { Codec, Decoder } from "../../core/codec.ts";
import { type Flow, wait } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import type { Edge } from "../../core/format/scanner.ts";
import { addedCodecs, isArchive } from "../../core/format/signatures.ts";
import type { Settings } from "../../core/options.ts";
import { cutOff } from "./faults.ts";
import { gzip } from "./gzip.ts";

/** The codec for a file that begins with `head`, if it is an archive that is to be decompressed. */
export function codecFor(head: Uint8Array, settings: Settings): Codec | undefined {
  if (!isArchive(head, settings)) return undefined;
  return addedCodecs(settings).find((codec) => codec.claims(head)) ?? gzip;
}

/** The text that a decoder makes of `bytes`; with none, of what it has gathered. Each chunk is valid until the next is pulled. */
export function* decoded(decoder: Decoder, bytes: Uint8Array): Flow<Uint8Array> {
  for (let at = 0; at === 0 || at < bytes.length; at += BLOCK_SIZE) {
    if (!decoder.isAtJunk) decoder.push(bytes.subarray(at, at + BLOCK_SIZE));
    for (let text = yield* wait(decoder.pull(Infinity)); text.length > 0; text = yield* wait(decoder.pull(Infinity)))
      yield text;
  }
}

export class ArchiveStream {
  readonly codec: Codec;
  readonly decoder: Decoder;
  readonly #settings: Settings;

  constructor(head: Uint8Array, settings: Settings) {
    this.codec = codecFor(head, settings) as Codec;
    this.decoder = this.codec.decoder(settings);
    this.#settings = settings;
  }

  /** The text that the next stored bytes complete. */
  *textOf(bytes: Uint8Array, edge: Edge): Flow<Uint8Array> {
    const { codec, decoder } = this;
    yield* decoded(decoder, bytes);
    if (edge === "end") decoder.end?.();
    if (edge !== "more") yield* decoded(decoder, NO_BYTES);
    if (edge === "end" && !decoder.isComplete) throw cutOff(codec.name, this.#settings);
    if (edge === "end") decoder.close();
  }
}

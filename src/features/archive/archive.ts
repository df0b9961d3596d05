import type { BlockSource } from "../../core/blocks/block-source.ts";
import { loadFastKernel } from "../../core/blocks/kernel-choice.ts";
import { NO_BYTES } from "../../core/bytes/bytes.ts";
import type { Codec, Survey } from "../../core/codec.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import { codecFor } from "./stream.ts";
import { TextBlocks } from "./text-blocks.ts";

/** The text of an archive that begins with `head`, or `undefined` if that can only be read from its start. */
export function* openArchive(head: Uint8Array, stored: BlockSource, settings: Settings): Task<TextBlocks | undefined> {
  const codec = codecFor(head, settings) as Codec;
  // However few the stored bytes, their text may be long.
  yield* loadFastKernel(settings);
  const text = new TextBlocks(codec, stored, settings);
  const { isForwardOnly, points, textSize } = codec.survey
    ? yield* codec.survey((from, to) => stored.exact(from, to), stored.size)
    : ({} as Survey);
  if (isForwardOnly) return undefined;
  if (points)
    text.adopt(
      points.map((point) => ({ ...point, state: NO_BYTES, isCompressed: false })),
      textSize as number,
    );
  return text;
}

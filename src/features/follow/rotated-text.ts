import { Blocks } from "../../core/blocks/blocks.ts";
import { readUpTo, statOf } from "../../core/blocks/source-calls.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { run } from "../../core/flow/drive.ts";
import { each, type Task } from "../../core/flow/flow.ts";
import { Lifetime } from "../../core/flow/lifetime.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { detectFormat } from "../../core/format/detect.ts";
import type { Settings } from "../../core/options.ts";
import { codecFor } from "../archive/stream.ts";
import { TextBlocks } from "../archive/text-blocks.ts";

const SIGNATURE_SIZE = 16;

/** A rotated file's text. */
export interface RotatedText extends ByteSource {
  /** Of an archive, passes over all of it, after which `stat` gives the size of its text. It throws if that is not whole. */
  measure?(): Promise<void>;
}

/** Decompresses it if it has been compressed, and throws for an archive that cannot be. */
export function* rotatedText(source: ByteSource, given: Settings): Task<RotatedText> {
  const settings = { ...given, options: { ...given.options, decompress: true }, warn() {} };
  const head = yield* readUpTo(source, settings, 0, SIGNATURE_SIZE);
  const codec = codecFor(head, settings);
  if (!codec) {
    detectFormat(head, "end", settings);
    return source;
  }
  const stat = yield* statOf(source, settings);
  const text = new TextBlocks(codec, new Blocks(source, settings, stat.size, BLOCK_SIZE), settings);
  const lifetime = new Lifetime();
  // One at a time, so that each read goes on where the last stopped.
  let turn: Promise<unknown> = Promise.resolve();
  function inTurn<T>(task: Task<T>): Promise<T> {
    const result = turn.then(() => run(task, lifetime));
    turn = result.catch(() => {});
    return result;
  }
  return {
    stat: () => ({ ...stat, size: text.size === Infinity ? stat.size : text.size }),
    read: (offset, length) => inTurn(text.exact(offset, offset + length)),
    async measure() {
      await inTurn(each(text.read(text.passed, Infinity, {}), () => {}));
      if (text.fault) throw text.fault.error;
    },
    close() {
      lifetime.end(settings.error("CLOSED", "has been closed; open it again"));
      text.dropDecoder();
      return source.close?.();
    },
  };
}

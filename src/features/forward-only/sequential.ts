import { blocksIn } from "../../core/blocks/block-source.ts";
import type { Blocks } from "../../core/blocks/blocks.ts";
import type { ByteSource, MaybePromise } from "../../core/byte-source.ts";
import { NO_BYTES } from "../../core/bytes/bytes.ts";
import { ask } from "../../core/flow/chunks.ts";
import { type Chunks, type Flow, flatMap, isPromise, Pause, pull, type Task } from "../../core/flow/flow.ts";
import { BLOCK_SIZE, type Block } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import { QUIET_MS } from "../../core/format/format-detector.ts";
import { Unpacker } from "../../core/format/unpacker.ts";
import { sourceError } from "../../core/line-slice-error.ts";
import type { Sequential } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";

function describe(detector: Unpacker): Pick<Sequential, "seekable" | "format" | "bom" | "compression"> {
  return { seekable: false, format: detector.format as Format, bom: detector.bom, compression: detector.compression };
}

/** Keeps a copy of a block that is among the first. */
function keepIfEarly(firstBlocks: Uint8Array[], { bytes, offset }: Block): void {
  if (offset < BLOCK_SIZE) firstBlocks.push(bytes.slice());
}

/** A source read from its start each time. Without `blocks` its size is unknown, and it ends when a read is empty. */
export function* replayable(
  source: ByteSource,
  settings: Settings,
  blocks?: Blocks,
  head = NO_BYTES,
): Task<Sequential> {
  function* chunks(): Flow<Uint8Array> {
    if (blocks) {
      yield head;
      return yield* flatMap(blocksIn(blocks, head.length, blocks.size, { far: true }), (block) => [block.bytes]);
    }
    for (let offset = 0; ; ) {
      const bytes = yield* ask(settings.name, () => source.read(offset, BLOCK_SIZE));
      if (bytes.length === 0) return;
      offset += bytes.length;
      yield bytes;
    }
  }
  function* readBlocks(detector: Unpacker, onBytes?: (length: number) => void): Flow<Block> {
    try {
      yield* flatMap(chunks(), (bytes) => {
        onBytes?.(bytes.length);
        return detector.push(bytes, "more");
      });
      yield* detector.push(NO_BYTES, "end");
    } finally {
      detector.close();
    }
  }
  const detector = new Unpacker(settings);
  const probe = readBlocks(detector);
  const firstBlocks: Uint8Array[] = [];
  try {
    const first = yield* pull(probe);
    if (first) keepIfEarly(firstBlocks, first);
  } finally {
    probe.return();
  }
  return {
    ...describe(detector),
    size: blocks?.size,
    firstBlocks,
    replays: true,
    readBlocks: (onBytes) => readBlocks(new Unpacker(settings), onBytes),
  };
}

/** A stream, which serves one read. Its first block is taken early, to learn the format. */
export class OnePass {
  readonly #settings: Settings;
  readonly #chunks: Chunks;
  readonly #detector: Unpacker;
  readonly #flow: Flow<Block>;
  readonly #firstBlocks: Uint8Array[] = [];
  #first: Block | undefined;
  #failure: { error: unknown } | undefined;
  #taken = false;
  #unreported = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(chunks: Chunks, settings: Settings) {
    this.#settings = settings;
    this.#chunks = chunks;
    this.#detector = new Unpacker(settings);
    this.#flow = flatMap(this.#read(), (block) => {
      keepIfEarly(this.#firstBlocks, block);
      return [block];
    });
  }

  *snapshot(): Task<Sequential> {
    // Several readers may wait here at once, so each steps the flow only while no one has the first block.
    while (!this.#first) {
      if (this.#failure) throw this.#failure.error;
      try {
        const { value } = this.#flow.next();
        if (value instanceof Pause) yield value;
        else this.#first = value as Block;
      } catch (error) {
        this.#failure = { error };
      }
    }
    return {
      ...describe(this.#detector),
      size: undefined,
      firstBlocks: this.#firstBlocks,
      replays: false,
      readBlocks: (onBytes) => this.#readBlocks(onBytes),
    };
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#chunks.cancel();
    this.#detector.close();
  }

  *#readBlocks(onBytes: (length: number) => void): Flow<Block> {
    if (this.#taken) {
      throw this.#settings.error(
        "NOT_SEEKABLE",
        "is a stream, and has been read already; save it to a file to read it again",
      );
    }
    this.#taken = true;
    try {
      for (let block = this.#first; block; block = yield* pull(this.#flow)) {
        onBytes(this.#unreported);
        this.#unreported = 0;
        yield block;
      }
    } finally {
      this.#flow.return();
    }
  }

  *#read(): Flow<Block> {
    const { name } = this.#settings;
    const detector = this.#detector;
    let quiet: Promise<undefined> | undefined;
    try {
      for (;;) {
        let next: MaybePromise<{ done?: boolean; value?: unknown }>;
        try {
          next = this.#chunks.next();
        } catch (error) {
          throw sourceError(error, name);
        }
        if (isPromise(next) && detector.isHolding) {
          // One timer spans many chunks, or a steady trickle would never count as quiet.
          quiet ??= new Promise((resolve) => {
            this.#timer = setTimeout(() => resolve(undefined), QUIET_MS);
          });
          if (!(yield* ask(name, () => Promise.race([next, quiet])))) {
            quiet = undefined;
            yield* detector.push(NO_BYTES, "quiet");
          }
        }
        const { done, value } = yield* ask(name, () => next);
        if (done) return yield* detector.push(NO_BYTES, "end");
        const length = (value as Uint8Array | undefined)?.byteLength ?? 0;
        this.#unreported += length;
        // A synchronous source cannot be timed. It gives an empty chunk before a read that may block.
        yield* detector.push(value, length === 0 && !isPromise(next) ? "quiet" : "more");
      }
    } finally {
      this.close();
    }
  }
}

import { concat, hasAt, NO_BYTES } from "../bytes/bytes.ts";
import type { Compression } from "../codec.ts";
import type { Modules } from "../features.ts";
import { plainBytes } from "../flow/chunks.ts";
import { type Flow, flatMap } from "../flow/flow.ts";
import type { Settings } from "../options.ts";
import type { Block } from "./block.ts";
import { FormatDetector } from "./format-detector.ts";
import type { Edge } from "./scanner.ts";
import { isArchive } from "./signatures.ts";

/** The most bytes that a codec needs to know its kind by, and the most that a stream which has gone quiet is waited for. */
const SIGNATURE_SIZE = { more: 10, quiet: 4, end: 0 };

/** How the longer signatures begin, those of xz and bzip2. After these, even a quiet stream is waited for. */
const LONG_SIGNATURES = [
  [0xfd, 0x37, 0x7a, 0x58],
  [0x42, 0x5a, 0x68],
];

function isTooShortToTell(head: Uint8Array, edge: Edge): boolean {
  const mayBeLong = edge === "quiet" && LONG_SIGNATURES.some((start) => hasAt(head, 0, start));
  // No signature has a terminator in it, and a live stream's first line should not wait.
  return head.length < SIGNATURE_SIZE[mayBeLong ? "more" : edge] && !head.some((byte) => byte <= 0x0d);
}

/** The `FormatDetector` of a stream that may be an archive. */
export class Unpacker extends FormatDetector {
  compression: Compression | undefined;
  readonly #settings: Settings;
  /** Until it is known whether there is a codec. */
  #head: Uint8Array | undefined = NO_BYTES;
  #archive: InstanceType<Modules["archive"]["ArchiveStream"]> | undefined;

  constructor(settings: Settings) {
    super(settings);
    this.#settings = settings;
  }

  override get isHolding(): boolean {
    return !!this.#head?.length || !!this.#archive?.decoder.isGathering || super.isHolding;
  }

  override *push(chunk: unknown, edge: Edge): Flow<Block> {
    let bytes = plainBytes(chunk);
    if (this.#head) {
      if (this.#head.length > 0) bytes = concat([this.#head, bytes]);
      this.#head = isTooShortToTell(bytes, edge) ? bytes.slice() : undefined;
      if (this.#head) return;
      if (isArchive(bytes, this.#settings)) {
        const { ArchiveStream } = yield* this.#settings.features.archive.load();
        this.#archive = new ArchiveStream(bytes, this.#settings);
        this.compression = this.#archive.codec.name;
      }
    }
    if (!this.#archive) return yield* super.push(bytes, edge);
    try {
      yield* flatMap(this.#archive.textOf(bytes, edge), (text) => super.push(text, "more"));
    } catch (error) {
      // The lines before the fault come first, however few.
      yield* super.push(NO_BYTES, "quiet");
      throw error;
    }
    if (edge !== "more") yield* super.push(NO_BYTES, edge);
  }

  /** For a read that stops early. A decoder may hold much memory, or a process. */
  close(): void {
    this.#archive?.decoder.close();
  }
}

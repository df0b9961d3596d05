// What lineslice asks of a way to unpack archives. The archive feature has those for gzip and zstd, and drives them.

import type { MaybePromise } from "./byte-source.ts";
import type { Task } from "./flow/flow.ts";
import type { Reporter } from "./line-slice-error.ts";

/** How a file is packed. */
export type Compression = "gzip" | "zstd";

/** A way to unpack archives, for the `codecs` option. */
export interface Codec {
  /** What `info()` calls it. */
  readonly name: Compression;
  /** @internal Whether a point can be anywhere in the text, given a state, or only where a frame begins. */
  readonly resumesAnywhere: boolean;
  /** @internal Whether a file that begins so is its kind. */
  claims(head: Uint8Array): boolean;
  /** @internal Begins at the file's start, or at a point. */
  decoder(reporter: Reporter, from?: AccessPoint & { state: Uint8Array }): Decoder;
  /** @internal What can be learned of an archive without unpacking it. */
  survey?(read: (from: number, to: number) => Task<Uint8Array>, size: number): Task<Survey>;
}

export interface Survey {
  /** Its text has no access points to speak of. */
  isForwardOnly?: boolean;
  points?: AccessPoint[];
  textSize?: number;
}

/** The text between two access points, until there are too many. It is also the unit in which text is unpacked and kept. */
export const SPAN_SIZE: number = 2 ** 20;

/** A place at which unpacking can begin. */
export interface AccessPoint {
  /** In the text. */
  offset: number;
  /** In the archive. */
  stored: number;
  /** The checksum so far, by which a decoder that arrives here is known to have made the right text. */
  check: number;
}

export interface Decoder {
  /** Takes the next stored bytes, 64 KiB at most, once `pull` has given none. It may gather them until it is given none. */
  push(bytes: Uint8Array): void;
  /** Whether it is gathering some. */
  readonly isGathering?: boolean;
  /** Hears that no more will come, if it has to be told. It may hear so more than once. */
  end?(): void;
  /** Up to `most` bytes of text, valid until the next call; none if it needs more input. It throws for damage. */
  pull(most: number): MaybePromise<Uint8Array>;
  /** Whether the input could end here. */
  readonly isComplete: boolean;
  /** Whether it has met something that is no part of the archive, and wants no more. */
  readonly isAtJunk: boolean;
  /** The point after the text just pulled; or for a codec that goes by frames, the one before it if it began a frame. */
  place(): Omit<AccessPoint, "offset"> | undefined;
  /** What else that would take. */
  state(): Uint8Array;
  close(): void;
}

// Encodings: bytes to text and back, and where one character ends. The core has UTF-8, and the formats feature the
// others. Nothing here knows of lines.

export interface Encoding {
  /** The canonical label. */
  name: string;
  /** Bytes in a code unit. */
  width: 1 | 2 | 4;
  /** Whether a character's later bytes can look like other characters, as in Shift_JIS. */
  trailBytes?: boolean;
  /** Decodes whole characters. What is invalid becomes U+FFFD. */
  decode(bytes: Uint8Array): string;
  /** The position of the first invalid byte, or -1. */
  invalidAt(bytes: Uint8Array): number;
  /** The length in bytes of the character at `at`; at least one unit, even when it is invalid. */
  charLength(bytes: Uint8Array, at: number): number;
  /** The text's bytes, or `undefined` if the encoding lacks one of its characters. */
  encode(text: string): Uint8Array | undefined;
}

/** The end of the most whole characters from `start` that fit in `limit` bytes; one character if none fits. */
export function charBoundary(encoding: Encoding, bytes: Uint8Array, start: number, limit: number): number {
  // Where no byte can be taken for another, the walk may begin just short of the limit.
  let at = encoding.trailBytes ? start : Math.max(start, start + limit - (limit % encoding.width) - 8);
  for (;;) {
    const next = at + encoding.charLength(bytes, at);
    if (next > start + limit) return at > start ? at : next;
    at = next;
  }
}

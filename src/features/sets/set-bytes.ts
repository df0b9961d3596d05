// Consecutive lines of a set, as bytes.

import { hasAt, NO_BYTES } from "../../core/bytes/bytes.ts";
import { type Flow, flatMap } from "../../core/flow/flow.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { bytesOf, reversedBytesOf, type StreamOptions, utf8Of } from "../range-bytes/range-bytes.ts";
import type { Joined } from "./joined.ts";

const [CR, LF] = [0x0d, 0x0a];

/** A stream has one encoding and one kind of line end, so a file in another is converted, and no BOM is kept. */
export function bytesOfSet(joined: Joined, read: Snapshots, options: StreamOptions): Flow<Uint8Array> {
  /** The terminator that the file before lacked. */
  let owed = NO_BYTES;
  return joined.eachFile(read, !!options.reverse, function* (lines, snapshots) {
    const range = lines as RangeSequence;
    const { format, bom } = (yield* snapshots.open(range.fileState)).snapshot;
    const utf8 = options.utf8 || format.encoding.name !== "utf-8";
    const isCrOnly =
      format.eol === "\r" && range.fileState.settings.newline === "auto" && !range.fileState.settings.options.delimiter;
    const eol = new TextEncoder().encode(isCrOnly ? "\n" : (format.eol ?? "\n"));
    const mark = format.eol === "\r\n" ? eol.subarray(1) : eol;
    const forward = utf8 ? utf8Of : bytesOf;
    let isFirst = true;
    let last = NO_BYTES;
    yield* flatMap(
      options.reverse ? reversedBytesOf(range, snapshots, utf8) : forward(range, snapshots),
      function* (bytes) {
        const bare = isFirst && !utf8 && hasAt(bytes, 0, bom) ? bytes.subarray(bom.length) : bytes;
        if (bare.length === 0) return;
        if (isFirst && owed.length > 0) yield owed;
        isFirst = false;
        const chunk = isCrOnly ? bare.map((byte) => (byte === CR ? LF : byte)) : bare;
        last = Uint8Array.of(...last, ...chunk.subarray(-mark.length)).subarray(-mark.length);
        owed = hasAt(last, 0, mark) ? NO_BYTES : eol;
        yield chunk;
      },
    );
  });
}

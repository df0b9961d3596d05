import type { Encoding } from "../../core/encoding/encoding.ts";
import { decodeWithFallback } from "../../core/encoding/utf8.ts";
import type { ScannedTerminator, Scanner } from "../../core/format/scanner.ts";
import type { Settings } from "../../core/options.ts";

/** How far a match and its lookaround may span. Text this near the edge waits for what follows it. */
const REACH = 4096;

/** A terminator given as a RegExp. An empty match cuts between two characters, and so can begin a record. */
export function patternTerminator(delimiter: RegExp, encoding: Encoding, settings: Settings): ScannedTerminator {
  if (encoding.trailBytes) {
    throw settings.error("UNSUPPORTED", `a RegExp delimiter cannot be used with ${encoding.name}; give a string`);
  }
  const pattern = new RegExp(delimiter, `${delimiter.flags.replace(/[gy]/g, "")}g`);
  const isUtf8 = encoding.name === "utf-8";

  // One character for each `charLength`, valid or not, so that positions in the text map to bytes.
  function decode(bytes: Uint8Array): string {
    const text = encoding.decode(bytes);
    return isUtf8 && text.includes("\ufffd") ? decodeWithFallback(bytes, encoding) : text;
  }

  function scanner(): Scanner {
    let context = "";
    let lineStart = -1;
    return (bytes, offset, edge, marks) => {
      // Waiting for twice the reach keeps the rescanning linear.
      if (edge === "more" && bytes.length < 2 * REACH) return 0;
      if (lineStart < 0) lineStart = offset;
      const text = context + decode(bytes);
      let char = context.length;
      let byte = 0;
      const step = (): void => {
        byte = Math.min(bytes.length, byte + encoding.charLength(bytes, byte));
        char += (text.codePointAt(char) as number) > 0xffff ? 2 : 1;
      };
      const limit = edge === "end" ? bytes.length : bytes.length - REACH;
      let decided = { char, byte };
      const decideUpTo = (stop: number): void => {
        while (char < stop && byte < limit) step();
        decided = { char, byte };
      };
      pattern.lastIndex = char;
      for (;;) {
        const match = pattern.exec(text);
        const start = match?.index ?? text.length;
        const end = start + (match?.[0].length ?? 0);
        decideUpTo(start);
        // A source gone quiet should not hold its lines back, but a match at the very edge may yet grow.
        const nearEdge = char < start || (byte >= limit && end > start);
        const waits = edge === "more" ? nearEdge : edge === "quiet" && end >= text.length;
        if (!match || waits) break;
        while (char < start) step();
        const stop = offset + byte;
        while (char < end) step();
        decided = { char, byte };
        if (end === start) pattern.lastIndex += (text.codePointAt(end) as number) > 0xffff ? 2 : 1;
        if (offset + byte === lineStart) continue;
        lineStart = offset + byte;
        marks.push(stop, lineStart);
      }
      context = text.slice(Math.max(0, decided.char - REACH), decided.char);
      return decided.byte;
    };
  }

  return { kind: "scanned", key: String(delimiter), reach: REACH, scanner };
}

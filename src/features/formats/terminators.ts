// Line ends other than the usual ones.

import { show } from "../../core/arguments.ts";
import { hasAt, matchLength } from "../../core/bytes/bytes.ts";
import type { Encoding } from "../../core/encoding/encoding.ts";
import type { ScannedTerminator, Scanner } from "../../core/format/scanner.ts";
import { newlineTerminator, type Terminator, unitTerminator } from "../../core/format/terminator.ts";
import type { Settings } from "../../core/options.ts";
import { patternTerminator } from "./pattern-terminator.ts";

const ANY = ["\r\n", "\n", "\r"];

/** By `newline` option, what ends a line where several things may. */
export const NEWLINES: Record<"any" | "unicode", readonly string[]> = {
  any: ANY,
  unicode: [...ANY, "\v", "\f", "\x85", "\u2028", "\u2029"],
};

/** The longest character, in bytes. */
const MAX_CHAR = 4;

/** The leftmost of `literals`, the first listed winning a tie, and never two that overlap. */
function literalTerminator(key: string, literals: Uint8Array[], encoding: Encoding): ScannedTerminator {
  const { width, trailBytes } = encoding;
  const begins = new Uint8Array(256);
  for (const literal of literals) begins[literal[0]] = 1;
  const scan: Scanner = (bytes, offset, edge, marks) => {
    const open = edge !== "end";
    let at = 0;
    search: while (at + width <= bytes.length) {
      if (begins[bytes[at]]) {
        for (const literal of literals) {
          const length = matchLength(bytes, at, literal);
          if (length === literal.length) {
            marks.push(offset + at, offset + at + length);
            at += length;
            continue search;
          }
          if (open && at + length === bytes.length) return at;
        }
      }
      if (!trailBytes || bytes[at] < 0x80) at += width;
      else {
        const length = encoding.charLength(bytes, at);
        if (open && at + MAX_CHAR > bytes.length && mayGrow(bytes, at, length)) return at;
        at += length;
      }
    }
    return open ? at : bytes.length;
  };
  return {
    kind: "scanned",
    key,
    reach: Math.max(MAX_CHAR, ...literals.map((literal) => literal.length)),
    scanner: () => scan,
    canResume(bytes, at) {
      // An ASCII byte always ends a character, except a digit in GB18030.
      const before = bytes[at - 1];
      if (trailBytes && (before >= 0x80 || (before >= 0x30 && before <= 0x39))) return false;
      return literals.every((literal) => {
        for (let back = width; back < literal.length; back += width) if (hasAt(bytes, at - back, literal)) return false;
        return true;
      });
    },
  };
}

/** Whether the bytes still to come could make the character at `at` longer than `length`. */
function mayGrow(bytes: Uint8Array, at: number, length: number): boolean {
  const second = bytes[at + 1];
  return at + length === bytes.length || (second >= 0x30 && second <= 0x39 && !(bytes[at + 2] <= 0x80));
}

/** The terminator that the options ask for. `crOnly` is what detection found for `newline: "auto"`. */
export function terminatorFor(settings: Settings, encoding: Encoding, crOnly: boolean): Terminator {
  const { delimiter } = settings.options;
  const { newline } = settings;
  if (delimiter instanceof RegExp) return patternTerminator(delimiter, encoding, settings);
  if (delimiter === undefined && (newline === "any" || newline === "unicode")) {
    const literals = NEWLINES[newline].flatMap((text) => encoding.encode(text) ?? []);
    return literalTerminator(newline, literals, encoding);
  }
  if (delimiter === undefined) return newlineTerminator(settings, encoding, crOnly);
  const unit = encoding.encode(delimiter);
  if (!unit) throw settings.error("ENCODING", `the delimiter ${show(delimiter)} cannot be written in ${encoding.name}`);
  // No trail byte is below 0x30.
  const needsScanner = unit.length > encoding.width || (encoding.trailBytes && unit[0] >= 0x30);
  return needsScanner ? literalTerminator(show(delimiter), [unit], encoding) : unitTerminator(delimiter, unit);
}

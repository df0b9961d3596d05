// The values that flags take.

import type { Flag } from "./flags.ts";
import { preferringUnicode } from "./unicode-mode.ts";
import { asUsage, UsageError } from "./usage-error.ts";

export function badValue({ spelling, value }: Flag, expected: string): UsageError {
  return new UsageError(`${spelling} takes ${expected}; received ${JSON.stringify(value)}`);
}

export function integer(flag: Flag, least = -Infinity): number {
  const number = /^[-+]?\d+$/.test(flag.value) ? Number(flag.value) : NaN;
  if (Number.isSafeInteger(number) && number >= least) return number;
  throw badValue(flag, least > -Infinity ? `a whole number of at least ${least}` : "a whole number");
}

export function byteSize(flag: Flag): number {
  const [, digits, unit] = /^(\d+)([kmg]?)(?:i?b)?$/.exec(flag.value.toLowerCase()) ?? [];
  const size = Number(digits) * 1024 ** (unit ? "kmg".indexOf(unit) + 1 : 0);
  if (Number.isSafeInteger(size) && size > 0) return size;
  throw badValue(flag, "a number of bytes, such as 4096, 512K or 64M");
}

export function choice<const T extends string>(...choices: T[]): (flag: Flag) => T {
  return (flag) => {
    const chosen = choices.find((choice) => choice === flag.value.toLowerCase());
    if (chosen) return chosen;
    throw badValue(flag, `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`);
  };
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", f: "\f", 0: "\0", "\\": "\\" };

export function escapedText(flag: Flag): string {
  if (flag.value === "") throw badValue(flag, "at least one character");
  return flag.value.replace(
    /\\(?:x([\da-fA-F]{2})|([nrtf0\\]))/g,
    (_, hex, letter) => ESCAPES[letter] ?? String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

export function literalSource(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A RegExp that counts characters as `grep` does. */
export function regExp(spelling: string | undefined, source: string, flags = ""): RegExp {
  return asUsage(spelling, () => {
    // JavaScript would read these without complaint, as something else.
    const posix = /\[\^?\[:[a-z]+:\]/.exec(source)?.[0];
    if (posix) {
      const own = `patterns are JavaScript's, which have \\d, \\s, \\w and \\p{…} in place of ${posix}]`;
      throw new Error(`${own}; \`lineslice grep -E\` takes grep's`);
    }
    if (source.startsWith("(?i)")) throw new Error("patterns are JavaScript's, which have no (?i); use -i");
    return preferringUnicode(source, flags);
  });
}

export function httpHeader(flag: Flag): [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):\s*([\t -~]*)$/.exec(flag.value) ?? [];
  // The value may be a secret, so the message leaves it out.
  if (!name) throw new UsageError(`${flag.spelling} takes "Name: value", in ASCII and on one line`);
  return [name, value];
}

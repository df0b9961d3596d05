/** Runs of NULs, and control characters that no terminal acts on. Text has next to none, and random bytes one in ten. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const NOT_TEXT = /\0+|[\x01-\x06\x0e-\x1a\x1c\x1d]/g;
const MOST_NOT_TEXT = 0.01;

/** Whether a file that begins with `head` is text. */
export function isText(head: string): boolean {
  // A log may begin with a hole, and end with room that is yet to be filled.
  const text = head.includes("\0") ? head.replace(/^\0{512,}|\0+$/, "") : head;
  return (text.match(NOT_TEXT)?.length ?? 0) <= text.length * MOST_NOT_TEXT;
}

// The bytes of lines in the form that the options give.

import { checkLine, encodeText, type JoinOptions, joinSettings, Lines } from "../../src/adapter-api.ts";

/**
 * How `writeLines` writes. UTF-16 and UTF-32 get a BOM unless `bom` is `false`. For a view that is written over its
 * own file, what is left out stays as the file has it.
 */
export interface WriteOptions extends JoinOptions {
  /** Whether the last line ends with `eol` too. Default `true`. */
  finalNewline?: boolean;
  /** With `false`, a symlink at the path is itself replaced, and what it leads to is left alone. Default `true`. */
  followLinks?: boolean;
}

/** Lines, or pages of lines, from anything that can be iterated. */
export type WritableLines = Iterable<string | readonly string[]> | AsyncIterable<string | readonly string[]>;

/** Characters gathered for one write. */
const WRITE_SIZE = 2 ** 18;

export async function* joinedBytes(lines: WritableLines, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const { eol, encoding, prefix } = joinSettings({
    ...options,
    bom: options.bom ?? joinSettings(options).encoding.width > 1,
  });
  let text = prefix;
  let separator = "";
  const add = (item: string | readonly string[]): boolean => {
    for (const line of Array.isArray(item) ? item : [item]) {
      text += separator + checkLine(line);
      separator = eol;
    }
    return text.length >= WRITE_SIZE;
  };
  const take = (): Uint8Array => {
    const bytes = encodeText(text, encoding);
    text = "";
    return bytes;
  };
  // Neither a view nor an array needs a promise for each line.
  if (lines instanceof Lines) {
    for await (const page of lines.pages()) if (add(page)) yield take();
  } else if (Symbol.iterator in lines) {
    for (const item of lines) if (add(item)) yield take();
  } else for await (const item of lines) if (add(item)) yield take();
  if (options.finalNewline !== false) text += separator;
  yield take();
}

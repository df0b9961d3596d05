// The bytes of lines in the form that the options give.

import type { JoinOptions, Settings } from "../../src/adapter-api.ts";
import { checkLine, encodeText, joinSettings, LineRange, Lines, NEWLINES, View } from "../../src/adapter-api.ts";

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

/** What may end a line that has kept its terminator, each before any that it ends with. */
function keptTerminators({ options: { delimiter }, newline }: Settings): readonly string[] {
  // What a RegExp has matched cannot be told from the text before it, but it is there.
  if (delimiter !== undefined) return [typeof delimiter === "string" ? delimiter : ""];
  if (newline === "lf") return ["\n"];
  return NEWLINES[newline === "auto" ? "any" : newline];
}

export async function* joinedBytes(lines: WritableLines, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const { eol, encoding, prefix } = joinSettings({
    ...options,
    bom: options.bom ?? joinSettings(options).encoding.width > 1,
  });
  const settings = lines instanceof View ? lines.fileState.settings : undefined;
  const kept = settings?.options.keepEnds && eol !== "" ? keptTerminators(settings) : undefined;
  let text = prefix;
  let separator = "";
  /** Whether the lines are ended as they came, so that a last one with no terminator stays so. */
  let isVerbatim = false;
  let isEnded = false;
  const addWithEnd = (line: string, terminators: readonly string[]): void => {
    const own = terminators.find((terminator) => line.endsWith(terminator));
    text += separator + line.slice(0, line.length - (own?.length ?? 0));
    separator = options.eol ?? own ?? eol;
    isEnded = own !== undefined;
    isVerbatim ||= options.eol === undefined && (isEnded || lines instanceof LineRange);
  };
  const add = (item: string | readonly string[]): boolean => {
    for (const line of Array.isArray(item) ? item : [item]) {
      if (kept) addWithEnd(checkLine(line), kept);
      else {
        text += separator + checkLine(line);
        separator = eol;
      }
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
  if (options.finalNewline ?? (isEnded || !isVerbatim)) text += separator;
  yield take();
}

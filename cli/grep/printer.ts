// GNU grep's output, byte for byte.

import { Buffer } from "node:buffer";
import type { Entry } from "../../src/mod.ts";
import { printable } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import { isTerminal } from "../output/terminal.ts";
import { type Colours, coloursFor, NO_COLOURS } from "./colours.ts";
import type { Request } from "./request.ts";
import { decodeKeepingStrays, encodeWithStrays, hasStrays } from "./stray-bytes.ts";
import type { Text } from "./text.ts";
import type { Input } from "./walk.ts";

type Written = Promise<void> | undefined;

/** What follows each part of a prefix: `:` on a selected line, and `-` on its context. */
type Mark = ":" | "-";

interface Line {
  text: string;
  index: number;
  offset: number;
  mark: Mark;
}

/** An input whose lines are being printed. */
export interface Printed extends Pick<Text, "encoding" | "bom"> {
  input: Input;
  /** The index after that of the last line printed. */
  next?: number;
  /** A line was left out, as it is not text. */
  hasWithheld?: boolean;
}

const BOM = "\ufeff";

/** How many bytes the text has in its file. */
function byteLength(text: string, encoding: string): number {
  if (encoding.startsWith("utf-16")) return text.length * 2;
  if (encoding.startsWith("utf-32")) return [...text].length * 4;
  return hasStrays(text) ? encodeWithStrays(text).length : Buffer.byteLength(text);
}

export class Printer {
  /** Whether a separator is due before the next group of lines. */
  hasGroup = false;
  readonly #request: Request;
  readonly #output: Output;
  readonly #colours: Colours;
  readonly #isForTerminal = isTerminal("stdout");
  /** Whether the value that is being printed has bytes that are not UTF-8. */
  #hasStrays = false;

  constructor(request: Request, output: Output) {
    this.#request = request;
    this.#output = output;
    this.#colours = request.layout.colour ? coloursFor(request.invert) : NO_COLOURS;
  }

  count(input: Input, count: number): Written {
    return this.#output.write(`${this.#namePrefix(input, ":")}${count}\n`);
  }

  name(input: Input): Written {
    return this.#output.write(this.#paintedName(input) + (this.#request.layout.nulAfterName ? "\0" : "\n"));
  }

  /** Prints a line, or each line of a record. The entry needs its bytes, unless they are known to be valid. */
  entry(printed: Printed, { value, index, offset, bytes, isContext }: Entry<string>): Written {
    const { eol, content, layout } = this.#request;
    let text = value;
    if (bytes && printed.encoding === "utf-8" && value.includes("\ufffd")) {
      text = decodeKeepingStrays(bytes);
      if (text.endsWith(eol)) text = text.slice(0, -eol.length);
    }
    this.#hasStrays = text !== value;
    if (index !== printed.next) this.#separate();
    const mark = isContext ? "-" : ":";
    if (!content.records) return this.#line(printed, { text, index, offset, mark });
    let written: Written;
    let start = offset;
    for (const [i, part] of text.split(eol).entries()) {
      const line: Line = { text: part, index: index + i, offset: start, mark };
      written = written ? written.then(() => this.#line(printed, line)) : this.#line(printed, line);
      if (layout.offsets) start += byteLength(part + eol, printed.encoding);
    }
    return written;
  }

  #separate(): void {
    const { context, layout } = this.#request;
    if (context && this.hasGroup && layout.groupSeparator !== undefined)
      this.#output.write(`${this.#colours.paint("se", layout.groupSeparator)}\n`);
    this.hasGroup = true;
  }

  #line(printed: Printed, line: Line): Written {
    const { layout, invert, matcher } = this.#request;
    const hasMatches = (line.mark === ":") !== invert;
    printed.next = line.index + 1;
    if (layout.onlyMatching) return hasMatches ? this.#matches(printed, line, matcher.matchesIn(line.text)) : undefined;
    if (this.#withholds(printed, line.text)) return undefined;
    const body = layout.colour ? this.#painted(line, hasMatches) : line.text;
    // A BOM is no part of what is matched, but it is among the file's bytes.
    const hasBom = line.index === 0 && printed.bom && printed.encoding === "utf-8";
    return this.#put(hasBom ? this.#prefix(printed, line, 0) + BOM + body : this.#prefix(printed, line) + body);
  }

  /** One line may have millions of matches, so the output is waited for between them. */
  #matches(printed: Printed, line: Line, matches: Iterator<RegExpExecArray>, from = 0, start = line.offset): Written {
    let [at, offset] = [from, start];
    for (let match = matches.next(); !match.done; match = matches.next()) {
      const { 0: text, index } = match.value;
      if (this.#withholds(printed, text)) continue;
      if (this.#request.layout.offsets) offset += byteLength(line.text.slice(at, index), printed.encoding);
      at = index;
      const painted = this.#colours.paint(line.mark === ":" ? "ms" : "mc", text);
      const written = this.#put(this.#prefix(printed, line, offset) + painted);
      if (written) return written.then(() => this.#matches(printed, line, matches, at, offset));
    }
    return undefined;
  }

  #withholds(printed: Printed, text: string): boolean {
    const { binaryFiles, eol } = this.#request;
    if (binaryFiles === "text") return false;
    const isBinary = (this.#hasStrays && hasStrays(text)) || (eol !== "\0" && text.includes("\0"));
    printed.hasWithheld ||= isBinary;
    return isBinary;
  }

  #painted({ text, mark }: Line, hasMatches: boolean): string {
    const colours = this.#colours;
    const [matchPart, linePart] = mark === ":" ? (["ms", "sl"] as const) : (["mc", "cx"] as const);
    let painted = "";
    let at = 0;
    const matches = hasMatches && colours.start(matchPart) ? this.#request.matcher.matchesIn(text) : undefined;
    for (let match = matches?.next(); match && !match.done; match = matches?.next()) {
      const { 0: found, index } = match.value;
      painted += colours.start(linePart) + text.slice(at, index) + colours.paint(matchPart, found);
      at = index + found.length;
    }
    const end = Math.max(at, text.length - (text.endsWith("\r") ? 1 : 0));
    return painted + (at < end ? colours.paint(linePart, text.slice(at, end)) : "") + text.slice(end);
  }

  #prefix({ input }: Printed, { index, offset: lineOffset, mark }: Line, offset = lineOffset): string {
    const { numbers, offsets } = this.#request.layout;
    const { paint } = this.#colours;
    const number = numbers ? paint("ln", String(index + 1)) + paint("se", mark) : "";
    return this.#namePrefix(input, mark) + number + (offsets ? paint("bn", String(offset)) + paint("se", mark) : "");
  }

  #namePrefix(input: Input, mark: Mark): string {
    const { layout, operands } = this.#request;
    if (!(layout.names ?? (input.isInFolder || operands.length > 1))) return "";
    return this.#paintedName(input) + (layout.nulAfterName ? "\0" : this.#colours.paint("se", mark));
  }

  /** A program that reads the output needs the name as it is. */
  #paintedName({ name }: Input): string {
    return this.#colours.paint("fn", this.#isForTerminal ? printable(name) : name);
  }

  #put(line: string): Written {
    const ended = line + this.#request.eol;
    return this.#output.write(this.#hasStrays ? encodeWithStrays(ended) : ended);
  }
}

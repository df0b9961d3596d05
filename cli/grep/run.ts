// Searching each input in turn, and the exit code that comes of it.

import type { Buffer } from "node:buffer";
import type { Lines } from "../../src/mod.ts";
import { printable, report, say } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import { alsoOutputError, isOutput } from "../run/input-is-output.ts";
import { byContent } from "../run/selection.ts";
import { type Printed, Printer } from "./printer.ts";
import type { Request } from "./request.ts";
import { selectedIn, smallText } from "./small-file.ts";
import { Opener, type Text } from "./text.ts";
import { type Input, inputsOf } from "./walk.ts";

export const EXIT = { selected: 0, none: 1, trouble: 2 };

/** Small files are read without a pause, and output goes out only in one. So one is made this often. */
const PAUSE_EVERY_MS = 20;

export class Run {
  readonly #request: Request;
  readonly #output: Output;
  readonly #printer: Printer;
  readonly #opener: Opener;
  #hasSelected = false;
  #hasFailed = false;

  constructor(request: Request, output: Output) {
    this.#request = request;
    this.#output = output;
    this.#printer = new Printer(request, output);
    this.#opener = new Opener(request);
  }

  /** Gives the exit code. A file that fails does not stop the others. */
  async all(): Promise<number> {
    const { operands, walk, style } = this.#request;
    let pausedAt = Date.now();
    for (const input of inputsOf(operands, walk)) {
      if (Date.now() - pausedAt > PAUSE_EVERY_MS) {
        await this.#output.flush();
        pausedAt = Date.now();
      }
      if (this.#output.signal.aborted) break;
      await ("error" in input ? this.#fail(input.error) : this.#search(input).catch((error) => this.#fail(error)));
      await this.#opener.close();
      if (style === "quiet" && this.#hasSelected) return EXIT.selected;
    }
    if (this.#hasFailed) return EXIT.trouble;
    return this.#hasSelected ? EXIT.selected : EXIT.none;
  }

  async #fail(error: unknown): Promise<void> {
    await this.#output.flush();
    if (this.#output.signal.aborted) return;
    this.#hasFailed = true;
    if (!this.#request.isSilent) report(error);
  }

  async #search(input: Input): Promise<void> {
    const { style, maxCount = Infinity } = this.#request;
    if (input.kind === "folder") {
      await this.#fail(new Error(`${input.name}: is a folder; search it with -r`));
      return this.#conclude(input, 0);
    }
    if (style === "lines" && maxCount > 1 && isOutput(input.operand)) throw alsoOutputError(input.operand);
    const most = style === "count" ? maxCount : Math.min(1, maxCount);
    const small = smallText(input, this.#request);
    if (small && style === "lines") return this.#printSmall(input, small);
    if (small) return this.#conclude(input, selectedIn(small, this.#request, most).length);
    const text = await this.#opener.open(input, this.#output.signal);
    if (text.isBinary && this.#request.binaryFiles === "without-match") return this.#conclude(input, 0);
    if (style === "lines" && !text.isBinary) return this.#print(input, text);
    const count = await this.#selected(text, most).count();
    if (style === "lines" && count > 0) await this.#sayBinaryMatches(input);
    return this.#conclude(input, count);
  }

  #selected({ file }: Text, most: number, context?: Request["context"]): Lines<string> {
    const { content, matcher, invert } = this.#request;
    const maxCount = most === Infinity ? undefined : most;
    return byContent(file, content).search(matcher.pattern, { invert, maxCount, ...context });
  }

  /** Prints what there is to say of an input as a whole. */
  #conclude(input: Input, count: number): Promise<void> | undefined {
    const { style } = this.#request;
    if (count > 0) this.#hasSelected = true;
    if (style === "count") return this.#printer.count(input, count);
    const isListed = style === (count > 0 ? "files-with-matches" : "files-without-match");
    return isListed ? this.#printer.name(input) : undefined;
  }

  async #printSmall(input: Input, bytes: Buffer): Promise<void> {
    const { maxCount = Infinity, context } = this.#request;
    const entries = selectedIn(bytes, this.#request, context ? Math.min(1, maxCount) : maxCount);
    if (entries.length === 0) return;
    if (context) return this.#print(input, await this.#opener.plain(bytes, input.name));
    this.#hasSelected = true;
    const printed: Printed = { input, encoding: "utf-8", bom: false };
    for (const entry of entries) {
      const written = this.#printer.entry(printed, entry);
      if (written) await written;
    }
  }

  async #print(input: Input, text: Text): Promise<void> {
    const { maxCount = Infinity, context, binaryFiles } = this.#request;
    const printed: Printed = { input, encoding: text.encoding, bom: text.bom };
    const entries = this.#selected(text, maxCount, context).entries({ bytes: true });
    await entries.forEach((entry) => {
      this.#hasSelected = true;
      return this.#printer.entry(printed, entry);
    });
    if (printed.hasWithheld && binaryFiles === "binary") await this.#sayBinaryMatches(input);
  }

  async #sayBinaryMatches({ name }: Input): Promise<void> {
    this.#printer.hasGroup = true;
    await this.#output.flush();
    say(`${printable(name)}: binary file matches`);
  }
}

// Turning a view's lines back into the bytes of their own file. Decoding loses things: which terminator a line had,
// and which bytes stood for a character. So a line that the view left alone is written as the bytes it came from.

import type { Encoding, JoinOptions, Settings } from "../../src/adapter-api.ts";
import { checkLine, decodeWithFallback, encodeText, encodingFor, NEWLINES } from "../../src/adapter-api.ts";

/** How a file spells its lines. */
export interface Form {
  encoding: Encoding;
  /** What ends a line that has no terminator of its own; `undefined` under a RegExp. */
  eol: string | undefined;
  /** Everything that may end a line, each before any that it ends with. */
  terminators: readonly string[];
}

export function terminatorsOf({ options, newline }: Settings, eol: string | undefined): readonly string[] {
  if (eol === undefined) return [];
  if (options.delimiter !== undefined || newline === "lf") return [eol];
  if (newline === "auto") return eol === "\r" ? [eol] : ["\r\n", "\n"];
  const encoding = options.encoding && encodingFor(options.encoding);
  return NEWLINES[newline].filter((text) => !encoding || encoding.encode(text));
}

export class Respeller {
  readonly #form: Form;
  readonly #settings: Settings;
  readonly #eol: string | undefined;
  /** Set if the options name an encoding, into which every line is then converted. */
  readonly #convertTo: Encoding | undefined;
  readonly #anyTerminator: RegExp | undefined;
  readonly #terminatorBytes = new Map<string, Uint8Array>();
  #metInvalid = false;
  #encodedNonAscii = false;

  constructor(form: Form, settings: Settings, { eol, encoding }: JoinOptions) {
    if (form.eol === undefined && eol === undefined)
      throw settings.error("UNSUPPORTED", "is cut by a RegExp, which does not say what should end a line; pass eol");
    this.#form = form;
    this.#settings = settings;
    this.#eol = eol;
    const escaped = form.terminators.map((terminator) => terminator.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
    this.#anyTerminator = escaped.length > 0 ? new RegExp(escaped.join("|"), "g") : undefined;
    this.#convertTo = encoding === undefined ? undefined : encodingFor(encoding);
  }

  /** The bytes for `value`, which the view made from the line whose bytes are `original`. */
  spell(value: unknown, original: Uint8Array): { text: Uint8Array; terminator: Uint8Array } {
    const line = checkLine(value);
    const was = this.#decode(original);
    const wasEndedBy = this.#terminatorOf(was);
    const wasText = was.slice(0, was.length - wasEndedBy.length);
    // Under `keepEnds` a line brings its terminator along, and an empty `eol` adds nothing to that.
    const bringsTerminator = this.#settings.options.keepEnds && this.#eol !== "";
    const brought = bringsTerminator ? this.#terminatorOf(line) : "";
    const text = this.#withInnerEnds(line.slice(0, line.length - brought.length), wasText);

    const isUnchanged = !this.#convertTo && text === wasText;
    const bytes = isUnchanged
      ? original.subarray(0, original.length - this.#encodeTerminator(wasEndedBy).length)
      : this.#encode(text);
    this.#refuseMixture();
    const terminator = this.#eol ?? (brought || wasEndedBy || (this.#form.eol as string));
    return { text: bytes, terminator: this.#encodeTerminator(terminator) };
  }

  /** A record has "\n" between its lines. This puts back what the file had there, or the `eol` that was asked for. */
  #withInnerEnds(text: string, wasText: string): string {
    const ends = this.#anyTerminator && wasText.match(this.#anyTerminator);
    if (!this.#anyTerminator || !ends) return text;
    const eol = this.#eol;
    if (this.#settings.options.keepEnds) return eol ? text.replace(this.#anyTerminator, () => eol) : text;
    const wasLines = wasText.split(this.#anyTerminator);
    if (text === wasLines.join("\n")) return eol ? wasLines.join(eol) : wasText;
    if (wasLines.some((line) => line.includes("\n")))
      throw this.#settings.error(
        "UNSUPPORTED",
        'has a changed record in which "\\n" may be text or part two lines; open it with keepEnds',
      );
    let seen = 0;
    // A CRLF in the value is the caller's own spelling of a line end.
    const lineEnd = this.#form.terminators.includes("\r\n") ? /\r?\n/g : /\n/g;
    return text.replace(lineEnd, () => eol || ends[Math.min(seen++, ends.length - 1)]);
  }

  #terminatorOf(line: string): string {
    return this.#form.terminators.find((terminator) => line.endsWith(terminator)) ?? "";
  }

  /** As the view decoded it. */
  #decode(bytes: Uint8Array): string {
    const { encoding } = this.#form;
    const text = encoding.decode(bytes);
    if (!text.includes("\ufffd") || encoding.invalidAt(bytes) < 0) return text;
    this.#metInvalid = true;
    const fallsBack = encoding.name === "utf-8" && this.#settings.invalid === "fallback";
    return fallsBack ? decodeWithFallback(bytes, encoding) : text;
  }

  #encode(text: string): Uint8Array {
    this.#encodedNonAscii ||= /\P{ASCII}/u.test(text);
    return encodeText(text, this.#convertTo ?? this.#form.encoding);
  }

  #encodeTerminator(terminator: string): Uint8Array {
    let bytes = this.#terminatorBytes.get(terminator);
    if (!bytes) {
      bytes = encodeText(terminator, this.#convertTo ?? this.#form.encoding);
      this.#terminatorBytes.set(terminator, bytes);
    }
    return bytes;
  }

  /** Invalid bytes show that the file is in some other encoding, so there is no knowing how it spells new text. */
  #refuseMixture(): void {
    if (!this.#metInvalid || !this.#encodedNonAscii || this.#convertTo) return;
    throw this.#settings.error(
      "ENCODING",
      `is not valid ${this.#form.encoding.name}, so changed lines cannot be written in its encoding; ` +
        "give open the file's encoding, or give writeLines one to convert it to",
    );
  }
}

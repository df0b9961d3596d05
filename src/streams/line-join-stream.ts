import { makeIterable } from "../core/flow/iterable-stream.ts";
import { checkLine, encodeText } from "../core/format/line-encoder.ts";
import { type JoinOptions, joinSettings } from "../features/formats/join-options.ts";

/**
 * Turns lines, or pages of lines, into bytes, ending each line with `eol`.
 *
 * @example
 * ```ts
 * import { LineJoinStream, open } from "lineslice";
 *
 * const file = await open(new Blob(["a\nb\n"]));
 * const bytes = file.reverse().pages().pipeThrough(new LineJoinStream({ eol: "\r\n" }));
 * console.log(JSON.stringify(await new Response(bytes).text())); // "b\r\na\r\n"
 * ```
 */
export class LineJoinStream extends TransformStream<string | readonly string[], Uint8Array<ArrayBuffer>> {
  /** By default it writes UTF-8 with LF and no BOM. */
  constructor(options: JoinOptions = {}) {
    const { eol, encoding, prefix } = joinSettings(options);
    const encode = (text: string): Uint8Array<ArrayBuffer> => encodeText(text, encoding) as Uint8Array<ArrayBuffer>;
    super({
      start(controller) {
        if (prefix) controller.enqueue(encode(prefix));
      },
      transform(chunk, controller) {
        const lines = Array.isArray(chunk) ? chunk : [chunk];
        if (lines.length > 0) controller.enqueue(encode(lines.map(checkLine).join(eol) + eol));
      },
    });
    makeIterable(this.readable);
  }
}

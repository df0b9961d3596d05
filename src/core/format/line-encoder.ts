import { show, wrongType } from "../arguments.ts";
import type { Encoding } from "../encoding/encoding.ts";
import { LineSliceError } from "../line-slice-error.ts";

/** @internal Encodes `text`, or throws for the first character that `encoding` lacks. */
export function encodeText(text: string, encoding: Encoding): Uint8Array {
  const bytes = encoding.encode(text);
  if (bytes) return bytes;
  const lacking = [...text].find((char) => !encoding.encode(char));
  throw new LineSliceError("ENCODING", `${show(lacking)} cannot be written in ${encoding.name}; use UTF-8`);
}

export function checkLine(line: unknown): string {
  if (typeof line !== "string") throw wrongType("a line", "a string", line);
  return line;
}

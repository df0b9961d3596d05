// Under `-r` most files are small. Reading one whole and trying its lines costs a sixth of what opening it does.

import { Buffer, isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import type { Entry } from "../../src/mod.ts";
import type { Request } from "./request.ts";
import { type Input, systemFailure } from "./walk.ts";

/** From this size on the library looks for a pattern's literals in the bytes, which pays for the opening. */
const LARGE = 2 ** 17;

const scratch = Buffer.allocUnsafe(LARGE);

const BOM = Buffer.from("\ufeff");

function readStart({ operand, name }: Input): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(operand, "r");
    let length = 0;
    for (let got = -1; got !== 0 && length < LARGE; length += got)
      got = readSync(descriptor, scratch, length, LARGE - length, null);
    return scratch.subarray(0, length);
  } catch (error) {
    throw systemFailure(name, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The bytes of a small file that can be nothing but UTF-8 text, as no archive is. They last until the next call. */
export function smallText(input: Input, { content, reading }: Request): Buffer | undefined {
  if (input.kind !== "file" || content.time || content.records || reading.format.encoding) return undefined;
  const bytes = readStart(input);
  const isPlain = bytes.length < LARGE && !bytes.includes(0) && !BOM.equals(bytes.subarray(0, 3)) && isUtf8(bytes);
  return isPlain ? bytes : undefined;
}

/** The first `most` selected lines of such a file. Their offsets are worked out only under `-b`. */
export function selectedIn(bytes: Buffer, request: Request, most: number): Entry<string>[] {
  const { matcher, invert, eol, layout } = request;
  const { pattern } = matcher;
  if (typeof pattern === "string" && !invert && !bytes.includes(pattern)) return [];
  const lines = bytes.toString().split(eol);
  if (lines.at(-1) === "") lines.pop();
  const entries: Entry<string>[] = [];
  for (let index = 0, offset = 0; index < lines.length && entries.length < most; index++) {
    const value = lines[index];
    const matches = typeof pattern === "string" ? value.includes(pattern) : pattern.test(value);
    if (matches !== invert) entries.push({ value, index, offset });
    if (layout.offsets) offset += Buffer.byteLength(value) + 1;
  }
  return entries;
}

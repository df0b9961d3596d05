// The flags that say how to open an input, which `lineslice index` takes too.

import type { Reading } from "../job.ts";
import { inputEncoding } from "./encodings.ts";
import type { Flags, FlagTable } from "./flags.ts";
import { byteSize, choice, escapedText, httpHeader, integer, regExp } from "./values.ts";

export const READING_FLAGS: FlagTable = {
  encoding: { type: "string" },
  invalid: { type: "string", values: ["fallback", "replace", "throw"] },
  newline: { type: "string", values: ["auto", "lf", "any", "unicode"] },
  delimiter: { type: "string" },
  "delimiter-regex": { type: "string" },
  "zero-terminated": { type: "boolean", short: "z" },
  "max-line-bytes": { type: "string" },
  "long-lines": { type: "string", values: ["error", "truncate", "split"] },
  "no-decompress": { type: "boolean" },
  threads: { type: "string" },
  index: { type: "string", values: "files" },
  header: { type: "string" },
};

export async function readingFrom(flags: Flags): Promise<Reading> {
  flags.forbid("newline", "delimiter", "delimiter-regex", "zero-terminated");
  flags.forbid("delimiter", "delimiter-regex", "zero-terminated");
  flags.forbid("delimiter-regex", "zero-terminated");
  return {
    format: {
      encoding: await flags.read("encoding", inputEncoding),
      invalid: flags.read("invalid", choice("fallback", "replace", "throw")),
      newline: flags.read("newline", choice("auto", "lf", "any", "unicode")),
      delimiter:
        flags.read("zero-terminated", () => "\0") ??
        flags.read("delimiter", escapedText) ??
        flags.read("delimiter-regex", ({ spelling, value }) => regExp(spelling, value, "m")),
      maxLineBytes: flags.read("max-line-bytes", byteSize),
      longLines: flags.read("long-lines", choice("error", "truncate", "split")),
      decompress: !flags.has("no-decompress"),
      threads: flags.read("threads", (flag) => integer(flag, 1)),
    },
    index: flags.value("index"),
    headers: flags.every("header").map(httpHeader),
  };
}

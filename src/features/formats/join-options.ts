import { wrongType } from "../../core/arguments.ts";
import type { Encoding } from "../../core/encoding/encoding.ts";
import { encodingFor } from "./labels.ts";

/** How lines become bytes. */
export interface JoinOptions {
  /** What ends each line. Default `"\n"`; `""` suits lines that kept their ends. */
  eol?: string;
  /** A WHATWG label, `"utf-32le"` or `"utf-32be"`. Default UTF-8. */
  encoding?: string;
  /** Whether a byte-order mark comes first. */
  bom?: boolean;
}

/** @internal Checked `JoinOptions`. `prefix` is the text that goes before the first line. */
export function joinSettings({ eol = "\n", encoding: label = "utf-8", bom }: JoinOptions): {
  eol: string;
  encoding: Encoding;
  prefix: string;
} {
  if (typeof eol !== "string") throw wrongType("eol", "a string", eol);
  const encoding = encodingFor(label);
  if (bom && !encoding.name.startsWith("utf")) throw new RangeError(`${encoding.name} has no byte-order mark`);
  return { eol, encoding, prefix: bom ? "\ufeff" : "" };
}

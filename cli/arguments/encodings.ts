// The flags that name an encoding. The library is asked whether it knows one.

import { open } from "../../src/mod.ts";
import type { OutputEncoding } from "../job.ts";
import type { Flag } from "./flags.ts";
import { asUsage, badUsage } from "./usage-error.ts";

export async function inputEncoding({ spelling, value }: Flag): Promise<string> {
  await open(new Uint8Array(0), { encoding: value }).catch((error) => badUsage(spelling, error));
  return value;
}

/** A label, then `,bom` or `,nobom`. UTF-16 and UTF-32 get a BOM unless told not to. */
export async function outputEncoding({ spelling, value }: Flag): Promise<OutputEncoding> {
  const [, label, mark] = /^(.*?)(?:,(bom|nobom))?$/s.exec(value.toLowerCase()) as string[];
  const bom = mark ? mark === "bom" : /^(utf-?(16|32)|ucs|unicode(fffe|feff)?$)/.test(label);
  const encoder = await import("../output/encoder.ts");
  asUsage(spelling, () => encoder.checkEncoding({ label, bom }));
  return { label, bom };
}

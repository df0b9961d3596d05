import type { Encoding } from "../../core/encoding/encoding.ts";
import { encodingNamed } from "../../core/encoding/label.ts";
import { legacyEncoding } from "./legacy-encodings.ts";
import { unicodeEncoding } from "./wide-encodings.ts";

const known = new Map<string, Encoding>();

export function encodingFor(label: string): Encoding {
  const name = encodingNamed(label);
  const encoding = known.get(name) ?? unicodeEncoding(name) ?? legacyEncoding(name);
  known.set(name, encoding);
  return encoding;
}

// Output in other encodings than UTF-8. Loaded on demand, as it brings web streams.

import { Buffer } from "node:buffer";
import { LineJoinStream } from "../../src/mod.ts";
import type { OutputEncoding } from "../job.ts";
import type { Sink } from "./sinks.ts";

export function checkEncoding({ label, bom }: OutputEncoding): void {
  new LineJoinStream({ encoding: label, bom });
}

/** A function that encodes text, and fails for a character that the encoding lacks. Its calls must not overlap. */
export function encoderFor(label: string): (text: string) => Promise<Uint8Array> {
  const { readable, writable } = new LineJoinStream({ encoding: label, eol: "" });
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  return async (text) => {
    const [{ value }] = await Promise.all([reader.read(), writer.write(text)]);
    return value as Uint8Array;
  };
}

export function transcoding(sink: Sink, { label, bom }: OutputEncoding): Sink {
  const encode = encoderFor(label);
  let prefix = bom ? "\ufeff" : "";
  return {
    async write(chunks) {
      const text = prefix + Buffer.concat(chunks).toString();
      prefix = "";
      await sink.write([await encode(text)]);
    },
  };
}

import { Buffer, isAscii, isUtf8 } from "node:buffer";
import process from "node:process";
import { kernel } from "../../src/thread-api.ts";

/** Before Node 22, V8 decodes UTF-8 that is not ASCII at 300 MB/s, and going through UTF-16 reaches 1,100. */
const TRANSCODES = Number.parseInt(process.versions.node, 10) < 22;

/** Below this the extra calls cost more than they save. */
const NATIVE_DECODE_SIZE = 1024;

function bufferOn(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decodeUtf8(bytes: Uint8Array): string | undefined {
  if (bytes.length < NATIVE_DECODE_SIZE) return undefined;
  if (isAscii(bytes)) return bufferOn(bytes).toString("latin1");
  const wide = TRANSCODES && isUtf8(bytes) ? kernel.toUtf16?.(bytes) : undefined;
  return wide && bufferOn(wide).toString("utf16le");
}

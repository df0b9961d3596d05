// The built command has another of these: see `scripts/command-wasm.js`.

/** By character code. */
function digitValue(code: number): number {
  const isLetter = code >> 6;
  return (code & 15) + 9 * isLetter;
}

/**
 * The module that `hex` holds, or `undefined` where WebAssembly, or a feature of it, is refused.
 * Hex keeps bytes aligned for gzip, which makes it a sixth smaller than base64 on the wire.
 */
export function compiled(hex: string): WebAssembly.Module | undefined {
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++)
    bytes[i] = 16 * digitValue(hex.charCodeAt(2 * i)) + digitValue(hex.charCodeAt(2 * i + 1));
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    return undefined;
  }
}

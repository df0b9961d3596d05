import { SIGNATURE_SIZE } from "./detect.ts";

/** How each kind of file that is no text begins, in hex. */
const SIGNATURES = {
  gzip: /^1f8b08/,
  zip: /^504b0(304|506|708)/,
  xz: /^fd377a585a00/,
  zstd: /^(28b52ffd|5.2a4d18)/,
  bzip2: /^425a683[1-9](314159265359|177245385090)/,
  lz4: /^(04224d18|02214c18)/,
  lzma: /^5d0000....ffffffffff/,
  lzip: /^4c5a495001/,
  lzop: /^894c5a4f00/,
  compress: /^1f9d(8[9a-f]|90)/,
  "7z": /^377abcaf271c/,
};

export type ArchiveKind = keyof typeof SIGNATURES;

export function archiveKindOf(head: Uint8Array): ArchiveKind | undefined {
  const hex = Array.from(head.subarray(0, SIGNATURE_SIZE), (byte) => byte.toString(16).padStart(2, "0")).join("");
  return (Object.keys(SIGNATURES) as ArchiveKind[]).find((kind) => SIGNATURES[kind].test(hex));
}

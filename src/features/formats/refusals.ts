import { hasAt } from "../../core/bytes/bytes.ts";
import { SIGNATURE_SIZE } from "../../core/format/detect.ts";
import type { Settings } from "../../core/options.ts";

/** What is no text: its name, its signature in hex, and the way out. What can be unpacked has been by now. */
const ARCHIVES: [string, RegExp, string][] = [
  ["gzip", /^1f8b08/, "which is packed twice; pipe it through `gzip -dc`"],
  ["zip", /^504b0(304|506|708)/, "which holds files; pipe one through `unzip -p`"],
  ["xz", /^fd377a585a00/, "which is not unpacked here; pipe it through `xz -dc`"],
  ["zstd", /^(28b52ffd|5.2a4d18)/, "which needs a codec; pass { codecs: [zstd] }, from lineslice/zstd"],
  ["bzip2", /^425a683[1-9](314159265359|177245385090)/, "which is not unpacked here; pipe it through `bzip2 -dc`"],
  ["lz4", /^(04224d18|02214c18)/, "which is not unpacked here; pipe it through `lz4 -dc`"],
  ["lzma", /^5d0000....ffffffffff/, "which is not unpacked here; pipe it through `xz -dc`"],
  ["lzip", /^4c5a495001/, "which is not unpacked here; pipe it through `lzip -dc`"],
  ["lzop", /^894c5a4f00/, "which is not unpacked here; pipe it through `lzop -dc`"],
  ["compress", /^1f9d(8[9a-f]|90)/, "which is not unpacked here; pipe it through `gzip -dc`"],
  ["7z", /^377abcaf271c/, "which holds files; pipe one through `7z x -so`"],
];

/** "ustar", and where a tar has it. */
const TAR_MARK = [0x75, 0x73, 0x74, 0x61, 0x72];
const TAR_MARK_AT = 257;

export function refuseArchives(head: Uint8Array, settings: Settings): void {
  const hex = Array.from(head.subarray(0, SIGNATURE_SIZE), (byte) => byte.toString(16).padStart(2, "0")).join("");
  for (const [name, signature, advice] of ARCHIVES) {
    if (signature.test(hex)) throw settings.error("UNSUPPORTED", `is ${name} data, ${advice}`);
  }
  if (hasAt(head, TAR_MARK_AT, TAR_MARK) && head[TAR_MARK_AT - 1] === 0) {
    const message =
      "is a tar archive, so its files are read with their headers among them; pipe one through `tar -xOf`";
    settings.warn("UNSUPPORTED", message, undefined, "tar");
  }
}

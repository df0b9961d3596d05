import { hasAt } from "../../core/bytes/bytes.ts";
import { type ArchiveKind, archiveKindOf } from "../../core/format/archive-kinds.ts";
import type { Settings } from "../../core/options.ts";

const notUnpacked = (command: string): string => `which is not unpacked here; pipe it through \`${command}\``;

/** The way out for each kind. What can be unpacked has been by now. */
const ADVICE: Record<ArchiveKind, string> = {
  gzip: "which is packed twice; pipe it through `gzip -dc`",
  zip: "which holds files; pipe one through `unzip -p`",
  xz: notUnpacked("xz -dc"),
  zstd: "which needs a codec; pass { codecs: [zstd] }, from lineslice/zstd",
  bzip2: notUnpacked("bzip2 -dc"),
  lz4: notUnpacked("lz4 -dc"),
  lzma: notUnpacked("xz -dc"),
  lzip: notUnpacked("lzip -dc"),
  lzop: notUnpacked("lzop -dc"),
  compress: notUnpacked("gzip -dc"),
  "7z": "which holds files; pipe one through `7z x -so`",
};

/** "ustar", and where a tar has it. */
const TAR_MARK = [0x75, 0x73, 0x74, 0x61, 0x72];
const TAR_MARK_AT = 257;

export function refuseArchives(head: Uint8Array, settings: Settings): void {
  const kind = archiveKindOf(head);
  if (kind) throw settings.error("UNSUPPORTED", `is ${kind} data, ${ADVICE[kind]}`, undefined, "archive");
  if (hasAt(head, TAR_MARK_AT, TAR_MARK) && head[TAR_MARK_AT - 1] === 0) {
    const message =
      "is a tar archive, so its files are read with their headers among them; pipe one through `tar -xOf`";
    settings.warn("UNSUPPORTED", message, undefined, "tar");
  }
}

// A file's format is told from its first bytes, so an append to a short file can change how all of it reads.

import { show } from "../../core/arguments.ts";
import { concat } from "../../core/bytes/bytes.ts";
import { detectFormat, type Format, HEAD_LIMIT } from "../../core/format/detect.ts";
import { isArchive } from "../../core/format/signatures.ts";
import { hasCode } from "../../core/line-slice-error.ts";
import type { Seekable } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";

/** The format of a file that begins with `head`, or `undefined` if it would pass for an archive. */
function formatOf(head: Uint8Array, settings: Settings): Format | undefined {
  if (isArchive(head, settings)) return undefined;
  try {
    return detectFormat(head, "end", settings);
  } catch (error) {
    if (hasCode(error, "UNSUPPORTED")) return undefined;
    throw error;
  }
}

/** Throws if the file would be read in another format once it has `addition`, the bytes of `lines`. */
export function checkFormatStays(
  { format, head, stat: { size } }: Seekable,
  lines: string[],
  addition: Uint8Array,
  settings: Settings,
): void {
  const isCrByDetection = format.eol === "\r" && settings.newline === "auto" && !settings.options.delimiter;
  const withLf = isCrByDetection ? lines.find((line) => line.includes("\n")) : undefined;
  if (withLf !== undefined)
    throw new RangeError(`a line to append to a file with CR line ends must not hold "\\n"; received ${show(withLf)}`);

  const isSettled = head.length < size;
  if (isSettled) return;
  const after = formatOf(concat([head, addition.subarray(0, HEAD_LIMIT)]), settings);
  if (after?.encoding.name === format.encoding.name && after.terminator.key === format.terminator.key) return;
  throw new RangeError(
    `these lines would make ${settings.name} read as another format; ` +
      "open it with the encoding, newline or decompress option that says what it is",
  );
}

/** Throws if text beyond ASCII would go, as UTF-8, into a file whose ends show it to be in a code page. */
export function checkNotCodePage(
  { format, head, tail, stat: { size } }: Seekable,
  lines: string[],
  settings: Settings,
): void {
  const { encoding, bom } = format;
  const isAssumedUtf8 = encoding.name === "utf-8" && bom === 0 && settings.options.encoding === undefined;
  if (!isAssumedUtf8 || !lines.some((line) => /\P{ASCII}/u.test(line))) return;
  // Either sample may have been cut inside a character.
  const start = head.length < size ? encoding.decode(head).replace(/\ufffd$/, "") : encoding.decode(head);
  const sample = start + encoding.decode(tail).replace(/^\ufffd{1,3}/, "");
  const hasValidNonAscii = /[^\p{ASCII}\ufffd]/u.test(sample);
  const hasInvalid = sample.includes("\ufffd") && [head, tail].some((bytes) => encoding.invalidAt(bytes) >= 0);
  if (hasValidNonAscii || !hasInvalid) return;
  throw settings.error(
    "ENCODING",
    "is not UTF-8, so there is no knowing how it spells these lines; set the encoding option to the file's encoding",
  );
}

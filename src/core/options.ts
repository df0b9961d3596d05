import { callable, oneOf, wholeNumber, wrongType } from "./arguments.ts";
import type { ByteSource } from "./byte-source.ts";
import type { Kernel } from "./bytes/operations.ts";
import type { Codec } from "./codec.ts";
import { encodingNamed } from "./encoding/label.ts";
import type { Features, FileNamed } from "./features.ts";
import { LineSliceError, type Reporter } from "./line-slice-error.ts";

/** How far one read has come. */
export interface Progress {
  /** The bytes this read has gone through. */
  bytesRead: number;
  /** The size of the source, when it has one. */
  size: number | undefined;
  /** Of an archive that can seek, the bytes of text that it has gone through. The other two count stored bytes. */
  textRead?: number;
  /** Of a set, the file being read. The figures are for that file alone. */
  file?: string;
}

/** What a line is. Every `open` and every splitting stream takes these. */
export interface LineOptions {
  /**
   * `"auto"` (default): LF or CRLF, or CR when the first 64 KiB has a CR and no LF. `"lf"`: CR is data.
   * `"any"`: LF, CRLF or CR, mixed. `"unicode"`: those, and VT, FF, NEL, LS and PS.
   */
  newline?: "auto" | "lf" | "any" | "unicode";
  /** Ends lines in place of newlines. A RegExp allows forward reading only, and may span at most 4 KiB. */
  delimiter?: string | RegExp;
  /** Keeps each terminator on its line. */
  keepEnds?: boolean;
  /** A WHATWG label, `"utf-32le"` or `"utf-32be"`. A BOM wins over it. Default: UTF-16 or UTF-32 by its NULs, else UTF-8. */
  encoding?: string;
  /** What becomes of invalid UTF-8: read as windows-1252 with a warning (default), U+FFFD, or an error. */
  invalid?: "fallback" | "replace" | "throw";
  /** The longest line that is decoded, without its terminator. Default 64 MiB. */
  maxLineBytes?: number;
  /** What becomes of a longer line. Default `"error"`. */
  longLines?: "error" | "truncate" | "split";
  /** Whether an archive is read as its text, or refused if it cannot be. Default `true`. */
  decompress?: boolean;
  /** What else to unpack beside gzip: `zstd`, from `lineslice/zstd`. The node, deno and bun entries have it already. */
  codecs?: readonly Codec[];
  /** The most bytes asked of the source at once. The default suits the source. */
  chunkSize?: number;
  /** Told once per cause and file. Default: `console.warn`. */
  onWarning?: (warning: LineSliceError) => void;
  /** Told as each read goes along. */
  onProgress?: (progress: Progress) => void;
  /** Aborting it rejects every read with its reason, and closes the file. */
  signal?: AbortSignal;
}

/** What `open` takes beside the line options. */
export interface OpenOptions extends LineOptions {
  /** What messages call the source. Default: its path, URL or key. */
  name?: string;
  /** What `exportIndex()` gave. It is checked against the file before use. Of a source only what is needed is read, and it stays open. */
  index?: Uint8Array | ByteSource;
  /** Makes an index that does not fit the file a `BAD_INDEX` error rather than a warning. */
  strictIndex?: boolean;
  /** How many threads may count or search a large local file, this one included. Default: one a core, up to four. */
  threads?: number;
  /** @internal The file is one of a set. */
  isMember?: boolean;
  /** @internal When a stream's content was last written, as it has no `stat` to tell. */
  modified?: number;
}

/** What an entry hands in: its features, and what its runtime does faster than the portable code. */
export interface Platform {
  /** Whatever makes views needs all. A splitting stream needs only `archive` and `formats`. */
  features?: Partial<Features>;
  /** The SIMD kernel, where it is loaded from the start. */
  kernel?: Kernel;
  /** Decodes UTF-8, or gives `undefined` to leave it to `TextDecoder`. */
  decodeUtf8?: (bytes: Uint8Array) => string | undefined;
  /** Whether the bytes are valid UTF-8. */
  isUtf8?: (bytes: Uint8Array) => boolean;
  /** How many bytes its heap may grow to. */
  heapSize?: () => number;
  /** What is unpacked beside gzip. */
  codecs?: Codec[];
}

/** The longest string V8 can make, and so the longest we make anywhere. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

/** Checked options with their defaults, for one file or stream. */
export interface Settings
  extends Reporter,
    Required<Pick<LineOptions, "newline" | "invalid" | "maxLineBytes" | "longLines">> {
  name: string;
  options: OpenOptions;
  platform: Platform;
  features: Features;
  onWarning(warning: LineSliceError): void;
  /** Of a set, opens the file that has this name. */
  fileNamed?: FileNamed;
  /** Under `newline: "auto"`, CR alone ends no line however the file begins. */
  neverCr?: boolean;
}

export function settingsFrom(options: OpenOptions, name: string, platform: Platform = {}): Settings {
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  const { delimiter, index, codecs, onWarning = (warning) => console.warn(`lineslice: ${warning.message}`) } = options;
  if (delimiter !== undefined && typeof delimiter !== "string" && !(delimiter instanceof RegExp)) {
    throw wrongType("delimiter", "a string or a RegExp", delimiter);
  }
  if (delimiter === "") throw new RangeError("delimiter must not be empty");
  if (index !== undefined && !(index instanceof Uint8Array) && typeof index?.read !== "function")
    throw wrongType("index", "a Uint8Array or a ByteSource", index);
  if (codecs !== undefined && !(Array.isArray(codecs) && codecs.every((codec) => codec?.decoder)))
    throw wrongType("codecs", "an array of codecs", codecs);
  if (options.threads !== undefined) wholeNumber("threads", options.threads, 1);
  if (options.chunkSize !== undefined) wholeNumber("chunkSize", options.chunkSize, 1);
  if (options.onProgress !== undefined) callable("onProgress", options.onProgress);
  callable("onWarning", onWarning);
  if (options.encoding !== undefined) encodingNamed(options.encoding);
  const warned = new Set<string>();
  const error: Settings["error"] = (code, message, offset, topic) =>
    new LineSliceError(code, `${name}: ${message}`, { offset, topic });
  return {
    name,
    options: { ...options },
    platform,
    features: platform.features as Features,
    onWarning,
    newline: oneOf("newline", options.newline, ["auto", "lf", "any", "unicode"]),
    invalid: oneOf("invalid", options.invalid, ["fallback", "replace", "throw"]),
    longLines: oneOf("longLines", options.longLines, ["error", "truncate", "split"]),
    maxLineBytes: Math.min(wholeNumber("maxLineBytes", options.maxLineBytes ?? 2 ** 26, 1), MAX_STRING_LENGTH),
    error,
    warn(code, message, offset, topic) {
      if (warned.has(code + topic)) return;
      warned.add(code + topic);
      onWarning(error(code, message, offset, topic));
    },
  };
}

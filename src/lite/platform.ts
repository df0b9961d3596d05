// What `lineslice/lite` hands to the core: a refusal in the place of each feature.

import { UTF8 } from "../core/encoding/utf8.ts";
import type { Loadable, Loadables, Modules } from "../core/features.ts";
import { archiveKindOf } from "../core/format/archive-kinds.ts";
import { SAMPLE_SIZE } from "../core/format/detect.ts";
import { newlineTerminator } from "../core/format/terminator.ts";
import { LineSliceError } from "../core/line-slice-error.ts";
import type { OpenOptions, Platform } from "../core/options.ts";
import { atHand } from "../features/loadable.ts";

/** The options of `lineslice/lite`. */
export interface LiteOptions
  extends Pick<OpenOptions, "name" | "keepEnds" | "invalid" | "maxLineBytes" | "longLines" | "chunkSize">,
    Pick<OpenOptions, "onWarning" | "onProgress" | "signal"> {
  /** `"auto"` (default): LF or CRLF. `"lf"`: CR is data. */
  newline?: "auto" | "lf";
  /** Says that a text with NULs near its start is not UTF-16. */
  encoding?: "utf-8";
}

/** `name` is what messages call the input. */
export function litePlatform(name: string): Platform {
  function refuse(what: string): never {
    const message = `${name}: ${what}, which lineslice/lite does not read; import from lineslice or lineslice/browser`;
    throw new LineSliceError("UNSUPPORTED", message);
  }
  const lacking = <M>(what: string): Loadable<M> => ({ loaded: undefined, load: () => refuse(what) });
  const formats: Omit<Modules["formats"], "scannedBlocks"> = {
    encodingFor: (label) => (/^utf-?8$/i.test(label) ? UTF8 : refuse(`is ${label} text`)),
    guessEncoding: (head) => (head.subarray(0, SAMPLE_SIZE).includes(0) ? refuse("has NULs, as UTF-16 has") : "utf-8"),
    terminatorFor(settings, encoding, crOnly) {
      const hasUsualEnds = settings.options.delimiter === undefined && ["auto", "lf"].includes(settings.newline);
      return hasUsualEnds ? newlineTerminator(settings, encoding, crOnly) : refuse("has other line ends");
    },
    refuseArchives(head) {
      const kind = archiveKindOf(head);
      if (kind) refuse(`is ${kind} data`);
    },
  };
  return {
    features: {
      formats: atHand(formats) as Loadables["formats"],
      archive: lacking("is compressed"),
      forwardOnly: lacking("has no true size"),
      savedIndex: lacking("has a saved index"),
    },
  };
}

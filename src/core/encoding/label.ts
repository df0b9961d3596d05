import { show, wrongType } from "../arguments.ts";
import { LineSliceError } from "../line-slice-error.ts";

export const UTF_LABEL: RegExp = /^utf-?(8|16|32)(?:-?(le|be))?$/;

/** A label's encoding, by its WHATWG name or as some UTF. It throws for one that cannot be read. */
export function encodingNamed(given: string): string {
  if (typeof given !== "string") throw wrongType("encoding", "a string", given);
  const label = given.trim().toLowerCase();
  if (/2022|^hz-gb/.test(label)) {
    throw new LineSliceError(
      "UNSUPPORTED",
      `${label} switches character sets mid-text, so it cannot be cut at a line; convert the file to UTF-8 first`,
    );
  }
  // Node 20 knows neither of the last two.
  if (UTF_LABEL.test(label) || label === "iso-8859-16" || label === "x-user-defined") return label;
  try {
    return new TextDecoder(label).encoding;
  } catch (cause) {
    throw new RangeError(`encoding must be a WHATWG label, "utf-32le" or "utf-32be"; received ${show(label)}`, {
      cause,
    });
  }
}

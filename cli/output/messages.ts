// What the command says on standard error.

import process from "node:process";
import { LineSliceError } from "../../src/mod.ts";
import { clearProgress } from "./progress.ts";

/** The library's advice, in the command's words. */
const ADVICE: [RegExp, string][] = [
  [/maxLineBytes (?=\(\d+\);)/, "--max-line-bytes "],
  [/set longLines to "truncate" or "split"$/, "pass --long-lines truncate or split"],
  [/set the encoding option to the file's encoding$/, "name the file's encoding with --encoding"],
  [/drop the sorted option(?= for an exact scan$)/, "drop --sorted"],
  [
    /(?<=; set )the format option or the field option, or select by text$/,
    "--time-format or --time-field, or select by text with --from and --to, or --grep",
  ],
  [/from since; give it as until, with a since$/, "from --since; give it as --until, with a --since"],
  [/, or set the start option$/, ", or --record-start"],
  [/(?<=; set )the format option or the field option/, "--time-format or --time-field"],
  [/(?<=(set|check) )the format option/, "--time-format"],
  [/(?<=(set|check) )the field option/, "--time-field"],
  [/(?<=(set|check) )the timeZone option/, "--tz"],
  [/(?<=(set|check) )the year option/, "--year"],
  [/(?<=(set|check) )the dateOrder option/, "--date-order"],
  [/(?<=; narrow )the exclude option$/, "--exclude"],
  [/(until|since)(?= \(.*\); swap them$)/g, "--$&"],
  [/set order to given$/, "pass --order given"],
  [/set the layout option/, "name one with --layout, or give --pattern"],
  [/set the escape option to a backslash$/, "pass --escape '\\'"],
  [/check the escape option$/, "check --escape"],
  [/take whole records$/, "pass --records"],
  [/, or raise maxLength$/, " with --record-start"],
  [/; paths are for lineslice\/node$/, ""],
  [/, or raise maxRedirects$/, ""],
  [/which needs a codec; pass .*$/, "inside another archive; unpack that, and pipe it in"],
  [/(?<=proved wrong in mid-read .*; )read again$/, "run `lineslice index` again"],
  [/export it again$/, "run `lineslice index` again"],
];

/** A file's name may hold anything, and must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function say(message: string): void {
  clearProgress();
  // With nowhere to say it, the exit code must do.
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  process.stderr.write(`lineslice: ${message}\n`);
}

/** A message of the library's, with flags in place of options. */
export function advised(message: string): string {
  return ADVICE.reduce((text, [pattern, words]) => text.replace(pattern, words), message);
}

/** For a failure of `writeLines` on the file that `flag` names. */
export function cannotWrite(path: string, flag: string, { cause, code }: LineSliceError): Error {
  return new Error(`${path}: cannot be written (${Object(cause).code ?? code}); name another with ${flag}`);
}

/** Says what an error or a warning says. */
export function report(error: unknown): void {
  const { message = String(error), cause } = error as Error;
  const text = advised(message);
  // A bad range is shown on lines of its own.
  const hasLines = cause instanceof LineSliceError && cause.code === "BAD_RANGE";
  say(hasLines ? text.split("\n").map(printable).join("\n") : printable(text));
}

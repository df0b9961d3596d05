/**
 * Matches one escape sequence of a terminal: a control sequence, a string such as a title or a link, or a short escape.
 * They are what a search with `ansi: "ignore"` and the reading of stamps leave out.
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it is for
export const ANSI_ESCAPE: RegExp = /\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~])/;

const ESCAPES = /* @__PURE__ */ new RegExp(ANSI_ESCAPE, "g");

/** @internal The text without its escape sequences. */
export function withoutAnsi(text: string): string {
  return text.includes("\x1b") ? text.replace(ESCAPES, "") : text;
}

// GNU grep's colours, and `GREP_COLORS`, which changes them.

import process from "node:process";

/** Matches in selected lines and in context; the rest of those lines; names, line numbers, offsets and separators. */
const DEFAULTS = { ms: "01;31", mc: "01;31", sl: "", cx: "", fn: "35", ln: "32", bn: "32", se: "36" };

export type Part = keyof typeof DEFAULTS;

export interface Colours {
  /** What turns a part's colour on. */
  start(part: Part): string;
  paint(part: Part, text: string): string;
}

export const NO_COLOURS: Colours = { start: () => "", paint: (_, text) => text };

export function coloursFor(invert: boolean): Colours {
  // Deno would ask leave to read the environment.
  const settings = (process.versions.deno ? "" : (process.env.GREP_COLORS ?? "")).split(":");
  const codes: Record<string, string> = { ...DEFAULTS };
  for (const setting of settings) {
    const [, name, code] = /^(\w+)=([\d;]*)$/.exec(setting) ?? [];
    if (name) for (const part of name === "mt" ? ["ms", "mc"] : [name]) codes[part] = code;
  }
  if (invert && settings.includes("rv")) [codes.sl, codes.cx] = [codes.cx, codes.sl];
  const erase = settings.includes("ne") ? "" : "\x1b[K";
  const start = (part: Part): string => codes[part] && `\x1b[${codes[part]}m${erase}`;
  return { start, paint: (part, text) => (codes[part] ? `${start(part)}${text}\x1b[m${erase}` : text) };
}

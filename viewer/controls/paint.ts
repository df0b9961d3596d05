// A line's text as nodes. The text only ever becomes text nodes.

import { visible } from "../format.ts";
import type { StyledRange, TextStyle } from "../terminal.ts";
import type { Marked } from "../worker/whole-line.ts";

const LEVELS = {
  error: "FATAL|PANIC|EMERG|ALERT|CRIT(?:ICAL)?|SEVERE|ERR(?:OR)?",
  warn: "WARN(?:ING)?",
  info: "INFO|NOTICE",
  debug: "DEBUG|TRACE|VERBOSE",
};
const NAMES = Object.entries(LEVELS).map(([level, names]) => [level, new RegExp(`^(?:${names})$`, "i")] as const);
const WORDS = Object.values(LEVELS).join("|");

/** In capitals, a level may stand anywhere; in lower case, only in brackets or as a field, or it is just a word. */
const LEVEL = new RegExp(
  String.raw`(?<![A-Za-z_])(?:${WORDS})\b|(?<=\[|(?:level|lvl|severity)"?[=:] ?"?)(?:${WORDS.toLowerCase()})\b`,
);
const STAMP = /^\[?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:\d\d:\d\d[\d.,]*(?:Z|[+-]\d\d:?\d\d)?\]?/;

/** A level further in than this is part of the message. */
const HEAD_LENGTH = 160;

/** A line's log level, and its styles: by its own colours if it has any, and else by its stamp and level. */
function styledRangesOf({ text, styledRanges: coloured }: Marked): {
  level: string | undefined;
  styledRanges: StyledRange[];
} {
  const word = LEVEL.exec(text.slice(0, HEAD_LENGTH));
  const level = word ? NAMES.find(([, name]) => name.test(word[0]))?.[0] : undefined;
  if (coloured) return { level, styledRanges: coloured };
  const stampEnd = STAMP.exec(text)?.[0].length ?? 0;
  const [from, to] = word ? [word.index, word.index + word[0].length] : [stampEnd, stampEnd];
  const styledRanges = [
    { start: 0, end: stampEnd, className: "stamp" },
    { start: stampEnd, end: from },
    { start: from, end: to, className: "level" },
    { start: to, end: text.length },
  ];
  return { level, styledRanges };
}

function applyStyle(element: HTMLElement, style: TextStyle): void {
  // The file's colours were chosen for some other background, so the style sheet makes them legible on this one.
  const fill = style.inverse ? (style.color ?? "var(--text)") : style.background;
  const color = fill ?? style.color;
  if (color) {
    element.style.setProperty("--ansi", color);
    element.classList.add(fill ? "filled" : "tinted");
  }
  for (const name of ["bold", "faint", "italic", "underline", "struck"] as const)
    element.classList.toggle(name, !!style[name]);
}

/** Adds text and its marks to `element`. It has no colours but its own, and a line feed or carriage return in it begins a line. */
export function append(element: HTMLElement, { text, marks, styledRanges }: Marked): HTMLElement {
  // One character for another, so that the marks stay in place.
  const shown = visible(text.replaceAll("\r\n", " \n").replaceAll("\r", "\n"), true);
  for (const { start, end, style, className } of styledRanges ?? [{ start: 0, end: text.length }]) {
    if (start === end || start >= text.length) continue;
    const parent = style || className ? element.appendChild(document.createElement("span")) : element;
    if (className) parent.className = className;
    if (style) applyStyle(parent, style);
    let at = start;
    for (const [from, to, colour] of marks) {
      if (to <= at || from >= Math.min(end, text.length)) continue;
      if (from > at) parent.append(shown.slice(at, from));
      const mark = parent.appendChild(document.createElement("mark"));
      if (colour !== undefined) mark.dataset.colour = String(colour);
      mark.part.add(colour === undefined ? "match" : "highlight");
      mark.textContent = shown.slice(Math.max(at, from), Math.min(to, end));
      at = Math.min(to, end);
    }
    if (at < end) parent.append(shown.slice(at, end));
  }
  return element;
}

/** Fills `element` with a line, coloured and marked. Gives its log level. */
export function paint(element: HTMLElement, line: Marked): string | undefined {
  const { level, styledRanges } = styledRangesOf(line);
  element.replaceChildren();
  append(element, { ...line, text: visible(line.text), styledRanges });
  return level;
}

// A line as a terminal would show it: coloured, and with what a carriage return overwrote gone.

import { ANSI_ESCAPE } from "../adapters/browser.ts";

/** How a terminal would show some text. Colours are CSS values made here, never taken from the file. */
export interface TextStyle {
  color?: string;
  background?: string;
  bold?: boolean;
  faint?: boolean;
  italic?: boolean;
  underline?: boolean;
  inverse?: boolean;
  struck?: boolean;
}

/** The text from `start` up to `end`, which has one style. */
export interface StyledRange {
  start: number;
  end: number;
  style?: TextStyle;
  className?: string;
}

/** What is left on the screen. */
export interface Shown {
  text: string;
  /** Absent if all of it is plain. */
  styledRanges?: StyledRange[];
  /** The style with which the next line begins. */
  style: TextStyle | undefined;
}

const ESCAPES = new RegExp(ANSI_ESCAPE, "g");
const ESCAPES_AND_MOVES = new RegExp(String.raw`${ANSI_ESCAPE.source}|[\r\x08]`, "g");

/** A line with none of these is shown as it is. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
export const CONTROLS: RegExp = /[\r\x08\x1b]/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const MOVES = /[\r\x08]|\x1b\[(?:\d*[CDG]|[12]K)/;

/** The cursor goes no further right than this by a command, as no terminal is wider. */
const LAST_COLUMN = 500;

/** The column to which each control or command takes the cursor. */
const COLUMN_AFTER: Record<string, (column: number, n: number) => number> = {
  "\r": () => 0,
  "\b": (column) => Math.max(0, column - 1),
  C: (column, n) => Math.max(column, Math.min(LAST_COLUMN, column + n)),
  D: (column, n) => Math.max(0, column - n),
  G: (_, n) => Math.min(LAST_COLUMN, n - 1),
};

const SWITCHES: Record<number, TextStyle> = {
  1: { bold: true },
  2: { faint: true },
  3: { italic: true },
  4: { underline: true },
  7: { inverse: true },
  9: { struck: true },
  22: { bold: false, faint: false },
  23: { italic: false },
  24: { underline: false },
  27: { inverse: false },
  29: { struck: false },
  39: { color: undefined },
  49: { background: undefined },
};

/** One of xterm's 256 colours. The first sixteen come from the theme, so that they stay legible. */
function paletteColor(n: number): string {
  if (n < 16) return `var(--ansi-${n % 8 === 0 ? n : n % 8})`;
  if (n >= 232) return `rgb(${`${8 + (n - 232) * 10} `.repeat(3)})`;
  const levels = [36, 6, 1].map((step) => Math.floor((n - 16) / step) % 6);
  return `rgb(${levels.map((level) => level && 55 + level * 40).join(" ")})`;
}

function applied(before: TextStyle | undefined, parameters: string): TextStyle | undefined {
  // In the form with colons, a colour's components follow an empty colour space.
  const codes = parameters.replaceAll(":2::", ":2:").split(/[;:]/).map(Number);
  let style: TextStyle = { ...before };
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    const tens = Math.floor(code / 10);
    const side = tens === 3 || tens === 9 ? "color" : "background";
    if (code === 0) style = {};
    else if (code === 38 || code === 48) {
      style[side] = codes.shift() === 5 ? paletteColor(codes.shift() ?? 0) : `rgb(${codes.splice(0, 3).join(" ")})`;
    } else if ([3, 4, 9, 10].includes(tens) && code % 10 < 8)
      style[side] = paletteColor((code % 10) + (tens > 4 ? 8 : 0));
    else Object.assign(style, SWITCHES[code]);
  }
  return Object.values(style).some(Boolean) ? style : undefined;
}

/** Text in one style. Where the cursor moves, it is one character. */
type Cell = { text: string; style?: TextStyle | undefined } | undefined;

function erase(cells: Cell[], column: number, parameters: string): void {
  if (parameters === "1") cells.fill(undefined, 0, column + 1);
  else cells.length = parameters === "2" ? 0 : Math.min(cells.length, column);
}

function joined(cells: Cell[], style: TextStyle | undefined): Shown {
  const styledRanges: StyledRange[] = [];
  let text = "";
  for (const cell of cells) {
    const start = text.length;
    text += cell?.text ?? " ";
    const last = styledRanges.at(-1);
    if (last && last.style === cell?.style) last.end = text.length;
    else styledRanges.push({ start, end: text.length, style: cell?.style });
  }
  return styledRanges.some((range) => range.style) ? { text, styledRanges, style } : { text, style };
}

/** A control sequence's last character and its parameters. Anything else is a command as a whole. */
function commandOf(sequence: string): [command: string, parameters: string] {
  if (sequence[1] !== "[") return [sequence, ""];
  return [sequence.slice(-1), sequence.slice(2, -1).replace(/[ -/]+$/, "")];
}

/** Writes `line` on an empty row, beginning in the style `start`. Without `overwrites`, the cursor only goes on. */
export function onTerminal(line: string, start?: TextStyle, overwrites: boolean = true): Shown {
  if (!start && !CONTROLS.test(line)) return { text: line, style: undefined };
  const moves = overwrites && MOVES.test(line);
  const cells: Cell[] = [];
  let style = start;
  let column = 0;
  let done = 0;
  const writeUpTo = (end: number): void => {
    const written = line.slice(done, end);
    for (const text of moves ? written : [written]) cells[column++] = { text, style };
  };
  for (const { 0: sequence, index } of line.matchAll(moves ? ESCAPES_AND_MOVES : ESCAPES)) {
    const [command, parameters] = commandOf(sequence);
    if (index > done) writeUpTo(index);
    done = index + sequence.length;
    if (command === "m") style = applied(style, parameters);
    else if (moves && command === "K") erase(cells, column, parameters);
    else if (moves) column = COLUMN_AFTER[command]?.(column, Number(parameters) || 1) ?? column;
  }
  if (done < line.length) writeUpTo(line.length);
  return joined(cells, style);
}

/** The text alone, which is what searches and filters see. */
export function shownText(line: string): string {
  if (!CONTROLS.test(line)) return line;
  return MOVES.test(line) ? onTerminal(line).text : line.replace(ESCAPES, "");
}

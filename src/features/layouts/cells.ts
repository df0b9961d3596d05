// The one reader of rows: CSV, and the logs whose columns are parted by spaces.

/** How a file writes its rows. */
export interface Dialect {
  separator: string;
  /** What may stand around a cell that holds separators or line ends. Empty for none. */
  quote: string;
  /** What comes before a quote inside such a cell: a second quote, or a backslash. */
  escape: string;
  /** Whether a cell may stand in brackets, as an access log's time does. */
  hasBrackets?: boolean;
  /** Whether a space follows each separator, and is no part of the cell. */
  isPadded?: boolean;
}

export const SEPARATORS: readonly string[] = ["\t", ",", ";", "|"];

/** Just past the quote that closes a cell whose text goes on from `from`, or -1. */
function closingAfter(text: string, from: number, { quote, escape: escaper }: Dialect): number {
  for (let at = text.indexOf(quote, from); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (escaper === quote) {
      if (text[at + 1] !== quote) return at + 1;
      at++;
      continue;
    }
    let before = at - 1;
    while (before >= from && text[before] === escaper) before--;
    if ((at - before) % 2 === 1) return at + 1;
  }
  return -1;
}

/**
 * Adds the start and end of each cell to `spans`, with its quotes, up to `most` cells. A quote opens a cell only at its
 * start, so the one in `5" pipe` is text. Gives whether the text ends inside quotes, as it `beginsOpen` may begin.
 */
export function findCells(
  text: string,
  dialect: Dialect,
  spans: number[],
  beginsOpen = false,
  most = Infinity,
): boolean {
  const { separator, quote, hasBrackets, isPadded } = dialect;
  for (let at = 0, isOpen = beginsOpen; spans.length < 2 * most; isOpen = false) {
    let first = at;
    if (!isOpen && (isPadded || separator !== " ")) while (text[first] === " ") first++;
    const isQuoted = isOpen || text[first] === quote;
    const start = isQuoted || isPadded ? first : at;
    let closed = start;
    if (isQuoted) closed = closingAfter(text, isOpen ? 0 : first + 1, dialect);
    else if (hasBrackets && text[start] === "[") closed = Math.max(start, text.indexOf("]", start));
    const next = closed < 0 ? -1 : text.indexOf(separator, closed);
    spans.push(start, next < 0 ? text.length : next);
    if (next < 0) return closed < 0;
    at = next + 1;
  }
  return false;
}

const BACKSLASH_ESCAPE = /\\(?:x([0-7][\da-f])|(["\\]))/gi;

/** What a cell says. One with more than spaces behind its closing quote is taken as it stands. */
export function cellText(cell: string, { quote, escape: escaper, hasBrackets }: Dialect): string {
  if (hasBrackets && cell[0] === "[" && cell.endsWith("]")) return cell.slice(1, -1);
  const trimmed = cell[0] === quote ? cell.trimEnd() : "";
  if (trimmed.length < 2 || !trimmed.endsWith(quote)) return cell;
  const inner = trimmed.slice(1, -1);
  if (!inner.includes(escaper)) return inner;
  if (!hasBrackets) {
    const parts = inner.split(escaper + escaper);
    return (escaper === quote ? parts : parts.map((part) => part.replaceAll(escaper + quote, quote))).join(escaper);
  }
  // nginx writes a quote as \x22.
  return inner.replace(BACKSLASH_ESCAPE, (_, hex, sign) => sign ?? String.fromCharCode(Number.parseInt(hex, 16)));
}

export function cellsOf(row: string, dialect: Dialect): string[] {
  const spans: number[] = [];
  findCells(row, dialect, spans);
  return Array.from({ length: spans.length / 2 }, (_, i) =>
    cellText(row.slice(spans[2 * i], spans[2 * i + 1]), dialect),
  );
}

/** Whether a line ends inside quotes, given whether the one before it did. */
export function endsOpen(line: string, dialect: Dialect, beginsOpen: boolean): boolean {
  return dialect.quote !== "" && line.includes(dialect.quote) ? findCells(line, dialect, [], beginsOpen) : beginsOpen;
}

/** Whether a quote after a backslash has closed a cell that goes on, which means that the backslash escapes it. */
export function hasStrayEscape(row: string, dialect: Dialect): boolean {
  const { quote } = dialect;
  if (dialect.escape !== quote || !row.includes(`\\${quote}`)) return false;
  const spans: number[] = [];
  findCells(row, dialect, spans);
  return spans.some((start, i) => {
    const closed = i % 2 === 0 && row[start] === quote ? closingAfter(row, start + 1, dialect) : 0;
    const cell = row.slice(start, spans[i + 1]);
    return closed < 0 || (closed > 0 && cell.includes(`\\${quote}`) && row.slice(closed, spans[i + 1]).trim() !== "");
  });
}

import type { ByteRange, LineFile, LineRange, OpenOptions } from "../../adapters/browser.ts";
import { fileChanged, type Row } from "../messages.ts";
import { CONTROLS, onTerminal, type TextStyle } from "../terminal.ts";

/** The most of a line that a row shows. A screen of such lines still lays out within a frame or two. */
export const SHOWN_LENGTH = 5000;

/** No character takes more than four bytes, so a line that the library truncates is always seen to be too long. */
export const ROW_OPTIONS: OpenOptions = { maxLineBytes: 4 * (SHOWN_LENGTH + 2), longLines: "truncate" };

/** A long progress bar is known only by its end, so up to this size a line with controls is read whole. */
const REPLAYED_SIZE = 2 ** 22;

/** How far above a row the colour that it begins in is looked for. */
const COLOUR_REACH = 2 ** 16;

/** A line as the file has it, perhaps truncated. */
export interface RawLine extends ByteRange {
  text: string;
}

/** The lines of `range` with their offsets, and without the count from the file's start that `entries` would make. */
export async function linesOf(file: LineFile, range: LineRange): Promise<RawLine[]> {
  // With no limit on their number, each line is a partition.
  const spans = await range.partitions(Number.MAX_SAFE_INTEGER);
  if (spans.length === 0) return [];
  const texts = await file.byteRange(spans[0].start, spans[spans.length - 1].end).toArray();
  if (texts.length !== spans.length) throw fileChanged();
  return spans.map(({ start, end }, i) => ({ start, end, text: texts[i] }));
}

/** All of the line at `offset` as UTF-8, without its terminator. */
export async function wholeLine(file: LineFile, offset: number): Promise<Blob> {
  const blob = await new Response(file.byteRange(offset, offset + 1).stream({ utf8: true })).blob();
  const terminator = /\r?\n$|\r$/.exec(await blob.slice(-2).text())?.[0] ?? "";
  return blob.slice(0, blob.size - terminator.length);
}

/** The style that the lines above `offset` leave. */
export async function styleAt(file: LineFile, offset: number): Promise<TextStyle | undefined> {
  const above = file.byteRange(Math.max(0, offset - COLOUR_REACH), offset);
  let style: TextStyle | undefined;
  for (const line of await above.search("\x1b[").toArray()) {
    // A line that may have been truncated is taken to end its colours.
    style = line.length > SHOWN_LENGTH ? undefined : onTerminal(line, style, false).style;
  }
  return style;
}

/** Makes rows of consecutive lines, of which the first begins in the style `start`. */
export async function rowsOf(file: LineFile, lines: RawLine[], start: TextStyle | undefined): Promise<Row[]> {
  const rows: Row[] = [];
  let style = start;
  for (const { start: offset, end, text: raw } of lines) {
    const isLong = raw.length > SHOWN_LENGTH;
    const replays = isLong && end - offset <= REPLAYED_SIZE && CONTROLS.test(raw);
    const shown = onTerminal(replays ? await (await wholeLine(file, offset)).text() : raw, style);
    const cut = replays ? shown.text.length > SHOWN_LENGTH : isLong;
    const text = cut ? shown.text.slice(0, SHOWN_LENGTH).replace(/[\ud800-\udbff]$/, "") : shown.text;
    const styledRanges = shown.styledRanges
      ?.filter((range) => range.start < text.length)
      .map((range) => ({ ...range, end: Math.min(range.end, text.length) }));
    rows.push({ offset, end, text, styledRanges, cut });
    style = isLong ? undefined : shown.style;
  }
  return rows;
}

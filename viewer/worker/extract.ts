import { type ByteRange, open } from "../../adapters/browser.ts";
import type { Criteria, Part } from "../messages.ts";
import { shownText } from "../terminal.ts";
import { LineFilter } from "./line-filter.ts";
import { openSource } from "./open-source.ts";

/** A slice of a File is free, but unreadable once the file grows; so up to this size, a live file is copied. */
const COPY_LIMIT = 2 ** 28;

/** Lines held here before they go to the browser's Blob store. */
const LINES_AT_ONCE = 10_000;

/** Some exact bytes of one file. */
interface Piece {
  part: Part;
  blob: Blob;
}

async function cut(part: Part, { start, end }: ByteRange): Promise<Blob> {
  const { source } = part.readable;
  const isStoredAsIs = !part.info.compression;
  if (isStoredAsIs && source.kind === "blob") return source.blob.slice(start, end);
  if (isStoredAsIs && source.kind === "handle" && end - start > COPY_LIMIT) {
    return (await source.handle.getFile()).slice(start, end);
  }
  const range = (await openSource(part.readable)).byteRange(start, end);
  // The cut drops what has been added to a half-written last line since it was selected.
  return (await new Response(range.stream()).blob()).slice(0, end - start);
}

async function filtered(part: Part, { start, end }: ByteRange, criteria: Criteria): Promise<Blob> {
  const blobs: Blob[] = [];
  const lines: Uint8Array<ArrayBuffer>[] = [];
  await new LineFilter(await openSource(part.readable), part, criteria, true).forEach(start, end, ({ bytes }) => {
    if (lines.push((bytes as Uint8Array).slice()) === LINES_AT_ONCE) blobs.push(new Blob(lines.splice(0)));
  });
  return new Blob([...blobs, ...lines]);
}

async function piecesOf(parts: Part[], range: ByteRange, criteria: Criteria | undefined): Promise<Piece[]> {
  const pieces: Piece[] = [];
  for (const part of parts) {
    const within = { start: Math.max(0, range.start - part.base), end: Math.min(part.size, range.end - part.base) };
    if (within.start >= within.end) continue;
    pieces.push({ part, blob: await (criteria ? filtered(part, within, criteria) : cut(part, within)) });
  }
  return pieces;
}

/** Each line as its row shows it, with its terminator as it is. */
function asShown(text: string, eol: string | undefined): string {
  if (eol === "\r") return text.replace(/[^\r]+/g, shownText);
  return text.replace(/[^\n]+/g, (line) =>
    line.endsWith("\r") ? `${shownText(line.slice(0, -1))}\r` : shownText(line),
  );
}

/** As UTF-8, with a terminator where one file's last line would run into the next one's first. */
async function joined(pieces: Piece[], form: "written" | "shown"): Promise<Blob> {
  const texts: (Blob | string)[] = [];
  for (const { part, blob } of pieces) {
    const above = texts.at(-1);
    if (above instanceof Blob && /[^\r\n]/.test(await above.slice(-1).text())) texts.push("\n");
    // A piece has no BOM to tell its encoding by.
    const file = await open(blob, { encoding: part.info.encoding, decompress: false, onWarning() {} });
    const text = await new Response(file.stream({ utf8: true })).blob();
    texts.push(form === "shown" ? new Blob([asShown(await text.text(), part.info.eol)]) : text);
  }
  return new Blob(texts);
}

/**
 * The lines in `range`, or those of them that meet `criteria`: one file's exact bytes, or UTF-8 if they span several.
 * With `headerEnd`, the bytes up to there come first.
 */
export async function extract(
  parts: Part[],
  range: ByteRange,
  criteria?: Criteria,
  headerEnd: number = 0,
): Promise<Blob> {
  const header = await piecesOf(parts, { start: 0, end: headerEnd }, undefined);
  const body = await piecesOf(parts, { ...range, start: Math.max(range.start, headerEnd) }, criteria);
  const pieces = [...header, ...body];
  const isOfOneFile = pieces.every(({ part }) => part === pieces[0].part);
  return isOfOneFile ? new Blob(pieces.map(({ blob }) => blob)) : await joined(pieces, "written");
}

/** The same lines as the text that their rows show, if they fit in `limit` bytes. */
export async function extractText(
  parts: Part[],
  range: ByteRange,
  limit: number,
  criteria?: Criteria,
): Promise<string> {
  const pieces = criteria || range.end - range.start <= limit ? await piecesOf(parts, range, criteria) : undefined;
  if (!pieces || pieces.reduce((size, { blob }) => size + blob.size, 0) > limit) {
    throw new Error(`The clipboard takes at most ${limit / 1e6} MB. Use Download.`);
  }
  return await (await joined(pieces, "shown")).text();
}

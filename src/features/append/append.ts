import { show } from "../../core/arguments.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { concat, hasAt, NO_BYTES } from "../../core/bytes/bytes.ts";
import { ask } from "../../core/flow/chunks.ts";
import { each, type Task } from "../../core/flow/flow.ts";
import { type Block, endsLine, keepBlock, spansOf } from "../../core/format/block.ts";
import { BlockCutter } from "../../core/format/block-cutter.ts";
import { checkLine, encodeText } from "../../core/format/line-encoder.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Seekable } from "../../core/locate/snapshot.ts";
import { checkFormatStays, checkNotCodePage } from "./checks.ts";

/** How long an unfinished last line must stay so before it is taken for one, and not for another writer in mid-write. */
const SETTLE_MS = 50;

/** The end of the file's last line if that has no terminator, else nothing. */
function* unfinishedTail(snapshot: Seekable, fileState: FileState): Task<Uint8Array> {
  const { format } = snapshot;
  const { size } = snapshot.stat;
  const { width } = format.encoding;
  const from = Math.max(format.bom, Math.floor((size - format.terminator.reach) / width) * width);
  const blocks: Block[] = [];
  yield* each(new Locator(snapshot, fileState.settings).readBlocks(from, size), (block) =>
    blocks.push(keepBlock(block)),
  );
  const last = blocks.at(-1);
  return !last || endsLine(last, format.terminator) ? NO_BYTES : concat(blocks.map((block) => block.bytes));
}

/** An LF straight after the file's last CR would make one CRLF of the two. A second CR keeps the first as it was. */
function* apartFromLastCr(
  bytes: Uint8Array,
  { format, blocks, stat: { size } }: Seekable,
  fileState: FileState,
): Task<Uint8Array> {
  const { newline, options } = fileState.settings;
  const [cr, lf] = ["\r", "\n"].map((text) => encodeText(text, format.encoding));
  const knowsCrlf = options.delimiter === undefined && newline !== "lf";
  if (!knowsCrlf || size === 0 || !hasAt(bytes, 0, lf)) return bytes;
  const last = yield* blocks.exact(size - cr.length, size);
  return hasAt(last, 0, cr) ? concat([cr, bytes]) : bytes;
}

/** Adds `lines` in one write, in the file's own format. `sleep` waits in the caller's manner. */
export function* appendLines(fileState: FileState, lines: string[], sleep: (ms: number) => Task<void>): Task<void> {
  const { settings, source } = fileState;
  if (!source?.append) throw settings.error("UNSUPPORTED", "is not open for writing; open it with { writable: true }");
  for (const line of lines) checkLine(line);
  if (lines.length === 0) return;

  // The checks read the file as it would become, which may be in any format.
  yield* settings.features.formats.load();
  let snapshot: Seekable;
  let unfinished: Uint8Array;
  for (let sizeBefore = -1; ; sizeBefore = snapshot.stat.size) {
    const now = yield* fileState.snapshot();
    if (!now.seekable || now.archive)
      throw settings.error("NOT_SEEKABLE", "cannot take lines, as it is an archive, a stream, or cut by a RegExp");
    snapshot = now;
    unfinished = yield* unfinishedTail(snapshot, fileState);
    if (unfinished.length === 0 || snapshot.stat.size === sizeBefore) break;
    yield* sleep(SETTLE_MS);
  }

  const { encoding, eol, terminator } = snapshot.format;
  if (snapshot.stat.size % encoding.width !== 0)
    throw settings.error("ENCODING", `ends inside a ${encoding.name} character; mend it first`);
  const ending = encodeText(eol as string, encoding);
  const mend = unfinished.length > 0 ? ending : NO_BYTES;
  const encoded = lines.map((line) => encodeText(line, encoding));
  const bytes = concat([mend, ...encoded.flatMap((line) => [line, ending])]);

  // Reading the new bytes back catches every way a line can hold, or run into, a terminator.
  const spans = spansOf(new BlockCutter(terminator, 0).push(bytes.subarray(mend.length), "end"), terminator);
  const bad = encoded.findIndex((line, i) => spans[i * 3 + 1] - spans[i * 3] !== line.length);
  if (bad >= 0) {
    throw new RangeError(
      `a line to append must not hold the terminator ${show(eol)}, or run into it; received ${show(lines[bad])}`,
    );
  }
  if (mend.length > 0 && terminator.kind === "scanned") {
    const joined = new BlockCutter(terminator, 0).push(concat([unfinished, mend]), "end");
    if (!endsLine(joined, terminator)) {
      throw settings.error(
        "UNSUPPORTED",
        `its last line would run into the delimiter ${show(eol)}; finish that line first`,
      );
    }
  }
  const addition = yield* apartFromLastCr(bytes, snapshot, fileState);
  checkFormatStays(snapshot, lines, addition, settings);
  checkNotCodePage(snapshot, lines, settings);
  yield* ask(settings.name, () => (source as Required<ByteSource>).append(addition));
}

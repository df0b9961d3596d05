import type { FileInfo, LineFile, LineRange, LineSliceError, OpenOptions } from "../../adapters/browser.ts";
import { type FileState, failureOf, type Readable, type Report, type Row, type Source } from "../messages.ts";
import { copyText, type OnePassText, onePassText } from "./copy.ts";
import { Counter } from "./counter.ts";
import { openSource } from "./open-source.ts";
import { linesOf, type RawLine, ROW_OPTIONS, rowsOf, styleAt, wholeLine } from "./rows.ts";
import { latest, modifiedOf } from "./versions.ts";

/** What has become of the file. One that only grew is kept. */
export type Outcome = "kept" | "missing" | "replaced";

/** The file at one length. */
interface Version {
  readable: Readable;
  file: LineFile;
  info: FileInfo;
  size: number;
  /** Its first and last whole lines, which an append leaves as they are. Taken only of a file that can change. */
  endLines: RawLine[];
}

/** One open file: gives its rows, has it counted, and looks for growth. */
export class Reader {
  readonly counter: Counter;
  /** No search by time has found its stamps out of order. */
  isInOrder = true;
  readonly #report: (report: Report) => void;
  readonly #copying = new AbortController();
  readonly #warned = new Set<string>();
  #version!: Version;
  #refreshed: Promise<unknown> = Promise.resolve();
  /** It is an archive that is read in place. */
  #isArchive = false;
  #compression: FileInfo["compression"];
  #copied: number | undefined;
  /** Resolves when the copy has grown, or has ended. */
  #copyStep: Promise<unknown> = Promise.resolve();
  #hasColours = false;

  constructor(report: (report: Report) => void) {
    this.#report = report;
    this.counter = new Counter(this.#options, (error) => {
      this.#announce();
      if (error) this.#fail(error);
    });
  }

  get source(): Source {
    return this.#version.readable.source;
  }

  get info(): FileInfo {
    return this.#version.info;
  }

  /** The file as it is shown. */
  get file(): LineFile {
    return this.#version.file;
  }

  /** How much text can be shown. */
  get size(): number {
    if (!this.#isArchive) return this.#version.size;
    return this.counter.size === Infinity ? this.counter.counted : this.counter.size;
  }

  get state(): FileState {
    const { source, info } = this;
    const { counted, lines, share, isRunning } = this.counter;
    return {
      names: [source.name],
      isRemote: source.kind === "url" && !source.served,
      size: this.size,
      encoding: info.encoding,
      bom: info.bom,
      eol: info.eol,
      compression: this.#compression,
      followable: source.kind !== "blob" && !this.#isArchive,
      copied: this.#copied,
      passed: this.counter.size === Infinity ? share : undefined,
      counted,
      lines,
      counting: isRunning,
    };
  }

  /** Opens the file. One that must be copied is open once its first part has been. */
  async open(source: Source, encoding: string | undefined): Promise<void> {
    const version = await this.#look({ source: (await latest(source)) ?? source, encoding });
    const { file, info, readable } = version;
    this.#compression = info.compression;
    if (info.seekable && !info.compression) return await this.#adopt(version);
    await file.close();
    if (info.seekable) return await this.#openArchive(version);
    // The copy keeps the original's time, which gives a year to stamps that have none.
    const like = { name: readable.source.name, lastModified: await modifiedOf(readable.source) };
    await this.openCopy(like, encoding, (signal) => onePassText(readable, signal));
  }

  /** Opens a copy of `text`, which goes on growing. */
  async openCopy(
    { name, lastModified }: { name: string; lastModified: number | undefined },
    encoding: string | undefined,
    text: (signal: AbortSignal) => OnePassText,
  ): Promise<void> {
    const copies = copyText(text(this.#copying.signal));
    const step = async (): Promise<void> => {
      const { value } = await copies.next();
      if (!value) return;
      // A fault that left nothing to show is a failure to open.
      if (!this.#version && value.share === undefined && value.blob.size === 0) await copies.next();
      const blob = new File([value.blob], name, { lastModified });
      await this.#adopt(await this.#look({ source: { kind: "blob", name, blob }, encoding }));
      this.#copied = value.share;
    };
    const goOn = async (): Promise<void> => {
      while (this.#copied !== undefined) {
        this.#copyStep = step();
        await this.#copyStep;
        this.#announce();
      }
      await copies.next();
    };
    await step();
    goOn().catch((error) => {
      this.#copied = undefined;
      this.#announce();
      this.#fail(error);
    });
  }

  stopCopying(): void {
    this.#copying.abort(new Error("Stopped early, so this is only the beginning of the file."));
  }

  /** What another worker needs to read the same lines. An archive's has its index, and with `indexed` any file's that is counted. */
  async readable(indexed: boolean): Promise<Readable> {
    const { readable } = this.#version;
    const { file, counted } = this.counter;
    if (this.#isArchive) return { ...readable, index: await file.byteRange(0, counted).exportIndex() };
    return indexed && counted >= this.size ? { ...readable, index: await file.exportIndex() } : readable;
  }

  /** The first `n` rows that start at or after `offset`. */
  after(offset: number, n: number): Promise<Row[]> {
    const { file, size } = this;
    return this.#rows(file, file.byteRange(Math.min(offset, size), size).head(n));
  }

  /** The last `n` rows that start before `offset`. */
  before(offset: number, n: number): Promise<Row[]> {
    const { file, size } = this;
    return this.#rows(file, file.byteRange(0, Math.min(offset, size)).tail(n));
  }

  wholeLine(offset: number): Promise<Blob> {
    return wholeLine(this.file, offset);
  }

  /** The offset of the line at `index`, or `undefined` if there is none. */
  async findLine(index: number): Promise<number | undefined> {
    for (;;) {
      const isWhole = this.#copied === undefined;
      const offset = await this.counter.findLine(index);
      if (offset !== undefined || isWhole) return offset;
      await this.#copyStep;
    }
  }

  /** Resolves once the size of the text is known. */
  async findEnd(): Promise<void> {
    while (this.#copied !== undefined) await this.#copyStep;
    await this.counter.countUntil(() => this.counter.size < Infinity);
  }

  /** Looks at the file again. If it has grown and `takesGrowth`, it reports its new state. */
  refresh(takesGrowth: boolean): Promise<Outcome> {
    // A look that is under way may have begun before the write in question, so it cannot answer for this one.
    const outcome = this.#refreshed.then(() => this.#refresh(takesGrowth));
    this.#refreshed = outcome.catch(() => {});
    return outcome;
  }

  /** Its rows and its count share one file, and so the access points that the count leaves. */
  async #openArchive(version: Version): Promise<void> {
    await this.counter.take(version.readable, Infinity);
    this.#isArchive = true;
    this.#version = { ...version, file: this.counter.file };
  }

  async #refresh(takesGrowth: boolean): Promise<Outcome> {
    const old = this.#version;
    if (old.readable.source.kind === "blob") return "kept";
    const source = await latest(old.readable.source);
    if (!source) return "missing";
    if (source.version && source.version === old.readable.source.version) return "kept";
    // Any write to an archive voids its access points.
    if (this.#isArchive) return source.version ? "replaced" : "kept";
    try {
      const now = await this.#look({ ...old.readable, source });
      if (now.size < old.size || !now.info.seekable || now.info.compression) return "replaced";
      if (old.size > 0 && now.info.encoding !== old.info.encoding) return "replaced";
      for (const { start, end, text } of old.endLines) {
        const [line] = await linesOf(now.file, now.file.byteRange(start).head(1));
        if (line?.start !== start || line.end !== end || line.text !== text) return "replaced";
      }
      if (!takesGrowth) return "kept";
      await this.#adopt(now);
      this.#announce();
    } catch (error) {
      const { code } = failureOf(error);
      if (code === "NOT_FOUND") return "missing";
      // It changed again meanwhile; the next look will tell how.
      if (code !== "SOURCE_CHANGED") throw error;
    }
    return "kept";
  }

  get #options(): OpenOptions {
    const onWarning = (warning: LineSliceError): void => {
      if (warning.topic === "order") this.isInOrder = false;
      // Each version of the file gives its warnings anew.
      const kind = `${warning.code} ${warning.topic}`;
      if (!this.#warned.has(kind)) this.#report({ type: "warning", failure: failureOf(warning) });
      this.#warned.add(kind);
    };
    return { ...ROW_OPTIONS, onWarning };
  }

  #fail(error: unknown): void {
    this.#report({ type: "failure", failure: failureOf(error) });
  }

  async #look(readable: Readable): Promise<Version> {
    const file = await openSource(readable, this.#options);
    const info = await file.info();
    const size = info.size ?? 0;
    const all = file.byteRange(0, size);
    const canGrow = info.seekable && !info.compression && readable.source.kind !== "blob";
    const ends = canGrow ? [all.head(2), all.tail(2)] : [];
    // The very last line may be half written.
    const endLines = await Promise.all(ends.map(async (end) => (await linesOf(file, end)).slice(0, -1)));
    return { readable, file, info, size, endLines: endLines.flat() };
  }

  async #adopt(version: Version): Promise<void> {
    await this.counter.take(version.readable, version.size);
    this.#version = version;
  }

  async #rows(file: LineFile, range: LineRange): Promise<Row[]> {
    const lines = await linesOf(file, range);
    if (lines.length === 0) return [];
    const { start } = lines[0];
    this.#hasColours ||= lines.some(({ text }) => text.includes("\x1b"));
    // To look above each scattered row, or on a server, is not worth a read until some colour has been seen.
    const looksAbove = start > 0 && (this.#hasColours || (lines.length > 1 && !this.state.isRemote));
    const [look, first] = await Promise.all([
      looksAbove ? styleAt(file, start) : undefined,
      this.counter.indexAt(start),
    ]);
    const rows = await rowsOf(file, lines, look);
    return first === undefined ? rows : rows.map((row, i) => ({ ...row, index: first + i }));
  }

  #announce(): void {
    if (this.#version) this.#report({ type: "state", state: this.state });
  }
}

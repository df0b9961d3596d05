import type { FileState, Part, Reading, Report, Row, Source } from "../messages.ts";
import { failureOf } from "../messages.ts";
import { mergedText, Origins, oldestFirst } from "./file-set.ts";
import { type Outcome, Reader } from "./reader.ts";

/** Counting a remote file downloads it, so above this size it waits to be asked. */
const FREE_DOWNLOAD = 2 ** 26;

/** A long count keeps two cores busy, so it leaves them to the first screen for this long. */
const FIRST_SCREEN_MS = 150;
const SHORT_COUNT = 2 ** 22;

/** Reads overlap, and neighbours still find their block in the library's cache. */
const AT_ONCE = 8;

/** A file, and where it begins among those shown. `firstIndex` is known once all before it are counted. */
export interface Placed {
  reader: Reader;
  base: number;
  firstIndex: number | undefined;
}

const hasEnd = ({ copied, passed }: FileState): boolean => copied === undefined && passed === undefined;
const isCounted = (state: FileState): boolean => hasEnd(state) && state.counted >= state.size;
const sum = (numbers: number[]): number => numbers.reduce((total, n) => total + n, 0);

async function fewAtOnce<T, R>(items: T[], job: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let i = 0; i < items.length; i += AT_ONCE) {
    results.push(...(await Promise.all(items.slice(i, i + AT_ONCE).map(job))));
  }
  return results;
}

/** The open files as one text: each after the other, or a copy that interleaves them. One file is a series of one. */
export class Series {
  /** The files that were given. */
  files: Reader[] = [];
  /** Of a merged copy: which file each line is from. */
  origins: Origins | undefined;
  readonly #report: (report: Report) => void;
  /** What the rows come from: `files`, or their merged copy. */
  #shown: Reader[] = [];
  #counts = false;
  #refreshes = 0;
  readonly #started = new Set<Reader>();

  constructor(report: (report: Report) => void) {
    this.#report = report;
  }

  /** The files that can be shown: up to the first whose end is not known yet, as the next has no offset till then. */
  get placed(): Placed[] {
    const placed: Placed[] = [];
    let base = 0;
    let firstIndex: number | undefined = 0;
    for (const reader of this.#shown) {
      const { state } = reader;
      placed.push({ reader, base, firstIndex });
      if (!hasEnd(state)) break;
      base += state.size;
      firstIndex = firstIndex !== undefined && isCounted(state) ? firstIndex + state.lines : undefined;
    }
    return placed;
  }

  /** Opens the files, and reports their state. Of several, those that cannot be read are left out, with a warning. */
  async open(sources: Source[], reading: Reading): Promise<void> {
    this.files = await this.#openEach(sources, reading.encoding);
    if (this.files.length > 1 && reading.order === "oldest") this.files = await oldestFirst(this.files, reading);
    this.#shown = this.files.length > 1 && reading.merged ? [await this.#merge(reading)] : this.files;
    const downloads = this.#shown.map(({ state }) => (state.isRemote && !state.compression ? state.size : 0));
    this.#counts = sum(downloads) <= FREE_DOWNLOAD;
    this.#changed();
  }

  setCounting(on: boolean): void {
    this.#counts = on;
    this.#started.clear();
    if (on) this.#changed();
    else for (const { counter } of this.#all) counter.setRunning(false);
  }

  stopCopying(): void {
    for (const reader of this.#all) reader.stopCopying();
  }

  /** Only the last file may grow, as any other would move those after it. The others take turns to be checked for a rewrite. */
  async refresh(): Promise<Outcome> {
    const earlier = this.#shown.slice(0, -1);
    const checked = earlier[this.#refreshes++ % earlier.length];
    if ((await checked?.refresh(false)) === "replaced") return "replaced";
    return await this.#shown[earlier.length].refresh(true);
  }

  /** The first `n` rows that start at or after `offset`. */
  async after(offset: number, n: number): Promise<Row[]> {
    const rows: Row[] = [];
    for (const placed of this.placed) {
      const { reader, base } = placed;
      if (rows.length >= n || offset >= base + reader.size) continue;
      rows.push(...this.#moved(await reader.after(Math.max(0, offset - base), n - rows.length), placed));
    }
    return rows;
  }

  /** The last `n` rows that start before `offset`. */
  async before(offset: number, n: number): Promise<Row[]> {
    const rows: Row[] = [];
    for (const placed of this.placed.reverse()) {
      if (rows.length >= n || offset <= placed.base) continue;
      rows.unshift(...this.#moved(await placed.reader.before(offset - placed.base, n - rows.length), placed));
    }
    return rows;
  }

  /** The row at each offset. */
  async at(offsets: number[]): Promise<Row[]> {
    return (await fewAtOnce(offsets, (offset) => this.after(offset, 1))).flat();
  }

  /** The file that the line at `offset` is from, and its offset there. */
  async inFile(offset: number): Promise<{ reader: Reader; offset: number }> {
    const { reader, base } = this.#placedAt(offset);
    if (!this.origins) return { reader, offset: offset - base };
    const [row] = await this.at([offset]);
    const original = this.files[row?.origin?.file ?? 0];
    return { reader: original, offset: (await original.findLine(row?.origin?.index ?? 0)) ?? 0 };
  }

  wholeLine(offset: number): Promise<Blob> {
    const { reader, base } = this.#placedAt(offset);
    return reader.wholeLine(offset - base);
  }

  /** The offset of the line at `index`, or `undefined` if there is none. */
  async findLine(index: number): Promise<number | undefined> {
    let [base, firstIndex] = [0, 0];
    for (const reader of this.#shown) {
      const offset = await reader.findLine(index - firstIndex);
      if (offset !== undefined) return base + offset;
      base += reader.size;
      firstIndex += reader.counter.lines;
    }
    return undefined;
  }

  /** Resolves once the size of the text is known. */
  async findEnd(): Promise<void> {
    for (const reader of this.#shown) await reader.findEnd();
  }

  /** What another worker needs to read the same lines. */
  parts(indexed: boolean): Promise<Part[]> {
    return fewAtOnce(this.placed, async ({ reader, base }) => {
      const { size, info } = reader;
      return { readable: await reader.readable(indexed), base, size, info };
    });
  }

  get #all(): Set<Reader> {
    return new Set([...this.#shown, ...this.files]);
  }

  #placedAt(offset: number): Placed {
    const { placed } = this;
    return placed.find(({ reader, base }) => offset < base + reader.size) ?? placed[placed.length - 1];
  }

  #newReader(): Reader {
    return new Reader((report) => (report.type === "state" ? this.#changed() : this.#report(report)));
  }

  async #openEach(sources: Source[], encoding: string | undefined): Promise<Reader[]> {
    const failures: unknown[] = [];
    const readers = await fewAtOnce(sources, async (source) => {
      const reader = this.#newReader();
      try {
        await reader.open(source, encoding);
        return [reader];
      } catch (error) {
        failures.push(error);
        return [];
      }
    });
    if (failures.length === sources.length) throw failures[0];
    if (failures.length > 0) {
      const message = `Left out ${failures.length} of ${sources.length} files. ${failureOf(failures[0]).message}`;
      this.#report({ type: "warning", failure: { message } });
    }
    return readers.flat();
  }

  async #merge(reading: Reading): Promise<Reader> {
    const origins = new Origins(this.files.length);
    const copy = this.#newReader();
    const like = { name: "the merged files", lastModified: undefined };
    await copy.openCopy(like, "utf-8", (signal) => mergedText(this.files, reading, origins, signal));
    this.origins = origins;
    return copy;
  }

  #moved(rows: Row[], { reader, base, firstIndex }: Placed): Row[] {
    if (this.files.length === 1) return rows;
    const { origins } = this;
    if (origins) return rows.map((row) => (row.index === undefined ? row : { ...row, origin: origins.at(row.index) }));
    const file = this.files.indexOf(reader);
    return rows.map((row) => ({
      ...row,
      offset: base + row.offset,
      end: base + row.end,
      index: firstIndex === undefined || row.index === undefined ? undefined : firstIndex + row.index,
      origin: { file, index: row.index },
    }));
  }

  #changed(): void {
    if (this.#shown.length === 0) return;
    this.#countNext();
    this.#report({ type: "state", state: this.#state() });
  }

  /** Files are counted in turn. Each is started once, so that one that fails is not tried for ever. */
  #countNext(): void {
    const next = this.#shown.find(({ state }) => !isCounted(state));
    if (!this.#counts || !next || this.#started.has(next)) return;
    const isLong = next.size > SHORT_COUNT || !!next.info.compression;
    const pauseMs = this.#started.size === 0 && isLong ? FIRST_SCREEN_MS : 0;
    this.#started.add(next);
    next.counter.start(pauseMs);
  }

  #state(): FileState {
    const { placed } = this;
    const states = placed.map(({ reader }) => reader.state);
    const last = states[states.length - 1];
    const numbered = states.filter((_, i) => placed[i].firstIndex !== undefined);
    const ofAll = (share: number | undefined): number | undefined =>
      share === undefined ? undefined : (placed.length - 1 + share) / this.#shown.length;
    return {
      ...last,
      names: this.files.map(({ source }) => source.name),
      isRemote: states.some(({ isRemote }) => isRemote),
      size: sum(states.map(({ size }) => size)),
      bom: states.every(({ bom }) => bom),
      followable: this.#shown[this.#shown.length - 1].state.followable,
      copied: ofAll(last.copied),
      passed: ofAll(last.passed),
      counted: sum(numbered.map(({ counted }) => counted)),
      lines: sum(numbered.map(({ lines }) => lines)),
      counting: this.#shown.some(({ counter }) => counter.isRunning),
    };
  }
}

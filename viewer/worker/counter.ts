import type { LineFile, OpenOptions } from "../../adapters/browser.ts";
import type { Readable } from "../messages.ts";
import type { Archive } from "./archive.ts";
import { openSource } from "./open-source.ts";

const FIRST_STEP = 2 ** 22;

/** Enough of an archive to fill a screen. */
const FIRST_TEXT = 2 ** 18;

const STOPPED = "The count of lines was stopped before it came to that place.";

/** A step should last about this long: reads ramp up anew in each, and a cancel waits for its end. */
const STEP_MS = 500;

/** This far past the count, a line's index is cheap enough to find on demand. */
const REACH = 2 ** 20;

/** Counts a file's lines in steps, which builds its index, and turns indexes into offsets and back. */
export class Counter {
  /** How far the count has come. */
  counted = 0;
  /** The lines that start before there. */
  lines = 0;
  readonly #options: OpenOptions & { scans: true };
  readonly #onChange: (error?: unknown) => void;
  /** The newest version, and the one being counted. */
  #latest!: { readable: Readable; size: number };
  #opened!: { file: LineFile; size: number };
  #archive: Archive | undefined;
  #wanted = false;
  #step: Promise<void> | undefined;
  #stepSize = FIRST_STEP;

  constructor(options: OpenOptions, onChange: (error?: unknown) => void) {
    this.#options = { ...options, scans: true };
    this.#onChange = onChange;
  }

  get isRunning(): boolean {
    return this.#wanted && this.counted < this.#latest.size;
  }

  /** Takes the file, or a longer version of it. */
  async take(readable: Readable, size: number): Promise<void> {
    this.#opened ??= { file: await openSource(readable, this.#options), size };
    this.#latest = { readable, size };
    this.#run();
  }

  /** Takes an archive instead, and counts its first lines, as none can be shown beyond the count. */
  async takeArchive(readable: Readable, archive: Archive): Promise<void> {
    this.#archive = archive;
    this.#opened = { file: archive.file, size: archive.size };
    this.#latest = { readable, size: archive.size };
    await this.#stepTo(FIRST_TEXT);
  }

  /** Begins to count after a pause, which takes the place of a step. */
  start(pauseMs: number): void {
    this.#step ??= new Promise((resolve) => setTimeout(resolve, pauseMs)).then(() => {
      this.#step = undefined;
      this.#run();
    });
    this.setRunning(true);
  }

  setRunning(wanted: boolean): void {
    this.#wanted = wanted;
    this.#run();
    this.#onChange();
  }

  /** The index of the line at `offset`, if the count has come near it. */
  async indexAt(offset: number): Promise<number | undefined> {
    if (offset === 0) return 0;
    const { file, size } = this.#opened;
    return offset <= Math.min(size, this.counted + REACH) ? await file.byteRange(0, offset).count() : undefined;
  }

  /** The file whose index the count builds. */
  get file(): LineFile {
    return this.#opened.file;
  }

  /** Counts on until `isEnough`, or to the end. */
  async countUntil(isEnough: () => boolean = () => false): Promise<void> {
    for (let first = true; !isEnough() && this.counted < this.#latest.size; first = false) {
      if (first) this.setRunning(true);
      if (!this.#wanted) throw new Error(STOPPED);
      await this.#step;
    }
  }

  /** How many lines start before `offset`, once the count has come that far. */
  async countTo(offset: number): Promise<number> {
    await this.countUntil(() => offset <= this.counted);
    return await this.file.byteRange(0, offset).count();
  }

  /** The offset of the line at `index`, or `undefined` if there is none. */
  async findLine(index: number): Promise<number | undefined> {
    await this.countUntil(() => index < this.lines);
    if (index >= this.lines) return undefined;
    // The first row includes the BOM.
    return index === 0 ? 0 : (await this.file.byteRange(0, this.counted).entries().at(index))?.offset;
  }

  /** Resolves once the size of the text is known, which for an archive may take the whole count. */
  findEnd(): Promise<void> {
    return this.countUntil(() => this.#latest.size < Infinity);
  }

  #run(): void {
    if (this.#step || !this.isRunning) return;
    this.#step = this.#advance()
      .catch((error) => {
        this.#wanted = false;
        return error;
      })
      .then((error) => {
        this.#step = undefined;
        this.#run();
        this.#onChange(error);
      });
  }

  async #advance(): Promise<void> {
    if (this.counted === this.#opened.size) {
      // The index carries over, so only the new bytes are read. The old version holds nothing that needs closing.
      const { readable, size } = this.#latest;
      const index = await this.#opened.file.exportIndex();
      this.#opened = { file: await openSource(readable, { ...this.#options, index }), size };
    }
    const [from, began] = [this.counted, performance.now()];
    await this.#stepTo(from + this.#stepSize);
    const pace = (this.counted - from) / Math.max(1, performance.now() - began);
    this.#stepSize = Math.max(REACH, Math.min(8 * this.#stepSize, Math.round(pace * STEP_MS)));
  }

  async #stepTo(offset: number): Promise<void> {
    await this.#archive?.passTo(offset);
    const { file } = this.#opened;
    const size = this.#archive?.size ?? this.#opened.size;
    const to = Math.min(size, offset);
    this.lines = await file.byteRange(0, to).count();
    this.counted = to;
    if (this.#archive) this.#opened.size = this.#latest.size = size;
  }
}

import type { IndexProgress, LineFile, OpenOptions } from "../../adapters/browser.ts";
import type { Readable } from "../messages.ts";
import { openSource } from "./open-source.ts";

/** Enough of an archive to fill a screen. */
const FIRST_TEXT = 2 ** 18;

const STOPPED = "The count of lines was stopped before it came to that place.";

/** This far past the count, a line's index is cheap enough to find on demand. */
const REACH = 2 ** 20;

/** Has a file's index extended in the background for as long as that is wanted, and lets others wait for it. */
export class Counter {
  /** The file whose index is being built. */
  file!: LineFile;
  /** How far the count has come. */
  counted = 0;
  /** The lines that start before there. */
  lines = 0;
  share = 0;
  /** Of the text, in the newest version. An archive's is `Infinity` until its end has been found. */
  size = 0;
  readonly #options: OpenOptions & { scans: true };
  readonly #onChange: (error?: unknown) => void;
  #latest!: Readable;
  /** The size of the version that `file` is of. */
  #openedSize = 0;
  #wanted = false;
  #step: Promise<void> | undefined;

  constructor(options: OpenOptions, onChange: (error?: unknown) => void) {
    this.#options = { ...options, scans: true };
    this.#onChange = onChange;
  }

  get isRunning(): boolean {
    return this.#wanted && this.counted < this.size;
  }

  /** Takes the file, or a longer version of it. An archive's first lines are counted at once, as none can be shown beyond the count. */
  async take(readable: Readable, size: number): Promise<void> {
    if (!this.file) [this.file, this.#openedSize] = [await openSource(readable, this.#options), size];
    [this.#latest, this.size] = [readable, size];
    if (size === Infinity) this.#note(await this.file.extendIndex(FIRST_TEXT));
    this.#run();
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
    const isNear = offset <= Math.min(this.#openedSize, this.counted + REACH);
    return isNear ? await this.file.byteRange(0, offset).count() : undefined;
  }

  /** Counts on until `isEnough`, or to the end. */
  async countUntil(isEnough: () => boolean = () => false): Promise<void> {
    for (let first = true; !isEnough() && this.counted < this.size; first = false) {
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
    if (this.counted === this.#openedSize) {
      // The index carries over, so only the new bytes are read. The old version holds nothing that needs closing.
      const [readable, size] = [this.#latest, this.size];
      this.file = await openSource(readable, { ...this.#options, index: await this.file.exportIndex() });
      this.#openedSize = size;
    }
    const progress = await this.file.extendIndex(this.#openedSize);
    // In a file that has been cut short, the count would never come to its end. The watch on the file tells of that.
    const hasShrunk = this.size < Infinity && progress.offset === progress.size && progress.offset < this.#openedSize;
    this.#note(hasShrunk ? { ...progress, offset: this.#openedSize } : progress);
  }

  #note({ offset, lines, size, share, fault }: IndexProgress): void {
    [this.counted, this.lines, this.share] = [offset, lines, Math.max(this.share, share)];
    if (this.size < Infinity || size === undefined) return;
    this.size = this.#openedSize = size;
    if (fault) this.#onChange(fault);
  }
}

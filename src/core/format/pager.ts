import type { LineStrings } from "./line-strings.ts";

/** A page closes early once its lines hold this many characters, so that a page of very long lines stays bounded. */
export const PAGE_CHARACTERS = 2 ** 25;

/** Regroups values into pages of one size. */
export class Pager<T> {
  readonly #size: number;
  #parts: T[][] = [];
  #length = 0;
  #characters = 0;
  /** Each adds a part to `#characters`. Together they would add at most `#bound`. */
  #unmeasured: (() => void)[] = [];
  #bound = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** The pages that `values` complete. `positionOf` gives the string behind each. */
  push(values: T[], { bare, whole }: LineStrings, positionOf: (i: number) => number): T[][] {
    const pages: T[][] = [];
    for (let from = 0, to = 0; from < values.length; from = to) {
      const stop = Math.min(values.length, from + this.#size - this.#length);
      const bound = this.#bound + (whole?.length ?? Infinity);
      // Lines that leave the page well short of the limit need no measuring yet.
      if (this.#characters + bound < PAGE_CHARACTERS) {
        const start = from;
        this.#unmeasured.push(() => {
          for (let i = start; i < stop; i++) this.#characters += bare[positionOf(i)].length;
        });
        this.#bound = bound;
        to = stop;
      } else {
        for (const measure of this.#unmeasured.splice(0)) measure();
        this.#bound = 0;
        while (to < stop && this.#characters < PAGE_CHARACTERS) this.#characters += bare[positionOf(to++)].length;
      }
      // Always a copy: a lone part becomes the caller's page, and `select` may give one batch twice.
      this.#parts.push(values.slice(from, to));
      this.#length += to - from;
      if (this.#length === this.#size || this.#characters >= PAGE_CHARACTERS) pages.push(...this.flush());
    }
    return pages;
  }

  /** The unfinished page, if there is one. */
  flush(): T[][] {
    const parts = this.#parts;
    this.#parts = [];
    this.#unmeasured = [];
    this.#length = this.#characters = this.#bound = 0;
    // Too many arguments would overflow the stack, and `flat` is slow.
    if (parts.length > 1000) return [parts.flat() as T[]];
    return parts.length > 1 ? [([] as T[]).concat(...parts)] : parts;
  }
}

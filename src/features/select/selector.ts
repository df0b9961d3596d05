import type { RangeBound, RangeItem } from "./parse-ranges.ts";
import { isCount } from "./slice-bounds.ts";

/** How `select` reads its ranges. */
export interface SelectOptions {
  /** Gives the lines that no item selects, in their own order. */
  invert?: boolean;
  /** Leaves out the lines that each item's bounds name. */
  exclusive?: boolean;
}

/** Follows one item through the lines, in order. */
class Tracker {
  done = false;
  readonly #item: RangeItem;
  readonly #exclusive: boolean;
  #first: number | undefined;

  constructor(item: RangeItem, exclusive: boolean) {
    if (item.percent)
      throw new RangeError("a share needs the number of lines, which a stream tells too late; use open");
    this.#item = item;
    this.#exclusive = exclusive;
  }

  /** `total` is `Infinity` while the end is further off than any negative bound reaches. */
  takes(position: number, text: string, total: number): boolean {
    const { start, end } = this.#item;
    const place = (line: number): number => (line < 0 ? total + line : line - 1);
    const stop = typeof end === "number" ? place(end) : Infinity;
    this.done ||= position > stop;
    if (this.done) return false;
    if (this.#first === undefined) {
      if (start instanceof RegExp ? !start.test(text) : position < place(start ?? 1)) return false;
      this.#first = start instanceof RegExp ? position : place(start ?? 1);
    }
    const atStart = start !== undefined && position === this.#first;
    let last = stop;
    if (isCount(end)) last = this.#first + end.more;
    else if (end instanceof RegExp && !atStart && end.test(text)) last = position;
    this.done = position >= last;
    return position <= last && !(this.#exclusive && (atStart || position === last));
  }
}

/** A chunk of lines, and how to take some of them. */
export interface Selectable<C> {
  texts: string[];
  pick(positions: number[]): C[];
}

/**
 * Applies the range language to lines that come once. It holds back as many lines as the largest
 * negative bound, and the lines of items whose turn to be printed has not come.
 */
export class Selector<C> {
  readonly #invert: boolean;
  readonly #delay: number;
  #items: { tracker: Tracker; output: C[] }[];
  #held: Selectable<C>[] = [];
  #oldest = 0;
  #seen = 0;
  #judged = 0;

  constructor(items: RangeItem[], { invert = false, exclusive = false }: SelectOptions) {
    const back = (bound: RangeBound | RangeItem["end"]): number => (typeof bound === "number" ? -bound : 0);
    this.#invert = invert;
    this.#delay = items.reduce((most, { start, end }) => Math.max(most, back(start), back(end)), 0);
    this.#items = items.map((item) => ({ tracker: new Tracker(item, exclusive), output: [] }));
  }

  /** Whether no later line can be selected. */
  get isDone(): boolean {
    return !this.#invert && this.#items.length === 0;
  }

  push(chunk: Selectable<C>): C[] {
    this.#held.push(chunk);
    this.#seen += chunk.texts.length;
    return this.#judge(Infinity);
  }

  end(): C[] {
    return [...this.#judge(this.#seen), ...this.#items.flatMap(({ output }) => output)];
  }

  #judge(total: number): C[] {
    const ready: C[] = [];
    for (; this.#oldest < this.#held.length; this.#oldest++) {
      const { texts, pick } = this.#held[this.#oldest];
      const first = this.#judged;
      if (total === Infinity && first + texts.length + this.#delay > this.#seen) break;
      this.#judged += texts.length;
      const taken = new Uint8Array(this.#invert ? texts.length : 0);
      for (const { tracker, output } of this.#items) {
        const positions: number[] = [];
        for (let i = 0; i < texts.length && !tracker.done; i++)
          if (tracker.takes(first + i, texts[i], total)) positions.push(i);
        if (this.#invert) for (const i of positions) taken[i] = 1;
        else output.push(...pick(positions));
      }
      if (this.#invert) ready.push(...pick(texts.flatMap((_, i) => (taken[i] ? [] : i))));
    }
    if (this.#oldest * 2 > this.#held.length) {
      this.#held = this.#held.slice(this.#oldest);
      this.#oldest = 0;
    }
    while (this.#items.length > 0) {
      for (const chunk of this.#items[0].output.splice(0)) ready.push(chunk);
      if (!this.#items[0].tracker.done) break;
      this.#items.shift();
    }
    return ready;
  }
}

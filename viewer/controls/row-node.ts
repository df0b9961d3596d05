import { formatSize } from "../format.ts";
import type { Row } from "../messages.ts";
import { COLOURS } from "../model/view.ts";
import type { Marks } from "../query.ts";
import type { Marked } from "../worker/whole-line.ts";
import type { Label } from "./labels.ts";
import { make, setState, setText } from "./nodes.ts";
import { append, paint } from "./paint.ts";

/** As many characters as fill a wide screen. */
const BEGINNING = 300;

/** A row, and how it is to look now. */
export interface ShownRow {
  row: Row;
  marks?: Marks | undefined;
  /** Its matches beyond the cut. */
  later?: Marked | undefined;
  selected?: boolean;
  /** Each that holds is a class of the row. */
  traits?: Record<"matches" | "current" | "bookmarked" | "context" | "gap", boolean>;
}

/** One row's element. Its text is painted again only when that changes, which keeps any words selected in it. */
export class RowNode {
  readonly element: HTMLElement;
  row: Row | undefined;
  readonly #number = make("span", { class: "number", part: "number" });
  readonly #file = make("span", { class: "file", part: "file" });
  readonly #text = make("span", { class: "text" });
  readonly #note = make("span", { class: "note", title: "Show all of it" });
  readonly #labels: Label[];
  #painted: string | undefined;

  constructor(labels: Label[], role?: "option") {
    this.#labels = labels;
    const gutter = labels.length > 0 ? [this.#number, this.#file] : [this.#number];
    this.element = make("div", { class: "row", part: "row", role }, ...gutter, this.#text, this.#note);
  }

  get isFinished(): boolean {
    return this.#painted !== undefined;
  }

  /** The pixels at its left that stay in place when the text scrolls sideways. */
  get gutterWidth(): number {
    return this.#number.offsetWidth + this.#file.offsetWidth;
  }

  /** The pixels from its left to the end of its text. */
  get usedWidth(): number {
    return this.gutterWidth + this.#text.offsetWidth;
  }

  /** Gives how many characters it painted. If that would be more than `allowance`, it is left unfinished. */
  update({ row, marks = [], later, selected = false, traits }: ShownRow, allowance: number = Infinity): number {
    const { element } = this;
    const looks = JSON.stringify([marks, row.styledRanges, later]);
    const hasText = this.row?.text === row.text;
    const isStale = !hasText || this.#painted !== looks;
    const fits = row.text.length <= Math.max(allowance, BEGINNING);
    if (isStale && fits) {
      element.dataset.level = paint(this.#text, { text: row.text, styledRanges: row.styledRanges, marks }) ?? "";
      if (later) append(this.#text, later);
    } else if (!hasText) {
      element.dataset.level =
        paint(this.#text, { text: row.text.slice(0, BEGINNING), styledRanges: row.styledRanges, marks }) ?? "";
    }
    this.row = row;
    this.#painted = isStale && !fits ? undefined : looks;
    setText(this.#number, row.index === undefined ? "" : String(row.index + 1));
    setText(this.#note, row.cut ? `Cut for display: this line is ${formatSize(row.end - row.offset)}` : "");
    if (row.origin) this.#label(row.origin);
    for (const [name, holds] of Object.entries(traits ?? {})) element.classList.toggle(name, holds);
    if (element.role) setState(element, "selected", selected);
    return isStale && fits ? row.text.length : 0;
  }

  #label({ file, index }: NonNullable<Row["origin"]>): void {
    const { name, short, keepsEnd } = this.#labels[file];
    const title = index === undefined ? name : `${name}, line ${index + 1}`;
    if (this.#file.title === title) return;
    this.#file.replaceChildren(make("span", { dir: "ltr" }, short));
    this.#file.classList.toggle("keeps-end", keepsEnd);
    this.#file.title = title;
    this.#file.dataset.colour = String(file % COLOURS.length);
  }
}

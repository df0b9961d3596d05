import type { Row } from "../messages.ts";
import type { Session } from "../model/session.ts";
import { overlay } from "../query.ts";
import type { Frame } from "./frame.ts";
import { type Label, LONGEST_LABEL, labelsOf } from "./labels.ts";
import { setState, setText } from "./nodes.ts";
import { RowNode, type ShownRow } from "./row-node.ts";
import { Ruler } from "./ruler.ts";

/** With less text than this in sight, in pixels, a screen that is scrolled sideways looks blank. */
const LEAST_IN_SIGHT = 40;

/** A screen of long lines took 150 ms to lay out, so beyond this many characters a frame, they are finished in the next. */
const CHARACTERS_A_FRAME = 12_000;

/** The rows on the screen, as elements. One that stays is left alone, and so is any text selected in it. */
export class RowList {
  readonly ruler: Ruler;
  readonly #frame: Frame;
  readonly #session: Session;
  readonly #lines: HTMLElement;
  readonly #labels: Label[];
  readonly #header: RowNode;
  readonly #drawn = new Map<number, RowNode>();
  #digits = 0;
  /** The row for whose match the view was scrolled sideways, and how far. */
  #revealed: { offset: number; left: number } | undefined;

  constructor(frame: Frame, session: Session) {
    this.#frame = frame;
    this.#session = session;
    this.#lines = frame.get("lines");
    this.#labels = labelsOf(session.file?.names ?? []);
    this.#header = new RowNode(this.#labels);
    this.ruler = new Ruler(frame, this.#labels);
    session.scroller.sizeOf = (row, roughly) => this.ruler.sizeOf(row, roughly);
    frame.get("rows").replaceChildren();
    frame.get("header").replaceChildren(this.#header.element);
    const longestLabel = Math.max(0, ...this.#labels.map(({ short }) => short.length));
    frame.get("sheet").style.setProperty("--label", String(Math.min(LONGEST_LABEL, longestLabel)));
    frame.get("sheet").classList.toggle("labelled", this.#labels.length > 0);
    this.#lines.scrollLeft = 0;
    frame.on("lines", "scroll", () => this.#showSidewaysScroll(), session.signal);
    const observer = new ResizeObserver(() => this.fit());
    observer.observe(this.#lines);
    observer.observe(frame.get("ruler").children[0]);
    session.signal.addEventListener("abort", () => observer.disconnect());
    this.fit();
  }

  /** Tells the scroller how much fits, and how rows wrap. */
  fit(): void {
    if (this.#lines.clientHeight === 0) return;
    const session = this.#session;
    const { scroller, cursorOnScreen: cursor } = session;
    const remeasure = this.ruler.survey();
    if (remeasure) session.hasJumped = true;
    scroller.resize(Math.max(1, this.#lines.clientHeight / this.ruler.lineHeight), remeasure);
    // A panel that opens must not hide the line that it is about.
    if (cursor && !session.cursorOnScreen && !scroller.keepsToEnd) scroller.reveal(cursor.offset);
  }

  /** The row that holds `target`. */
  rowAt(target: EventTarget | null): Row | undefined {
    return [this.#header, ...this.#drawn.values()].find(({ element }) => element.contains(target as Node | null))?.row;
  }

  draw(): void {
    const session = this.#session;
    const { scroller, header } = session;
    this.#fitNumbers();
    const { rows, hidden } = scroller.screen;
    const all = header ? [header, ...rows] : rows;
    session.see(all);
    const shown = this.#applyStyle(all);
    this.#frame.show("header", !!header);
    if (header) this.#header.update(shown.shift() as ShownRow);
    if (session.hasJumped) this.#lines.scrollLeft = 0;
    session.hasJumped = false;
    this.#place(shown, hidden);
    this.#scrollSideways();
    const current = shown.find(({ traits }) => traits?.current);
    if (current) setState(this.#lines, "activedescendant", `at-${current.row.offset}`);
    else this.#lines.removeAttribute("aria-activedescendant");
    setState(this.#lines, "busy", scroller.isLoading);
    setText(this.#frame.get("blank"), rows.length > 0 ? "" : this.#whyBlank());
    const resized = [...this.#drawn.values()].filter(({ row, element }) => row && this.ruler.check(row, element));
    if (resized.length === 0) this.#revealMark();
    if (resized.length > 0 || [...this.#drawn.values()].some(({ isFinished }) => !isFinished)) session.onChange();
  }

  /** By the count's pace so far, so that the text does not shift right each time it gains a digit. */
  #fitNumbers(): void {
    const { file, scroller } = this.#session;
    if (!file) return;
    const expected = file.counted > 0 ? (file.lines * file.size) / file.counted : file.size / 100;
    const digits = String(Math.max(999, Math.round(expected), (scroller.screen.rows.at(-1)?.index ?? 0) + 1)).length;
    if (digits === this.#digits) return;
    this.#digits = digits;
    this.#frame.get("sheet").style.setProperty("--digits", String(digits));
    this.fit();
  }

  #applyStyle(rows: Row[]): ShownRow[] {
    const { search, filter, listed, searchMarker, highlighter, selection, view, reader } = this.#session;
    const texts = rows.map(({ text }) => text);
    const [found, highlights] = [searchMarker, highlighter].map((marker) => marker?.marksOf(texts));
    const showsGaps = listed === filter && !!filter?.criteria.context;
    return rows.map((row, i) => {
      const matches = !!search?.matches.has(row.offset);
      const traits = {
        matches,
        current: row.offset === selection.cursor?.offset,
        bookmarked: view.bookmarks.includes(row.offset),
        context: !!filter?.context.has(row.offset),
        gap: showsGaps && i > 0 && rows[i - 1].end !== row.offset,
      };
      const later = matches && row.cut ? searchMarker?.laterMatches(row, reader) : undefined;
      return {
        row,
        marks: overlay(found?.[i] ?? [], highlights?.[i] ?? []),
        later,
        selected: selection.has(row),
        traits,
      };
    });
  }

  #place(rows: ShownRow[], hidden: number): void {
    const list = this.#frame.get("rows");
    // Or the view would slide left whenever the longest line scrolled away.
    list.style.minWidth = `calc(100% + ${this.#lines.scrollLeft}px)`;
    list.style.top = `${-Math.round(hidden * this.ruler.lineHeight)}px`;
    const wanted = new Set(rows.map(({ row }) => row.offset));
    for (const [offset, { element }] of this.#drawn) {
      if (wanted.has(offset)) continue;
      element.remove();
      this.#drawn.delete(offset);
    }
    let next = list.firstElementChild;
    // Wrapped rows are few, and must have their full height.
    let allowance = this.#frame.host.hasAttribute("wrap") ? Infinity : CHARACTERS_A_FRAME;
    for (const shown of rows) {
      const node = this.#drawn.get(shown.row.offset) ?? new RowNode(this.#labels, "option");
      this.#drawn.set(shown.row.offset, node);
      node.element.id ||= `at-${shown.row.offset}`;
      allowance -= node.update(shown, shown.traits?.current ? Infinity : allowance);
      if (node.element === next) next = next.nextElementSibling;
      else list.insertBefore(node.element, next);
    }
  }

  /** Goes back to the beginnings of lines once a match that was scrolled to is left, or where no text is in sight. */
  #scrollSideways(): void {
    const session = this.#session;
    const left = this.#lines.scrollLeft;
    const revealed = this.#revealed?.left === left ? this.#revealed.offset : undefined;
    const hasLeftMatch = revealed !== undefined && revealed !== session.cursorOnScreen?.offset;
    const isInSight = (node: RowNode): boolean =>
      !node.isFinished || node.usedWidth > left + node.gutterWidth + LEAST_IN_SIGHT;
    if (left > 0 && (hasLeftMatch || ![...this.#drawn.values()].some(isInSight))) {
      this.#lines.scrollLeft = 0;
      this.#frame.get("rows").style.minWidth = "100%";
    }
    this.#showSidewaysScroll();
  }

  /** Marks the rows as having text to the left, and moves the header along with them. */
  #showSidewaysScroll(): void {
    this.#frame.get("sheet").classList.toggle("scrolled", this.#lines.scrollLeft > 0);
    if (this.#session.header) this.#frame.get("header").style.setProperty("--left", `${this.#lines.scrollLeft}px`);
  }

  /** Scrolls, if need be, to the first match of the row that was gone to, once it has one. */
  #revealMark(): void {
    const session = this.#session;
    const offset = session.markToReveal ?? -1;
    const node = this.#drawn.get(offset);
    const mark = node?.element.querySelector("mark:not([data-colour])")?.getBoundingClientRect();
    if (!node || !mark) return;
    session.markToReveal = undefined;
    const lines = this.#lines;
    const { left, top, bottom } = lines.getBoundingClientRect();
    const { clientWidth, scrollLeft } = lines;
    if (mark.top < top - 1 || mark.top + this.ruler.lineHeight / 2 > bottom) {
      session.scroller.scrollBy(Math.round((mark.top - top) / this.ruler.lineHeight - session.scroller.height / 3));
    }
    if (mark.left >= left + node.gutterWidth && mark.right <= left + clientWidth) return;
    const fitsAtHome = mark.right + scrollLeft <= left + clientWidth;
    lines.scrollLeft = fitsAtHome ? 0 : scrollLeft + mark.left - left - clientWidth / 2;
    this.#revealed = { offset, left: lines.scrollLeft };
  }

  #whyBlank(): string {
    const { file, listed, search, scroller, following, isMerged } = this.#session;
    if (file?.size === 0) return following ? "This file is empty. Waiting for lines…" : "This file is empty.";
    if (listed?.matches.length !== 0) return scroller.isLoading ? "Reading…" : "";
    const noLine = isMerged ? "No line of this snapshot" : "No line";
    if (listed === search) return listed.phase === "running" ? "Searching…" : `${noLine} matches.`;
    return { running: "Filtering…", stopped: "Filtering was stopped.", done: `${noLine} passes the filters.` }[
      listed.phase
    ];
  }
}

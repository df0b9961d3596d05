import { isTable } from "../../adapters/browser.ts";
import { type Criteria, type Failure, type FileState, fileChanged, type Report, type Row } from "../messages.ts";
import type { Marking } from "../query.ts";
import { JobWorker } from "./job-worker.ts";
import { allLines, type Listing, matchingLines } from "./listing.ts";
import { Marker } from "./marker.ts";
import { Scan } from "./scan.ts";
import { Scroller } from "./scroller.ts";
import { Selection } from "./selection.ts";
import type { Opening } from "./sources.ts";
import { criteriaOf, filterCount, hashOf, highlightsOf, usable, type View } from "./view.ts";

/** Enough to tell a table by. */
const FIRST_ROWS = 10;

const CHEAP_DOWNLOAD = 2 ** 22;

/** Whom a session tells what happens. */
export interface Listener {
  onChange(): void;
  onWarning(warning: Failure): void;
  onError(error: unknown): void;
}

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** The open files, and all that the user has going on in them. It draws nothing, and calls `onChange` instead. */
export class Session {
  readonly opening: Opening;
  /** After a change to this, call `apply`. */
  readonly view: View;
  readonly reader: JobWorker = JobWorker.take((report) => this.#hear(report));
  readonly scroller: Scroller;
  readonly selection: Selection = new Selection();
  readonly onChange: () => void;
  readonly onError: (error: unknown) => void;
  /** Absent until the files are open. */
  file: FileState | undefined;
  /** The lines that the filters leave, and those of them that the search finds. */
  filter: Scan | undefined;
  search: Scan | undefined;
  searchMarker: Marker | undefined;
  highlighter: Marker | undefined;
  /** The row whose first match should be scrolled into view, once it is drawn. */
  markToReveal: number | undefined;
  /** The view has jumped, so it should show the beginnings of lines again. */
  hasJumped = false;
  /** Counts the jumps that the user has asked for. */
  jumps = 0;
  /** The view was made for a file with another first line, so its places have been dropped. */
  hasOtherBeginning = false;
  readonly #onWarning: Listener["onWarning"];
  readonly #closing = new AbortController();
  readonly #all: Listing = allLines(this.reader, () => this.file?.size ?? 0);
  #commands: Promise<void> = Promise.resolve();
  /** The scan whose lines alone are listed, and how much it had found when they were last read. */
  #listed: Scan | undefined;
  #listedSeen = "";
  /** A step to a match that the search has not come to yet. */
  #awaited: { direction: 1 | -1; from: number } | undefined;
  /** A place that a scan or an archive's pass may not have come to yet. It is kept to until the user moves. */
  #held: { offset: number; above: number; moves: number } | undefined;
  #firstRows: Row[] = [];

  constructor(opening: Opening, view: View, listener: Listener) {
    this.opening = opening;
    this.view = view;
    this.onChange = listener.onChange;
    this.onError = listener.onError;
    this.#onWarning = listener.onWarning;
    this.scroller = new Scroller(this.#all, this.onChange, this.onError);
  }

  /** Aborts when the files are closed. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  get following(): boolean {
    return this.scroller.follows;
  }

  /** The lines are a copy that interleaves several files, and gains nothing that they do. */
  get isMerged(): boolean {
    return this.view.merged && (this.file?.names.length ?? 0) > 1;
  }

  /** A scan is a long download, so it should wait for Enter. */
  get isScanCostly(): boolean {
    const { file } = this;
    return !!file?.isRemote && (file.size > CHEAP_DOWNLOAD || file.passed !== undefined);
  }

  get listed(): Scan | undefined {
    return this.#listed;
  }

  /** The first line, if it is kept in sight. */
  get header(): Row | undefined {
    return this.scroller.skipsFirst ? this.#firstRows[0] : undefined;
  }

  /** The current line's offset if it is on the screen, and else the first row's. */
  get place(): number {
    return (this.cursorOnScreen ?? this.scroller.screen.rows[0])?.offset ?? 0;
  }

  get cursorOnScreen(): Row | undefined {
    const { header, scroller, selection } = this;
    const rows = header && scroller.isAtStart ? [header, ...scroller.screen.rows] : scroller.screen.rows;
    return rows.find(({ offset }) => offset === selection.cursor?.offset);
  }

  /** The search and the highlights. */
  get markings(): Marking[] {
    return [this.searchMarker, this.highlighter].flatMap((marker) => marker?.markings ?? []);
  }

  /** The view, with the place where it is now. */
  get snapshot(): View {
    const top = this.scroller.isAtStart ? 0 : (this.scroller.screen.rows[0]?.offset ?? 0);
    const cursor = this.view.cursor ?? this.cursorOnScreen?.offset;
    return { ...structuredClone(this.view), place: this.#stillHeld?.offset ?? top, cursor };
  }

  async open(): Promise<void> {
    const { encoding, time, merged } = this.view;
    await this.reader.call("open", this.opening.sources, { encoding, time, merged, order: this.opening.order });
  }

  /** Goes to the view's place, and starts what else it calls for. */
  async begin(): Promise<void> {
    this.#hold(this.view.place, 0);
    await this.#readFirstRows();
    this.apply();
  }

  close(): void {
    this.#closing.abort();
    for (const scan of [this.filter, this.search]) scan?.stop();
    for (const worker of [this.searchMarker, this.highlighter, this.reader]) worker?.end();
  }

  /** Runs `command` after those before it have reached the screen, so that keys pressed in haste all count. */
  enqueue(command: () => Promise<void> | void): Promise<void> {
    this.#commands = this.#commands
      .then(() => this.scroller.settled())
      .then(() => (this.signal.aborted ? undefined : command()))
      .catch(this.onError)
      .finally(this.onChange);
    return this.#commands;
  }

  /** Looks for growth now, so that nothing is said to be absent from a file that has it. */
  async lookAgain(): Promise<void> {
    const outcome = await this.reader.call("refresh");
    // A followed file is opened anew at its next poll.
    if (outcome === "replaced" && !this.following) throw fileChanged();
  }

  /** Makes the first row at or after `offset` the current line, and shows it. */
  async goTo(offset: number): Promise<void> {
    const { listing } = this.scroller;
    // A match that a slow search finds later must not lead away from here.
    this.#awaited = undefined;
    const row = (await listing.after(offset, 1))[0] ?? (await listing.before(offset, 1))[0];
    if (!row) return;
    this.selection.moveTo(row);
    this.markToReveal = row.offset;
    this.hasJumped = true;
    this.jumps++;
    this.scroller.reveal(row.offset);
  }

  /**
   * Starts whatever scans the view now calls for. A new search that `seeks` goes to its first match from here on.
   * Gives whether the search is a new one.
   */
  apply(seeks: boolean = false): boolean {
    const { view, scroller, file } = this;
    if (!file || this.signal.aborted) return false;
    const criteria = criteriaOf(view);
    const query = usable(view.search);
    const { search } = this;
    this.filter = this.#scanFor(filterCount(criteria) > 0 ? criteria : undefined, this.filter);
    this.search = this.#scanFor(query && { ...criteria, query }, search);
    const isNew = this.search !== search;
    if (isNew) {
      this.searchMarker?.end();
      this.searchMarker = query && new Marker([query], this.onChange, this.onError);
      const goes = seeks && !view.matchesOnly && !this.following;
      this.#awaited = goes ? { direction: 1, from: this.place } : undefined;
    }
    const highlights = highlightsOf(view);
    if (!isSame(highlights, this.highlighter?.markings ?? [])) {
      this.highlighter?.end();
      this.highlighter = highlights.length > 0 ? new Marker(highlights, this.onChange, this.onError) : undefined;
    }
    const texts = this.#firstRows.map(({ text }) => text);
    const hasHeader = texts.length > 0 && (view.header ?? (!view.merged && isTable(texts, file.names[0])));
    if (hasHeader !== scroller.skipsFirst) {
      const { isAtStart } = scroller;
      scroller.skipsFirst = hasHeader;
      if (isAtStart) scroller.jump(0);
    }
    this.#list((view.matchesOnly ? this.search : undefined) ?? this.filter);
    this.onChange();
    return isNew;
  }

  /** Ends the search where it is, a runaway RegExp's marking included. */
  stopSearch(): void {
    this.search?.stop();
    if (this.view.search.regExp) this.searchMarker?.end();
  }

  /** Has the next `apply` begin anew a scan that was stopped. */
  forgetStopped(): void {
    if (this.filter?.phase === "stopped") this.filter = undefined;
    if (this.search?.phase === "stopped") this.search = undefined;
  }

  /** Goes to the next or the previous match, round the ends of the file. */
  stepToMatch(direction: 1 | -1): Promise<void> | void {
    if (this.search?.phase === "done" && this.search.matches.length === 0) this.#cover(this.search);
    this.#awaited = { direction, from: this.place + (direction > 0 && this.cursorOnScreen ? 1 : 0) };
    return this.#takeStep();
  }

  /** Takes the rows that are drawn, which may be newer copies of the selected ones, or hold a restored view's current line. */
  see(rows: Row[]): void {
    const { view, selection } = this;
    // Until a new listing's rows have come, those of the last one are drawn.
    const isListed = ({ offset }: Row): boolean =>
      offset === this.header?.offset || (this.#listed?.matches.has(offset) ?? true);
    if (this.#listed?.phase === "done" && selection.ends?.every(isListed) === false) selection.clear();
    const restored = rows.find((row) => row.offset === view.cursor && isListed(row));
    if (restored && !selection.cursor) selection.moveTo(restored);
    if (selection.cursor || !this.#stillHeld) view.cursor = undefined;
    selection.update(rows);
  }

  get #stillHeld(): { offset: number; above: number } | undefined {
    return this.#held?.moves === this.scroller.moves ? this.#held : undefined;
  }

  #hold(offset: number, above: number): void {
    this.scroller.jump(offset, above);
    this.#held = { offset, above, moves: this.scroller.moves };
  }

  /** Reads the rows again, as there may be more. */
  #refill(): void {
    const held = this.#stillHeld;
    if (held && !this.scroller.keepsToEnd) this.#hold(held.offset, held.above);
    else this.scroller.reload();
  }

  async #readFirstRows(): Promise<void> {
    const { view } = this;
    this.#firstRows = await this.#all.after(0, FIRST_ROWS);
    // The last line may be half written.
    const head = this.#firstRows.length > 1 ? hashOf(this.#firstRows[0].text) : undefined;
    if (view.head !== undefined && view.head !== head) {
      Object.assign(view, { cursor: undefined, bookmarks: [], range: undefined });
      this.hasOtherBeginning = true;
      if (this.#stillHeld) this.#hold(0, 0);
    }
    view.head = head;
  }

  #scanFor(criteria: Criteria | undefined, present: Scan | undefined): Scan | undefined {
    if (isSame(criteria, present?.criteria)) return present;
    present?.stop();
    const scan = criteria && new Scan(structuredClone(criteria), this.reader, () => this.#scanChanged(), this.onError);
    if (scan) this.#cover(scan);
    return scan;
  }

  #cover(scan: Scan): void {
    // If the count of an archive is cancelled or fails, the status bar says so, and the scan covers what there is.
    const findEnd = (): Promise<void> => this.reader.call("findEnd").catch(() => {});
    if (this.file) scan.cover(this.file, this.lookAgain().then(findEnd));
  }

  /** Lists only the lines of `scan`, or all of them, around the same place. */
  #list(scan: Scan | undefined): void {
    if (scan === this.#listed) return;
    const { scroller, selection, place, cursorOnScreen: cursor } = this;
    const { keepsToEnd } = scroller;
    const here = { offset: place, above: (cursor && scroller.linesAbove(cursor.offset)) ?? 0 };
    const { offset, above } = cursor ? here : (this.#stillHeld ?? here);
    this.#listed = scan;
    scroller.listing = scan ? matchingLines(this.reader, scan.matches) : this.#all;
    // A range means other lines in another listing. The current line stays, if it is there or turns out to be.
    const kept = selection.cursor;
    selection.clear();
    if (kept && (!scan || scan.matches.has(kept.offset))) selection.moveTo(kept);
    else if (cursor) this.view.cursor = cursor.offset;
    if (keepsToEnd) scroller.jump(Infinity);
    else this.#hold(offset, above);
  }

  async #takeStep(): Promise<void> {
    if (!this.#awaited || !this.search) return;
    const { matches, phase, searched } = this.search;
    const { direction, from } = this.#awaited;
    const next = matches.rankOf(from);
    const rank = direction > 0 ? next : next - 1;
    const isSure = direction > 0 ? rank < matches.length : rank >= 0 && searched >= from;
    if (phase === "running" && !isSure) return;
    const offset = matches.length > 0 ? matches.at((rank + matches.length) % matches.length) : undefined;
    // The search may be ahead of the filters.
    if (offset !== undefined && this.#listed?.phase === "running" && !this.#listed.matches.has(offset)) return;
    this.#awaited = undefined;
    if (offset !== undefined) await this.goTo(offset);
  }

  #scanChanged(): void {
    if (this.signal.aborted) return;
    if (this.#awaited) this.enqueue(() => this.#takeStep());
    const seen = `${this.#listed?.matches.length} ${this.#listed?.phase}`;
    if (this.#listed && seen !== this.#listedSeen) this.#refill();
    this.#listedSeen = seen;
    this.onChange();
  }

  #hear(report: Report): void {
    if (report.type === "warning") this.#onWarning(report.failure);
    if (report.type === "failure") this.onError(report.failure);
    if (report.type !== "state") return;
    const before = this.file;
    const file = report.state;
    this.file = file;
    if (!before) return;
    for (const scan of [this.filter, this.search]) scan?.cover(file);
    if (file.size !== before.size) this.#grew();
    else if (file.counted !== before.counted) this.enqueue(() => this.#fillNumbers());
    this.onChange();
  }

  #grew(): void {
    this.#refill();
    if (this.#firstRows.length >= FIRST_ROWS) return;
    this.#readFirstRows().then(() => this.apply(), this.onError);
  }

  #fillNumbers(): void {
    if (this.scroller.lacksNumbersBefore(this.file?.counted ?? 0)) this.scroller.reload();
  }
}

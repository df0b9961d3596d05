// Joining the lines of a table into its rows, as a cell in quotes may have line ends.

import { type Flow, flatMap } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, bareText, lineOf, pick } from "../../core/sequence/batch.ts";
import { type Dialect, endsOpen, findCells, hasStrayEscape } from "../layouts/cells.ts";
import { oneRecord, recordsAt, withinLimit } from "./join-records.ts";
import { MAX_RECORD_LENGTH } from "./record-options.ts";

/** How one file's lines make rows. */
export interface RowRules {
  dialect: Dialect;
  /** The cells in a row, if that is known. */
  width?: number;
  maxLength?: number;
  /** Leaves out the rows that are empty, and those above `firstLine`: the header, and what stands over it. */
  onlyData?: boolean;
  firstLine?: number;
  /** Of a W3C log, the line that names its columns. Every line that begins with `#` is left out. */
  directive?: string | undefined;
  /** Later such lines are known, and may name other columns. */
  mayChangeColumns?: boolean;
}

/** A header is found only in a file's first lines. */
const HEADER_REACH = 32 * BLOCK_SIZE;

export function isEmptyRow(text: string, { separator, quote }: Dialect): boolean {
  for (const character of text) if (character !== separator && character !== quote && character !== " ") return false;
  return true;
}

/** Whether a line that ends a row must be all of it. The last of several lines has a lone quote, or too few cells. */
export function isWholeRow(line: string, { dialect, width }: RowRules): boolean {
  if (dialect.quote === "" || !line.includes(dialect.quote)) return true;
  const spans: number[] = [];
  const isOpen = findCells(line, dialect, spans);
  const hasLoneQuote = spans.some(
    (start, i) =>
      i % 2 === 0 && line[start] !== dialect.quote && line.slice(start, spans[i + 1]).includes(dialect.quote),
  );
  return !isOpen && !hasLoneQuote && spans.length === 2 * (width ?? spans.length / 2);
}

/** The rows that `rules` keep. */
export function* dataRows(rows: Batch<string>, rules: RowRules, { warn, error }: Settings): Flow<Batch<string>> {
  const { dialect, onlyData, firstLine = 0, directive } = rules;
  const texts = bareText(rows);
  if (texts.some((text) => hasStrayEscape(text, dialect))) {
    const problem = `${rows.decodedRun.name} has a quote after a backslash, and its cell goes on`;
    warn(
      "BAD_RANGE",
      `${problem}; if that is how it writes a quote, set the escape option to a backslash`,
      undefined,
      "escape",
    );
  }
  if (!onlyData) return yield rows;
  const { offset, base } = rows.decodedRun;
  const mayHaveHeader = firstLine > 0 && offset < HEADER_REACH;
  const headerEnd = mayHaveHeader ? firstLine - (yield* base()) : -Infinity;
  const kept: number[] = [];
  for (const [i, text] of texts.entries()) {
    const isDirective = directive !== undefined && text[0] === "#";
    if (isDirective && !rules.mayChangeColumns && /^#Fields/i.test(text) && text.trim() !== directive.trim()) {
      yield* pick(rows, kept);
      throw error("UNSUPPORTED", `its columns change at "${text}"; cut it there`);
    }
    if (!isDirective && !isEmptyRow(text, dialect) && lineOf(rows, i) >= headerEnd) kept.push(i);
  }
  yield* pick(rows, kept);
}

/** Takes the batches of one file, first to last. A row is given as soon as its last line has come. */
export class RowJoiner {
  readonly #settings: Settings;
  /** The row that is under way. */
  #parts: Batch<string>[] = [];
  #length = 0;
  #lastLine = 0;
  #rules: RowRules | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  get isOpen(): boolean {
    return this.#parts.length > 0;
  }

  *push(batch: Batch<string>, rules: RowRules): Flow<Batch<string>> {
    this.#rules = rules;
    // What a search has left of a row does not go on in the next line that it gives.
    if (this.isOpen && lineOf(batch, 0) > this.#lastLine + 1) yield* this.#release();
    const texts = bareText(batch);
    const ends: number[] = [];
    let isOpen = this.isOpen;
    for (let i = 0; i < texts.length; i++) {
      isOpen = endsOpen(texts[i], rules.dialect, isOpen);
      if (isOpen && i + 1 < texts.length && lineOf(batch, i + 1) > lineOf(batch, i) + 1) isOpen = false;
      if (!isOpen) ends.push(i + 1);
    }
    this.#lastLine = lineOf(batch, texts.length - 1);
    if (!this.isOpen && ends.length === texts.length) return yield* this.#give(batch);
    const bounds = this.isOpen ? ends : [0, ...ends];
    if (this.isOpen && ends.length > 0) {
      this.#hold(batch, 0, ends[0]);
      yield* this.#release();
    }
    if (bounds.length > 1) yield* this.#give(recordsAt(batch, bounds));
    if (isOpen) this.#hold(batch, ends.at(-1) ?? 0, texts.length);
    // Giving it out now has it refused.
    if (this.#length > (rules.maxLength ?? MAX_RECORD_LENGTH)) yield* this.#release();
  }

  *end(): Flow<Batch<string>> {
    if (!this.isOpen) return;
    const problem = "a quote is never closed, so the last record has all lines from there";
    const hasBackslash = this.#parts[0].values[0].includes(`\\${this.#rules?.dialect.quote}`);
    this.#settings.warn("BAD_RANGE", problem + (hasBackslash ? "; check the escape option" : ""), undefined, "quote");
    yield* this.#release();
  }

  #hold(batch: Batch<string>, from: number, to: number): void {
    const part = recordsAt(batch, [from, to]);
    this.#parts.push(part);
    this.#length += part.values[0].length;
  }

  #release(): Flow<Batch<string>> {
    this.#length = 0;
    return this.#give(oneRecord(this.#parts.splice(0)));
  }

  #give(rows: Batch<string>): Flow<Batch<string>> {
    const rules = this.#rules as RowRules;
    const marked = { ...rows, decodedRun: { ...rows.decodedRun, hasRows: rules.dialect.quote !== "" } };
    const allowed = withinLimit(marked, rules.maxLength ?? MAX_RECORD_LENGTH);
    return flatMap(allowed, (some) => dataRows(some, rules, this.#settings));
  }
}

// One read's view of its lines' fields, with what it has to say at the end about lines and names that did not fit.

import { show } from "../../core/arguments.ts";
import type { Settings } from "../../core/options.ts";
import { DEEPEST_JSON, TooDeep } from "../layouts/json.ts";
import type { Layout, LineFields } from "./layouts.ts";
import { fieldAt, LEVEL, LEVELS, severityOf } from "./values.ts";

/** A line or a row, as a condition sees it. */
export class Line {
  readonly fields: LineFields | undefined;
  readonly #text: string;
  readonly #layout: Layout;

  /** Of a record the fields are the first line's, unless it is a row, or JSON over several lines. */
  constructor(text: string, layout: Layout) {
    const end = layout.name === "csv" ? -1 : text.indexOf("\n");
    this.#text = end >= 0 ? text.slice(0, end) : text;
    // A line end in a cell is LF, also where the lines keep their own.
    if (layout.name === "csv") this.#text = text.replaceAll("\r\n", "\n");
    this.#layout = layout;
    this.fields = layout.read(this.#text) ?? (end >= 0 && layout.name === "json" ? layout.read(text) : undefined);
  }

  get severity(): number | undefined {
    return severityOf(this.fields, this.#text, this.#layout);
  }

  /** A line with no field called `level` has its severity there, by the usual name. */
  value(name: string): unknown {
    const value = this.fields && fieldAt(this.fields, name);
    return value === undefined && name === LEVEL ? LEVELS[this.severity ?? -1] : value;
  }
}

function pairsOfLetters(name: string): Set<string> {
  const padded = ` ${name.toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, i) => padded.slice(i, i + 2)));
}

function nearest(name: string, known: string[]): string[] {
  const own = pairsOfLetters(name);
  const likeness = (other: string): number => {
    const pairs = pairsOfLetters(other);
    return [...pairs].filter((pair) => own.has(pair)).length / (pairs.size + own.size);
  };
  return known.sort((a, b) => likeness(b) - likeness(a)).slice(0, 5);
}

export class LineReader {
  /** The names that the files' samples have. */
  readonly knownNames = new Set<string>();
  readonly #settings: Settings;
  readonly #names: readonly string[];
  #unseen: readonly string[];
  #hasRead = false;
  #misfits = 0;
  #firstMisfit = "";

  /** `names` are the fields that are asked for. */
  constructor(names: readonly string[], settings: Settings) {
    this.#names = names;
    this.#unseen = names;
    this.#settings = settings;
  }

  /** What `use` makes of a line. */
  read<R>(text: string, layout: Layout, use: (line: Line) => R): R {
    try {
      const line = new Line(text, layout);
      this.#hasRead = true;
      if (this.#unseen.length > 0) this.#unseen = this.#unseen.filter((name) => line.value(name) === undefined);
      return use(line);
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      throw this.#settings.error(
        "UNSUPPORTED",
        `a field's JSON is nested more than ${DEEPEST_JSON} deep; ask for others`,
      );
    }
  }

  /** Whether a line with no fields is worth a word. Any text may have a severity. */
  isMisfit(line: Line, text: string): boolean {
    const wantsOnlyLevel = this.#names.length > 0 && this.#names.every((name) => name === LEVEL);
    return !line.fields && !wantsOnlyLevel && text.trim() !== "";
  }

  get hasMisfits(): boolean {
    return this.#misfits > 0;
  }

  /** `place` is needed only for the first. */
  noteMisfit(text: string, { name }: Layout, place: string): void {
    const layout = name === undefined ? "any known layout; set the layout option" : `the ${name} layout`;
    if (this.#misfits++ === 0) this.#firstMisfit = `${layout}. The first is ${place}: ${show(text.slice(0, 60))}`;
  }

  /** Says what it has noted. That no line has a name can be said only of a read that `isComplete`. */
  report(isComplete: boolean): void {
    const { warn } = this.#settings;
    const lines =
      this.#misfits === 1 ? "1 line has no fields, as it is" : `${this.#misfits} lines have no fields, as they are`;
    if (this.hasMisfits) warn("BAD_RANGE", `${lines} not in ${this.#firstMisfit}`, undefined, "layout");
    for (const name of isComplete && this.#hasRead ? this.#unseen : []) {
      if (this.knownNames.has(name) || (this.knownNames.size === 0 && this.hasMisfits)) continue;
      const hint =
        this.knownNames.size > 0 ? `; the nearest are ${nearest(name, [...this.knownNames]).join(", ")}` : "";
      warn("BAD_RANGE", `no line has a field called ${show(name)}${hint}`, undefined, `field ${name}`);
    }
  }
}

// All of one line, in portions that the page can lay out at once. A user's RegExp runs here, so the page can end it.

import type { Query } from "../messages.ts";
import { type Marking, type Marks, marksIn, matchesIn } from "../query.ts";
import { onTerminal, type StyledRange, shownText } from "../terminal.ts";
import { findJson, type Member, membersOf } from "./json-outline.ts";
import { SHOWN_LENGTH } from "./rows.ts";

/** Bytes for each page of a line. Wrapping this much takes the browser a few milliseconds. */
const PAGE_SIZE = 2 ** 14;

/** A match may straddle two pages, if it is no longer than this. */
const OVERLAP = 2 ** 10;

/** As much of a line as a search covers. More is not held as one string. */
const HELD_SIZE = 2 ** 26;

const MARKS_ON_A_PAGE = 500;

/** How many members come at once, and how many with those unfolded below them. */
const MEMBERS_AT_ONCE = 100;
const UNFOLDED_MEMBERS = 200;
const UNFOLDED_DEPTH = 4;
const CHARACTERS_AT_ONCE = 2 ** 15;

/** The matches that a row shows from beyond its cut, and the characters on each side of one. */
const LATER_MATCHES = 10;
const AROUND = 40;

/** Text to paint. */
export interface Marked {
  text: string;
  marks: Marks;
  styledRanges?: StyledRange[];
}

export interface Page extends Marked {
  index: number;
  count: number;
}

/** A JSON value. One that is not all there goes on from `rest`, a position that only `members` or `string` can read. */
export interface JsonNode {
  key: Marked | undefined;
  kind: "object" | "array" | "string" | "number" | "literal";
  start: number;
  /** Of a string, number or literal. */
  value?: Marked;
  /** Of an object or array: how many members it has, and those that are unfolded. */
  size?: number;
  members?: JsonNode[];
  rest?: number;
}

/** A line's JSON, and the text on each side of it. */
export interface Outline {
  before: Marked;
  root: JsonNode;
  after: Marked;
}

const KINDS: Record<string, JsonNode["kind"]> = {
  "{": "object",
  "[": "array",
  '"': "string",
  t: "literal",
  f: "literal",
  n: "literal",
};

/** What may still be sent in one answer. */
interface Allowance {
  members: number;
  characters: number;
}

/** The text that starts in the bytes from `start` up to `end`, in whole characters. */
async function textBetween(line: Blob, start: number, end: number): Promise<string> {
  const bytes = new Uint8Array(await line.slice(start, end + 3).arrayBuffer());
  const boundary = (at: number): number => ((bytes[at] & 0xc0) === 0x80 ? boundary(at + 1) : at);
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(boundary(0), boundary(end - start)));
}

/** The matches beyond what a row shows, each with a little of its surroundings. */
export async function laterMatches(line: Blob, query: Query): Promise<Marked> {
  const whole = shownText(await line.slice(0, HELD_SIZE).text());
  const marks: Marks = [];
  let text = "";
  let done = 0;
  for (const [start, end] of matchesIn(whole, query)) {
    if (end <= SHOWN_LENGTH || start < done) continue;
    if (done > 0) text += whole.slice(done, Math.min(start, done + AROUND));
    const lead = Math.max(done > 0 ? Math.min(start, done + AROUND) : 0, start - AROUND);
    text += (lead > done + AROUND || done === 0 ? " … " : "") + whole.slice(lead, start);
    const found = whole.slice(start, Math.min(end, start + 10 * AROUND));
    done = end;
    marks.push([text.length, text.length + found.length]);
    text += found;
    if (marks.length === LATER_MATCHES) break;
  }
  return { text: marks.length > 0 ? text + whole.slice(done, done + AROUND) : "", marks };
}

/** The line in the detail pane. */
export class WholeLine {
  #line = new Blob();
  #markings: Marking[] = [];
  /** Its text, if it has JSON. */
  #text = "";

  /** Takes a line as UTF-8. Gives its JSON, if it has any. */
  async take(line: Blob, markings: Marking[]): Promise<Outline | undefined> {
    this.#line = line;
    this.#markings = markings;
    const text = line.size <= HELD_SIZE ? shownText(await line.text()) : "";
    const json = findJson(text);
    const isMostOfIt = json && json.start <= SHOWN_LENGTH && text.length - json.end <= SHOWN_LENGTH;
    this.#text = isMostOfIt ? text : "";
    if (!isMostOfIt) return undefined;
    const root = this.#node(json, 0, { members: UNFOLDED_MEMBERS, characters: CHARACTERS_AT_ONCE });
    return { before: this.#marked(text.slice(0, json.start)), root, after: this.#marked(text.slice(json.end)) };
  }

  async page(index: number): Promise<Page> {
    const count = Math.max(1, Math.ceil(this.#line.size / PAGE_SIZE));
    const at = Math.max(0, Math.min(count - 1, index));
    const [start, end] = [at * PAGE_SIZE, (at + 1) * PAGE_SIZE];
    const bounds = [Math.max(0, start - OVERLAP), start, end, end + OVERLAP];
    const [lead, { text, styledRanges }, trail] = await Promise.all(
      [0, 1, 2].map(async (i) => onTerminal(await textBetween(this.#line, bounds[i], bounds[i + 1]), undefined, false)),
    );
    const shift = lead.text.length;
    const marks = marksIn(lead.text + text + trail.text, this.#markings, MARKS_ON_A_PAGE)
      .map(([from, to, colour]): Marks[number] => [
        Math.max(0, from - shift),
        Math.min(text.length, to - shift),
        colour,
      ])
      .filter(([from, to]) => from < to);
    return { index: at, count, text, styledRanges, marks };
  }

  /** The first page from `index` on, round the end, that has a match of the search; or else the page at `index`. */
  async pageWithMatch(index: number): Promise<Page> {
    const count = Math.max(1, Math.ceil(this.#line.size / PAGE_SIZE));
    for (let i = 0; i < count; i++) {
      const page = await this.page((index + i) % count);
      if (page.marks.some(([, , colour]) => colour === undefined)) return page;
    }
    return await this.page(index % count);
  }

  /** More members of the object or array at `start`. */
  members(start: number, from?: number): Pick<JsonNode, "members" | "rest"> {
    return this.#members(start, from, UNFOLDED_DEPTH, { members: MEMBERS_AT_ONCE, characters: CHARACTERS_AT_ONCE });
  }

  /** More of the string at `start`. */
  string(start: number, from: number): Pick<JsonNode, "value" | "rest"> {
    const [{ end }] = membersOf(`[${this.#text.slice(start)}`, 0);
    return this.#portion(JSON.parse(this.#text.slice(start, start + end - 1)), from, PAGE_SIZE);
  }

  #marked(text: string): Marked {
    return { text, marks: marksIn(text, this.#markings) };
  }

  #portion(whole: string, from: number, length: number): Pick<JsonNode, "value" | "rest"> {
    const isMidPair = /[\udc00-\udfff]/.test(whole[from + length] ?? "");
    const end = from + length + (isMidPair ? 1 : 0);
    return { value: this.#marked(whole.slice(from, end)), rest: end < whole.length ? end : undefined };
  }

  #members(
    start: number,
    from: number | undefined,
    depth: number,
    left: Allowance,
  ): Pick<JsonNode, "members" | "rest"> {
    const listed: Member[] = [];
    let rest: number | undefined;
    for (const member of membersOf(this.#text, start, from)) {
      if (listed.length === MEMBERS_AT_ONCE) {
        rest = listed[listed.length - 1].end;
        break;
      }
      listed.push(member);
    }
    left.members -= listed.length;
    return { members: listed.map((member) => this.#node(member, depth, left)), rest };
  }

  #node({ key, start, end }: Member, depth: number, left: Allowance): JsonNode {
    const kind = KINDS[this.#text[start]] ?? "number";
    const node = { key: key === undefined ? undefined : this.#marked(key.slice(0, SHOWN_LENGTH)), kind, start };
    if (kind === "object" || kind === "array") {
      let size = 0;
      for (const _ of membersOf(this.#text, start)) size++;
      const unfolds = depth === 0 || (depth < UNFOLDED_DEPTH && size <= left.members);
      return { ...node, size, ...(unfolds && this.#members(start, undefined, depth + 1, left)) };
    }
    const written = this.#text.slice(start, end);
    if (kind !== "string") return { ...node, value: this.#marked(written.slice(0, SHOWN_LENGTH)) };
    const length = Math.max(4 * AROUND, Math.min(SHOWN_LENGTH, left.characters));
    left.characters -= Math.min(length, written.length);
    return { ...node, ...this.#portion(JSON.parse(written), 0, length) };
  }
}

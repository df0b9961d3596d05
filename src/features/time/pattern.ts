// strftime's directives, compiled to a RegExp that finds a stamp and takes it apart.

import { show } from "../../core/arguments.ts";
import { DAY, HOUR, isRegion, MINUTE, offsetOf, ZONE_NAMES } from "./zones.ts";

/** What a stamp says. Whatever it leaves out is `undefined`. */
export interface Stamp {
  year?: number;
  month?: number;
  day?: number;
  /** Of a stamp with no year, which it may contradict. Sunday is 0. */
  weekday?: number;
  /** The numbers of a date that does not show which is which. */
  numbers?: number[];
  /** Milliseconds since midnight. */
  clock?: number;
  /** The zone as written, and its milliseconds east of UTC if those are certain. */
  zone?: string;
  offset?: number;
  /** The time itself, from a count since the epoch. */
  epoch?: number;
}

/** How months begin in English, French, German, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  "jan(?:uary|uar|v|vier)?|ene|gen",
  "feb(?:ruary|ruar)?|févr?|février|fev",
  "mar(?:ch|s)?|märz?|mrt",
  "apr(?:il)?|avr(?:il)?|abr",
  "may|mai|mag|mei",
  "jun[ei]?|juin|giu",
  "jul[yi]?|juil(?:l|let)?|lug",
  "aug(?:ust)?|août|ago",
  "sep(?:t|tember)?|set",
  "oct(?:ober)?|okt(?:ober)?|ott|out",
  "nov(?:ember)?",
  "dec(?:ember)?|déc|dez(?:ember)?|dic",
];

const WEEKDAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];

const monthNumbers = new Map<string, number>();

function monthOf(name: string): number {
  const month = monthNumbers.get(name) ?? MONTHS.findIndex((names) => new RegExp(`^(?:${names})$`, "i").test(name)) + 1;
  monthNumbers.set(name, month);
  return month;
}

/** Seconds, or milli-, micro- or nanoseconds, told apart by size. */
function epochOf(text: string): number {
  const [whole, fraction = ""] = text.split(".");
  const secondsLength = whole.length <= 11 ? whole.length : whole.length - 3 * Math.ceil((whole.length - 11) / 3);
  const rest = whole.slice(secondsLength) + fraction;
  return Number(whole.slice(0, secondsLength)) * 1000 + millisecondsOf(rest);
}

function millisecondsOf(fraction: string): number {
  // Cut at microseconds, beyond which a sum could round up into the next millisecond.
  return Number(fraction.padEnd(6, "0").slice(0, 6)) / 1000;
}

/** TAI64N counts from 2^62, and daemontools takes 1970 to begin at its second 10. */
function taiOf(text: string): number {
  return (
    (Number.parseInt(text.slice(7, 16), 16) - 10) * 1000 + Math.floor(Number.parseInt(text.slice(16), 16) / 1e3) / 1e3
  );
}

export function fullYear(year: number): number {
  if (year >= 100) return year;
  return year + (year < 69 ? 2000 : 1900);
}

const NUMBER = String.raw`\d\d?`;
const MONTH = /* @__PURE__ */ MONTHS.join("|");

/** By letter: what it matches. The last seven are for the table of formats only. */
const DIRECTIVES: Record<string, string> = {
  Y: String.raw`\d{4}`,
  y: String.raw`\d\d`,
  m: NUMBER,
  b: MONTH,
  B: MONTH,
  d: NUMBER,
  e: NUMBER,
  j: String.raw`\d{3}`,
  H: NUMBER,
  I: NUMBER,
  p: String.raw`[AP](?:\.\s?)?M\b\.?|(?:[上下]午|午[前後]|오[전후])(?![\u3040-\ud7af])`,
  M: NUMBER,
  S: NUMBER,
  f: String.raw`\d+`,
  z: String.raw`Z|(?:(?:UTC|GMT) ?)?[+-]\d\d?(?::?\d\d)?`,
  Z: ZONE_NAMES,
  s: String.raw`\d{9,19}(?:\.\d+)?`,
  a: "(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}",
  // An ISO week, and its day.
  V: String.raw`\d\d`,
  u: "[1-7]",
  // TAI64N, and an epoch in scientific notation.
  N: String.raw`4[\da-f]{23}`,
  E: String.raw`[12]\.\d+e\+?0?9`,
  // The numbers of a date whose order the file has to show.
  1: NUMBER,
  2: NUMBER,
  3: String.raw`\d{4}|\d\d`,
};

const PUBLIC_DIRECTIVES = "YymbBdejHIpMSfzZsa";

/** The text of each directive in a match, by its letter. */
type Fields = Partial<Record<string, string>>;

function dateOf(fields: Fields): Pick<Stamp, "year" | "month" | "day" | "numbers"> {
  const { Y, y, m, b, B, d, e, j, V, u } = fields;
  if (fields[1]) return { numbers: [fields[1], fields[2], fields[3]].filter((text) => text !== undefined).map(Number) };
  const year = (Y ?? y) ? fullYear(Number(Y ?? y)) : undefined;
  // Week 1 is the one with January 4 in it.
  const weekday = V ? new Date(Date.UTC(year as number, 0, 4)).getUTCDay() || 7 : 0;
  const dayOfYear = V ? Number(V) * 7 + Number(u) - weekday - 3 : Number(j);
  if (j && (dayOfYear < 1 || dayOfYear > 366)) return { month: 0, day: 0 };
  if (V || j) {
    const date = new Date(Date.UTC(year ?? 2001, 0, dayOfYear));
    return { year: year && date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
  }
  const name = b ?? B;
  const month = name ? monthOf(name) : m;
  return month === undefined ? { year } : { year, month: Number(month), day: Number(d ?? e ?? 1) };
}

/** PM, and the same in Chinese, Japanese and Korean. */
const AFTERNOON = /^p|\u4e0b|\u5f8c|\ud6c4/i;

/** NaN if no clock reads so. */
function clockOf({ H, I, M = "0", S = "0", f, p }: Fields): number | undefined {
  if ((H ?? I) === undefined) return undefined;
  let hour = Number(H ?? I);
  if (p && hour <= 12) hour = (hour % 12) + (AFTERNOON.test(p) ? 12 : 0);
  if (hour > 24 || Number(M) > 59 || Number(S) > 60) return NaN;
  return hour * HOUR + Number(M) * MINUTE + Number(S) * 1000 + (f ? millisecondsOf(f) : 0);
}

/** Whether there is such a day; with no year, in any. */
export function isDate(year: number | undefined, month: number, day: number): boolean {
  const monthLength = (Date.UTC(year ?? 2000, month) - Date.UTC(year ?? 2000, month - 1)) / DAY;
  return month >= 1 && month <= 12 && day >= 1 && day <= monthLength;
}

/** A stamp, and where it stands in its line. */
export interface Match {
  stamp: Stamp;
  start: number;
  end: number;
}

export class Pattern {
  readonly #letters: string[] = [];
  readonly #source: string;
  readonly #regExps = new Map<string, RegExp>();

  /** `source` is that of a RegExp with directives in it, and no groups that capture. Case is ignored. */
  constructor(source: string) {
    const isNumeric = /[YymdejHIMSf]/;
    const body = source.replace(/%(.)/g, (_, letter: string, at: number) => {
      if (letter === "%") return "%";
      this.#letters.push(letter);
      // A number may go unpadded only where a separator shows its end.
      const neighbours = [/%(.)(?:\(\?:)?$/.exec(source.slice(0, at)), /^(?:\(\?:)?%(.)/.exec(source.slice(at + 2))];
      const isPacked = DIRECTIVES[letter] === NUMBER && neighbours.some((found) => found && isNumeric.test(found[1]));
      return `(${isPacked ? String.raw`\d\d` : DIRECTIVES[letter]})`;
    });
    this.#source = String.raw`(?<!\d)(?:${body})(?!\d)`;
  }

  /** From a strftime pattern as a user writes it. */
  static fromStrftime(format: string): Pattern {
    const expanded = format.replace(
      /%(.)/g,
      (whole, letter) => ({ F: "%Y-%m-%d", T: "%H:%M:%S" })[letter as "F"] ?? whole,
    );
    const source = expanded.replace(/%[-_0]?(.?)| +|[\\^$.*+?()[\]{}|]/gs, (text, letter: string | undefined) => {
      if (letter === undefined) return text[0] === " " ? String.raw`\s+` : `\\${text}`;
      if (letter === "e") return " ?%e";
      if (letter && `${PUBLIC_DIRECTIVES}%`.includes(letter)) return `%${letter}`;
      const known = Array.from(PUBLIC_DIRECTIVES, (known) => `%${known}`).join(" ");
      throw new RangeError(`format has ${show(text)}, which is none of ${known} %%`);
    });
    const pattern = new Pattern(source);
    const has = (letters: string): boolean => pattern.#letters.some((letter) => letters.includes(letter));
    if (has("js") || has("mbB") || (has("HI") && !has("deYy"))) return pattern;
    throw new RangeError(
      `format needs a month, %j, %s or a clock time alone, as in %Y-%m-%d %H:%M; received ${show(format)}`,
    );
  }

  /** The stamp that begins exactly at `start`. */
  at(text: string, start: number): Match | undefined {
    return this.#matchOf(this.#exec("iy", text, start));
  }

  /** The first stamp from `start` on. */
  next(text: string, start: number): Match | undefined {
    for (let found = this.#exec("gi", text, start); found; found = this.#exec("gi", text, found.index + 1)) {
      const match = this.#matchOf(found);
      if (match) return match;
    }
    return undefined;
  }

  /** Where each directive of the stamp at `start` lies. */
  layout(text: string, start: number): Partial<Record<string, [number, number]>> {
    const indices = this.#exec("diy", text, start)?.indices ?? [];
    return Object.fromEntries(this.#letters.flatMap((letter, i) => (indices[i + 1] ? [[letter, indices[i + 1]]] : [])));
  }

  #exec(flags: string, text: string, start: number): RegExpExecArray | null {
    let regExp = this.#regExps.get(flags);
    if (!regExp) {
      regExp = new RegExp(this.#source, flags);
      this.#regExps.set(flags, regExp);
    }
    regExp.lastIndex = start;
    return regExp.exec(text);
  }

  #matchOf(found: RegExpExecArray | null): Match | undefined {
    if (!found) return undefined;
    const fields: Fields = {};
    for (let i = 0; i < this.#letters.length; i++) fields[this.#letters[i]] ??= found[i + 1];
    const stamp = stampOf(fields);
    return stamp && { stamp, start: found.index, end: found.index + found[0].length };
  }
}

const offsets = new Map<string, number | undefined>();

function zoneOf({ z, Z }: Fields): string | undefined {
  // Patterns ignore case, but `cat` and `west` are only words.
  return z ?? (Z && (Z === Z.toUpperCase() || isRegion(Z)) ? Z : undefined);
}

function stampOf(fields: Fields): Stamp | undefined {
  if (fields.s) return { epoch: epochOf(fields.s) };
  if (fields.E) return { epoch: epochOf(Number(fields.E).toFixed(6)) };
  if (fields.N) return { epoch: taiOf(fields.N) };
  const { year, month, day, numbers } = dateOf(fields);
  const clock = clockOf(fields);
  if (Number.isNaN(clock) || (month !== undefined && !isDate(year, month, day as number))) return undefined;
  const zone = zoneOf(fields);
  if (zone && !offsets.has(zone)) offsets.set(zone, offsetOf(zone));
  const weekday = fields.a && !year ? WEEKDAYS.indexOf(fields.a.slice(0, 3).toLowerCase()) : undefined;
  return { year, month, day, weekday, numbers, clock, zone, offset: zone ? offsets.get(zone) : undefined };
}

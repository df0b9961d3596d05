// Time zones: as logs spell them, and as users name them.

import { show, wrongType } from "../../core/arguments.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const QUARTER = 15 * MINUTE;

/** The abbreviations that have one common meaning, by their hours east of UTC. */
const ABBREVIATIONS: [hours: number, names: string][] = [
  [-10, "HST"],
  [-9, "AKST"],
  [-8, "PST AKDT"],
  [-7, "MST PDT"],
  [-6, "MDT"],
  [-5, "EST CDT COT"],
  [-4, "EDT CLT"],
  [-3.5, "NST"],
  [-3, "ADT BRT ART UYT CLST"],
  [-2.5, "NDT"],
  [0, "Z UT UTC GMT WET"],
  [1, "CET BST WEST WAT MEZ MET"],
  [2, "CEST EET SAST CAT MESZ MEST"],
  [3, "EEST MSK EAT IDT TRT"],
  [5, "PKT"],
  [5.75, "NPT"],
  [7, "WIB ICT"],
  [8, "HKT SGT AWST WITA PHT MYT"],
  [9, "JST KST WIT"],
  [9.5, "ACST"],
  [10, "AEST"],
  [10.5, "ACDT"],
  [11, "AEDT"],
  [12, "NZST"],
  [13, "NZDT"],
];

/** India, Ireland or Israel; Chicago or China; the Atlantic or Arabia. */
const AMBIGUOUS = ["IST", "CST", "AST"];

/** A region's offset changes within a day, so its name in a stamp is only seen, and warned of. */
const REGION = "(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[a-z_/]+";

export function isRegion(zone: string): boolean {
  return zone.includes("/");
}

/** The source of a RegExp for any of those names. */
export const ZONE_NAMES: string = /* @__PURE__ */ (() =>
  [...ABBREVIATIONS.flatMap(([, names]) => names.split(" ")), ...AMBIGUOUS, REGION].join("|"))();

/** Milliseconds east of UTC, or `undefined` for a name that does not tell. */
export function offsetOf(zone: string): number | undefined {
  const [, sign, hours, minutes = 0] = /([+-])(\d\d?)(?::?(\d\d))?(?::\d\d)?$/.exec(zone) ?? [];
  if (sign) return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  const known = ABBREVIATIONS.find(([, names]) => names.split(" ").includes(zone.toUpperCase()));
  return known && known[0] * HOUR;
}

/** A moment as a line or a user wrote it. */
export interface Time {
  /** Epoch milliseconds; without a zone, those of the same clock reading in UTC. */
  ms: number;
  zoned: boolean;
}

/** The zone of times that carry none. */
export class Zone {
  readonly offsetAt: (instant: number) => number;
  /** The latest answer, and the quarter of an hour that it holds for. No zone changes its offset within one. */
  #known = { quarter: NaN, offset: 0 };

  constructor(name: string | undefined) {
    this.offsetAt = name === undefined ? (instant) => -new Date(instant).getTimezoneOffset() * MINUTE : offsetsOf(name);
  }

  /** What a clock there reads. */
  clockOf({ ms, zoned }: Time): number {
    return zoned ? ms + this.offsetAt(ms) : ms;
  }

  /** Of a clock reading that comes twice, the first. */
  instantOf({ ms, zoned }: Time): number {
    if (zoned) return ms;
    const quarter = Math.floor(ms / QUARTER);
    if (quarter !== this.#known.quarter) {
      const [before, after] = [this.offsetAt(ms - DAY), this.offsetAt(ms + DAY)];
      const isAfter = this.offsetAt(ms - before) !== before && this.offsetAt(ms - after) === after;
      this.#known = { quarter, offset: isAfter ? after : before };
    }
    return ms - this.#known.offset;
  }

  /** Two times without a zone compare as written. */
  compare(a: Time, b: Time): number {
    return a.zoned === b.zoned ? a.ms - b.ms : this.instantOf(a) - this.instantOf(b);
  }
}

function offsetsOf(name: string): (instant: number) => number {
  if (typeof name !== "string") throw wrongType("timeZone", "a string", name);
  const refusal = (): Error =>
    new RangeError(`timeZone must be a name such as Europe/Paris, or an offset such as +05:30; received ${show(name)}`);
  // CET and its like name regions too, which keep summer time. Intl has its own ideas of IST and BST.
  const isFixed =
    /^(UTC|GMT)?[+-]\d\d?(:?[0-5]\d)?$/i.test(name) || (/^[A-Z]{1,4}$/i.test(name) && !/^[CEMW]ET$/i.test(name));
  if (isFixed && !/^(GB|NZ|PRC|ROK|ROC|Cuba|Eire|Iran)$/i.test(name)) {
    const offset = offsetOf(name);
    if (offset === undefined || Math.abs(offset) > 18 * HOUR) throw refusal();
    return () => offset;
  }
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    throw refusal();
  }
  return (instant) => offsetOf(format.format(instant).split(" ").at(-1) as string) ?? 0;
}

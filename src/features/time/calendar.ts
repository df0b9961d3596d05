// Giving a stamp what it leaves out: which number is the day, and the year or the whole date.

import { DATE_ORDERS, type DateOrder } from "./options.ts";
import { fullYear, isDate, type Stamp } from "./pattern.ts";
import { DAY, HOUR } from "./zones.ts";

/** The stamp with its numbers taken in `order`, if they then make a date. */
export function inOrder(stamp: Stamp, order: DateOrder): Stamp | undefined {
  const { numbers } = stamp;
  if (!numbers) return stamp;
  const letters = numbers.length === 3 ? order : order.replace("y", "");
  const [year, month, day] = Array.from("ymd", (letter): number | undefined => numbers[letters.indexOf(letter)]);
  const full = year === undefined ? undefined : fullYear(year);
  return isDate(full, month as number, day as number)
    ? { ...stamp, year: full, month, day, numbers: undefined }
    : undefined;
}

/** The orders that make dates of the most of these stamps. `text` is one of them as written. */
export function possibleOrders(stamps: Stamp[], text: string): DateOrder[] {
  const orders = DATE_ORDERS.filter((order) => order !== "ymd" || stamps[0].numbers?.length === 3);
  const counts = orders.map((order) => stamps.filter((stamp) => inOrder(stamp, order)).length);
  const best = orders.filter((_, i) => counts[i] > 0 && counts[i] === Math.max(...counts));
  // Those who put the day first write a dot after the month too. Proxifier's `06.09` is in June.
  const hasDots = /(?<![\d:])\d+\.\d+\./.test(text);
  return hasDots && best.includes("dmy") ? ["dmy"] : best;
}

/** What a stamp that leaves something out comes round with. */
export interface Cycle {
  name: "year" | "date";
  /** The number of the year or day in which a time falls. */
  turnOf(ms: number): number;
  /** The stamp's time in that year or on that day, as its clock reads. */
  timeIn(turn: number, stamp: Stamp): number;
  /** A step back of more than this is the start of the next turn, and a step on of more than `straggles` the end of the last. */
  wraps: number;
  straggles: number;
}

export const YEARS: Cycle = {
  name: "year",
  turnOf: (ms) => new Date(ms).getUTCFullYear(),
  timeIn: (year, { month = 1, day = 1, clock = 0 }) => Date.UTC(year, month - 1, day) + clock,
  wraps: 90 * DAY,
  straggles: 358 * DAY,
};

const DAYS: Cycle = {
  name: "date",
  turnOf: (ms) => Math.floor(ms / DAY),
  timeIn: (day, { clock = 0 }) => day * DAY + clock,
  wraps: 2 * HOUR,
  straggles: 23.5 * HOUR,
};

export const CYCLES: Record<Cycle["name"], Cycle> = { year: YEARS, date: DAYS };

export function cycleOf({ epoch, year, month }: Stamp): Cycle | undefined {
  if (epoch !== undefined || year !== undefined) return undefined;
  return month === undefined ? DAYS : YEARS;
}

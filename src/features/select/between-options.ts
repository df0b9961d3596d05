import { callable, wrongType } from "../../core/arguments.ts";

/** How `between` compares lines. */
export interface BetweenOptions<K = string> {
  /** What to compare in place of the whole line. */
  key?: (line: string) => K;
  /** The lines are in order, as `LC_ALL=C sort` or `sort -n` leaves them, so the start is found by bisection. */
  sorted?: boolean;
}

export type Key = (line: string) => unknown;

export type CheckedBetween = { key: Key; sorted: boolean } & (
  | { kind: "number"; from: number | undefined; to: number | undefined }
  | { kind: "string"; from: string | undefined; to: string | undefined }
);

export function checkedBetween(
  [from, to]: [unknown, unknown],
  { key = (line) => line, sorted }: BetweenOptions<unknown>,
): CheckedBetween {
  callable("key", key);
  const kind = typeof (from ?? to) === "number" ? "number" : "string";
  for (const bound of [from, to]) {
    if (bound !== undefined && typeof bound !== kind) throw wrongType("a bound of between", `a ${kind}`, bound);
  }
  if (Number.isNaN(from) || Number.isNaN(to)) throw new RangeError("a bound of between must not be NaN");
  return { kind, from, to, key, sorted: !!sorted } as CheckedBetween;
}

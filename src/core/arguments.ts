// Checks on what callers pass in. Each error states the value received.

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? Object.prototype.toString.call(value) : String(value);
}

/** The error for an argument of the wrong type. */
export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}; received ${show(value)}`);
}

/** A whole number of at least `least`, or `Infinity`. */
export function wholeNumber(name: string, value: unknown, least: number = Number.MIN_SAFE_INTEGER): number {
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  if (!(value >= least) || Math.floor(value) !== value) {
    const floor = least > Number.MIN_SAFE_INTEGER ? ` of at least ${least}` : "";
    throw new RangeError(`${name} must be a whole number${floor}; received ${value}`);
  }
  return value;
}

/** An index as `Array.prototype.slice` reads it: truncated, with NaN as 0. */
export function arrayIndex(name: string, value: unknown, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  return value === -Infinity ? -Number.MAX_SAFE_INTEGER : Math.trunc(value) || 0;
}

/** One of `choices`; the first is the default. */
export function oneOf<const T extends string>(name: string, value: unknown, choices: readonly [T, ...T[]]): T {
  if (value === undefined) return choices[0];
  if (choices.includes(value as T)) return value as T;
  throw new RangeError(`${name} must be one of ${choices.map(show).join(", ")}; received ${show(value)}`);
}

/** A function. */
export function callable<F>(name: string, value: F): F {
  if (typeof value !== "function") throw wrongType(name, "a function", value);
  return value;
}

/** A copy without the flags that make `test` remember where it was. */
export function statelessCopy(pattern: RegExp, moreFlags = ""): RegExp {
  return new RegExp(pattern, [...new Set(pattern.flags.replace(/[gy]/g, "") + moreFlags)].join(""));
}

// Selecting lines by number and by what they say. `parse-ranges.ts` reads the range language, and `select.ts` and
// `selector.ts` run it. `between.ts` takes a range of keys, by the scan of `ordered.ts` or the bisection of `bisect.ts`.

export { between } from "./between.ts";
export type { BetweenOptions } from "./between-options.ts";
export { Cleaned } from "./clean.ts";
export type { CleanOptions } from "./clean-options.ts";
export type { RangeItem } from "./parse-ranges.ts";
export { sample } from "./sample.ts";
export { selected } from "./select.ts";
export type { SelectOptions } from "./selector.ts";

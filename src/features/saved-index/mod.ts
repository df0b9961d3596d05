// Saving what scans have learned of a file, and taking it back. `docs/index-format.md` has the formats.

export { indexOfRange } from "./export.ts";
export { extendIndex, type IndexProgress } from "./extend.ts";
export { importIndex } from "./import.ts";

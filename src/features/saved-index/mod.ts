// Saving what scans have learned of a file, and taking it back. `docs/index-format.md` has the formats.

export { indexOfRange } from "./export.ts";
export { importIndex } from "./import.ts";

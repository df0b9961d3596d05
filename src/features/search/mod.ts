// Search, in four steps. `parse.ts` reads a pattern, `plan.ts` works out what bytes a matching line must have,
// `line-matcher.ts` has the scan loop look for those, and `matched-lines.ts` decodes and tests the lines that have them.

export type { SearchOptions } from "./options.ts";
export { searched } from "./search.ts";

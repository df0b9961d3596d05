// Time ranges and records. A file detects its stamp's format (`formats.ts`) and position (`positions.ts`) from a sample
// (`sampling.ts`, `detect-stamp.ts`), which also settles its years (`profile.ts`). The bounds are read against that
// (`range-in-log.ts`), and `time-filter.ts` then sorts the lines, by their bytes where it can. What has to be guessed is held
// against the stamps as they are read: years in `new-years.ts`, order in `order-belief.ts`, summer time in `second-pass.ts`.

export { during } from "./during.ts";
export type { DuringOptions } from "./during-options.ts";
export { type TimeOptions, timeSettings } from "./options.ts";
export type { TimeBound } from "./parse-bound.ts";
export { partitionsOfRecords } from "./quoted-rows.ts";
export type { RecordOptions } from "./record-options.ts";
export { records } from "./records.ts";
export { timeSpansOf } from "./spans.ts";
export { TimedEntries } from "./timed-entries.ts";
export { type FileTimes, type TimesOptions, timesOf } from "./times.ts";

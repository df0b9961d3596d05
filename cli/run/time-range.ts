// What is said of a time range that is wrong, or selects nothing.

import { open } from "../../src/mod.ts";
import { checkTimeOptions } from "../arguments/time.ts";
import { asUsage, badUsage } from "../arguments/usage-error.ts";
import type { Content, Report } from "../job.ts";
import { say } from "../output/messages.ts";
import { showMoment } from "../output/moment.ts";
import { byContent } from "./selection.ts";

/** Amounts such as `10m` or `1h 30m`, with no sign and no `ago` to say which way they go. */
const BARE_LENGTH = /^(?:\d+(?:\.\d+)? ?(?:[smhdw]|(?:sec|second|min|minute|hr|hour|day|week)s?) ?)+$/i;
const COUNTED_BACK = /^-|ago$/i;

/** After a `--since` that names a moment, `--until 10m` is more often meant as a length than as ten minutes ago. */
function untilHint([since, until]: NonNullable<Content["time"]>): string | undefined {
  if (since === undefined || until === undefined || !BARE_LENGTH.test(until)) return undefined;
  if (BARE_LENGTH.test(since) || COUNTED_BACK.test(since)) return undefined;
  return `--until ${until} means ${until} ago; to count from --since, write --until +${until.replaceAll(" ", "")}`;
}

/** A time or a condition that makes no sense is bad usage, not a fault of each input. */
export async function checkContent(content: Content, report?: Report): Promise<void> {
  await checkTimeOptions(content.stamps);
  const nothing = await open(new Uint8Array(0));
  asUsage(undefined, () => byContent(nothing, content));
  if (report) asUsage(undefined, () => nothing.fields([], content.layout));
  if (report?.every !== undefined) await nothing.countByTime(report.every).catch((error) => badUsage("--every", error));
  const hint = content.time && untilHint(content.time);
  if (hint) say(hint);
}

/** A wrong year or zone is the usual reason for an empty range, and the log's own span shows it. */
export async function emptyRange(first: Date, last: Date | undefined, timeZone: string | undefined): Promise<string> {
  const from = await showMoment(first, timeZone);
  const span = last ? `runs from ${from} to ${await showMoment(last, timeZone)}` : `begins at ${from}`;
  return `no record is in that time range; the log ${span}`;
}

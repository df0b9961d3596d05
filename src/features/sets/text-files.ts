// Which of a folder's files are left out of its set: those that are not text, and archives that are being written.

import { NO_BYTES } from "../../core/bytes/bytes.ts";
import { type Task, until } from "../../core/flow/flow.ts";
import { isText } from "../../core/format/is-text.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Settings } from "../../core/options.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { Member, Opener } from "./member.ts";
import { isCompressed, uncompressedName } from "./names.ts";

/** Why a file is left out. One that is compressed in a way that cannot be read `hasLines` all the same. */
interface Reason {
  text: string;
  hasLines?: boolean;
}

/** The first of a file's text, or why that cannot be read. A stream's is not looked at. */
export function* headOf(member: Member, opener: Opener): Task<string | LineSliceError> {
  if (member.isStream) return "";
  try {
    const { lines, snapshots } = yield* opener.visit(member, new Snapshots());
    const opened = yield* snapshots.open(lines.fileState);
    const head =
      opened instanceof Locator
        ? opened.snapshot.head
        : yield* until(lines.readBlocks(snapshots), ({ bytes }) => bytes.slice());
    return opened.snapshot.format.encoding.decode(head ?? NO_BYTES);
  } catch (error) {
    if (error instanceof LineSliceError) return error;
    throw error;
  }
}

/** Why a file cannot be read as text, if it cannot. A damaged one counts as text, so that its error comes when its lines are due. */
function* whyNotText(member: Member, opener: Opener, { options }: Settings): Task<Reason | undefined> {
  const head = yield* headOf(member, opener);
  if (typeof head !== "string")
    return head.code === "UNSUPPORTED" ? { text: head.message.replace(/; [^;]*$/, ""), hasLines: true } : undefined;
  return options.delimiter !== undefined || isText(head) ? undefined : { text: `${member.name}: is not text` };
}

/** While a rotated file is being compressed it is there twice, and the archive may not be readable yet. */
function* whyACopy(archive: Member, next: Member | undefined, opener: Opener): Task<Reason | undefined> {
  if (!isCompressed(archive) || next?.name !== uncompressedName(archive.name)) return undefined;
  const [copy, original] = [yield* headOf(archive, opener), yield* headOf(next, opener)];
  const isAlike =
    typeof original === "string" && original !== "" && (typeof copy !== "string" || original.startsWith(copy));
  return isAlike ? { text: `${archive.name}: begins as ${next.name} does` } : undefined;
}

/** One series, without those. Files that are not text are looked for only if its newest is one. */
export function* textOnly(
  series: Member[],
  opener: Opener,
  settings: Settings,
  knownText: { has(member: Member): boolean },
): Task<Member[]> {
  const newest = series.findLast(({ stat }) => stat?.size !== 0);
  const isSuspect =
    newest !== undefined && !knownText.has(newest) && (yield* whyNotText(newest, opener, settings)) !== undefined;
  const kept: Member[] = [];
  for (const [i, member] of series.entries()) {
    const notText = isSuspect ? yield* whyNotText(member, opener, settings) : undefined;
    const reason = notText ?? (yield* whyACopy(member, series[i + 1], opener));
    if (!reason) {
      kept.push(member);
      continue;
    }
    const error = new LineSliceError("UNSUPPORTED", `${reason.text}, so it is left out of the set`);
    if (reason.hasLines) opener.faults.leaveOut(error);
    else settings.onWarning(error);
  }
  return kept;
}

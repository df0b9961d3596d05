// A URL is pinned only when a read comes to it, so a server that rotates its logs in between would put other files
// behind the names. Every rotation gives the newest name a new beginning, and that is what is watched here.

import { LineSliceError } from "../../core/line-slice-error.ts";
import type { LineFile } from "../../core/views/line-file.ts";
import type { Member } from "./member.ts";
import { inSeries, marksOf, rotationsIn } from "./names.ts";

/** More than one, as every file of a series may begin with the same header. */
const TELLING_LINES = 16;

/** The first lines of a file, or `undefined` if they cannot be read. That is reported when a read comes to them. */
async function beginningOf(file: LineFile | Promise<LineFile>): Promise<string | undefined> {
  try {
    return (await (await file).head(TELLING_LINES).toArray()).join("\n");
  } catch (error) {
    if (!(error instanceof LineSliceError)) throw error;
    return error.code === "NOT_FOUND" ? "" : undefined;
  }
}

async function lookAt(member: Member): Promise<string | undefined> {
  const opening = member.open();
  try {
    return await beginningOf(opening);
  } finally {
    await opening.then(
      (file) => file.close(),
      () => {},
    );
  }
}

/** The same series, oldest first. Opening any of it fails once it has been rotated since the first was opened. */
function guarded(series: Member[]): Member[] {
  const newest = series[series.length - 1];
  let known: Promise<string | undefined> | undefined;
  async function open(member: Member): Promise<LineFile> {
    if (member !== newest) known ??= lookAt(newest);
    await known;
    const file = await member.open();
    // A download without ranges serves one read, which a look would use up.
    const look = member === newest && file.fileState.source ? beginningOf(file) : lookAt(newest);
    known ??= look;
    const [before, now] = await Promise.all([known, look]);
    if (before === undefined || now === undefined || now.startsWith(before)) return file;
    await file.close();
    throw new LineSliceError("SOURCE_CHANGED", `${newest.name}: was rotated after the set was opened; open it again`);
  }
  return series.map((member) => ({ ...member, open: () => open(member) }));
}

/** The same members in the same order, with a guard on each series of URLs in which a rotation reuses a name. */
export function withRotationsGuarded(members: Member[]): Member[] {
  const urls = members.filter(({ isRemote, stat }) => isRemote && !stat);
  const replacements = new Map<Member, Member>();
  for (const series of inSeries(urls).flatMap(rotationsIn)) {
    if (series.length === 1 || marksOf(series).at(-1)?.scheme.startsWith("dated")) continue;
    for (const [i, member] of guarded(series).entries()) replacements.set(series[i], member);
  }
  return members.map((member) => replacements.get(member) ?? member);
}

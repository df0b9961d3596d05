// `lineslice index FILE…`: saves each file's index beside it.

import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync, type Stats } from "node:fs";
import { type LineFile, LineSliceError, type TimeOptions, writeLines } from "../adapters/node.ts";
import { Flags, type FlagTable } from "./arguments/flags.ts";
import { isUrl, isWithheld, statOf } from "./arguments/paths.ts";
import { READING_FLAGS, readingFrom } from "./arguments/reading.ts";
import { checkTimeOptions, TIME_FLAGS, TIME_HELP, timeOptionsFrom } from "./arguments/time.ts";
import { UsageError } from "./arguments/usage-error.ts";
import { dateAs, localFile, outwaitTick } from "./index-date.ts";
import type { Reading } from "./job.ts";
import { cannotWrite, printable, report } from "./output/messages.ts";
import { Output } from "./output/output.ts";
import { clearProgress, showProgress } from "./output/progress.ts";
import { isTerminal } from "./output/terminal.ts";
import { INDEX_SUFFIX, openInput } from "./run/input.ts";

export const FLAGS: FlagTable = {
  ...READING_FLAGS,
  ...TIME_FLAGS,
  times: { type: "boolean" },
  extend: { type: "boolean" },
  help: { type: "boolean", short: "h" },
};

export const HELP = `Usage: lineslice index [options] file | url...

Saves the index of each file as FILE.lsidx, where the command finds it by itself.
That of a gzip or zstd archive lets it be unpacked from near any line.

  --index PATH  save it there instead; a URL needs this
  --extend      start from the saved index, and scan only what the file has gained
  --times       add time spans, so that --since and --until read only what overlaps

${TIME_HELP}
Give the same --encoding, --newline, --delimiter and -z as when reading.
`;

const MAGIC = "LSIX";

/** A slip such as `--index app.log` must not destroy a file. */
function checkReplaceable(path: string): void {
  const found = statOf(path);
  if (!found && !path.endsWith(INDEX_SUFFIX) && isWithheld(path))
    throw new Error(`${path}: may exist and be no index; pass --allow-read for it`);
  if (!found || (found.isFile() && (found.size === 0 || path.endsWith(INDEX_SUFFIX)))) return;
  const head = Buffer.alloc(MAGIC.length);
  if (found.isFile()) {
    const fd = openSync(path, "r");
    readSync(fd, head);
    closeSync(fd);
  }
  if (head.toString() !== MAGIC) throw new Error(`${path}: exists and is no index; name another path`);
}

/** A link that someone has put beside a log must not lead the write elsewhere. */
async function replace(path: string, index: Uint8Array): Promise<void> {
  await writeLines(path, index, { followLinks: false }).catch((error) => {
    throw cannotWrite(path, "--index", error);
  });
}

/** A saved index that proves wrong is warned of and forgotten, so a second try starts afresh. */
async function indexOf(file: LineFile, times: TimeOptions | undefined): Promise<Uint8Array> {
  try {
    return await file.exportIndex({ times });
  } catch (error) {
    if (!(error instanceof LineSliceError && error.code === "BAD_INDEX")) throw error;
    return await file.exportIndex({ times });
  }
}

async function saveIndex(operand: string, reading: Reading, extend: boolean, times?: TimeOptions): Promise<string> {
  const path = reading.index ?? operand + INDEX_SUFFIX;
  checkReplaceable(path);
  const onProgress = isTerminal("stderr") ? showProgress : undefined;
  const look = (): Stats | undefined => (isUrl(operand) ? undefined : localFile(operand));
  const before = look();
  if (before) await outwaitTick(before);
  const file = await openInput(operand, reading, { onProgress }, extend && statOf(path) !== undefined);
  try {
    const index = await indexOf(file, times);
    // An edit during the scan must leave the index older than the file, and an append must not.
    const after = look();
    const version = after?.size === before?.size ? before : after;
    await replace(path, index);
    if (version) dateAs(path, version);
    return `${printable(path)}: ${await file.count()} lines, in ${index.length} bytes\n`;
  } finally {
    clearProgress();
    await file.close();
  }
}

/** Runs on the arguments after `index`, and gives the exit code. */
export async function saveIndexes(args: string[]): Promise<number> {
  const flags = new Flags(args, FLAGS);
  if (flags.has("help")) return Output.reply(HELP);
  const { operands } = flags;
  const reading = await readingFrom(flags);
  if (operands.length === 0) throw new UsageError("index needs a file");
  if (reading.index !== undefined && operands.length > 1) throw new UsageError("--index is for one input");
  if (
    reading.index === undefined ? operands.some((operand) => operand === "-" || isUrl(operand)) : isUrl(reading.index)
  )
    throw new UsageError("an index is saved on this machine; say where with --index PATH");
  flags.require(Object.keys(TIME_FLAGS), "times");
  const times = flags.has("times") ? timeOptionsFrom(flags) : undefined;
  if (times) await checkTimeOptions(times);
  let code = 0;
  for (const operand of operands) {
    try {
      await Output.reply(await saveIndex(operand, reading, flags.has("extend"), times));
    } catch (error) {
      report(error);
      code = 1;
    }
  }
  return code;
}

// Opening several operands, or a folder, as one set.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type FileOptions, type LineSet, openAll, type SetOptions, systemCodecs } from "../../adapters/node.ts";
import { isUrl, statOf } from "../arguments/paths.ts";
import type { Job } from "../job.ts";
import { alsoOutputError, isOutput } from "./input-is-output.ts";
import type { Reader } from "./reader.ts";
import { type Source, withHeader } from "./selection.ts";
import { standardInput } from "./standard-input.ts";

const GLOB_SIGNS = /[*?[\]{}\\]/g;

function inputFor(operand: string, job: Job): string | URL | ReturnType<typeof standardInput> {
  if (isUrl(operand)) return new URL(operand);
  if (operand === "-") {
    const input = standardInput();
    return input === 0 ? input : Object.assign(input, { name: "standard input" });
  }
  const path = operand.startsWith("file://") ? fileURLToPath(operand) : operand;
  const stat = statOf(path);
  const isStream = stat && !stat.isFile() && !stat.isDirectory();
  // The next run may be from another folder.
  return job.checkpoint === undefined || isStream ? path : resolve(path);
}

/** The search, if only the lines that match it are printed, in the files' own order. */
function onlyMatching({ content, set, follow, checkpoint }: Job): SetOptions["onlyMatching"] {
  const { search, time, records, text, stripAnsi } = content;
  const needsOtherLines =
    !search || search.invert || search.before || search.after || time || records || text || content.conditions?.length;
  if (needsOtherLines || set === "merge" || follow || checkpoint !== undefined) return undefined;
  return { pattern: search.pattern, word: search.word, ansi: stripAnsi ? "ignore" : "keep" };
}

/** An operand that names nothing fails the run, and the rest are read without it. */
async function openSet(operands: string[], job: Job, options: FileOptions, reader: Reader): Promise<LineSet> {
  const { format, headers } = job.reading;
  const checkpointFile = job.checkpoint === undefined ? undefined : resolve(job.checkpoint);
  const inputs = operands.map((operand) => inputFor(operand, job));
  const set = await openAll(inputs, {
    ...format,
    ...options,
    asFolder: true,
    exclude: [
      ...(job.exclude ?? []),
      ...(checkpointFile === undefined ? [] : [checkpointFile.replace(GLOB_SIGNS, "\\$&")]),
    ],
    // A run with no end would never come back to a file that has failed.
    onFileError: job.follow ? undefined : (error) => reader.fail(error),
    // In a merge the order only settles ties.
    order: job.order ?? (job.set === "merge" ? "series" : undefined),
    onlyMatching: onlyMatching(job),
    onWarning: (warning) => (warning.code === "NOT_FOUND" ? reader.fail(warning) : options.onWarning?.(warning)),
    wait: !!job.follow,
    blocking: true,
    codecs: systemCodecs,
    headers,
    changes: "append",
  });
  const output = set.files.find(isOutput);
  if (output === undefined) return set;
  await set.close();
  throw alsoOutputError(output);
}

/** As `Reader.read`, for several operands or a folder. */
export function readSet(
  operands: string[],
  { job, reader, signal }: { job: Job; reader: Reader; signal: AbortSignal },
  use: (set: LineSet, source: Source) => Promise<void>,
): Promise<void> {
  const open = (options: FileOptions): Promise<LineSet> => openSet(operands, job, options, reader);
  return reader.using(open, signal, async (set) =>
    use(set, await withHeader({ name: operands.join(" "), info: undefined, files: set.files }, set, job)),
  );
}

// Opening several operands, or a folder, as one set.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { COMMAND_CODECS } from "../../adapters/command.ts";
import { filesAt, noFilesAt, openOperands, type SetOperand } from "../../adapters/command-sets.ts";
import { chunksOfSet, type FileOptions, type LineSet, open, type SetOptions } from "../../adapters/node.ts";
import { statOf } from "../arguments/operands.ts";
import type { Job } from "../job.ts";
import { feedbackError, isOutput } from "./feedback.ts";
import { isUrl } from "./input.ts";
import { blockingSource } from "./local-file.ts";
import type { Reader } from "./reader.ts";
import { type Source, searchOptionsOf } from "./selection.ts";
import { standardInput } from "./standard-input.ts";

function operandFor(operand: string, job: Job): SetOperand {
  if (isUrl(operand)) return new URL(operand);
  if (operand === "-")
    return { name: "standard input", open: (options) => open(standardInput(), { ...options, name: "standard input" }) };
  const path = operand.startsWith("file://") ? fileURLToPath(operand) : operand;
  const stat = statOf(path);
  if (stat && !stat.isFile() && !stat.isDirectory()) return { name: path, open: (options) => open(path, options) };
  // The next run may be from another folder.
  return job.checkpoint === undefined ? path : resolve(path);
}

/** The search, if only the lines that match it are printed, in the files' own order. */
function onlyMatching({ content, set, follow, checkpoint }: Job): SetOptions["onlyMatching"] {
  const { search, time, records, text, stripAnsi } = content;
  const needsOtherLines = !search || search.invert || search.before || search.after || time || records || text;
  if (needsOtherLines || set === "merge" || follow || checkpoint !== undefined) return undefined;
  return { pattern: search.pattern, options: searchOptionsOf(search, stripAnsi) };
}

/** An operand that names nothing goes to `onMissing`, and the rest are read without it. */
async function openSet(
  given: string[],
  job: Job,
  options: FileOptions,
  onMissing: (error: Error) => void,
): Promise<LineSet> {
  const operands = given.map((operand) => operandFor(operand, job));
  // The set itself says so if there is nothing at all.
  const mayBeMissing =
    operands.length === 1 || job.follow ? [] : operands.filter((operand) => typeof operand === "string");
  const missing = mayBeMissing.filter((operand) => !statOf(operand)?.isFile() && filesAt(operand).length === 0);
  const isAllMissing = missing.length === operands.length;
  for (const operand of missing.slice(Number(isAllMissing))) onMissing(noFilesAt(operand));
  // A stream cannot show its age without being read, and in a merge the order only settles ties.
  const keepsOrder =
    job.set === "merge" || operands.some((operand) => typeof operand !== "string" && !(operand instanceof URL));
  const { format, headers } = job.reading;
  const places = job.checkpoint === undefined ? undefined : resolve(job.checkpoint);
  // The file of the places, and the temporary ones that it is written through.
  const isLeftOut = (path: string): boolean => path.replace(/\.\d+\.tmp$/, "") === places;
  const all = {
    isLeftOut,
    order: job.order,
    onlyMatching: onlyMatching(job),
    codecs: COMMAND_CODECS,
    ...format,
    ...options,
    headers,
    openSource: blockingSource,
  };
  const set = await openOperands(operands, { ...all, changes: "append", wait: !!job.follow }, keepsOrder);
  const output = set.files.find(isOutput);
  if (output === undefined) return set;
  await set.close();
  throw feedbackError(output);
}

/** As `Reader.read`, for several operands or a folder. */
export function readSet(
  operands: string[],
  { job, reader, signal }: { job: Job; reader: Reader; signal: AbortSignal },
  use: (set: LineSet, source: Source) => Promise<void>,
): Promise<void> {
  const open = (options: FileOptions): Promise<LineSet> =>
    openSet(operands, job, options, (error) => reader.fail(error));
  return reader.using(open, signal, (set) =>
    use(set, { name: operands.join(" "), info: undefined, files: set.files, chunksOf: chunksOfSet }),
  );
}

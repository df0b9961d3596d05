// Opening what an operand names: a path, a URL or standard input, with its saved index.

import {
  type FileOptions,
  type LineFile,
  type LineSliceError,
  open,
  openIndex,
  systemCodecs,
} from "../../adapters/node.ts";
import { isUrl, isWithheld, pathOrUrl, statOf } from "../arguments/paths.ts";
import type { Reading } from "../job.ts";
import { report } from "../output/messages.ts";
import { standardInput } from "./standard-input.ts";

/** Of the index that lies beside a file. */
export const INDEX_SUFFIX = ".lsidx";

async function openOperand(operand: string, { headers }: Reading, options: FileOptions): Promise<LineFile> {
  if (operand === "-") return open(standardInput(), { ...options, name: "standard input" });
  if (isUrl(operand)) return (await import("./url.ts")).openUrl(operand, { ...options, headers, changes: "append" });
  // A file that is waited for is to be followed, and others may be meanwhile.
  return open(pathOrUrl(operand), { ...options, blocking: !options.wait });
}

async function readWhole(operand: string, reading: Reading): Promise<Uint8Array> {
  const file = await openOperand(operand, reading, { encoding: "utf-8", decompress: false, onWarning() {} });
  return file.bytes().finally(() => file.close());
}

function placeOf(operand: string): string | URL | 0 {
  if (isUrl(operand)) return new URL(operand);
  return operand === "-" ? 0 : pathOrUrl(operand);
}

/** The index at `path`, unless the operand was edited after it. One in a pipe, or on a server with no ranges, is read whole. */
async function indexAt(path: string, operand: string, reading: Reading): Promise<FileOptions["index"]> {
  try {
    return await openIndex(placeOf(path), {
      of: isUrl(operand) ? undefined : placeOf(operand),
      headers: reading.headers,
    });
  } catch (error) {
    const { code } = error as LineSliceError;
    if (code === "NOT_SEEKABLE") return readWhole(path, reading);
    if (code !== "BAD_INDEX") throw error;
    const problem = "the saved index does not fit (the file was written to after it), so the file is scanned afresh";
    report(new Error(`${operand}: ${problem}; run \`lineslice index\` again`));
    return undefined;
  }
}

/** An index that was named must be readable. One that only lies beside the file can be done without. */
async function indexFor(operand: string, reading: Reading): Promise<FileOptions["index"]> {
  if (reading.index !== undefined) return indexAt(reading.index, operand, reading);
  const beside = operand + INDEX_SUFFIX;
  if (operand === "-" || isUrl(operand) || isWithheld(beside) || !statOf(beside)?.isFile()) return undefined;
  return indexAt(beside, operand, reading).catch((error) => void report(error));
}

/** With `useIndex` false, no saved index is looked for. */
export async function openInput(
  operand: string,
  reading: Reading,
  options: FileOptions,
  useIndex = true,
): Promise<LineFile> {
  const index = useIndex ? await indexFor(operand, reading) : undefined;
  return openOperand(operand, reading, {
    onWarning: report,
    codecs: systemCodecs,
    ...reading.format,
    ...options,
    index,
  });
}

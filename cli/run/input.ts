// Opening what an operand names: a path, a URL or standard input, with its saved index.

import { COMMAND_CODECS, INDEX_SUFFIX, isWithheld, urlSource } from "../../adapters/command.ts";
import { type FileOptions, type LineFile, open } from "../../adapters/node.ts";
import { statOf } from "../arguments/operands.ts";
import type { Reading } from "../job.ts";
import { report } from "../output/messages.ts";
import { isOutdated } from "./index-age.ts";
import { ignoreNoRanges, localIndex } from "./index-source.ts";
import { blockingSource } from "./local-file.ts";
import { standardInput } from "./standard-input.ts";

export function isUrl(operand: string): boolean {
  return /^https?:\/\//i.test(operand);
}

async function openOperand(operand: string, { headers }: Reading, options: FileOptions): Promise<LineFile> {
  if (operand === "-") return open(standardInput(), { ...options, name: "standard input" });
  if (isUrl(operand)) return (await import("./url.ts")).openUrl(operand, { ...options, headers, changes: "append" });
  if (operand.startsWith("file://")) return open(new URL(operand), options);
  // A file that is waited for is to be followed, which takes its name.
  return open((options.wait ? undefined : blockingSource(operand)) ?? operand, options);
}

type SavedIndex = FileOptions["index"];

async function readWhole(operand: string, reading: Reading): Promise<Uint8Array> {
  const file = await openOperand(operand, reading, { encoding: "utf-8", decompress: false, onWarning() {} });
  return file.bytes().finally(() => file.close());
}

async function readCurrentIndex(path: string, operand: string, reading: Reading): Promise<SavedIndex> {
  if (isUrl(path))
    return (await urlSource(path, { headers: reading.headers }).catch(ignoreNoRanges)) ?? readWhole(path, reading);
  const local = path === "-" ? undefined : localIndex(path);
  const head = local?.head ?? (await readWhole(path, reading));
  if (isUrl(operand) || !isOutdated(head, path, operand)) return local?.index ?? head;
  const problem = "the saved index does not fit (the file was written to after it), so the file is scanned afresh";
  report(new Error(`${operand}: ${problem}; run \`lineslice index\` again`));
  return undefined;
}

/** An index that was named must be readable. One that only lies beside the file can be done without. */
async function indexFor(operand: string, reading: Reading): Promise<SavedIndex> {
  if (reading.index !== undefined) return readCurrentIndex(reading.index, operand, reading);
  const beside = operand + INDEX_SUFFIX;
  if (operand === "-" || isUrl(operand) || isWithheld(beside) || !statOf(beside)?.isFile()) return undefined;
  return readCurrentIndex(beside, operand, reading).catch((error) => void report(error));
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
    codecs: COMMAND_CODECS,
    ...reading.format,
    ...options,
    index,
  });
}

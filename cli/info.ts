// `lineslice info FILE…`: how each input is understood.

import {
  type FieldOptions,
  type FileInfo,
  type FileLayout,
  type FileTimes,
  LineSliceError,
  type TimeOptions,
} from "../src/mod.ts";
import { fieldOptionsFrom, LAYOUT_FLAGS } from "./arguments/fields.ts";
import { Flags, type FlagTable } from "./arguments/flags.ts";
import { isFolder, isUnexpanded } from "./arguments/paths.ts";
import { READING_FLAGS, readingFrom } from "./arguments/reading.ts";
import { checkTimeOptions, TIME_FLAGS, TIME_HELP, timeOptionsFrom } from "./arguments/time.ts";
import { UsageError } from "./arguments/usage-error.ts";
import type { Reading } from "./job.ts";
import { advised, printable, report } from "./output/messages.ts";
import { showMoment } from "./output/moment.ts";
import { Output } from "./output/output.ts";
import { isTerminal } from "./output/terminal.ts";
import { openInput } from "./run/input.ts";

export const FLAGS: FlagTable = {
  ...READING_FLAGS,
  ...TIME_FLAGS,
  ...LAYOUT_FLAGS,
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" },
};

export const HELP = `Usage: lineslice info [options] [file | folder | glob | url | -]...

Shows how each input is read: its size, compression, encoding and line ends, the
format of its time stamps, and the times of its first and last records, and its fields.

      --json              one line of JSON for each input

${TIME_HELP}
It also takes the input options that "lineslice --help" lists.
`;

interface Findings extends FileInfo {
  /** Missing where the stamps cannot be read, and the last note then says why. */
  times: FileTimes | undefined;
  fields: FileLayout;
  notes: string[];
}

const LINE_ENDS: Record<string, string> = { "\n": "LF", "\r\n": "CRLF", "\r": "CR", "\0": "NUL" };

async function examine(operand: string, reading: Reading, options: TimeOptions & FieldOptions): Promise<Findings> {
  const messages: string[] = [];
  const file = await openInput(operand, reading, { onWarning: ({ message }) => messages.push(message) });
  try {
    const info = await file.info();
    const fields = await file.layout(options);
    const times = await file.times(options).catch((error) => {
      if (!(error instanceof LineSliceError) || error.code !== "UNSUPPORTED") throw error;
      messages.push(error.message);
      return undefined;
    });
    // Finding the last record has passed over an archive, which tells the size of its text.
    const { textSize } = info.seekable ? await file.info() : info;
    return {
      ...info,
      textSize,
      times,
      fields,
      notes: messages.map((message) => advised(message.replace(`${info.name}: `, ""))),
    };
  } finally {
    await file.close();
  }
}

function sizeInWords({ size, compression }: FileInfo): string {
  const bytes = size === undefined ? "unknown (a stream)" : `${size} bytes`;
  return compression ? `${bytes}, ${compression}` : bytes;
}

async function asText(findings: Findings, { timeZone }: TimeOptions): Promise<string> {
  const { name, encoding, bom, eol, seekable, textSize, times, fields, notes } = findings;
  const rows: [label: string, value: string | undefined][] = [
    ["size", sizeInWords(findings)],
    ["text", textSize === undefined ? undefined : `${textSize} bytes`],
    ["access", seekable ? "random" : "from the start only"],
    ["encoding", bom ? `${encoding}, with a BOM` : encoding],
    ["line ends", eol === undefined ? "a pattern" : (LINE_ENDS[eol] ?? JSON.stringify(eol))],
    ["stamps", times ? (times.format ?? "none") : "not read"],
    ["first", times?.first && (await showMoment(times.first, timeZone))],
    ["last", times?.last && (await showMoment(times.last, timeZone))],
    ["layout", fields.layout],
    ["fields", fields.names.join(", ")],
    ...notes.map((note): [string, string] => ["note", note]),
  ];
  const lines = rows.flatMap(([label, value]) => (value ? [`  ${label.padEnd(11)}${value}`] : []));
  return [name, ...lines].map((line) => `${printable(line)}\n`).join("");
}

/** Every key is always there, so that a script need not test for it. */
function asJson(findings: Findings): string {
  return `${JSON.stringify(findings, (_, value) => value ?? null)}\n`;
}

/** The files of a folder or a glob, in the order in which they would be read. One with none stays, to be reported. */
async function filesOf(operand: string): Promise<readonly string[]> {
  if (!isFolder(operand) && !isUnexpanded(operand)) return [operand];
  return (await import("./arguments/glob.ts")).textFilesAt(operand).catch(() => [operand]);
}

/** Runs on the arguments after `info`, and gives the exit code. */
export async function showInfo(args: string[]): Promise<number> {
  const flags = new Flags(args, FLAGS);
  if (flags.has("help")) return Output.reply(HELP);
  if (flags.operands.length === 0 && isTerminal("stdin")) throw new UsageError("name a file, or pipe text in");
  const inputs = flags.operands.length > 0 ? (await Promise.all(flags.operands.map(filesOf))).flat() : ["-"];
  const reading = await readingFrom(flags);
  const options = { ...timeOptionsFrom(flags), ...fieldOptionsFrom(flags) };
  await checkTimeOptions(options);
  if (reading.index !== undefined && inputs.length > 1) throw new UsageError("--index is for one input");
  let code = 0;
  let gap = "";
  for (const operand of inputs) {
    try {
      const findings = await examine(operand, reading, options);
      await Output.reply(flags.has("json") ? asJson(findings) : gap + (await asText(findings, options)));
      gap = "\n";
    } catch (error) {
      report(error);
      code = 1;
    }
  }
  return code;
}

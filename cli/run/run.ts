// Running a job: each input is opened (`reader.ts`), narrowed (`selection.ts`) and printed (`printer.ts`).

import type { LineFile, LineSet, Lines } from "../../src/mod.ts";
import { isFolder } from "../arguments/paths.ts";
import type { Job } from "../job.ts";
import { printable, report, say } from "../output/messages.ts";
import { Output } from "../output/output.ts";
import { bat, type Sink, standardOutput } from "../output/sinks.ts";
import { alsoOutputError, isOutput } from "./input-is-output.ts";
import { Printer } from "./printer.ts";
import { Reader } from "./reader.ts";
import { byContent, byPosition, contentFor, type Source } from "./selection.ts";

/** A place cannot be saved until the output before it is written, so under `--checkpoint` no more than this may wait. */
const CHECKPOINT_HIGH_WATER = 2 ** 16;

async function sinkFor({ printing, inputs }: Job): Promise<Sink> {
  const sink = printing.highlight ? await bat(inputs[0]) : standardOutput();
  return printing.encoding ? (await import("../output/encoder.ts")).transcoding(sink, printing.encoding) : sink;
}

type LogTimes = [first: Date, last: Date | undefined];

async function explainNoMatch({ content: { search } }: Job, output: Output): Promise<void> {
  // An inverted search that gives nothing has matched every line.
  const hint = search?.invert || search?.maxCount === 0 ? undefined : search?.hint?.();
  if (!hint) return;
  await output.flush();
  say(`no line was found; ${hint}`);
}

async function explainEmptyRange({ name }: Source, times: LogTimes, { content }: Job, output: Output): Promise<void> {
  await output.flush();
  const timeRange = await import("./time-range.ts");
  say(`${printable(name)}: ${await timeRange.emptyRange(...times, content.stamps?.timeZone)}`);
}

/** A table's header is no row, so under `--fields` a position counts from below it. No row fails this condition. */
function rowsIfCounted(lines: Lines<string>, { columns }: Source, { printing, content, cuts }: Job): Lines<string> {
  if (!printing.report || !columns || cuts.length === 0) return lines;
  const name = JSON.stringify(columns[0]);
  return lines.where(`${name} or not ${name}`, content.layout);
}

/** Prints each input, or set of them, in turn. */
async function printEach(job: Job, refused: string[], reader: Reader, printer: Printer, output: Output): Promise<void> {
  const { content, inputs } = job;
  const print = (source: Source, lines: Lines<string>): Promise<void> =>
    printer.print(source, byPosition(rowsIfCounted(lines, source, job), job.cuts));

  async function printFile(file: LineFile, source: Source): Promise<void> {
    let times: LogTimes | undefined;
    const noteTimes = (...found: LogTimes): void => {
      times = found;
    };
    await print(source, byContent(file, contentFor(source, job), noteTimes));
    if (times) await explainEmptyRange(source, times, job, output);
  }

  async function printSet(set: LineSet, source: Source): Promise<void> {
    const all = job.set === "merge" ? set.merged(content.stamps) : set;
    await print(source, byContent(all, contentFor(source, job)));
    // With a search or a cut as well, it may not be the range that is empty.
    if (
      printer.hasSelected ||
      !content.time ||
      content.search ||
      content.text ||
      content.conditions?.length ||
      job.cuts.length > 0
    )
      return;
    const { first, last } = await set.times(content.stamps);
    if (first) await explainEmptyRange(source, [first, last], job, output);
  }

  const asSet = async (operands: string[]): Promise<void> =>
    (await import("./set.ts")).readSet(operands, { job, reader, signal: output.signal }, printSet);
  if (job.set === "concat" || job.set === "merge") return asSet(inputs);
  for (const operand of inputs.filter((operand) => !refused.includes(operand)))
    await (job.set && isFolder(operand) ? asSet([operand]) : reader.read(operand, printFile));
}

/** Gives the exit code. */
export async function runJob(job: Job): Promise<number> {
  const { content, printing } = job;
  if (
    content.time ||
    content.records ||
    content.conditions?.length ||
    printing.report ||
    printing.showsTime ||
    job.set === "merge"
  )
    await (await import("./time-range.ts")).checkContent(content, printing.report);
  const refused = job.inputs.filter(isOutput);
  // Inputs that are read in turn can do without one of their number, as under `cat * > all`.
  if (refused.length > 0 && (job.follow || job.joined || job.set === "concat" || job.set === "merge"))
    throw alsoOutputError(refused[0]);
  for (const operand of refused) report(alsoOutputError(operand));
  const command =
    job.exec === undefined
      ? undefined
      : new (await import("../output/command-sink.ts")).CommandSink(job.exec, job.printing.encoding);
  const highWater = job.checkpoint === undefined ? undefined : CHECKPOINT_HIGH_WATER;
  const output = new Output(command ?? (await sinkFor(job)), highWater);
  const reader = new Reader(job, output);
  const printer = new Printer(job, output);
  try {
    if (job.follow || job.checkpoint !== undefined)
      await (await import("./follow.ts")).followAll(job, reader, printer, output, command);
    else if (job.joined) await (await import("./joined.ts")).printJoined(job, reader, printer, output.signal);
    else {
      await printEach(job, refused, reader, printer, output);
      if (!printer.hasSelected && !reader.failed) await explainNoMatch(job, output);
    }
  } finally {
    await output.close();
  }
  return reader.failed || refused.length > 0 ? 1 : 0;
}

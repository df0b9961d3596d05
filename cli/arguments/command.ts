// The command's own arguments, as a `Job`. `flags.ts` sorts them by tables of flags, and each group of flags has a file
// with its table and what it comes to: `selection.ts`, `search.ts`, `time.ts`, `sets.ts` and `reading.ts`. Nothing is opened here.

import type { Job, Printing, Reply } from "../job.ts";
import { isTerminal } from "../output/terminal.ts";
import { outputEncoding } from "./encodings.ts";
import { reportFrom } from "./fields.ts";
import { Flags, type FlagTable } from "./flags.ts";
import { HELP, VERSION } from "./help.ts";
import { sortOperands } from "./operands.ts";
import { isUnexpanded } from "./paths.ts";
import { READING_FLAGS, readingFrom } from "./reading.ts";
import { hasPattern, showsContext } from "./search.ts";
import { contentFrom, cutsFrom, SELECTION_FLAGS } from "./selection.ts";
import { SET_FLAGS, setFrom, withGlobsExpanded } from "./sets.ts";
import { UsageError } from "./usage-error.ts";
import { choice } from "./values.ts";

export const FLAGS: FlagTable = {
  ...SELECTION_FLAGS,
  ...SET_FLAGS,
  reverse: { type: "boolean" },
  follow: { type: "boolean", short: "f" },
  checkpoint: { type: "string", values: "files" },
  exec: { type: "string" },
  number: { type: "boolean", short: "n" },
  count: { type: "boolean", short: "c" },
  json: { type: "boolean" },
  raw: { type: "boolean" },
  eol: { type: "string", values: ["lf", "crlf"] },
  "output-encoding": { type: "string" },
  names: { type: "boolean" },
  "with-filename": { type: "boolean", short: "H" },
  "no-names": { type: "boolean", short: "q" },
  "no-group-separator": { type: "boolean" },
  color: { type: "string", values: ["auto", "always", "never"] },
  "no-progress": { type: "boolean" },
  ...READING_FLAGS,
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
};

/** As in `grep`, a search of a set says where each line is from. So do numbers, which begin again in each file. */
function fileNamesFrom(flags: Flags, set: Job["set"]): Printing["fileNames"] {
  const asked = flags.last("names", "no-names", "with-filename")?.name;
  if (asked) return asked === "with-filename" || (asked === "names" && (set === "concat" || set === "merge"));
  const followsSeveral = flags.has("follow") && !flags.has("concat");
  return !flags.has("raw") && (hasPattern(flags) || flags.has("number") || followsSeveral) && "sets";
}

async function printingFrom(flags: Flags, inputs: string[], set: Job["set"]): Promise<Printing> {
  const isOne = set === "concat" || set === "merge";
  const several = inputs.length > 1 && !isOne;
  flags.forbid("with-filename", "raw", "count");
  flags.forbid("raw", "number", "json", "eol", "output-encoding", "names", "only-matching", "strip-ansi");
  flags.forbid("files-with-matches", "count", "json", "raw", "names", "follow", "checkpoint");
  flags.forbid("json", "count", "names");
  flags.forbid("count", "names");
  const style = (["count", "files-with-matches", "json", "raw"] as const).find((name) => flags.has(name));
  const names = flags.last("names", "no-names")?.name;
  const isWatched = flags.has("follow") && !flags.has("exec");
  const isHeaded = several && !flags.has("with-filename") && (style === "count" || (!style && isWatched));
  return {
    style,
    number: flags.has("number"),
    onlyMatching: flags.has("only-matching"),
    report: reportFrom(flags),
    showsTime: flags.has("show-time"),
    keepsHeader: flags.has("keep-header"),
    eol: flags.read("eol", (flag) => ({ lf: "\n", crlf: "\r\n" })[choice("lf", "crlf")(flag)]),
    encoding: await flags.read("output-encoding", outputEncoding),
    names: names ? names === "names" && !isOne : isHeaded,
    fileNames: fileNamesFrom(flags, set),
    // Lines that are neighbours in a merge need not be so in any file.
    separators: showsContext(flags) && !flags.has("no-group-separator") && set !== "merge",
    colour: flags.read("color", choice("auto", "always", "never")),
    progress: !flags.has("no-progress"),
  };
}

/** The job that the command's own arguments ask for. */
export async function parseCommand(args: string[]): Promise<Job | Reply> {
  if (args.length === 0 && isTerminal("stdin")) throw new UsageError("name a file, or pipe text in");
  const flags = new Flags(args, FLAGS);
  if (flags.has("help")) return HELP;
  if (flags.has("version")) return VERSION;
  flags.forbid("follow", "reverse", "count");
  flags.forbid("checkpoint", "reverse");
  flags.require(["exec"], "checkpoint");
  if (flags.value("exec")?.trim() === "")
    throw new UsageError("--exec needs a command; an empty one would drop the lines");
  const { ranges, inputs: operands } = sortOperands(flags.operands);
  const set = setFrom(flags, operands);
  if (flags.has("order") && !set) throw new UsageError("--order needs --concat, --merge or a folder");
  const exclude = flags.every("exclude").map(({ value }) => value);
  if (exclude.length > 0 && !set && !operands.some(isUnexpanded))
    throw new UsageError("--exclude needs --concat, --merge, a folder or a quoted glob");
  const inputs = set === "concat" || set === "merge" ? operands : await withGlobsExpanded(operands, exclude);
  if (operands.length > 0 && inputs.length === 0) throw new UsageError("all files are left out; narrow --exclude");
  if (flags.has("index") && (inputs.length > 1 || set)) throw new UsageError("--index is for one input");
  const stdinLists = flags.every("grep-file").filter(({ value }) => value === "-");
  if (stdinLists.length + Number(inputs.includes("-")) > 1)
    throw new UsageError("--grep-file - takes all of standard input; give it once, and name the files to search");
  return {
    inputs,
    set,
    order: flags.read("order", choice("given", "oldest")),
    exclude,
    reading: await readingFrom(flags),
    cuts: cutsFrom(flags, ranges),
    printing: await printingFrom(flags, inputs, set),
    content: await contentFrom(flags),
    reverse: flags.has("reverse"),
    follow: flags.has("follow"),
    checkpoint: flags.value("checkpoint"),
    exec: flags.value("exec"),
  };
}

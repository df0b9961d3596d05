// `lineslice dk-lines`: the arguments of dk-lines, from the DK tools.

import type { RangeItem } from "../../src/mod.ts";
import { inputEncoding, outputEncoding } from "../arguments/encodings.ts";
import { type Flag, Flags, type FlagTable } from "../arguments/flags.ts";
import { VERSION } from "../arguments/help.ts";
import { UsageError } from "../arguments/usage-error.ts";
import { badValue, byteSize } from "../arguments/values.ts";
import type { Job, Reply } from "../job.ts";

export const HELP = `Usage: lineslice dk-lines [options] [FILE]...

Keeps the lines that begin with text between two bounds, then cuts those by number.

  -f, --from TEXT            the lower bound
  -t, --to TEXT              the upper bound
      --today                today's date, as 2026-01-31, for each bound not given
  -l, --lines RANGE          5 (from 5 on), 5/10, /5, -2 (the last two), 4/-3
  -o, --one-stream           cut all the files as one
  -i, --input-encoding NAME  unless the file has a BOM
  -o, --output-encoding NAME[,bom|,nobom]
      --line-size N          allow lines of N bytes; 64M always fit
  -v, --verbose              say how each file is read
`;

export const FLAGS: FlagTable = {
  from: { type: "string", short: "f" },
  to: { type: "string", short: "t" },
  today: { type: "boolean" },
  lines: { type: "string", short: "l" },
  "one-stream": { type: "boolean", short: "o" },
  "input-encoding": { type: "string", short: "i" },
  "output-encoding": { type: "string" },
  "line-size": { type: "string" },
  verbose: { type: "boolean", short: "v" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
};

const ENCODING_NAME = /^(utf-?(8|16|32)([-.]?(le|be|lsb|msb))?|plain|ascii|ansi)(,(no)?bom)?$/i;

/** Lines up to this size need no option. */
const DEFAULT_LINE_SIZE = 2 ** 26;

/** The same flag, with the WHATWG label for one of that tool's names. */
function relabelled(flag: Flag): Flag {
  const value = flag.value
    .toLowerCase()
    .replace(/^(plain|ansi)\b/, "windows-1252")
    .replace(
      /^utf-?(16|32)[-.]?(le|be|lsb|msb)?/,
      (_, bits, order) => `utf-${bits}${/be|msb/.test(order) ? "be" : "le"}`,
    );
  return { ...flag, value };
}

function rangeOf(flag: Flag): RangeItem {
  const match = /^([-+]?\d+)?(?:\/([-+]?\d+)?)?$/.exec(flag.value);
  const [start, end] = [match?.[1], match?.[2]].map((digits) => (digits ? Number(digits) : undefined));
  const given = [start, end].filter((bound) => bound !== undefined);
  if (given.length === 0 || given.some((bound) => bound === 0 || !Number.isSafeInteger(bound)))
    throw badValue(flag, "START, START/END or /END, counted from 1 or from -1");
  if (start && end && start < 0 === end < 0 && end < start) throw badValue(flag, "an end that follows the start");
  return { start, end };
}

function today(): string {
  const now = new Date();
  return [now.getFullYear(), now.getMonth() + 1, now.getDate()].map((n) => String(n).padStart(2, "0")).join("-");
}

export async function parse(args: string[]): Promise<Job | Reply> {
  // Its manual gives -o both meanings.
  const flags = new Flags(
    args.map((arg, i) => (arg === "-o" && ENCODING_NAME.test(args[i + 1] ?? "") ? "--output-encoding" : arg)),
    FLAGS,
  );
  if (flags.has("help")) return HELP;
  if (flags.has("version")) return VERSION;
  if (["today", "from", "to"].every((name) => flags.has(name)))
    throw new UsageError("--today cannot be used with both --from and --to");
  const [from, to] = ["from", "to"].map((name) => flags.value(name) ?? flags.read("today", today));
  const lineSize = flags.read("line-size", byteSize) ?? 0;
  const range = flags.read("lines", rangeOf);
  return {
    inputs: flags.operands.length > 0 ? flags.operands : ["-"],
    reading: {
      format: {
        encoding: await flags.read("input-encoding", (flag) => inputEncoding(relabelled(flag))),
        maxLineBytes: lineSize > DEFAULT_LINE_SIZE ? lineSize : undefined,
      },
    },
    content: { text: (from ?? to) === undefined ? undefined : [from, to] },
    cuts: range ? [{ ranges: [range] }] : [],
    printing: { encoding: await flags.read("output-encoding", (flag) => outputEncoding(relabelled(flag))) },
    joined: flags.has("one-stream") && flags.operands.length > 1,
    verbose: flags.has("verbose"),
  };
}

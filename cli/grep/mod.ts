// `lineslice grep`. `getopt.ts` and `request.ts` read the arguments, and `pattern.ts` makes one pattern of grep's. Then
// `run.ts` has each input found (`walk.ts`), opened (`text.ts`), searched by the library, and printed (`printer.ts`).

import { VERSION } from "../arguments/help.ts";
import { UsageError } from "../arguments/usage-error.ts";
import { report } from "../output/messages.ts";
import { Output } from "../output/output.ts";
import { standardOutput } from "../output/sinks.ts";
import { HELP } from "./flags.ts";
import { GrepFlags } from "./getopt.ts";
import { requestFrom } from "./request.ts";
import { EXIT, Run } from "./run.ts";

async function search(args: string[]): Promise<number> {
  const flags = new GrepFlags(args);
  if (flags.has("version")) return Output.reply(VERSION);
  if (flags.has("help")) return Output.reply(HELP);
  const request = await requestFrom(flags);
  const { content, selectsNothing, style } = request;
  if (content.time || content.records) await (await import("../run/time-range.ts")).checkContent(content);
  // GNU grep then reads no file, and prints no count.
  if (selectsNothing && style !== "files-without-match") return EXIT.none;
  const output = new Output(standardOutput());
  return new Run(request, output).all().finally(() => output.close());
}

/** Runs on the arguments after `grep`, and gives the exit code. No failure gives 1, which says that no line matches. */
export async function grep(args: string[]): Promise<number> {
  try {
    return await search(args);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    report(error);
    return EXIT.trouble;
  }
}

import { basename } from "node:path";
import process from "node:process";
import { parseCommand } from "./arguments/command.ts";
import { UsageError } from "./arguments/usage-error.ts";
import { report } from "./output/messages.ts";
import { Output } from "./output/output.ts";
import { runJob } from "./run/run.ts";

/** By the name that each is called by. Like all that most runs do without, they are loaded on demand. */
const DIALECTS = {
  line: () => import("./dialects/line.ts"),
  "dk-lines": () => import("./dialects/dk-lines.ts"),
  tween: () => import("./dialects/tween.ts"),
};

async function dispatch(args: string[]): Promise<number> {
  const [first, ...rest] = args;
  if (first === "grep") return (await import("./grep/mod.ts")).grep(rest);
  if (first === "view") return (await import("./view.ts")).view(rest);
  if (first === "index") return (await import("./save-index.ts")).saveIndexes(rest);
  if (first === "info") return (await import("./info.ts")).showInfo(rest);
  if (first === "completions") return (await import("./completions/print.ts")).printCompletions(rest);
  const parsed = Object.hasOwn(DIALECTS, first)
    ? await (await DIALECTS[first as keyof typeof DIALECTS]()).parse(rest)
    : await parseCommand(args);
  return typeof parsed === "string" ? Output.reply(parsed) : runJob(parsed);
}

/**
 * Runs the command on `args`, with the process's standard streams. Gives the exit code: 0 on success, 1 on a failed
 * input, 2 on bad usage.
 *
 * @example
 * ```ts
 * import { main } from "lineslice/cli";
 *
 * const exitCode = await main(["--tail", "0", "app.log"]);
 * console.log(exitCode); // 0
 * ```
 */
export async function main(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    report(error);
    if (!(error instanceof UsageError)) return 1;
    const dialect =
      Object.hasOwn(DIALECTS, args[0]) || ["grep", "index", "info", "completions"].includes(args[0])
        ? ` ${args[0]}`
        : "";
    process.stderr.write(`Try "lineslice${dialect} --help".\n`);
    return 2;
  }
}

/** A link named after one of the dialects speaks that dialect. */
export function runAsProgram(): void {
  const [, path = "", ...args] = process.argv;
  const name = basename(path);
  main(Object.hasOwn(DIALECTS, name) ? [name, ...args] : args).then((code) => {
    process.exitCode = code;
    // Deno cannot cancel a read of a silent standard input, and would wait for it.
    if (process.versions.deno) process.exit();
  });
}

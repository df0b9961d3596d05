// What there is to complete: each command's table of flags, with what its help says of them.

import { FLAGS } from "../arguments/command.ts";
import type { FlagRow, FlagTable } from "../arguments/flags.ts";
import { HELP } from "../arguments/help.ts";
import { VIEW_FLAGS } from "../arguments/view.ts";
import * as dkLines from "../dialects/dk-lines.ts";
import * as line from "../dialects/line.ts";
import * as tween from "../dialects/tween.ts";
import * as grep from "../grep/flags.ts";
import * as info from "../info.ts";
import * as index from "../save-index.ts";

export interface Option extends FlagRow {
  name: string;
  /** Empty for a flag that has no line of its own in the help. */
  about: string;
}

export interface Command {
  options: Option[];
  operands: readonly string[] | "files";
}

function described(flags: FlagTable, help: string): Command {
  const aboutOf = (name: string): string => {
    const ownLine = new RegExp(`^ +(?:-\\w, )?--${name}(?: \\S+)*  +([^-\\s].*)`, "m");
    return ownLine.exec(help)?.[1] ?? "";
  };
  const options = Object.entries(flags).map(([name, row]) => ({ ...row, name, about: aboutOf(name) }));
  return { options, operands: "files" };
}

export function mainCommand(): Command {
  return described(FLAGS, HELP);
}

/** By the word that has to come first. */
export function subcommands(): Record<string, Command> {
  return {
    grep: described(grep.FLAGS, grep.HELP),
    info: described(info.FLAGS, info.HELP + HELP),
    index: described(index.FLAGS, index.HELP + HELP),
    view: described(VIEW_FLAGS, ""),
    completions: { options: [], operands: ["bash", "zsh", "fish"] },
    line: described(line.FLAGS, line.HELP),
    "dk-lines": described(dkLines.FLAGS, dkLines.HELP),
    tween: described(tween.FLAGS, tween.HELP),
  };
}

export function spellingsOf({ name, short }: Option): string[] {
  return short ? [`-${short}`, `--${name}`] : [`--${name}`];
}

// The flags that make one set of the inputs, and the operands that stand for several files.

import type { Job } from "../job.ts";
import type { Flags, FlagTable } from "./flags.ts";
import { isFolder, isUnexpanded } from "./paths.ts";

export const SET_FLAGS: FlagTable = {
  concat: { type: "boolean" },
  merge: { type: "boolean" },
  exclude: { type: "string" },
  order: { type: "string", values: ["given", "oldest"] },
};

export function setFrom(flags: Flags, operands: string[]): Job["set"] {
  flags.forbid("merge", "concat");
  if (flags.has("merge")) return "merge";
  const folders = operands.filter(isFolder);
  // Only a set notices the files that come later.
  const awaitsFiles = flags.last("follow", "checkpoint") && (folders.length > 0 || operands.some(isUnexpanded));
  if (flags.has("concat") || folders.length === operands.length || awaitsFiles) return "concat";
  return folders.length > 0 ? "folders" : undefined;
}

/** A glob that matches nothing stays, to be reported in its turn. */
export async function withGlobsExpanded(operands: string[], exclude: string[] = []): Promise<string[]> {
  const expanded = async (operand: string): Promise<readonly string[]> =>
    isUnexpanded(operand) ? (await import("./glob.ts")).filesMatching(operand, exclude) : [operand];
  return (await Promise.all(operands.map(expanded))).flat();
}

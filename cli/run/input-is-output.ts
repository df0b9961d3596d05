// An input that is also the output would be read as it is written, without end, until the disk is full.

import { type BigIntStats, fstatSync, statSync } from "node:fs";
import process from "node:process";
import { isUrl, pathOrUrl } from "../arguments/paths.ts";

/** A number rounds the inodes of NTFS. */
const EXACT = { bigint: true } as const;

function statOfInput(operand: string): BigIntStats | undefined {
  try {
    if (operand === "-") return fstatSync(0, EXACT);
    if (isUrl(operand)) return undefined;
    return statSync(pathOrUrl(operand), EXACT);
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}

export function isOutput(operand: string): boolean {
  const output = fstatSync(1, EXACT);
  // Some network drives give every file the inode 0.
  if (!output.isFile() || output.ino === 0n) return false;
  const input = statOfInput(operand);
  // On Windows, several releases of libuv give one device by path and another by descriptor.
  return input?.ino === output.ino && (input.dev === output.dev || process.platform === "win32");
}

export function alsoOutputError(operand: string): Error {
  return new Error(`${operand === "-" ? "standard input" : operand}: is also the output; write somewhere else`);
}

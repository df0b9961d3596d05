// Refusing a log's rotations as inputs beside it. They are read on the way from its place, so they would be printed twice.

import { basename, dirname, extname, join } from "node:path";
import { UsageError } from "../arguments/usage-error.ts";

function stemOf(path: string): string {
  return basename(path, extname(path));
}

/** Whether `other`, in the same folder, is named as a rotation of `path` would be. */
function isRotationOf(path: string, other: string): boolean {
  const [name, stem, otherName] = [basename(path), stemOf(path), basename(other)];
  if (otherName.startsWith(name)) return /^[._-]\d/.test(otherName.slice(name.length));
  return otherName.startsWith(stem) && /^(\.\d+|[._-]\d{4}[\d._:T-]{4,})\.\D/.test(otherName.slice(stem.length));
}

export function refuseRotations(inputs: string[]): void {
  // A shell's glob may give thousands, too many to compare each with each.
  const byBeginning = new Map<string, string[]>();
  for (const input of inputs) {
    for (const name of [basename(input), stemOf(input)]) {
      const beginning = join(dirname(input), name);
      byBeginning.get(beginning)?.push(input) ?? byBeginning.set(beginning, [input]);
    }
  }
  for (const other of inputs) {
    const name = basename(other);
    const beforeNumbers = Array.from(name.matchAll(/[._-]\d/g), ({ index }) => name.slice(0, index));
    const log = beforeNumbers
      .flatMap((beginning) => byBeginning.get(join(dirname(other), beginning)) ?? [])
      .find((input) => isRotationOf(input, other));
    if (log) throw new UsageError(`${other} is a rotation of ${log}, which --checkpoint finds by itself; leave it out`);
  }
}

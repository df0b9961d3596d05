// An index's fingerprint misses an edit in the middle of its file. The times of the two files show one: an index is
// dated as the version that it describes, so a file of the same size with a later time has been written over.

import { fstatSync, type Stats, utimesSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { statOf } from "./arguments/paths.ts";

/** File times move in kernel ticks of up to 16 ms. */
const FINE_GRAIN_MS = 20;

/** FAT keeps even seconds; HFS+, ext3 and some network file systems keep whole ones. */
const COARSE_GRAIN_MS = 2000;

/** The regular file that an operand names, if it names one. */
export function localFile(operand: string): Stats | undefined {
  const stat = operand === "-" ? fstatSync(0) : statOf(operand);
  return stat?.isFile() ? stat : undefined;
}

/** Waits until a further write would give the file another time. */
export async function outwaitTick({ mtimeMs }: Stats): Promise<void> {
  const grain = mtimeMs % 1000 === 0 ? COARSE_GRAIN_MS : FINE_GRAIN_MS;
  const age = Date.now() - mtimeMs;
  if (Math.abs(age) < grain) await sleep(grain - age);
}

/** Dates the index at `path` just after `version`, by the least that its file system keeps. */
export function dateAs(path: string, version: Stats): void {
  for (const margin of [1, COARSE_GRAIN_MS]) {
    try {
      utimesSync(path, new Date(), new Date(Math.floor(version.mtimeMs) + 1 + margin));
    } catch {
      // Some mounts refuse. The time of writing then has to do.
      return;
    }
    if ((statOf(path)?.mtimeMs ?? Infinity) >= version.mtimeMs) return;
  }
}

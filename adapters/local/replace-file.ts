// Replacing a file all at once or not at all: a temporary file beside it is filled, synced and renamed.

import { basename, dirname, join } from "node:path";
import { quietly } from "../../src/adapter-api.ts";
import { faultOf, type Handle, type Host, type HostStat } from "./host.ts";

/** How Windows refuses to rename over a file that is open, even in this process. */
const IN_USE = ["EPERM", "EACCES", "EBUSY", "PermissionDenied", "Busy"];

/** How a file system without modes refuses one, as does Deno before 2.5 on Windows. */
const NO_MODES = ["ENOTSUP", "ENOSYS", "NotSupported"];

/** A virus scanner holds a new file for a moment. */
const RENAME_PAUSES_MS = [10, 50, 250];

/** Runs an operation on the file, and puts its failure into words. */
export type Io = <T>(action: () => T) => Promise<Awaited<T>>;

/** It is created exclusively, so its name need not be secret, and `crypto` is slow to load. */
function temporaryBeside(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 48)}.${Math.random().toString(36).slice(2, 10)}.tmp`);
}

/** Windows lets an open file be renamed and deleted, though not replaced. For a moment the path names nothing. */
async function swapIn(host: Host, temporary: string, path: string): Promise<void> {
  const aside = temporaryBeside(path);
  await host.rename(path, aside);
  try {
    await host.rename(temporary, path);
  } catch (error) {
    await host.rename(aside, path);
    throw error;
  }
  await quietly(() => host.remove(aside));
}

async function renameOver(host: Host, temporary: string, path: string): Promise<void> {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      return await host.rename(temporary, path);
    } catch (error) {
      if (!IN_USE.includes(faultOf(error))) throw error;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  const isTaken = await quietly(() => host.stat(path));
  await (isTaken ? swapIn(host, temporary, path) : host.rename(temporary, path));
}

async function copyAccess(host: Host, old: HostStat, temporary: string): Promise<void> {
  // Only root may give a file away.
  await quietly(() => host.setOwner(temporary, old.uid, old.gid));
  try {
    await host.setMode(temporary, old.mode & 0o7777);
  } catch (error) {
    if (!NO_MODES.includes(faultOf(error))) throw error;
  }
}

/** `path` is no link, and `old` is the file that has it now. What `fill` throws passes unchanged. */
export async function replaceFile(
  host: Host,
  path: string,
  old: HostStat | undefined,
  fill: (handle: Handle) => Promise<void>,
  io: Io,
): Promise<void> {
  const temporary = temporaryBeside(path);
  // Private until it has the old file's owner and mode.
  const handle = await io(() => host.open(temporary, "create", old ? 0o600 : 0o666));
  try {
    try {
      await fill(handle);
      await io(handle.flush);
    } finally {
      await io(handle.close);
    }
    if (old) await io(() => copyAccess(host, old, temporary));
    await io(() => renameOver(host, temporary, path));
  } catch (error) {
    await quietly(() => host.remove(temporary));
    throw error;
  }
}

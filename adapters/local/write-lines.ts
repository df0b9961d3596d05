// `writeLines`: decides what the target is and which bytes it gets.

import type { Mode } from "../../src/adapter-api.ts";
import { quietly, sourceError, View, wrongType } from "../../src/adapter-api.ts";
import { archiveExtension, compressedAsNamed } from "./compression.ts";
import { type Descriptor, descriptorAt } from "./descriptor-path.ts";
import { faultOf, type Host, type HostStat, isSameFile, type Outlet, writeAll } from "./host.ts";
import { joinedBytes, type WritableLines, type WriteOptions } from "./join-lines.ts";
import { linkChain } from "./links.ts";
import { notAFile, pathOf } from "./open.ts";
import { type Io, replaceFile } from "./replace-file.ts";
import { rewrittenBytes } from "./rewrite.ts";

export type { WritableLines, WriteOptions };

/** The file is missing, or Deno may write it and not look at it. */
const UNSEEN = ["ENOENT", "NotFound", "NotCapable"];

function statIfSeen(host: Host, path: string): HostStat | undefined {
  try {
    return host.stat(path);
  } catch (error) {
    if (UNSEEN.includes(faultOf(error))) return undefined;
    throw error;
  }
}

/** Whether `view` reads `target`, or an earlier file at its path. */
async function isViewOf(
  host: Host,
  { fileState: { source } }: View<unknown, Mode>,
  target: HostStat,
): Promise<boolean> {
  if (!source) return false;
  const path = source.openedPath;
  const looks = [() => source.stat(), () => path && host.stat(path)];
  const stats = (await Promise.all(looks.map(quietly))) as (HostStat | undefined)[];
  return stats.some((stat) => stat && isSameFile(stat, target));
}

async function openDescriptor(host: Host, path: string, descriptor: Descriptor): Promise<Outlet> {
  const own = descriptor === "foreign" ? undefined : host.descriptor(descriptor);
  // Writing a file through the descriptor shares its position with whoever writes there before and after.
  if (own && statIfSeen(host, path)?.kind !== "stream") return own;
  try {
    // Opened anew, a pipe blocks when it is full, whatever its other users have set.
    return await host.open(path, "extend");
  } catch (error) {
    // A socket cannot be opened.
    if (own) return own;
    throw error;
  }
}

export async function writeLocal(
  host: Host,
  target: string | URL,
  lines: WritableLines | Uint8Array,
  options: WriteOptions,
): Promise<void> {
  if (typeof target !== "string" && !(target instanceof URL))
    throw wrongType("path", "a string or a file: URL", target);
  if (typeof lines !== "object" || lines === null || !(Symbol.iterator in lines || Symbol.asyncIterator in lines)) {
    throw wrongType("lines", "an iterable of strings", lines);
  }
  const name = pathOf(target);
  // What the lines throw is the caller's own, and passes unchanged.
  const io: Io = async <T>(action: () => T): Promise<Awaited<T>> => {
    try {
      return await action();
    } catch (error) {
      throw sourceError(error, name);
    }
  };
  const fill = async (handle: Outlet, chunks: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<void> => {
    for await (const bytes of chunks) await io(() => writeAll(handle, bytes));
  };
  const newBytes = (path: string): AsyncIterable<Uint8Array> | Uint8Array[] => {
    if (lines instanceof Uint8Array) return [lines];
    // Behind a link, either name may say so.
    return compressedAsNamed(archiveExtension(path) ? path : name, joinedBytes(lines, options));
  };
  const writeStream = async (open: () => Promise<Outlet>): Promise<void> => {
    const chunks = newBytes(name);
    const handle = await io(open);
    await fill(handle, chunks).finally(() => quietly(handle.close));
  };
  const replace = async (path: string, old: HostStat | undefined): Promise<void> => {
    const isRewrite = old && lines instanceof View && (await isViewOf(host, lines, old));
    const chunks = isRewrite ? await rewrittenBytes(lines, options) : newBytes(path);
    await replaceFile(host, path, old, (handle) => fill(handle, chunks), io);
  };

  if (options.followLinks === false) {
    const found = await io(() => (host.readLink(name) === undefined ? statIfSeen(host, name) : undefined));
    if (found && found.kind !== "file") throw notAFile(name, `a ${found.kind}`);
    return replace(name, found);
  }
  // A rename would replace the file behind a descriptor, or the device or FIFO itself.
  const descriptor = await io(() => descriptorAt(host, name));
  if (descriptor !== undefined) return writeStream(() => openDescriptor(host, name, descriptor));
  const old = await io(() => statIfSeen(host, name));
  if (old?.kind === "folder") throw notAFile(name);
  if (old?.kind === "stream") return writeStream(() => host.open(name, "extend"));
  await replace(await io(() => linkChain(host, name).at(-1) as string), old);
}

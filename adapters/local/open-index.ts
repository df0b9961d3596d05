// A saved index that is read by ranges. That of an archive is some hundredths of its size, and a page needs one window of it.

import type { ByteSource, SourceStat } from "../../src/adapter-api.ts";
import { INDEX_HEAD_SIZE, LineSliceError, predatesEdit, sourceError } from "../../src/adapter-api.ts";
import type { HttpOptions } from "../http/options.ts";
import { type Host, type HostStat, statOrNothing } from "./host.ts";
import { absolutePath } from "./links.ts";
import { isWebUrl, pathOf, type Target } from "./open.ts";

/** What `openIndex` takes. The options of requests are for an index at an `http:` or `https:` URL. */
export interface OpenIndexOptions
  extends Pick<HttpOptions, "headers" | "fetch" | "maxRedirects" | "retries" | "timeout"> {
  /** The local file that a local index describes. If that was written over after the index was, the call is `BAD_INDEX`. */
  of?: string | URL | 0 | undefined;
}

type TargetOf = (input: string | URL | 0, sync: boolean) => Target;

/** It reads the index even with no file, so that one that cannot be read fails here. */
export async function isOutdated(index: ByteSource, file: SourceStat | undefined): Promise<boolean> {
  const head = await index.read(0, INDEX_HEAD_SIZE);
  return file !== undefined && predatesEdit(head, (await index.stat()).modified ?? 0, file);
}

/** It is opened for each of its few reads. Should it be replaced between two, its hashes show that. */
function readerAt(host: Host, path: string): ByteSource["read"] {
  return (offset, length) => {
    const handle = host.openSync(path, "read");
    try {
      return handle.read(offset, length);
    } finally {
      handle.close();
    }
  };
}

function localSource(host: Host, target: Target, name: string): ByteSource {
  const stat = "handle" in target ? target.handle.stat() : host.stat(name);
  if (stat.kind !== "file") throw new LineSliceError("NOT_SEEKABLE", `${name}: is not a regular file; pass its bytes`);
  const read = "handle" in target ? target.handle.read : readerAt(host, absolutePath(name));
  return { name, stat: () => stat, read };
}

function statOf(host: Host, target: Target): HostStat | undefined {
  if ("handle" in target) return target.handle.stat();
  return "path" in target ? statOrNothing(host, pathOf(target.path)) : undefined;
}

export async function openIndexLocal(
  host: Host,
  where: string | URL | 0,
  { of, ...requests }: OpenIndexOptions,
  targetOf: TargetOf,
): Promise<ByteSource> {
  // Loaded on demand, as it brings all of the HTTP adapter.
  if (isWebUrl(where)) return (await import("../http/open.ts")).urlSource(where, requests);
  const name = where === 0 ? "stdin" : pathOf(where);
  try {
    const index = localSource(host, targetOf(where, true), name);
    const file = of === undefined ? undefined : statOf(host, targetOf(of, true));
    if (!(await isOutdated(index, file))) return index;
  } catch (error) {
    throw sourceError(error, name);
  }
  throw new LineSliceError("BAD_INDEX", `${name}: the file was written to after this index; export it again`);
}

// What a path, a folder or a glob names at one moment.

import { INDEX_SUFFIX, LineSliceError } from "../../../src/adapter-api.ts";
import { type Host, statOrNothing } from "../host.ts";
import { isWithheld } from "../permissions.ts";
import { type Found, isGlob, Walk } from "./glob.ts";

/** A rotation renames one file after another, so a listing that it overlaps is taken again, at most this often. */
const MOST_LISTINGS = 5;

/** The `Walk` method that reads it. A file may be named like a glob. */
function kindOf(host: Host, pattern: string): "file" | "folder" | "glob" {
  const stat = isGlob(pattern) && isWithheld(pattern) ? undefined : statOrNothing(host, pattern);
  if (stat?.kind === "folder") return "folder";
  return stat || !isGlob(pattern) ? "file" : "glob";
}

/** Whether it is a folder or a glob. */
export function isPattern(host: Host, path: string): boolean {
  return kindOf(host, path) !== "file";
}

/** What cannot be looked into is an error, since its files would be missed, unless the caller `takesFaults` from the walk. */
export function search(host: Host, pattern: string, takesFaults = false): Walk {
  for (let listings = 1; ; listings++) {
    const walk = new Walk(host)[kindOf(host, pattern)](pattern);
    if (!takesFaults && walk.faults.length > 0) throw walk.faults[0];
    if (!walk.wasDisturbed() || listings === MOST_LISTINGS) return walk;
  }
}

/** The regular files that were found, each once: a link to the present log is often beside it. Indexes are left out. */
export function distinctFiles(host: Host, found: Found[]): Found[] {
  const byId = new Map<string | undefined, Found>();
  for (const file of found) {
    if (file.stat.kind !== "file" || file.path.endsWith(INDEX_SUFFIX)) continue;
    // Some network drives give every file the inode 0.
    const id = file.stat.id?.endsWith(":0") ? file.path : file.stat.id;
    const other = byId.get(id);
    if (!other || host.readLink(other.path)) byId.set(id, file);
  }
  return [...byId.values()];
}

/** What to say when `pattern` names no file to read. */
export function nothingAt(host: Host, pattern: string): LineSliceError {
  const kind = isWithheld(pattern) ? undefined : statOrNothing(host, pattern)?.kind;
  const problems = {
    folder: `has no text files; for those in its subfolders, give the glob ${pattern.replace(/[\\/]$/, "")}/**`,
    file: "is not a text file",
    stream: "is not a regular file; give it in an array",
    none: `${isGlob(pattern) ? "matches no text file" : "no such file or folder"}; check the path`,
  };
  return new LineSliceError("NOT_FOUND", `${pattern}: ${problems[kind ?? "none"]}`);
}

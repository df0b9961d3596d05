// Saved places go by names, and a folder may have been renamed since, or the set may name other files than it did.

import { quietly } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import type { Settings } from "../../core/options.ts";
import { hasReusedId } from "../follow/file-content.ts";
import { namesAtZero } from "./followed-names.ts";
import type { Listing, Member } from "./member.ts";
import { uncompressedName } from "./names.ts";
import type { Place } from "./set-checkpoint.ts";

/** Up to and with the last separator. */
function folderOf(name: string): string {
  return name.replace(/[^\\/]*$/, "");
}

/** The folder that a name is in, and each above it. */
function foldersAbove(name: string): string[] {
  return Array.from(name.matchAll(/[\\/]/g), ({ index }) => name.slice(0, index + 1)).reverse();
}

/** The move of a folder, and those of the folders above it that would explain it: `a/x/` to `b/x/`, and `a/` to `b/`. */
function* movesBehind(from: string, to: string): Generator<[from: string, to: string]> {
  const targets = foldersAbove(to);
  for (const [i, source] of foldersAbove(from).entries()) {
    if (i >= targets.length || from.slice(source.length) !== to.slice(targets[i].length)) return;
    yield [source, targets[i]];
  }
}

/** The same places, by the names that their files have among the `listed` ones. Their ids show where they went. */
export function withMoves(places: Map<string, Place>, listed: Member[]): Map<string, Place> {
  const byId = new Map(listed.map((member) => [member.stat?.id, member]));
  const listedFolders = new Set(listed.map(({ name }) => folderOf(name)));
  const newNames = new Map<string, string>();
  const newFolders = new Map<string, string>();
  for (const [name, place] of places) {
    const file = place?.id ? byId.get(place.id) : undefined;
    if (!place || !file?.stat || hasReusedId(file.stat, place)) continue;
    const [from, to] = [folderOf(name), folderOf(file.name)];
    if (from === to) continue;
    if (file.name === to + name.slice(from.length)) newNames.set(name, file.name);
    // A file that has gone to a subfolder, or has left others behind, may only have been rotated.
    if (listedFolders.has(from) || to.startsWith(from)) continue;
    for (const [source, target] of movesBehind(from, to)) newFolders.set(source, target);
  }
  for (const name of newFolders.size > 0 ? places.keys() : []) {
    if (newNames.has(name) || listedFolders.has(folderOf(name))) continue;
    const moved = foldersAbove(name).find((folder) => newFolders.has(folder));
    const newName = moved && newFolders.get(moved) + name.slice(moved.length);
    if (newName && !places.has(newName)) newNames.set(name, newName);
  }
  const result = new Map([...places].filter(([name]) => !newNames.has(name)));
  for (const [name, newName] of newNames) result.set(newName, places.get(name));
  return result;
}

/**
 * The same places, after `app.0.log` has moved up to `app.1.log`, and that to `app.2.log`. The higher names are then
 * rotations, which need a place only while they have unread lines.
 */
export function withShifts(places: Map<string, Place>, listed: Member[]): Map<string, Place> {
  const byId = new Map(listed.map((member) => [member.stat?.id, member]));
  const fileOf = (place: Place): Member | undefined => {
    const file = place?.id ? byId.get(place.id) : undefined;
    return place && file?.stat && !hasReusedId(file.stat, place) ? file : undefined;
  };
  const hasShifted = (zero: string): boolean => namesAtZero(fileOf(places.get(zero))?.name ?? "").includes(zero);
  const shifted = [...places].filter(
    ([name, place]) => place && fileOf(place)?.name !== name && namesAtZero(name).some(hasShifted),
  );
  const result = new Map(places);
  for (const [name] of shifted) result.delete(name);
  for (const [, place] of shifted) {
    const file = fileOf(place);
    if (place && file && place.offset < (file.stat?.size ?? 0)) result.set(file.name, place);
  }
  return result;
}

/** An archive that is done with has left no id to be known by, so under another folder's name it is read again. */
export function warnOfArchivesAgain(places: Map<string, Place>, listed: Member[], { onWarning }: Settings): void {
  const lastPart = (name: string): string => name.slice(folderOf(name).length);
  const listedFolders = new Set(listed.map(({ name }) => folderOf(name)));
  const done = [...places.keys()].filter((name) => places.get(name) === null && !listedFolders.has(folderOf(name)));
  const byLastPart = new Map(done.map((name) => [lastPart(name), name]));
  for (const member of done.length > 0 ? listed : []) {
    const name = uncompressedName(member.name);
    const former = places.has(name) ? undefined : byLastPart.get(lastPart(name));
    if (former === undefined) continue;
    const problem = `one of its name was read in ${folderOf(former)}, but nothing shows that they are the same`;
    onWarning(new LineSliceError("SOURCE_CHANGED", `${member.name}: ${problem}, so the archives here are read as new`));
    return;
  }
}

/** Of some names that a listing has left out, those that have a file all the same, and so are no part of the set. */
export async function outsideOf(listing: Listing, unlisted: string[]): Promise<Set<string>> {
  const outside = new Set<string>();
  for (const name of unlisted) {
    await quietly(async () => {
      const file = await listing.openName?.(name);
      await file?.info().finally(() => file.close());
      if (file) outside.add(name);
    });
  }
  // A file may have been made since the last listing.
  if (outside.size > 0) for (const { name } of await listing.list()) outside.delete(name);
  return outside;
}

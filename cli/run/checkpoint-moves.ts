// Finding the saved place of a log whose folder has been renamed, or that has been moved to another.

import { readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import type { Checkpoint } from "../../src/mod.ts";

/** Whether the file at `path` is the one that `place` is in. A deleted file's inode may have passed to a new one. */
function isFileOf(place: Checkpoint, path: string): boolean {
  try {
    const { ino, birthtimeMs } = statSync(path, { bigint: true });
    return place.id?.split(":")[1] === String(ino) && birthtimeMs <= place.modified;
  } catch {
    return false;
  }
}

/** The files beside `path` that are named like it, as its rotations are. */
function namedLike(path: string): string[] {
  const [folder, stem] = [dirname(path), basename(path, extname(path))];
  try {
    return readdirSync(folder).flatMap((name) => (name.startsWith(stem) ? join(folder, name) : []));
  } catch {
    return [];
  }
}

export class MovedPlaces {
  readonly #places: Record<string, Checkpoint>;
  /** The saved paths, by their last part. */
  readonly #byName = new Map<string, string[]>();

  constructor(places: Record<string, Checkpoint>) {
    this.#places = places;
    for (const path of Object.keys(places).filter((key) => isAbsolute(key)))
      this.#byName.get(basename(path))?.push(path) ?? this.#byName.set(basename(path), [path]);
  }

  /** Gives `path` the place of a log of its name that has left another folder, and is now this file or its rotation. */
  bringTo(path: string): void {
    const places = this.#places;
    const left = (this.#byName.get(basename(path)) ?? []).filter((old) => places[old] && !isFileOf(places[old], old));
    if (left.length === 0) return;
    const formerPath = (file: string): string | undefined => left.find((old) => isFileOf(places[old], file));
    const old = formerPath(path) ?? namedLike(path).map(formerPath).find(Boolean);
    if (old === undefined) return;
    places[path] = places[old];
    delete places[old];
  }
}

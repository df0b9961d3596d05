// A folder's entries, as followers look through them for rotations. Each looks several times, so the followers of a
// crowded folder share one listing while the folder stays as it is. Else a thousand files would take a million steps.

import { join } from "node:path";
import { type Host, type HostStat, statOrNothing } from "./host.ts";

/** A folder with fewer names is listed afresh each time, which takes under 0.2 ms. */
const CROWD = 256;

/** Some mounts never change a folder's times, so a listing is kept only for some ten times as long as it took. */
const KEPT_MS_PER_NAME = 0.2;

/** Two changes this close together may leave a folder with the same time. FAT counts in steps of two seconds. */
const TICK_MS = { fine: 20, coarse: 2000 };

const MOST_KEPT = 16;

export interface FolderEntry {
  name: string;
  path: string;
  /** Of what it leads to. */
  stat: HostStat;
  isLink: boolean;
}

export class FolderListing {
  /** Sorted. */
  readonly names: string[];
  readonly #host: Host;
  readonly #folder: string;
  #all: FolderEntry[] | undefined;
  #plainlyNamedFolders: FolderEntry[] | undefined;

  /** A folder that cannot be listed has no entries. */
  constructor(host: Host, folder: string) {
    this.#host = host;
    this.#folder = folder;
    try {
      this.names = host.list(folder).sort();
    } catch {
      this.names = [];
    }
  }

  /** The entries whose names begin with any of `prefixes`, as they are now. */
  beginningWith(prefixes: string[]): FolderEntry[] {
    return this.#entries([...new Set(prefixes.flatMap((prefix) => this.#namesFrom(prefix)))]);
  }

  /** Every entry, as it was when first asked for. */
  all(): FolderEntry[] {
    this.#all ??= this.#entries(this.names);
    return this.#all;
  }

  /** The subfolders with no dot in their names, which can be found without a look at every file. */
  plainlyNamedFolders(): FolderEntry[] {
    this.#plainlyNamedFolders ??= this.#entries(this.names.filter((name) => !name.includes("."))).filter(
      ({ stat }) => stat.kind === "folder",
    );
    return this.#plainlyNamedFolders;
  }

  #namesFrom(prefix: string): string[] {
    const { names } = this;
    let first = 0;
    for (let high = names.length; first < high; ) {
      const middle = (first + high) >>> 1;
      if (names[middle] < prefix) first = middle + 1;
      else high = middle;
    }
    let end = first;
    while (names[end]?.startsWith(prefix)) end++;
    return names.slice(first, end);
  }

  #entries(names: string[]): FolderEntry[] {
    return names.flatMap((name) => {
      const path = join(this.#folder, name);
      const stat = statOrNothing(this.#host, path);
      return stat ? [{ name, path, stat, isLink: this.#host.readLink(path) !== undefined }] : [];
    });
  }
}

interface Kept {
  listing: FolderListing;
  /** The folder's id and times, and when it was first seen to have them. */
  version: string;
  seenAt: number;
  trustedUntil: number;
}

const kept = new Map<string, Kept>();

export function listingOf(host: Host, folder: string): FolderListing {
  const before = kept.get(folder);
  const stat = before && statOrNothing(host, folder);
  const version = stat ? `${stat.id} ${stat.modified} ${stat.version}` : "";
  const now = performance.now();
  const isUnchanged = stat !== undefined && version === before?.version;
  if (isUnchanged && now < before.trustedUntil) return before.listing;

  const listing = new FolderListing(host, folder);
  kept.delete(folder);
  if (listing.names.length < CROWD) return listing;
  const seenAt = isUnchanged ? before.seenAt : now;
  const isSettled = now - seenAt > ((stat?.modified ?? 0) % 1000 === 0 ? TICK_MS.coarse : TICK_MS.fine);
  const trustedUntil = isSettled ? now + listing.names.length * KEPT_MS_PER_NAME : now;
  if (kept.size === MOST_KEPT) kept.delete(kept.keys().next().value as string);
  kept.set(folder, { listing, version, seenAt, trustedUntil });
  return listing;
}

import { basename, dirname, extname, join } from "node:path";
import type { ByteSource, SourceLocation, SourceSibling } from "../../src/adapter-api.ts";
import { LineSliceError, sourceError } from "../../src/adapter-api.ts";
import { type FolderEntry, listingOf } from "./folder-listing.ts";
import { type Host, isBeingDeleted } from "./host.ts";
import { linkChain } from "./links.ts";

function orNothing<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** What logrotate's `olddir` and its like are often called. */
const ARCHIVE_NAMES = ["old", "archive", "archives", "rotated", "backup"];

/** With more subfolders than this, only those that are named like an archive or a date are looked into. */
const MOST_SUBFOLDERS = 32;

/** Where the rotations of the file at `path` may have been moved. */
function archiveFolders(path: string, subfolders: string[]): string[] {
  const isLikely = (folder: string): boolean => /old|arch|rotat|back|^\d{4}/i.test(basename(folder));
  const beside = ARCHIVE_NAMES.map((name) => join(dirname(dirname(path)), name));
  return [...(subfolders.length > MOST_SUBFOLDERS ? subfolders.filter(isLikely) : subfolders), ...beside];
}

function stemOf(name: string): string {
  return basename(name, extname(name));
}

/** What the names of a log's rotations begin with. A number at the end, as in `app.log.4711`, is no extension. */
function prefixOf(name: string): string {
  return /\.\d+$/.test(name) ? name : stemOf(name);
}

function isFolder({ stat }: FolderEntry): boolean {
  return stat.kind === "folder";
}

/** What `name` adds to one of the followed names: that of a link to the file, or the file's own. */
function marksOf(name: string, followed: string[]): Pick<SourceSibling, "suffix" | "infix"> {
  for (const own of followed) {
    if (name.startsWith(own)) return { suffix: name.slice(own.length) };
    const stem = stemOf(own);
    const end = name.lastIndexOf(extname(own));
    if (name.startsWith(stem) && end > stem.length) return { suffix: undefined, infix: name.slice(stem.length, end) };
  }
  return { suffix: undefined };
}

/** A path, as `follow` needs it. `open` opens any path as a source. */
export function pathLocation(host: Host, path: string, open: (path: string) => Promise<ByteSource>): SourceLocation {
  /** The folder of the file that has the name, and that of the one before if a link has been swapped. */
  const folders = new Set<string>();
  function realPath(): string {
    const real = linkChain(host, path).at(-1) as string;
    folders.add(dirname(real));
    if (folders.size > 2) folders.delete([...folders][0]);
    return real;
  }
  orNothing(realPath);

  return {
    open: () =>
      open(path).catch((cause) => {
        if (!isBeingDeleted(host, path)) throw cause;
        throw new LineSliceError("NOT_FOUND", `${path}: is being deleted; check the path`, { cause });
      }),

    identify() {
      try {
        return host.stat(path).id;
      } catch (error) {
        if (sourceError(error, path).code === "NOT_FOUND" || isBeingDeleted(host, path)) return undefined;
        throw error;
      }
    },

    siblings(onlyAlike) {
      const real = realPath();
      const names = [basename(path), basename(real)];
      const prefixes = names.map(prefixOf);
      const isAlike = ({ name }: FolderEntry): boolean => prefixes.some((prefix) => name.startsWith(prefix));
      const wantsAll = !onlyAlike || real !== path;
      const near = [...folders].flatMap((folder) => {
        const listing = listingOf(host, folder);
        const others = wantsAll ? listing.all() : listing.plainlyNamedFolders();
        return [...listing.beginningWith(prefixes), ...others.filter((entry) => !isAlike(entry))];
      });
      const subfolders = near.filter(isFolder).map(({ path }) => path);
      const far = archiveFolders(real, subfolders)
        .filter((folder) => !folders.has(folder))
        .flatMap((folder) => listingOf(host, folder).beginningWith(names.map(stemOf)));
      // Behind a link, the present file has its place in the series too.
      return [...near, ...far]
        .filter((entry) => entry.stat.kind === "file" && entry.path !== path && !entry.isLink)
        .map(
          (entry): SourceSibling => ({
            ...entry.stat,
            path: entry.path,
            ...(isAlike(entry) ? marksOf(entry.name, names) : { suffix: undefined }),
            open: () => open(entry.path),
          }),
        );
    },

    watch(onChange) {
      // Folders, not the file: that also shows renames, a new file, and writes to a rotated one.
      const stops = linkChain(host, path).map((link) => {
        const own = stemOf(basename(link));
        return orNothing(() =>
          host.watch(dirname(link), (name) => (name === undefined || name.startsWith(own)) && onChange()),
        );
      });
      return () => {
        for (const stop of stops) stop?.();
      };
    },
  };
}

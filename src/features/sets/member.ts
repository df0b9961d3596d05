// Several files as one sequence. An adapter lists them as members (`member.ts`). `order.ts` puts those oldest first, by
// what `names.ts` reads in their names. `joined.ts` reads them end to end, `merged.ts` interleaves them by time, and
// `set-follower.ts` follows them. `line-set.ts` has the public classes.

import type { ByteSource, MaybePromise, SourceStat } from "../../core/byte-source.ts";
import { hasAt } from "../../core/bytes/bytes.ts";
import { ask } from "../../core/flow/chunks.ts";
import { type Flow, quietly, type Task } from "../../core/flow/flow.ts";
import { LineSliceError, type Reporter } from "../../core/line-slice-error.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Seekable } from "../../core/locate/snapshot.ts";
import type { Platform } from "../../core/options.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { LineFile } from "../../core/views/line-file.ts";
import type { ThreadHost } from "../threads/share-tasks.ts";
import type { TimeRange } from "../time/bounds.ts";
import type { FileFaults } from "./file-faults.ts";
import type { Named } from "./names.ts";

/** One file of a set. */
export interface Member extends Named {
  /** How it was when it was listed. */
  stat?: SourceStat;
  /** Of a regular local file, its absolute path when it was listed. */
  path?: string;
  /** Opens it, as often as asked. Between reads the file must hold nothing that needs closing, as it may simply be dropped. */
  open(): Promise<LineFile>;
  /** It serves one read, and so is opened only once. */
  isStream?: boolean;
  /** Opening it takes a request, so it is worth beginning early. */
  isRemote?: boolean;
}

/** Differs after any write, rotation or deletion. */
export function versionOf(members: Member[]): string {
  return members.map(({ name, stat }) => `${name} ${stat?.id} ${stat?.size} ${stat?.modified}`).join();
}

/** The times that a listing was narrowed to. */
export interface ListedRange {
  times: TimeRange;
  /** The zone that they were given in, which the set's time ranges take as their default. */
  timeZone: string | undefined;
  warn: Reporter["warn"];
}

/** How a set's small local files are read for a search. */
export interface LocalAccess {
  /** Opens the regular file that has this path now, for one scan. */
  open(path: string): MaybePromise<ByteSource>;
  threads: ThreadHost;
  platform: Platform;
}

/** What an adapter makes of the argument of `openAll`. */
export interface Listing {
  /** What messages call the whole. */
  name: string;
  /** The files there are now. */
  list(): MaybePromise<Member[]>;
  /** What their order means. That of an array is the caller's, and that of a bucket's keys is kept unless they are one series. */
  kind: "array" | "folder" | "bucket";
  /** Opens whatever has a name or comes to have it, to follow it. By default that is the member of that name. */
  openName?(name: string): Promise<LineFile>;
  /** Calls `onChange` with the name of a file that may have changed, if that is known. Gives a function that stops it. */
  watch?(onChange: (name: string | undefined) => void): () => void;
  /** Objects that are named for other times have been left out. */
  range?: ListedRange | undefined;
  local?: LocalAccess;
  /** What `openAll` throws if there are no files. */
  emptyError?: Error | undefined;
  /** Closes the files that no read is using. */
  closeIdle?(): void;
  close?(): MaybePromise<void>;
}

/** What all views of one set share. */
export interface Files {
  members: Member[];
  /** The files that have no match, of a set that was opened for one search. */
  ruledOut: Member[];
  opener: Opener;
  splitsLines: boolean;
  listedRange: ListedRange | undefined;
}

/** A member's lines, and the snapshots to read them with. */
export interface Visit {
  lines: RangeSequence;
  snapshots: Snapshots;
}

/** How many files keep what reads have learned of them. Each may hold a few megabytes, and a Worker has 128. */
const KEPT = { local: 16, remote: 6 };

/** How many remote files are opened ahead of the one being read. A Worker may have six connections. */
const AHEAD = 3;

/** A file that is cut short and written again is known by this many of its first bytes. */
const HEAD_SIZE = 64;

/** Opens a set's members as they are needed. */
export class Opener {
  readonly faults: FileFaults;
  /** The least recently used first. */
  readonly #kept = new Map<Member, Promise<LineFile>>();
  readonly #streams = new Map<Member, Promise<LineFile>>();
  readonly #heads = new WeakMap<Member, Uint8Array>();
  /** By read, the size at which it first saw each file. */
  readonly #sizes = new WeakMap<Snapshots, Map<Member, number>>();
  #isClosed = false;

  constructor(faults: FileFaults) {
    this.faults = faults;
  }

  /** The member's lines, as `read` first saw them. */
  *visit(member: Member, read: Snapshots): Task<Visit> {
    const { sequence: lines, fileState } = yield* ask(member.name, () => this.#open(member));
    // `Snapshots` hold on to all that they open, so each file gets its own.
    const snapshots = new Snapshots();
    snapshots.isUnasked = read.isUnasked;
    const opened = yield* snapshots.open(fileState);
    if (!(opened instanceof Locator)) return { lines, snapshots };
    const { snapshot } = opened;
    const sizes = this.#sizesIn(read);
    const size = sizes.get(member) ?? snapshot.stat.size;
    sizes.set(member, size);
    if (!this.#isIntact(member, snapshot, size))
      throw fileState.settings.error(
        "SOURCE_CHANGED",
        "was cut short or rotated after the set was opened; open it again",
      );
    const hasGrown = snapshot.stat.size > size && !snapshot.archive;
    return { lines: hasGrown ? lines.exactly(Math.min(size, snapshot.format.bom), size, 0) : lines, snapshots };
  }

  /** What `read` gives for each item in turn. The further it gets, the more of the next members are opened meanwhile. */
  *inTurn<T extends { member: Member }, R>(items: T[], read: (item: T) => Flow<R>): Flow<R> {
    for (const [i, item] of items.entries()) {
      for (const { member } of items.slice(i, i + 1 + Math.min(i, AHEAD))) if (member.isRemote) this.#open(member);
      yield* read(item);
    }
  }

  /** A read that sees each file at the size it was listed with. */
  asListed(members: Member[]): Snapshots {
    const read = new Snapshots();
    for (const member of members) if (member.stat) this.#sizesIn(read).set(member, member.stat.size);
    return read;
  }

  close(): void {
    this.#isClosed = true;
    const files = [...this.#kept.values(), ...this.#streams.values()];
    this.#kept.clear();
    this.#streams.clear();
    // One that is still being opened is closed when it is, and not waited for.
    for (const file of files) quietly(async () => (await file).close());
  }

  #sizesIn(read: Snapshots): Map<Member, number> {
    const sizes = this.#sizes.get(read) ?? new Map();
    this.#sizes.set(read, sizes);
    return sizes;
  }

  /** Whether it still has what it had. The lines that a truncation takes go to a file that is not in the set. */
  #isIntact(member: Member, { stat, head }: Seekable, seenSize: number): boolean {
    const known = this.#heads.get(member);
    if (!known?.length) this.#heads.set(member, head.slice(0, HEAD_SIZE));
    return stat.size >= Math.max(seenSize, member.stat?.size ?? 0) && (!known || hasAt(head, 0, known));
  }

  #open(member: Member): Promise<LineFile> {
    const files = member.isStream ? this.#streams : this.#kept;
    const file = files.get(member) ?? this.#openAfresh(member);
    files.delete(member);
    if (!this.#isClosed) files.set(member, file);
    const [oldest] = this.#kept.keys();
    if (this.#kept.size > KEPT[member.isRemote ? "remote" : "local"]) this.#kept.delete(oldest);
    return file;
  }

  #openAfresh(member: Member): Promise<LineFile> {
    const opening = member.open();
    const forget = (): void => void this.#kept.delete(member);
    // A download without ranges serves one read, and the next has to ask again.
    opening.then(({ fileState }) => fileState.source || forget(), forget);
    return opening;
  }
}

/** A file's snapshot as evidence. What cannot be read is none, and no fault either. */
export function* snapshotIfAny(member: Member, opener: Opener, read: Snapshots): Task<Seekable | undefined> {
  try {
    const { lines, snapshots } = yield* opener.visit(member, read);
    const opened = yield* snapshots.open(lines.fileState);
    return opened instanceof Locator ? opened.snapshot : undefined;
  } catch (error) {
    if (!(error instanceof LineSliceError)) throw error;
    return undefined;
  }
}

// The followed files of one read: finding them, at the start and as files appear, and taking their lines as they come.

import { run } from "../../core/flow/drive.ts";
import { type Flow, Pause, quietly, type Task, wait } from "../../core/flow/flow.ts";
import { hasCode, sourceError } from "../../core/line-slice-error.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Settings } from "../../core/options.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import type { PerFile, ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { LineFile } from "../../core/views/line-file.ts";
import { Watcher } from "../follow/watcher.ts";
import type { TimeSettings } from "../time/options.ts";
import { type Start, startOf } from "./follow-start.ts";
import { UpwardCounts } from "./followed-counts.ts";
import { FollowedFile, Seats, type Shared } from "./followed-file.ts";
import { mergedBacklogs } from "./followed-merge.ts";
import { outsideOf, warnOfArchivesAgain, withMoves, withShifts } from "./followed-moves.ts";
import { FollowedNames, oldestFirst } from "./followed-names.ts";
import type { Files, Listing, Member } from "./member.ts";
import { arranged } from "./order.ts";
import { type Part, slicing } from "./parts.ts";
import type { Place } from "./set-checkpoint.ts";

/** The set that is followed. */
export interface Followed {
  files: Files;
  fileState: FileState;
  listing: Listing;
}

/** Where one read begins. */
export interface Beginning {
  names: FollowedNames;
  counts: UpwardCounts;
  starts: Start[];
  /** The names whose files are not text, or have failed. */
  skipped: Set<string>;
}

/**
 * Milliseconds between listings, beside those that a change brings on. A listing takes some 10 µs a file, so this
 * keeps it near half a percent of a core. That of a bucket is paid for.
 */
const POLL = { least: 250, perFile: 3, bucket: 10_000 };

/** However often files change, listing them takes at most one part in so many of the time. */
const LISTING_SHARE = 10;

function* isText(members: Member[], { files, listing }: Followed, settings: Settings): Task<boolean> {
  if (listing.kind !== "folder") return true;
  const kept = yield* arranged(members.slice(-1), { order: "given", skipsBinary: true }, files.opener, settings);
  return kept.members.length > 0;
}

/** Looks at the files now. With `saved` places it resumes, and otherwise it goes to line `start` of them all. */
export function* beginning(set: Followed, start: number, saved?: Map<string, Place>): Task<Beginning> {
  const { listing, files, fileState } = set;
  const present = yield* wait(listing.list());
  const places = saved && withShifts(withMoves(saved, present), present);
  if (places) warnOfArchivesAgain(places, present, fileState.settings);
  const names = new FollowedNames(places);
  const counts = new UpwardCounts(names, files.opener);
  const predecessors = yield* counts.separate(present);
  const ranks = new Map(files.members.map(({ name }, i) => [name, i]));
  // Without stamps, the set has taken the higher number for the older file.
  for (const [newer, older] of predecessors) {
    const [own, least] = [ranks.get(newer.name), ranks.get(older.name)];
    if (own !== undefined && least !== undefined && own < least)
      ranks.set(newer.name, least + 1 / (present.length + 1));
  }
  /** Files that have come since the set was opened go last. */
  const rankOf = (members: Member[]): number =>
    members.reduce((least, { name }) => Math.min(least, ranks.get(name) ?? least), ranks.size);
  const ranked = [...names.group(present)].map(([name, members]) => ({
    name,
    members: oldestFirst(name, members, ranks),
    rank: rankOf(members),
  }));
  // Those that were left out of the set have been warned of.
  const silent = { ...fileState.settings, onWarning() {} };
  const skipped = new Set<string>();
  for (const { name, members, rank } of ranked)
    if (rank === ranks.size && !(yield* isText(members, set, silent))) skipped.add(name);
  const groups = ranked.filter(({ name }) => !skipped.has(name)).sort((a, b) => a.rank - b.rank);

  const all = groups.flatMap(({ members }) => members);
  const context = { listing, opener: files.opener, read: files.opener.asListed(all) };
  const whole = all.map((member): Part => ({ member }));
  const parts = places ? whole : yield* slicing(start, Infinity, files.opener)(whole, context.read);
  const partOf = new Map(parts.map((part) => [part.member, part]));
  const resumed = (name: string, members: Member[]): Start => {
    const place = places?.get(name);
    return { name, members, history: [], before: place, after: place };
  };
  const listed = new Set(groups.map(({ name }) => name));
  const unlisted = [...(places?.keys() ?? [])].filter((name) => !listed.has(name));
  const outside = yield* wait(outsideOf(listing, unlisted));
  const starts = unlisted.map((name): Start => ({ ...resumed(name, []), isOutside: outside.has(name) }));
  for (const { name, members } of groups) {
    const due = members.flatMap((member) => partOf.get(member) ?? []);
    const begun = places?.has(name)
      ? resumed(name, members)
      : yield* files.opener.faults.tolerated({ name }, context.read, startOf(name, members, due, context));
    if (begun) starts.push(begun);
    else skipped.add(name);
  }
  return {
    names,
    counts,
    starts: listing.openName ? starts : starts.filter(({ members }) => members.length > 0),
    skipped,
  };
}

export class FollowedFiles {
  readonly all = new Map<string, FollowedFile>();
  readonly #set: Followed;
  readonly #shared: Shared;
  readonly #counts: UpwardCounts;
  /** The names that are followed, or are not to be. */
  readonly #known: Set<string>;
  /** Files that are yet to be read. Each waits until the one before has caught up, so that old lines come in order. */
  readonly #queued: FollowedFile[] = [];
  readonly #appeared = new Map<string, Member[]>();
  readonly #flows: Flow<Batch<string>>[] = [];
  /** The flows that can go on. */
  readonly #ready: Flow<Batch<string>>[] = [];
  #wake: (() => void) | undefined;

  constructor(
    set: Followed,
    { names, counts, starts, skipped }: Beginning,
    asked: Pick<Shared, "options" | "onEvent">,
  ) {
    this.#set = set;
    this.#counts = counts;
    this.#shared = { ...asked, listing: set.listing, opener: set.files.opener, seats: new Seats(), names };
    this.#known = new Set(skipped);
    for (const start of starts) this.#add(start);
  }

  /** The lines of every followed file, each seen through `views`. With `merging`, those that are there come by time. */
  *batches(
    readOptions: ReadOptions,
    views: readonly PerFile[],
    onCaughtUp: (() => void) | undefined,
    merging: TimeSettings | undefined,
  ): Flow<Batch<string>> {
    let announce = onCaughtUp;
    if (merging) {
      yield* mergedBacklogs(this.#queued, (file) => this.#fileStateOf(file), { readOptions, views, time: merging });
      announce?.();
      announce = undefined;
    }
    const watcher = this.#watch();
    let latest: FollowedFile | undefined;
    try {
      for (;;) {
        yield* this.#addAppeared();
        const isTurnOver = latest?.isCaughtUp ?? true;
        if (isTurnOver && this.#queued.length > 0) {
          latest = this.#queued.shift() as FollowedFile;
          if (latest.hasFailed) continue;
          yield* this.#begin(latest, readOptions, views);
        } else if (isTurnOver) {
          announce?.();
          announce = undefined;
        }
        yield* this.#next();
      }
    } finally {
      watcher.close();
      for (const flow of this.#flows) flow.return();
    }
  }

  #add(start: Start): void {
    const followedFile = new FollowedFile(start, this.#shared);
    this.#known.add(start.name);
    this.all.set(start.name, followedFile);
    this.#queued.push(followedFile);
  }

  *#addAppeared(): Task<void> {
    const { listing, files, fileState } = this.#set;
    const { opener } = files;
    for (const [name, listed] of this.#appeared) {
      const members = oldestFirst(name, listed);
      const parts = members.map((member) => ({ member }));
      try {
        if (!(yield* isText(members, this.#set, fileState.settings))) this.#known.add(name);
        else this.#add(yield* startOf(name, members, parts, { listing, opener, read: new Snapshots() }));
      } catch (error) {
        // It has been renamed already, and the next listing has it again.
        if (!hasCode(error, "NOT_FOUND") && !hasCode(error, "SOURCE_CHANGED")) {
          opener.faults.tolerate({ name }, new Snapshots(), error);
          this.#known.add(name);
        }
      }
      this.#appeared.delete(name);
    }
  }

  *#begin(followedFile: FollowedFile, readOptions: ReadOptions, views: readonly PerFile[]): Task<void> {
    const fileState = views.length > 0 ? yield* this.#fileStateOf(followedFile) : this.#set.fileState;
    const lines = views.reduce<Sequence<string>>((lines, view) => view(lines, fileState), followedFile);
    const flow = followedFile.tolerated(lines.batches(new Snapshots(), readOptions));
    this.#flows.push(flow);
    this.#ready.push(flow);
  }

  /** A file to sample the followed file's stamps from, and to name in warnings. */
  *#fileStateOf({ newest }: FollowedFile): Task<FileState> {
    const file = newest && ((yield* wait(quietly(() => newest.open()))) as LineFile | undefined);
    return file?.fileState ?? this.#set.fileState;
  }

  /** One step of the flow whose turn it is. With none ready, it waits. */
  *#next(): Flow<Batch<string>> {
    const flow = this.#ready.shift();
    if (!flow) {
      return yield* wait(
        new Promise<void>((resolve) => {
          this.#wake = resolve;
        }),
      );
    }
    const { value, done } = flow.next();
    const resume = (): void => {
      this.#ready.push(flow);
      this.#wake?.();
    };
    if (value instanceof Pause) value.until.then(resume);
    else if (!done) {
      resume();
      yield value;
    }
  }

  #watch(): Watcher {
    const { listing } = this.#set;
    const isNews = (name: string | undefined): boolean => !this.all.get(name ?? "")?.hasFollower;
    const watch = (onChange: () => void): (() => void) =>
      listing.watch?.((name) => isNews(name) && onChange()) ?? (() => {});
    const usual = listing.kind === "bucket" ? POLL.bucket : Math.max(POLL.least, this.all.size * POLL.perFile);
    return new Watcher({ watch }, this.#shared.options.pollInterval ?? usual, () => this.#listAgain());
  }

  /** Tells each followed file of its files. Gives whether there are new names. */
  async #listAgain(): Promise<boolean> {
    const { listing, fileState } = this.#set;
    const began = performance.now();
    try {
      const listed = await listing.list();
      await run(this.#counts.separate(listed), fileState.lifetime);
      const groups = this.#shared.names.group(listed);
      for (const [name, followedFile] of this.all) followedFile.update(groups.get(name) ?? []);
      for (const [name, members] of groups) if (!this.#known.has(name)) this.#appeared.set(name, members);
    } catch (cause) {
      if (fileState.lifetime.ended) return false;
      const { code, message } = sourceError(cause, listing.name);
      quietly(() => fileState.settings.warn(code, `still following it, despite this: ${message}`));
    }
    const hasNews = this.#appeared.size > 0;
    if (hasNews) this.#wake?.();
    const pause = Math.min(POLL.least, (performance.now() - began) * LISTING_SHARE);
    await new Promise((resolve) => setTimeout(resolve, pause));
    return hasNews;
  }
}

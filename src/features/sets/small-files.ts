// Searching a set's small local files without opening each as a `LineFile`, which costs what scanning 3 MB does. Threads
// share them. A file that is not plain text as it was listed is left to the usual read, which says what is wrong.

import { Slots } from "../../core/blocks/slots.ts";
import type { ByteSource, MaybePromise } from "../../core/byte-source.ts";
import { NO_BYTES } from "../../core/bytes/bytes.ts";
import { kernel } from "../../core/bytes/kernel.ts";
import { LARGEST_BUFFER } from "../../core/bytes/operations.ts";
import { type Flow, flatMap, isPromise, pull, quietly, type Task, wait } from "../../core/flow/flow.ts";
import { detectFormat, type Format } from "../../core/format/detect.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { settingsFrom } from "../../core/options.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { RunDecoder } from "../../core/sequence/decode.ts";
import type { ReadOptions } from "../../core/sequence/sequence.ts";
import { decodeExcerpt } from "../search/excerpt.ts";
import type { Search } from "../search/search-job.ts";
import { scanFile } from "../threads/local-file.ts";
import { decline, RangeScanner, type SegmentResult, unlessDeclined } from "../threads/range-scanner.ts";
import { helpersFor, shareTasks, type Turn } from "../threads/share-tasks.ts";
import type { Outcome } from "../threads/shared-results.ts";
import { type LocalFile, linesAs, type Work } from "../threads/work.ts";
import type { LocalAccess, Member } from "./member.ts";
import { isCompressed } from "./names.ts";

/** A larger file is worth opening, and can have threads of its own. */
const LARGEST = 2 ** 25;

/** What is wanted of each file: its matching lines, how many they are, or whether it has any. */
export type Wanted = "lines" | "count" | "any";

/** A member in its turn. Without a result it has to be read in the usual way. */
export interface SearchedFile {
  member: Member;
  result: Outcome;
}

/** Files in /proc say that they are empty. */
function isSmall(member: Member): boolean {
  const size = member.stat?.size ?? 0;
  return member.path !== undefined && size > 0 && size <= LARGEST && !isCompressed(member);
}

export class SmallFiles {
  readonly #access: LocalAccess;
  readonly #set: FileState;
  readonly #slots = new Slots(kernel);

  /** `set` has the set's options and lifetime. */
  constructor(access: LocalAccess, set: FileState) {
    this.#access = access;
    this.#set = set;
  }

  /** Each of `members` in turn. Files are searched only a little ahead of the one that is taken. */
  *search(members: Member[], search: Search, wanted: Wanted): Flow<SearchedFile> {
    const small = new Set(members.filter(isSmall));
    const work = small.size > 1 ? yield* this.#workFor([...small], search, wanted) : undefined;
    const outcomes = work && this.#outcomes(work);
    try {
      for (const member of members) {
        const result = outcomes && small.has(member) ? (yield* pull(outcomes))?.outcome : undefined;
        if (result) this.#report(member);
        yield { member, result };
      }
    } finally {
      outcomes?.return();
    }
  }

  /** The lines of a result, as the file's own search would give them. */
  batches({ name }: Member, { excerpt }: SegmentResult, readOptions: ReadOptions): Batch<string>[] {
    if (excerpt.lines.length === 0) return [];
    const settings = settingsFrom({ ...this.#set.settings.options, isMember: true }, name, this.#access.platform);
    const decoder = new RunDecoder(this.#format(), settings, readOptions, () =>
      wait(readOptions.reverse ? excerpt.count : 0),
    );
    return decodeExcerpt(excerpt, decoder);
  }

  /** That of a file with no BOM, and nothing else to tell it by. */
  #format(): Format {
    return detectFormat(NO_BYTES, "end", this.#set.settings) as Format;
  }

  *#workFor(members: Member[], search: Search, wanted: Wanted): Task<Work | undefined> {
    const { settings } = this.#set;
    const format = this.#format();
    const { chunkSize = Infinity } = settings.options;
    if (format.terminator.kind !== "unit" || chunkSize < LARGEST_BUFFER) return undefined;
    const files = members.map(({ path, stat }) => ({ path, stat }) as LocalFile);
    const job = yield* search.jobFor(format, sizeOf(files), wanted === "lines", settings);
    // Testing every line only to learn whether there is a match would cost more than it saves.
    if (wanted === "any" && !job.plan) return undefined;
    return { files, job, stopsAtMatch: wanted === "any", ...linesAs(format, settings.options) };
  }

  *#outcomes(work: Work): Flow<Turn> {
    const { lifetime, settings } = this.#set;
    const { threads: host } = this.#access;
    const scanner = new RangeScanner(work, this.#access.platform);
    const run = (task: number): Task<Outcome> => unlessDeclined(this.#scan(scanner, work.files[task]));
    const helpers = helpersFor(host, sizeOf(work.files), work.job, settings.options);
    const turns = shareTasks({ host, helpers, lifetime, work, tasks: work.files.length, run });
    yield* flatMap(turns, function* (turn): Flow<Turn> {
      yield turn.isTried ? turn : { ...turn, outcome: yield* run(turn.task) };
    });
  }

  *#scan(scanner: RangeScanner, file: LocalFile): Task<SegmentResult> {
    const slot = this.#slots.take(Math.min(file.stat.size, LARGEST_BUFFER));
    let opening: MaybePromise<ByteSource> | undefined;
    let reading: MaybePromise<Uint8Array> | undefined;
    try {
      opening = this.#access.open(file.path);
      const source = yield* wait(opening);
      const read: ByteSource["read"] = (...range) => (reading = source.read(...range));
      return yield* scanFile(file, { ...source, read }, scanner, slot);
    } catch {
      // The usual read meets the same fault, and puts it into words.
      return decline();
    } finally {
      this.#slots.giveBack(slot, reading);
      // A search that is stopped may leave the file still being opened.
      quietly(() => (isPromise(opening) ? opening.then((source) => source?.close?.()) : opening?.close?.()));
    }
  }

  #report({ name, stat }: Member): void {
    const size = stat?.size ?? 0;
    this.#set.settings.options.onProgress?.({ bytesRead: size, size, file: name });
    this.#set.lifetime.check();
  }
}

function sizeOf(files: LocalFile[]): number {
  return files.reduce((sum, { stat }) => sum + stat.size, 0);
}

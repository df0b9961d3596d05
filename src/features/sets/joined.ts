import { each, type Flow, flatMap, type Task, wait } from "../../core/flow/flow.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { type PerFile, type ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { Searched, type SearchedByFile } from "../search/search.ts";
import type { Search } from "../search/search-job.ts";
import type { Stamped } from "../time/during.ts";
import type { TimeQuery } from "../time/during-options.ts";
import type { Files } from "./member.ts";
import { batchesOfPart, countIn, type Narrowing, type Part, readPart, slicing, through } from "./parts.ts";
import type { SearchedFile, SmallFiles } from "./small-files.ts";
import { timeRange } from "./time-range.ts";

function throughEach(make: PerFile): Narrowing {
  return (parts) => wait(parts.map((part) => through(part, make)));
}

/** The lines of several files, end to end. */
export class Joined extends Sequence<string> implements Stamped, SearchedByFile {
  /** Whether it is consecutive lines, which only slices have narrowed. */
  override readonly indexed: boolean;
  override readonly splitsLines: boolean;
  readonly files: Files;
  readonly #narrowings: readonly Narrowing[];
  /** A stream cannot be counted and then read. */
  readonly #hasStream: boolean;
  readonly #smallFiles: SmallFiles | undefined;

  /** `smallFiles` is for a whole set of local files. */
  constructor(files: Files, narrowings: readonly Narrowing[] = [], indexed = true, smallFiles?: SmallFiles) {
    super();
    this.#smallFiles = smallFiles;
    this.files = files;
    this.indexed = indexed;
    this.splitsLines = indexed && files.splitsLines;
    this.#narrowings = narrowings;
    this.#hasStream = files.members.some(({ isStream }) => isStream);
  }

  *parts(read: Snapshots): Task<Part[]> {
    let parts: Part[] = this.files.members.map((member) => ({ member }));
    for (const narrow of this.#narrowings) parts = yield* narrow(parts, read);
    return parts;
  }

  override *eachFile<R>(
    read: Snapshots,
    reverse: boolean,
    use: (lines: Sequence<string>, snapshots: Snapshots) => Flow<R>,
  ): Flow<R> {
    const { opener } = this.files;
    const parts = yield* this.parts(read);
    yield* opener.inTurn(reverse ? parts.reverse() : parts, (part) => readPart(part, opener, read, use));
  }

  batches(read: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    return this.eachFile(read, !!readOptions.reverse, (lines, snapshots) => lines.batches(snapshots, readOptions));
  }

  seeks(): Task<boolean> {
    return wait(!this.#hasStream);
  }

  override *count(read: Snapshots): Task<number> {
    const { opener } = this.files;
    let count = 0;
    const counts = opener.inTurn(yield* this.parts(read), function* (part): Flow<number> {
      yield yield* countIn(part, opener, read);
    });
    yield* each(counts, (lines) => {
      count += lines;
    });
    return count;
  }

  override slice(start: number, end: number): Sequence<string> {
    if (start === 0 && end === Infinity) return this;
    if (!this.indexed || this.#hasStream) return super.slice(start, end);
    return this.narrowed(slicing(start, end, this.files.opener), true);
  }

  override fileByFile(make: PerFile): Joined {
    return this.narrowed(throughEach(make));
  }

  /** Context runs on from one file into the next. */
  searchedByFile(search: Search): Joined | undefined {
    if (search.hasContext) return undefined;
    const perFile: PerFile = (lines) => new Searched(lines, search);
    return this.#smallFiles
      ? new SearchedFolder(this.files, perFile, search, this.#smallFiles)
      : this.fileByFile(perFile);
  }

  inRange(query: TimeQuery): Joined {
    return this.narrowed(timeRange(query, this.files, false));
  }

  narrowed(narrow: Narrowing, indexed = false): Joined {
    return new Joined(this.files, [...this.#narrowings, narrow], indexed);
  }
}

/** A search of a whole set of local files, which opens only those that `SmallFiles` leaves. */
class SearchedFolder extends Joined {
  readonly #perFile: PerFile;
  readonly #search: Search;
  readonly #smallFiles: SmallFiles;

  constructor(files: Files, perFile: PerFile, search: Search, smallFiles: SmallFiles) {
    super(files, [throughEach(perFile)], false);
    this.#perFile = perFile;
    this.#search = search;
    this.#smallFiles = smallFiles;
  }

  override batches(read: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    if (this.#search.invert) return super.batches(read, readOptions);
    const { members, opener } = this.files;
    const [perFile, smallFiles] = [this.#perFile, this.#smallFiles];
    const searched = smallFiles.search(readOptions.reverse ? [...members].reverse() : members, this.#search, "lines");
    return flatMap(searched, ({ member, result }) =>
      result
        ? smallFiles.batches(member, result, readOptions)
        : batchesOfPart(through({ member }, perFile), opener, read, readOptions),
    );
  }

  override *count(read: Snapshots): Task<number> {
    const { members, opener } = this.files;
    const [perFile, search] = [this.#perFile, this.#search];
    let count = 0;
    yield* flatMap<SearchedFile, never>(
      this.#smallFiles.search(members, search, "count"),
      function* ({ member, result }) {
        if (result) count += search.invert ? result.values - result.matches : result.matches;
        else count += yield* countIn(through({ member }, perFile), opener, read);
      },
    );
    return count;
  }
}

// The lines of several files, interleaved by time.

import { type Flow, flatMap, type Task, wait } from "../../core/flow/flow.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { holding, type ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { Searched, type SearchedByFile } from "../search/search.ts";
import type { Search } from "../search/search-job.ts";
import type { Stamped } from "../time/during.ts";
import type { TimeQuery } from "../time/during-options.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "../time/options.ts";
import { checkedRecords, type RecordOptions } from "../time/record-options.ts";
import { type Interleaved, records } from "../time/records.ts";
import { ByteChunks, encoded, type Printed } from "./byte-chunks.ts";
import { mixedBatches, placedBatches } from "./collectors.ts";
import { type Input, interleave } from "./interleave.ts";
import type { Joined } from "./joined.ts";
import { MergeInputs } from "./merge-inputs.ts";
import type { KeyedLines } from "./merge-keys.ts";
import { Stamps } from "./stamps.ts";
import { timeRange } from "./time-range.ts";

/** The options that are set in `own`, and the rest from `inherited`. */
function over<T extends object>(inherited: TimeOptions, own: T): TimeOptions & T {
  return { ...inherited, ...(Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) as T) };
}

/** A search of a merge whose files have been searched, which leaves few lines to drop. Its count needs no order. */
class MergedSearch extends Searched {
  override count(read: Snapshots): Task<number> {
    return this.parent.count(read);
  }
}

export class Merged extends Sequence<string> implements Stamped, Interleaved, SearchedByFile {
  readonly #joined: Joined;
  readonly #time: TimeSettings;
  readonly #search: Search | undefined;

  /** With a `search`, it has the lines that match and some others, and counts only the first. */
  constructor(joined: Joined, time: TimeSettings, search?: Search) {
    super();
    this.#joined = joined;
    this.#time = time;
    this.#search = search;
  }

  /** Context is of the merged lines, and an inverted search keeps most. The parts of a split line share its stamp. */
  searchedByFile(search: Search): Sequence<string> | undefined {
    if (search.hasContext || search.invert || this.#joined.files.splitsLines) return undefined;
    return new MergedSearch(new Merged(this.#joined, this.#time, search), search);
  }

  /** A merge takes its files to be in order, so its ranges do too, until the stamps say otherwise. */
  inRange(query: TimeQuery): Merged {
    const time = timeSettings(over(this.#time.options, query.time.options));
    const order = { sorted: query.sorted ?? true, isOrderAssumed: query.sorted === undefined };
    const range = timeRange({ ...query, time, ...order }, this.#joined.files, true);
    return new Merged(this.#joined.narrowed(range), time);
  }

  inRecords(options: RecordOptions): Merged {
    const all = checkedRecords(over(this.#time.options, options));
    return new Merged(
      this.#joined.fileByFile((lines, fileState) => records(lines, fileState, all)),
      this.#time,
    );
  }

  seeks(): Task<boolean> {
    return this.#joined.seeks();
  }

  override *count(read: Snapshots): Task<number> {
    const inputs = yield* (yield* this.#inputs(read)).forward({}, false, 0);
    const merged = new Set(inputs.map(({ member }) => member));
    const isAll = merged.size === this.#joined.files.members.length;
    const joined = isAll
      ? this.#joined
      : this.#joined.narrowed((parts) => wait(parts.filter(({ member }) => merged.has(member))));
    const counted = this.#search ? joined.searchedByFile(this.#search) : joined;
    return yield* (counted as Joined).length(read);
  }

  *batches(read: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const all = yield* this.#inputs(read);
    const inputs = yield* readOptions.reverse
      ? all.backward(holding(readOptions))
      : all.forward(holding(readOptions), false);
    yield* interleave(
      inputs,
      readOptions.places || readOptions.bytes ? placedBatches() : mixedBatches("the merged files"),
    );
  }

  /** The lines as UTF-8, each after what `prefixOf` gives for its file. */
  *chunks(read: Snapshots, prefixOf: (name: string) => string): Flow<Uint8Array> {
    const inputs = yield* (yield* this.#inputs(read)).forward({}, true);
    const printed = inputs.map(({ floor, rank, open, isAtHand, member }): Input<Printed> => {
      const prefix = new TextEncoder().encode(prefixOf(member.name));
      const asBytes = ({ keys, lines }: KeyedLines): Printed[] => {
        const { bytes, ends } = "ends" in lines ? lines : encoded(lines);
        return [{ keys, bytes, ends, prefix, copiedAt: -1, place: 0 }];
      };
      return { floor, rank, isAtHand, open: () => flatMap(open(), asBytes) };
    });
    yield* interleave(printed, new ByteChunks());
  }

  *#inputs(read: Snapshots): Task<MergeInputs> {
    const { members, opener } = this.#joined.files;
    const stamps = yield* Stamps.over(members, opener, read, this.#time);
    return new MergeInputs(yield* this.#joined.parts(read), opener, stamps, read, this.#search);
  }
}

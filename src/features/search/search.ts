import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import type { Run } from "../../core/format/splitter.ts";
import { Locator } from "../../core/locate/locator.ts";
import { type Batch, bareText, pick } from "../../core/sequence/batch.ts";
import type { RunDecoder } from "../../core/sequence/decode.ts";
import type { ThreadedPlatform } from "../../core/sequence/parallel.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { bufferedReverse, Derived, holding, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { context, withMatchesNoted } from "./context.ts";
import { FirstMatches } from "./first-matches.ts";
import { LineMatcher, matchesIn } from "./line-matcher.ts";
import { type Findings, type Matched, matchedLines } from "./matched-lines.ts";
import type { CheckedSearch } from "./options.ts";
import { forRecords, testFor } from "./pattern.ts";
import { Search } from "./search-job.ts";

/** A sequence of several files, which can search each on its own. */
export interface SearchedByFile {
  /** Gives `undefined` where the search has to see the lines of all together. */
  searchedByFile(search: Search): Sequence<string> | undefined;
}

/** The positions below `count` that are not among `taken`. */
function others(taken: number[], count: number): number[] {
  const rest: number[] = [];
  for (let i = 0, next = 0; i < count; i++) {
    if (taken[next] === i) next++;
    else rest.push(i);
  }
  return rest;
}

export class Searched extends Derived<string, string> {
  readonly #search: Search;

  constructor(parent: Sequence<string>, search: Search) {
    super(parent);
    this.#search = search;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const { parent } = this;
    const { before, after, invert, hasContext } = this.#search;
    // A stream is searched forward, so that only its matches are held.
    const isStream = parent instanceof RangeSequence && !!readOptions.reverse && !(yield* parent.seeks(snapshots));
    const reverse = !!readOptions.reverse && !isStream;
    const [lead, trail] = reverse ? [after, before] : [before, after];
    const finish = hasContext ? context(lead, trail) : pick;
    const asked = { ...(lead > 0 ? holding(readOptions) : readOptions), reverse };
    const match = (lines: Sequence<string>, snapshots: Snapshots): Flow<Matched> =>
      lines instanceof RangeSequence ? this.#inBytes(snapshots, asked, lines) : this.#inText(snapshots, asked, lines);
    const matched = parent.eachFile?.(snapshots, reverse, match) ?? match(parent, snapshots);
    const output = flatMap(matched, ([batch, matches]) => {
      const selected = invert ? others(matches, batch.values.length) : matches;
      return finish(hasContext && asked.places ? withMatchesNoted(batch, selected) : batch, selected);
    });
    yield* reverse === !!readOptions.reverse ? output : bufferedReverse(output);
  }

  override *count(snapshots: Snapshots): Task<number> {
    const { parent } = this;
    if (!(parent instanceof RangeSequence) || this.#search.hasContext) return yield* super.count(snapshots);
    const { parts, matcher } = yield* this.#scan(snapshots, {}, parent, false);
    const totals = { values: 0, matches: 0 };
    yield* each(parts, (part) => {
      if (!("excerpt" in part)) return matcher.count(part, totals);
      totals.values += part.values;
      totals.matches += part.matches;
    });
    return this.#search.invert ? totals.values - totals.matches : totals.matches;
  }

  /** Lines that are already strings, such as those of a follower or of `map`. */
  #inText(snapshots: Snapshots, readOptions: ReadOptions, lines: Sequence<string>): Flow<Matched> {
    const { query } = this.#search;
    const [ofLine, ofRecord] = [query, forRecords(query)].map(testFor);
    return flatMap(lines.batches(snapshots, readOptions), (batch): Matched[] => [
      [batch, matchesIn(bareText(batch), batch.decodedRun.hasRecords ? ofRecord : ofLine)],
    ]);
  }

  *#inBytes(snapshots: Snapshots, readOptions: ReadOptions, range: RangeSequence): Flow<Matched> {
    const reverse = !!readOptions.reverse;
    if (reverse && !(yield* range.seeks(snapshots))) return yield* this.#inText(snapshots, readOptions, range);
    const { parts, matcher, decoder } = yield* this.#scan(snapshots, readOptions, range, true);
    yield* matchedLines(parts, matcher, decoder, { reverse, wantsAll: this.#search.invert });
  }

  *#scan(
    snapshots: Snapshots,
    readOptions: ReadOptions,
    range: RangeSequence,
    wantsLines: boolean,
  ): Task<{ parts: Flow<Run | Findings>; matcher: LineMatcher; decoder: RunDecoder }> {
    const { fileState } = range;
    const { settings } = fileState;
    const opened = yield* snapshots.open(fileState);
    const { format } = opened.snapshot;
    const size = opened instanceof Locator ? opened.snapshot.blocks.size : Infinity;
    const matcher = new LineMatcher(yield* this.#search.jobFor(format, size, wantsLines, settings), format, settings);
    const { runs, decoder, extent } = yield* range.runs(snapshots, readOptions, matcher);
    const { threads }: ThreadedPlatform<LineMatcher, Findings> = settings.platform;
    const wantsAll = wantsLines && this.#search.invert;
    const shared = extent && !wantsAll ? threads?.search(fileState, opened as Locator, extent, matcher) : undefined;
    return { parts: shared ?? runs, matcher, decoder };
  }
}

export function searched(lines: Sequence<string> & Partial<SearchedByFile>, checked: CheckedSearch): Sequence<string> {
  const search = new Search(checked);
  const found = lines.searchedByFile?.(search) ?? new Searched(lines, search);
  if (checked.maxCount === Infinity) return found;
  return search.hasContext && checked.maxCount > 0
    ? new FirstMatches(found, checked)
    : found.slice(0, checked.maxCount);
}

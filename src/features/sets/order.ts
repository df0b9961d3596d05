// The order of a set's files. Modification times are not used, as copying resets them.

import { each, type Task } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import type { Search } from "../search/search-job.ts";
import { Ages } from "./ages.ts";
import type { Member, Opener } from "./member.ts";
import { inSeries } from "./names.ts";
import { checkedByStamps } from "./series-order.ts";
import type { SmallFiles } from "./small-files.ts";
import { textOnly } from "./text-files.ts";

/** Files with no stamp stay behind the one before them in their series, and series with none come last. */
function* byFirstStamps(allSeries: Member[][], ages: Ages, isWanted: (member: Member) => boolean): Task<Member[]> {
  function* firstIn(members: Member[]): Task<number> {
    for (const member of members) {
      const first = yield* ages.first(member);
      if (first !== undefined) return first;
    }
    return Number.MAX_VALUE;
  }
  const keyed: { member: Member; key: number }[] = [];
  for (const series of allSeries) {
    let key: number | undefined;
    for (const [i, member] of series.entries()) {
      if (!isWanted(member)) continue;
      const own = key === Number.MAX_VALUE ? undefined : yield* ages.first(member);
      const first = own ?? key ?? (yield* firstIn([...series.slice(0, i).reverse(), ...series.slice(i + 1)]));
      key = Math.max(key ?? first, first);
      keyed.push({ member, key });
    }
  }
  return keyed.sort((a, b) => a.key - b.key).map(({ member }) => member);
}

/** What is to be done with a listing. */
export interface Sorting {
  skipsBinary: boolean;
  /**
   * By the names and then the stamps; by the names alone, where opening every file would cost too much; only within
   * each series; or not at all.
   */
  order: "oldest" | "names" | "series" | "given";
}

/** The one search that a set is opened for. */
export interface SoleSearch {
  search: Search;
  smallFiles: SmallFiles;
}

/** For each file that proves to be plain text, whether it has a match. */
function* matchesByFile(members: Member[], { search, smallFiles }: SoleSearch): Task<Map<Member, boolean>> {
  const hasMatch = new Map<Member, boolean>();
  yield* each(smallFiles.search(members, search, "any"), ({ member, result }) => {
    if (result) hasMatch.set(member, result.matches > 0);
  });
  return hasMatch;
}

/**
 * The set's files in order. Searching a small file costs less than reading its stamps, so with a `soleSearch` that comes
 * first, and the files that have no match are `ruledOut`.
 */
export function* arranged(
  listed: Member[],
  { skipsBinary, order }: Sorting,
  opener: Opener,
  settings: Settings,
  soleSearch?: SoleSearch,
): Task<{ members: Member[]; ruledOut: Member[] }> {
  if (order === "given" && !skipsBinary) return { members: listed, ruledOut: [] };
  const named = inSeries(listed, order !== "series");
  // One series needs few stamps, and a read of it may stop early.
  const hasMatch =
    soleSearch && named.length > 1 ? yield* matchesByFile(listed, soleSearch) : new Map<Member, boolean>();
  const isWanted = (member: Member): boolean => hasMatch.get(member) !== false;
  const allSeries: Member[][] = [];
  const ages = new Ages(opener);
  for (const series of named) {
    const texts = skipsBinary ? yield* textOnly(series, opener, settings, hasMatch) : series;
    const isChecked = (order === "oldest" || order === "series") && texts.filter(isWanted).length > 1;
    allSeries.push(isChecked ? yield* checkedByStamps(texts, ages, settings) : texts);
  }
  const kept = new Set(allSeries.flat());
  const ruledOut = [...kept].filter((member) => !isWanted(member));
  const wantedSeries = allSeries.filter((series) => series.some(isWanted));
  if (order === "oldest" && wantedSeries.length > 1)
    return { members: yield* byFirstStamps(wantedSeries, ages, isWanted), ruledOut };
  const inOrder = order === "given" ? listed.filter((member) => kept.has(member)) : [...kept];
  return { members: inOrder.filter(isWanted), ruledOut };
}

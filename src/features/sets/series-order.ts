// The order within one series. Its names are a guess and its stamps are evidence, so where they disagree the stamps win.
// That goes without a word only if some logger is known to name its files so, as a clock may have been set back instead.

import type { Task } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import type { Settings } from "../../core/options.ts";
import { SCHEMES } from "../follow/rotation-schemes.ts";
import { CLOCK_WAS_SET } from "../time/new-years.ts";
import type { Ages } from "./ages.ts";
import type { Member } from "./member.ts";
import { compareRanks, marksOf } from "./names.ts";

/** Each file takes a millisecond or two. Of a longer series only some are looked at, unless those are out of order. */
const MOST_CHECKED = 32;

/** With more files than this in order, no change of the clock has made it look so. */
const FEW = 4;

type Firsts = Map<Member, number>;

function* firstsOf(members: Member[], ages: Ages): Task<Firsts> {
  const firsts: Firsts = new Map();
  for (const member of members) {
    let first = yield* ages.first(member);
    // Of a file that begins with a boot, the end is the only evidence.
    if (first !== undefined && first < CLOCK_WAS_SET) first = yield* ages.last(member);
    if (first !== undefined && first >= CLOCK_WAS_SET) firsts.set(member, first);
  }
  return firsts;
}

/** The first two files of `order` of which the later begins before the earlier. */
function firstDisorder(order: Member[], firsts: Firsts): [Member, Member] | undefined {
  const stamped = order.filter((member) => firsts.has(member));
  const at = stamped.findIndex((member, i) => i > 0 && Number(firsts.get(member)) < Number(firsts.get(stamped[i - 1])));
  return at < 0 ? undefined : [stamped[at - 1], stamped[at]];
}

/** The first two of which the later ends before the earlier. A writer may keep to its old file, but not for that long. */
function* firstOverlap(order: Member[], ages: Ages): Task<[Member, Member] | undefined> {
  let before: { member: Member; last: number } | undefined;
  for (const member of order) {
    const last = yield* ages.last(member);
    if (last === undefined || last < CLOCK_WAS_SET) continue;
    if (before && last < before.last) return [before.member, member];
    before = { member, last };
  }
  return undefined;
}

/** The ends of a series, where a count that has started afresh shows, and its middle. */
function sampleOf(series: Member[]): Member[] {
  return series.length <= MOST_CHECKED ? series : [series[0], series[series.length >> 1], ...series.slice(-2)];
}

/** The other orders that these names have under some logger. */
function otherOrders(series: Member[], firsts: Firsts): Member[][] {
  const marked = marksOf(series).map((mark, i) => ({ ...mark, member: series[i] }));
  const counted = marked.filter(({ scheme }) => scheme !== "none" && SCHEMES[scheme].isCounted);
  const bare = marked.filter(({ scheme }) => scheme === "none").map(({ member }) => member);
  if (counted.length + bare.length < series.length) return [];
  const turned = (rank: number[]): number[] => [...rank.slice(0, -1), -rank[rank.length - 1]];
  const otherWay = counted.sort((a, b) => compareRanks(turned(a.rank), turned(b.rank))).map(({ member }) => member);
  const restart = otherWay.indexOf(firstDisorder(otherWay, firsts)?.[1] as Member);
  const startedAfresh =
    restart < 0 || bare.length === 0 ? [] : [[...otherWay.slice(restart), ...otherWay.slice(0, restart), ...bare]];
  // winston's oldest file has the bare name.
  return [[...otherWay, ...bare], [...bare, ...otherWay], ...startedAfresh];
}

/** A file with no stamp stays behind the one before it. */
function byStamps(series: Member[], firsts: Firsts): Member[] {
  let key = -Infinity;
  const keyed = series.map((member) => {
    key = firsts.get(member) ?? key;
    return { member, key };
  });
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ member }) => member);
}

function warnOfDoubt({ onWarning }: Settings, problem: string): void {
  const advice = "if a clock was changed, list the files oldest first and set order to given";
  onWarning(new LineSliceError("BAD_RANGE", `${problem}; ${advice}`));
}

/** `series` is in the order of its names. */
export function* checkedByStamps(series: Member[], ages: Ages, settings: Settings): Task<Member[]> {
  const disorder = firstDisorder(series, yield* firstsOf(sampleOf(series), ages));
  const firsts = disorder && (yield* firstsOf(series, ages));
  const known = firsts ? otherOrders(series, firsts).find((order) => !firstDisorder(order, firsts)) : series;
  const order = known ?? byStamps(series, firsts as Firsts);
  if (order !== series) for (const [rank, member] of order.entries()) member.shownRank = rank;

  if (disorder && !known) {
    const [older, newer] = disorder.map(({ name }) => name);
    warnOfDoubt(
      settings,
      `${newer}: begins before ${older}, though its name is the later, so the files go by their stamps`,
    );
    return order;
  }
  const couldGoEitherWay = disorder
    ? series.length <= MOST_CHECKED
    : series.length <= FEW && otherOrders(series, new Map()).length > 0;
  const overlap = couldGoEitherWay ? yield* firstOverlap(order, ages) : undefined;
  if (overlap) warnOfDoubt(settings, `${overlap[1].name}: is put after ${overlap[0].name}, but ends before it`);
  return order;
}

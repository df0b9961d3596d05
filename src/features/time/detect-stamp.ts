// Which of the stamps in a sample of lines is the one that dates its records. Every stamp votes for its format and
// position, and the weights here say how much a vote is worth.

import { jsonLeaves, jsonStart } from "../layouts/json.ts";
import { headerOf, namedPositions } from "./columns.ts";
import { type FormatMatch, type StampFormat, stampAt, stampsIn } from "./formats.ts";
import type { Stamp } from "./pattern.ts";
import { isDirective, type Position, positionOf, valueStart, wordsBefore } from "./positions.ts";
import { DAY } from "./zones.ts";

/** A format in a position, and the lines that have it. */
export interface Candidate {
  format: StampFormat;
  position: Position;
  votes: Vote[];
  score: number;
}

interface Vote {
  /** Its line's place in the sample. */
  lineIndex: number;
  stamp: Stamp;
  text: string;
  words: number;
  weight: number;
}

/** Top-level JSON fields that hold a record's time, the likeliest first. */
export const JSON_FIELDS: readonly string[] = [
  "@timestamp",
  "timestamp",
  "time",
  "ts",
  "@t",
  "datetime",
  "date",
  "t",
  "__REALTIME_TIMESTAMP",
];

export const TIME_NAME: RegExp = /time|date|stamp|epoch|created|when|(^|[^a-z])(ts?|at)$|[a-z]At$/i;
const OTHER_TIME_NAME = /end|expir|observ|updat|modif|due|birth|last|monotonic|uptime/i;

/** Seconds since a start, as in dmesg. Where they begin the records, a date here and there is only text. */
const UPTIME = /^\[\s*\+?\d{1,8}\.\d+s?\]/;

/** A stamp further into a line of text is in its message. */
const REACH = 600;

const WEIGHTS = {
  /** Any long number might pass for an epoch, unless its name or another stamp bears it out. */
  bareEpoch: 0.65,
  dateOnly: 0.4,
  clockOnly: 0.35,
  year: 1.15,
  zone: 1.1,
  start: 1.5,
  epochAtStart: 1.25,
  indented: 0.3,
  /** As in a file's name. */
  insideWord: 0.5,
  /** Of each word that comes before it. */
  word: 0.98,
  timeName: 1.15,
  otherTimeName: 1.05,
  otherName: 0.9,
  usualJsonField: 2,
  /** Of JSON after a prefix, which may have a stamp of its own. */
  prefixedJson: 0.7,
  constant: 0.4,
  shuffled: 0.6,
};

/** A rough time, for comparing stamps whose year and zone are yet to be settled. */
function roughly({ epoch, year = 2000, month = 1, day = 1, clock = 0, numbers }: Stamp): number {
  return epoch ?? Date.UTC(year, month - 1, day) + clock + (numbers ? (numbers[0] + numbers[1]) * DAY : 0);
}

export function isDateOnly({ epoch, clock }: Stamp): boolean {
  return epoch === undefined && clock === undefined;
}

export function isClockOnly({ epoch, month, numbers }: Stamp): boolean {
  return epoch === undefined && month === undefined && numbers === undefined;
}

function stampWeight(stamp: Stamp, isBorneOut: boolean): number {
  const { epoch, year, numbers, offset } = stamp;
  if (epoch !== undefined) return WEIGHTS.year * WEIGHTS.zone * (isBorneOut ? 1 : WEIGHTS.bareEpoch);
  if (isClockOnly(stamp)) return WEIGHTS.clockOnly;
  const hasYear = year !== undefined || numbers?.length === 3;
  return (
    (hasYear ? WEIGHTS.year : 1) *
    (offset === undefined ? 1 : WEIGHTS.zone) *
    (isDateOnly(stamp) ? WEIGHTS.dateOnly : 1)
  );
}

function nameWeight(name: string): number {
  if (!TIME_NAME.test(name)) return WEIGHTS.otherName;
  return OTHER_TIME_NAME.test(name) ? WEIGHTS.otherTimeName : WEIGHTS.timeName;
}

function positionWeight(position: Position, line: string, { start, end, stamp }: FormatMatch, name?: string): number {
  const first = stamp.epoch === undefined ? WEIGHTS.start : WEIGHTS.epochAtStart;
  if ("indented" in position && position.indented) return WEIGHTS.indented;
  if (/\w[._/-]?$/.test(line.slice(Math.max(0, start - 2), start)) || /^[._][a-z]/.test(line.slice(end, end + 2)))
    return WEIGHTS.insideWord;
  if (name !== undefined) return nameWeight(name) * (position.kind === "start" ? 1.02 : 1);
  const isLabelled = /^\W*(start.)?(date|time)\W*$/i.test(line.slice(0, start));
  return position.kind === "start" || isLabelled ? first : WEIGHTS.word ** wordsBefore(line, start);
}

/** A stamp in a line, with where it stands and what its vote is worth. */
type WeightedStamp = [FormatMatch, Position, weight: number];

function* stampsInJson(line: string, from: number, formats: StampFormat[]): Iterable<WeightedStamp> {
  const seen = new Set<string>();
  for (const { path, depth, start, end } of jsonLeaves(line, from)) {
    const isCandidate = end - start >= 8 && end - start < 64 && !seen.has(path);
    const match = isCandidate ? stampAt(line, start, formats) : undefined;
    if (!match || (match.end < end && !TIME_NAME.test(path))) continue;
    if (match.stamp.epoch !== undefined && !TIME_NAME.test(path)) continue;
    seen.add(path);
    const rank = JSON_FIELDS.indexOf(path);
    const weight = rank >= 0 ? WEIGHTS.usualJsonField * (2 - rank / 20) : nameWeight(path) * WEIGHTS.word ** depth;
    const worth = rank >= 0 && !isDateOnly(match.stamp) ? 1 : stampWeight(match.stamp, true);
    const isStamped = from > 0 && /\d:\d\d/.test(line.slice(0, from));
    yield [match, { kind: "json", path }, isStamped ? WEIGHTS.prefixedJson : weight * worth];
  }
}

function* stampsInLine(line: string, formats: StampFormat[], columns: string[]): Iterable<WeightedStamp> {
  if (isDirective(line)) return;
  const json = jsonStart(line);
  const inJson = json < 0 ? [] : [...stampsInJson(line, json, formats)];
  yield* inJson;
  const matches = stampsIn(line.slice(0, inJson.length > 0 ? json : REACH), formats);
  for (const [i, match] of matches.entries()) {
    const { stamp, start, format } = match;
    const earlier = matches.slice(0, i).filter((other) => other.format === format);
    const position = positionOf(
      line,
      start,
      earlier.map((other) => other.start),
    );
    const column = position.kind === "column" ? position.index : position.kind === "start" ? 0 : -1;
    const name = position.kind === "key" ? position.key : columns[column];
    const agrees = ({ stamp: other }: FormatMatch): boolean =>
      other.year !== undefined && Math.abs(roughly(other) - roughly(stamp)) < 2 * DAY;
    const isBorneOut = TIME_NAME.test(name ?? "") || line.endsWith("audit(", start) || matches.some(agrees);
    yield [match, position, stampWeight(stamp, isBorneOut) * positionWeight(position, line, match, name)];
  }
}

function* stampsInFields(line: string, formats: StampFormat[], positions: Position[]): Iterable<WeightedStamp> {
  for (const position of isDirective(line) ? [] : positions) {
    const start = valueStart(line, position);
    const match = start === undefined ? undefined : stampAt(line, start + Number(line[start] === "["), formats);
    if (match) yield [match, position, stampWeight(match.stamp, true)];
  }
}

/** How much it is to be believed, given how its stamps go from line to line. `most` is the most distinct ones of any. */
function behaviourWeight({ votes, position }: Candidate, most: number): number {
  const times = votes.map(({ stamp }) => roughly(stamp));
  const steps = times.slice(1).map((time, i) => Math.sign(time - times[i]));
  const [ups, downs] = [1, -1].map((sign) => steps.filter((step) => step === sign).length);
  const disorder = votes.length < 6 ? 0 : (2 * Math.min(ups, downs)) / steps.length;
  const distinct = new Set(times).size;
  // A busy log may well begin many lines with one second.
  const isExcused = position.kind === "start" && (distinct > 1 || votes.length < 20);
  const change = distinct === 1 && most > 1 ? 0 : Math.min(1, (4 * distinct) / most);
  const changing = votes.length === 1 ? 1 : WEIGHTS.constant + (1 - WEIGHTS.constant) * change;
  return (isExcused ? Math.max(0.9, changing) : changing) * (1 - (1 - WEIGHTS.shuffled) * disorder);
}

/** Where nearly all of its stamps have one place among the words, any that come much later are in a message. */
function narrowed(candidate: Candidate): Candidate {
  const { position, votes } = candidate;
  if (position.kind !== "after" || position.lead !== " ") return candidate;
  const least = Math.min(...votes.map(({ words }) => words));
  const early = votes.filter(({ words }) => words <= least + 1);
  if (least > 3 || early.length < votes.length * 0.45) return candidate;
  return {
    ...candidate,
    votes: early,
    position: { ...position, words: least + (early.length === votes.length ? 2 : 1) },
  };
}

/** Whether it could be a file's stamp at all. Numbers, dates and clock times turn up in any text. */
function isCredible({ votes, position }: Candidate, lineCount: number): boolean {
  const [{ stamp }] = votes;
  const isWeak = stamp.epoch !== undefined || votes.every(({ stamp }) => isDateOnly(stamp) || isClockOnly(stamp));
  const isFuture = (stamp.epoch ?? 0) > Date.now() + 3650 * DAY;
  const isNamed = position.kind === "json" || (position.kind === "key" && TIME_NAME.test(position.key));
  const isInWord = position.kind === "after" && !" [(".includes(position.lead);
  const isBuried =
    stamp.epoch !== undefined && (position.kind === "key" || isInWord || votes[0].words > 6) && votes[0].weight < 1;
  const share = position.kind === "start" && !position.indented ? 0.05 : 0.4;
  return !isWeak || isNamed || (!isFuture && !isBuried && votes.length >= lineCount * share);
}

function fieldName({ position }: Candidate): string {
  return position.kind === "json" ? position.path : position.kind === "key" ? position.key : "";
}

/** Where a `time` field has only the clock time, a `date` field beside it leads, and its reading takes in both. */
function withDateFirst(ranked: Candidate[]): Candidate[] {
  const [best] = ranked;
  if (!best || !fieldName(best) || !isClockOnly(best.votes[0].stamp)) return ranked;
  const isItsDate = (one: Candidate): boolean =>
    /^(log.?)?(date|day)$/i.test(fieldName(one)) &&
    one.votes.length >= best.votes.length * 0.9 &&
    one.votes.every(({ stamp }) => isDateOnly(stamp));
  const date = ranked.find(isItsDate);
  return date ? [date, ...ranked.filter((one) => one !== date)] : ranked;
}

/** The candidates in `lines`, which have no colour codes, the best first. `field` allows only the place it names. */
export function detectStamp(lines: string[], formats: StampFormat[], field?: string | number): Candidate[] {
  const columns = headerOf(lines).names;
  const positions = field === undefined ? undefined : namedPositions(lines, field);
  const candidates = new Map<string, Candidate>();
  for (const [lineIndex, line] of lines.entries()) {
    const stamps = positions ? stampsInFields(line, formats, positions) : stampsInLine(line, formats, columns);
    for (const [{ format, stamp, start, end }, position, weight] of stamps) {
      const key = JSON.stringify([format.name, position]);
      const candidate = candidates.get(key) ?? { format, position, votes: [], score: 0 };
      candidates.set(key, candidate);
      if (candidate.votes.at(-1)?.lineIndex === lineIndex) continue;
      const words = position.kind === "after" ? wordsBefore(line, start) : 0;
      candidate.votes.push({ lineIndex, stamp, weight, words, text: line.slice(start, end) });
    }
  }
  const isChosen = field !== undefined || formats.length === 1;
  const lineCount = lines.filter((line) => /^[^\s#]/.test(line)).length;
  const uptimes = lines.filter((line) => UPTIME.test(line)).length;
  const all = Array.from(candidates.values(), narrowed).filter(
    (one) => isChosen || (isCredible(one, lineCount) && one.votes.length * 2 >= uptimes),
  );
  const most = Math.max(...all.map(({ votes }) => new Set(votes.map(({ text }) => text)).size));
  for (const one of all)
    one.score = one.votes.reduce((sum, { weight }) => sum + weight, 0) * behaviourWeight(one, most);
  return withDateFirst(all.sort((a, b) => b.score - a.score));
}

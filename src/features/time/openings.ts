// Records whose stamp is not on their first line, such as JSON that is laid out over several. Their time is moved up to
// the line that opens them, and from there on they are like any other.

import { type Flow, flatMap } from "../../core/flow/flow.ts";
import { type Batch, bareText, cutBatch } from "../../core/sequence/batch.ts";
import { plainLine, withoutFiller } from "./plain-line.ts";
import { indentOf, opensObject } from "./positions.ts";
import type { StampReader } from "./stamp-reader.ts";
import type { Time } from "./zones.ts";

/** Consecutive lines in the file's order, and the time of each that begins a record. */
export interface DatedLines {
  batch: Batch<string>;
  times: (Time | undefined)[];
}

export interface Opening {
  opens(line: string): boolean;
  /** Whether nothing else begins a record, so that a second stamp in one is text. */
  isOnlyWay: boolean;
}

/** Lines are held back until their stamp comes, but no more than so many. Without one they go with the record above. */
const MOST_HELD = 2 ** 16;

/** Of a value with several lines, the part that has its stamp. A row of CSV has its columns only as a whole. */
export function stampedPart(text: string, reader: StampReader): string {
  const end = text.indexOf("\n");
  if (end < 0) return text;
  const hasStamp = (part: string): boolean => reader.find(plainLine(part)) !== undefined;
  const first = text.slice(0, end);
  return [first, text].find(hasStamp) ?? text.split("\n", MOST_HELD).find(hasStamp) ?? first;
}

export function datedLines(batch: Batch<string>, reader: StampReader): DatedLines {
  return { batch, times: reader.times(bareText(batch).map((text) => stampedPart(text, reader))) };
}

/** What opens the records, if they are JSON over several lines. */
export function objectOpening({ readings }: Pick<StampReader, "readings">): Opening | undefined {
  const indent = readings[0]?.object?.indent;
  if (indent === undefined) return undefined;
  const opens = (line: string): boolean => indentOf(line) === indent && opensObject(line);
  return { opens: (line) => opens(plainLine(line)), isOnlyWay: false };
}

/** What opens the records, if a `start` pattern says so and the `sample` has no stamp on most such lines. */
export function patternOpening(start: RegExp, sample: string[], reader: StampReader): Opening | undefined {
  const opens = (line: string): boolean => start.test(withoutFiller(line));
  const firstLines = sample.filter(opens);
  const stamped = firstLines.filter((line) => reader.find(plainLine(line)));
  return stamped.length * 2 < firstLines.length ? { opens, isOnlyWay: true } : undefined;
}

function part({ batch, times }: DatedLines, from: number, to: number): DatedLines[] {
  const cut = cutBatch(batch, from, to);
  return cut ? [{ batch: cut, times: times.slice(from, to) }] : [];
}

function linesIn(held: DatedLines[]): number {
  return held.reduce((sum, { times }) => sum + times.length, 0);
}

/** Moves each record's time up, as its lines go by. */
class TimeMover {
  /** The lines of the record whose stamp is yet to come, from the one that opens it. */
  #held: DatedLines[] = [];
  #hasStamp = false;

  /** Gives the lines that are settled now. */
  push(lines: DatedLines, { opens, isOnlyWay }: Opening): DatedLines[] {
    const { times } = lines;
    /** Where the time of the record at hand belongs, until it is known. */
    let waiting = this.#held.length > 0 ? { times: this.#held[0].times, at: 0 } : undefined;
    for (const [i, text] of bareText(lines.batch).entries()) {
      const time = times[i];
      if (opens(text)) waiting = { times, at: i };
      if (time && (waiting || (isOnlyWay && this.#hasStamp))) times[i] = undefined;
      if (!time || !waiting) continue;
      waiting.times[waiting.at] = time;
      waiting = undefined;
      this.#hasStamp = true;
    }
    if (waiting && waiting.times !== times && linesIn(this.#held) < MOST_HELD) {
      this.#held.push(lines);
      return [];
    }
    const settled = waiting?.times === times ? waiting.at : times.length;
    const given = [...this.#held, ...part(lines, 0, settled)];
    this.#held = part(lines, settled, times.length);
    return given;
  }

  end(): DatedLines[] {
    return this.#held.splice(0);
  }
}

/** The lines with their times. `given` opens their records, unless the stamps show what does. */
export function* datedForward(batches: Flow<Batch<string>>, reader: StampReader, given?: Opening): Flow<DatedLines> {
  const mover = new TimeMover();
  try {
    yield* flatMap(batches, (batch) => {
      const lines = datedLines(batch, reader);
      // A followed file may show how it is stamped only now.
      const opening = given ?? objectOpening(reader);
      return opening ? mover.push(lines, opening) : [lines];
    });
  } catch (error) {
    yield* mover.end();
    throw error;
  }
  yield* mover.end();
}

/** Moves the times up in lines that come last batch first. Those above a batch's first opening wait for theirs. */
export function* movedUpBackward(dated: Flow<DatedLines>, opening: Opening): Flow<DatedLines> {
  let held: DatedLines[] = [];
  yield* flatMap(dated, (lines) => {
    const first = bareText(lines.batch).findIndex(opening.opens);
    if (first < 0 && linesIn(held) < MOST_HELD) {
      held.unshift(lines);
      return [];
    }
    const mover = new TimeMover();
    const whole = [...part(lines, Math.max(0, first), Infinity), ...held];
    held = part(lines, 0, Math.max(0, first));
    return [...whole.flatMap((some) => mover.push(some, opening)), ...mover.end()].reverse();
  });
  yield* held.reverse();
}

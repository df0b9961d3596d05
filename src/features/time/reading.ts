import type { Settings } from "../../core/options.ts";
import { inOrder, possibleOrders } from "./calendar.ts";
import { type Candidate, isClockOnly, isDateOnly } from "./detect-stamp.ts";
import { knownFormats, type StampFormat, stampAt } from "./formats.ts";
import { offsetName } from "./offset-name.ts";
import type { DateOrder, TimeSettings } from "./options.ts";
import type { Match } from "./pattern.ts";
import {
  describePosition,
  findAt,
  indentOf,
  type ObjectLayout,
  objectLayout,
  opensObject,
  type Position,
} from "./positions.ts";
import { offsetByHeader } from "./w3c-header.ts";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };

/** A date that ends just where a clock time begins. */
const LEADING_DATE = /\d{4}[-/.]\d\d[-/.]\d\d[ T]$/;

/** A reading as a saved index keeps it. */
export interface SavedReading {
  format: string;
  position: Position;
  order?: DateOrder | undefined;
  takesDates: boolean;
  lacksDates: boolean;
  clock?: SavedReading | undefined;
  utcOffset?: number | undefined;
  object?: ObjectLayout | undefined;
}

/** One way that a file stamps its records: a format in a position. */
export class Reading {
  readonly format: StampFormat;
  readonly position: Position;
  /** Of a numeric date, once it is settled. */
  order: DateOrder | undefined;
  /** Where the clock time stands apart from the date, as in a later column. */
  readonly clock: Reading | undefined;
  /** The milliseconds east of UTC of stamps that show none, where the file's header tells. */
  utcOffset: number | undefined;
  /** Where the stamp is a member of JSON over several lines. */
  object: ObjectLayout | undefined;
  /** Whether a date alone starts a record too. */
  readonly #takesDates: boolean;
  readonly #lacksDates: boolean;

  private constructor(format: StampFormat, traits: SavedReading, clock?: Reading) {
    const { position, order, takesDates, lacksDates, utcOffset, object } = traits;
    this.utcOffset = utcOffset;
    this.object = object;
    this.format = format;
    this.position = position;
    this.order = order;
    this.#takesDates = takesDates;
    this.#lacksDates = lacksDates;
    this.clock = clock;
  }

  /** `rivals` are the other candidates that were found with it. */
  static detected({ format, position, votes }: Candidate, rivals: Candidate[] = []): Reading {
    const dates = votes.filter(({ stamp }) => isDateOnly(stamp)).length;
    const takesDates = dates * 2 > votes.length || (position.kind !== "start" && position.kind !== "after");
    const isItsClock = (rival: Candidate): boolean =>
      isClockOnly(rival.votes[0].stamp) && rival.votes.length >= dates * 0.9;
    const clock = dates === votes.length ? rivals.find(isItsClock) : undefined;
    const traits = { format: format.name, position, takesDates, lacksDates: isClockOnly(votes[0].stamp) };
    return new Reading(format, traits, clock && Reading.detected(clock));
  }

  /** It throws for one that names no format among `formats`. */
  static restored(saved: SavedReading, formats: StampFormat[]): Reading {
    const format = formats.find(({ name }) => name === saved.format);
    if (!format) throw new RangeError(`no format is called ${saved.format}`);
    // JSON has no Infinity.
    const position =
      saved.position.kind === "after" ? { ...saved.position, words: saved.position.words ?? Infinity } : saved.position;
    return new Reading(format, { ...saved, position }, saved.clock && Reading.restored(saved.clock, formats));
  }

  saved(): SavedReading {
    const { format, position, order, clock, utcOffset, object } = this;
    return {
      format: format.name,
      position,
      order,
      takesDates: this.#takesDates,
      lacksDates: this.#lacksDates,
      clock: clock?.saved(),
      utcOffset,
      object,
    };
  }

  isSameAs(other: Reading): boolean {
    return JSON.stringify(this.saved()) === JSON.stringify(other.saved());
  }

  /** The stamp as it is written, in a line without colour codes. */
  match(line: string): Match | undefined {
    // W3C logs may give the date only in a header, anew after each restart.
    const header = this.#lacksDates ? /^#(?:Software.*#)?Date: /.exec(line) : null;
    if (header) return stampAt(line, header[0].length, knownFormats());
    const stampIndent = this.object?.stampIndent;
    if (stampIndent !== undefined && indentOf(line) !== stampIndent) return undefined;
    const match = findAt(line, this.format.pattern, this.position);
    const date = match && this.#lacksDates ? LEADING_DATE.exec(line.slice(0, match.start)) : null;
    if (date) return stampAt(line, date.index, knownFormats()) ?? match;
    if (!match || !isDateOnly(match.stamp)) return match;
    // A spreadsheet writes midnight as a date alone.
    if (!this.#takesDates && !/^"?[,;\t]/.test(line.slice(match.end, match.end + 2))) return undefined;
    const { clock, zone, offset } = this.clock?.match(line)?.stamp ?? {};
    return clock === undefined ? match : { ...match, stamp: { ...match.stamp, clock, zone, offset } };
  }

  /** The same, with day and month told apart, and in the file's zone. */
  find(line: string): Match | undefined {
    const match = this.#inZone(this.match(line));
    if (!match?.stamp.numbers) return match;
    const stamp = this.order && inOrder(match.stamp, this.order);
    return stamp && { ...match, stamp };
  }

  #inZone(match: Match | undefined): Match | undefined {
    if (!match || this.utcOffset === undefined || match.stamp.zone || match.stamp.epoch !== undefined) return match;
    return { ...match, stamp: { ...match.stamp, offset: this.utcOffset } };
  }

  /** Settles what the lines around the stamps tell: their zone, and where their records begin. */
  settleSurroundings(lines: string[], { options }: TimeSettings): void {
    // A format of the caller's own says all that there is to say of a stamp.
    this.utcOffset = options.format === undefined ? offsetByHeader(lines) : undefined;
    if (this.position.kind !== "key" || !lines.some(opensObject)) return;
    this.object = objectLayout(
      lines,
      lines.filter((line) => this.match(line)),
    );
  }

  /** Settles the order of a numeric date from these lines. Gives the error to throw if they do not show it. */
  settleOrder(lines: string[], { options }: TimeSettings, { error }: Settings): Error | undefined {
    const found = lines.flatMap((line) => {
      const match = this.match(line);
      return match?.stamp.numbers ? [{ stamp: match.stamp, text: line.slice(match.start, match.end) }] : [];
    });
    if (found.length === 0) return undefined;
    const dateIn = (text: string): string =>
      /\d+[-/.]\d+(?:[-/.]\d+(?![\d:]))?/.exec(text.replace(/\d+:[\d:.]+/, ""))?.[0] ?? text;
    const given = options.dateOrder;
    const misfit = given && found.find(({ stamp }) => !inOrder(stamp, given));
    if (given && misfit && possibleOrders([misfit.stamp], "").length > 0)
      return error(
        "UNSUPPORTED",
        `${dateIn(misfit.text)} is no date with the ${ORDER_NAMES[given]}; check the dateOrder option`,
        undefined,
        "wrongDateOrder",
      );
    const orders = given
      ? [given]
      : possibleOrders(
          found.map(({ stamp }) => stamp),
          found[0].text,
        );
    this.order = orders.length === 1 ? orders[0] : undefined;
    if (this.order || orders.length === 0) return undefined;
    const firsts = orders.map((order) => ORDER_NAMES[order].replace(" first", "")).join(" or ");
    return error(
      "UNSUPPORTED",
      `dates such as ${dateIn(found[0].text)} could be ${firsts} first; set the dateOrder option to ${orders.join(" or ")}`,
      undefined,
      "dateOrder",
    );
  }

  describe(): string {
    const order = this.order ? ` (${ORDER_NAMES[this.order]})` : "";
    const zone = this.utcOffset === undefined ? "" : `; W3C, so at ${offsetName(this.utcOffset)}`;
    return `${this.format.name}${order}, ${describePosition(this.position)}${zone}`;
  }
}

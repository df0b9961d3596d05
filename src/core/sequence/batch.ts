import type { Task } from "../flow/flow.ts";
import type { Countable } from "../flow/window.ts";
import type { LineStrings } from "../format/line-strings.ts";
import { LineSliceError } from "../line-slice-error.ts";

/** A run's lines as strings, and where the run lies. */
export interface DecodedRun {
  name: string;
  /** The file is one of a set, so entries name it. */
  isMember?: boolean | undefined;
  /** As `Platform.heapSize`. */
  heapSize?: (() => number) | undefined;
  strings: LineStrings;
  /** The offset of the run. */
  offset: number;
  /** Bytes gone from the middle of the run, when it is one truncated line. */
  dropped: number;
  /** The run's first line has the index `base() + first`. The base may cost a scan, so it waits until asked for. */
  base(): Task<number>;
  first: number;
  /** The run's bytes, when they were asked for. */
  bytes?: Uint8Array;
  /** In their place, each string's own, once the strings have been parted from their run. */
  lineBytes?: Uint8Array[];
  /** After a search with context, the offsets of the lines that are there for their own sake. */
  matchOffsets?: Set<number>;
  /** Its strings are records, each of which may have several lines. */
  hasRecords?: boolean | undefined;
  /** They are whole rows of a table. */
  hasRows?: boolean;
  /** For followed lines: hears that the consumer has been given all up to this offset. */
  onGiven?(offset: number): void;
}

/** The unit of work: values that each stem from a line of one run. Never empty. */
export interface Batch<T> {
  values: T[];
  decodedRun: DecodedRun;
  /** The position, among the run's strings, of the one behind `values[i]`. */
  positionOf(i: number): number;
}

/** A line with its place in the file. */
export interface Entry<T> {
  /** The line, or what `map` made of it. */
  value: T;
  /** The line's 0-based index in the file. */
  index: number;
  /** The offset of its first byte in the file. */
  offset: number;
  /** Of a set, the name of that file. */
  file?: string;
  /** Its exact bytes, terminator included, when asked for. */
  bytes?: Uint8Array;
  /** After a search with `before` or `after`, whether the line is there only as context. */
  isContext?: boolean;
  /** The time of its record, when asked for, unless there is no stamp to go by. */
  time?: Date;
}

const samePosition = (i: number): number => i;

export function batchOf(decodedRun: DecodedRun): Batch<string> {
  return { values: decodedRun.strings.texts, decodedRun, positionOf: samePosition };
}

export function reversed<T>({ values, decodedRun, positionOf }: Batch<T>): Batch<T> {
  const last = values.length - 1;
  return { values: values.slice().reverse(), decodedRun, positionOf: (i) => positionOf(last - i) };
}

/** The values at `positions`, as a list of one batch or none. */
export function pick<T>(batch: Batch<T>, positions: number[]): Batch<T>[] {
  const { values, decodedRun, positionOf } = batch;
  if (positions.length === values.length) return [batch];
  if (positions.length === 0) return [];
  return [lean({ values: positions.map((i) => values[i]), decodedRun, positionOf: (i) => positionOf(positions[i]) })];
}

/** A line is a view into the text of its whole run. This is a copy, which lets that text go. */
export function detached<T>(value: T): T {
  return typeof value === "string" ? (` ${value}`.slice(1) as T) : value;
}

/** Whether so few of a run's strings are kept that they should not hold the rest in memory. */
export function isSparse(kept: number, { strings }: DecodedRun): boolean {
  return kept * 4 < strings.bare.length;
}

/** The same values. If they are few, they are copied with a `DecodedRun` of their own, so that holding them costs only them. */
export function lean<T>(batch: Batch<T>): Batch<T> {
  const { values, decodedRun, positionOf } = batch;
  if (!isSparse(values.length, decodedRun)) return batch;
  const { strings } = decodedRun;
  const kept = values.map((_, i) => positionOf(i));
  const bare = kept.map((at) => detached(strings.bare[at]));
  const texts = strings.texts === strings.bare ? bare : kept.map((at) => detached(strings.texts[at]));
  const lines = kept.map((at) => strings.lines?.[at] ?? at);
  const spans = strings.spans && kept.flatMap((at) => (strings.spans as number[]).slice(at * 3, at * 3 + 3));
  const lineBytes = hasBytes(decodedRun) ? values.map((_, i) => bytesOfLine(batch, i).slice()) : undefined;
  return {
    values: values.map((value, i) => (value === strings.texts[kept[i]] ? (texts[i] as T) : detached(value))),
    decodedRun: {
      ...decodedRun,
      strings: { bare, texts, lines, spans, count: strings.count },
      bytes: undefined,
      lineBytes,
    },
    positionOf: samePosition,
  };
}

/** What a string and its place in an array take beside its characters. */
const BYTES_A_VALUE = 48;

/** What may be held where the runtime does not tell the size of its heap, and the least where it does. */
const MOST_HELD = { usual: 2 ** 29, least: 2 ** 24 };

/** Gives `lean`, for a read that holds every batch. It refuses before the heap is full, as that would end the process. */
export function holder<T>(): (batch: Batch<T>) => Batch<T> {
  let held = 0;
  let most: number | undefined;
  return (batch) => {
    const { name, heapSize } = batch.decodedRun;
    for (const value of batch.values) held += BYTES_A_VALUE + (typeof value === "string" ? value.length : 0);
    if (held < MOST_HELD.least) return lean(batch);
    most ??= heapSize ? heapSize() / 4 : MOST_HELD.usual;
    if (held < most) return lean(batch);
    const problem = `reversing this means holding all of it, which is over ${Math.round(most / 2 ** 20)} MiB`;
    throw new LineSliceError("UNSUPPORTED", `${name}: ${problem}; take less, or save it to a file and reverse that`);
  };
}

export function cutBatch<T>(batch: Batch<T>, from: number, to: number): Batch<T> | undefined {
  const { values, decodedRun, positionOf } = batch;
  const first = Math.max(0, from);
  if (first >= Math.min(to, values.length)) return undefined;
  return first === 0 && to >= values.length
    ? batch
    : { values: values.slice(first, to), decodedRun, positionOf: (i) => positionOf(first + i) };
}

export function countableBatches<T>(): Countable<Batch<T>> {
  return { size: (batch) => batch.values.length, isOpen: () => false, cut: cutBatch, keep: lean };
}

/** The text that patterns are tried on: `values[i]`, less a terminator that `keepEnds` left on it. */
export function bareText({ values, decodedRun: { strings }, positionOf }: Batch<string>): string[] {
  if (strings.bare === strings.texts) return values;
  return values.map((value, i) => {
    const [text, bare] = [strings.texts[positionOf(i)], strings.bare[positionOf(i)]];
    if (value === text) return bare;
    // It has been mapped, and may still end as its line did.
    const end = text.slice(bare.length);
    const keepsEnd = end !== "" && typeof value === "string" && value.endsWith(end);
    return keepsEnd ? value.slice(0, -end.length) : value;
  });
}

/** The index of the line behind `values[i]`, counted from its run's base. */
export function lineOf({ decodedRun, positionOf }: Batch<unknown>, i: number): number {
  return decodedRun.first + (decodedRun.strings.lines ? decodedRun.strings.lines[positionOf(i)] : positionOf(i));
}

/** The offset of the line behind `values[i]`. The batch must have been read with places. */
export function startOf({ decodedRun, positionOf }: Batch<unknown>, i: number): number {
  return decodedRun.offset + (decodedRun.strings.spans as number[])[positionOf(i) * 3];
}

/** The offset just past that line's terminator. */
export function endOfLine({ decodedRun, positionOf }: Batch<unknown>, i: number): number {
  return decodedRun.offset + decodedRun.dropped + (decodedRun.strings.spans as number[])[positionOf(i) * 3 + 2];
}

export function hasBytes(decodedRun: DecodedRun): boolean {
  return (decodedRun.bytes ?? decodedRun.lineBytes) !== undefined;
}

/** That line's bytes, terminator included. The batch must have been read with bytes. */
export function bytesOfLine(batch: Batch<unknown>, i: number): Uint8Array {
  const { bytes, lineBytes, offset } = batch.decodedRun;
  if (lineBytes) return lineBytes[batch.positionOf(i)];
  return (bytes as Uint8Array).subarray(startOf(batch, i) - offset, endOfLine(batch, i) - offset);
}

/** Notes that the consumer now has `values[i]`, which moves a follower's checkpoint past its line. */
export function markGiven(batch: Batch<unknown>, i: number): void {
  batch.decodedRun.onGiven?.(endOfLine(batch, i));
}

export function* entriesOf<T>(batch: Batch<T>, withBytes: boolean): Task<Batch<Entry<T>>> {
  const { decodedRun } = batch;
  const base = yield* decodedRun.base();
  const values = batch.values.map((value, i) => {
    const entry: Entry<T> = { value, index: base + lineOf(batch, i), offset: startOf(batch, i) };
    if (decodedRun.isMember) entry.file = decodedRun.name;
    if (decodedRun.matchOffsets) entry.isContext = !decodedRun.matchOffsets.has(entry.offset);
    if (withBytes) entry.bytes = bytesOfLine(batch, i);
    return entry;
  });
  return { ...batch, values };
}

const blamed = new WeakSet<Error>();

/** Adds the line to the message of an error that a callback threw. It stays the same object, so `instanceof` holds. */
export function* blame(error: unknown, batch: Batch<unknown>, i: number): Task<unknown> {
  if (!(error instanceof Error) || blamed.has(error)) return error;
  blamed.add(error);
  const { message, stack } = error;
  const longer = `${message} (at line ${(yield* batch.decodedRun.base()) + lineOf(batch, i) + 1} of ${batch.decodedRun.name})`;
  // Reflect.set lets a frozen error, or a DOMException, pass as it is.
  if (Reflect.set(error, "message", longer) && message)
    Reflect.set(
      error,
      "stack",
      stack?.replace(message, () => longer),
    );
  return error;
}

import { readUpTo, sameStat, statOf } from "../../core/blocks/source-calls.ts";
import type { ByteSource, SourceStat } from "../../core/byte-source.ts";
import { concat, firstNonNul, hasAt, lengthLessNuls, NO_BYTES } from "../../core/bytes/bytes.ts";
import { type Flow, flatMap, type Pause, type Task, wait } from "../../core/flow/flow.ts";
import { detectFormat, endsLinesWithNul, type Format, HEAD_LIMIT } from "../../core/format/detect.ts";
import { FormatDetector } from "../../core/format/format-detector.ts";
import type { Edge } from "../../core/format/scanner.ts";
import { endOfRun, type LineLimit, type Run, Splitter } from "../../core/format/splitter.ts";
import { Locator } from "../../core/locate/locator.ts";
import { takeSnapshot } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";
import { guessEncoding } from "../formats/guess-encoding.ts";
import { encodingFor } from "../formats/labels.ts";
import { Blanks } from "./blanks.ts";
import { type Checkpoint, SIGNATURE_SIZE, signature, timesOf } from "./checkpoint.ts";
import { ReadAhead } from "./read-ahead.ts";
import type { Step, Stretch } from "./step.ts";

/**
 * What a read found. `"gap"`: NULs that may yet be filled. `"truncated"`: the bytes read before are gone.
 * `"diverted"`: the reader's `hasCopies` said so.
 */
export type Found = "nothing" | "more" | "gap" | "truncated" | "diverted";

/** While it waits at NULs, only this much is read at each look. */
const PEEK_SIZE = 2 ** 14;

/** Fewer leading NULs may be part of a UTF-32 character. */
const HOLE_SIZE = 4;

function lastBytes(earlier: Uint8Array, later: Uint8Array): Uint8Array {
  return later.length >= SIGNATURE_SIZE
    ? later.slice(-SIGNATURE_SIZE)
    : concat([earlier, later]).slice(-SIGNATURE_SIZE);
}

/** Reads one stretch as it grows, checking at every read that what it has read is still there. */
export class Tail implements Stretch {
  source: ByteSource;
  /** The file before this one. */
  previous: Checkpoint["previous"];
  readonly #blanks: Blanks | undefined;
  readonly #settings: Settings;
  readonly #limit: LineLimit;
  /** The format of the stretch before, which tells where a hole ends. */
  readonly #earlier: Format | undefined;
  #detector: FormatDetector | undefined;
  #splitter: Splitter | undefined;
  #stat: SourceStat | undefined;
  #hasRead = false;
  #checked = false;
  #start = 0;
  /** The length of the hole that it begins with. */
  #hole = 0;
  #head = NO_BYTES;
  /** How far it has read, and the last bytes before there. */
  #offset = 0;
  #recent = NO_BYTES;
  /** The same for what it has given out, which stops short of an unfinished line. */
  #given = 0;
  #anchor = NO_BYTES;

  constructor(source: ByteSource, settings: Settings, limit: LineLimit, earlier?: Format) {
    this.source = source;
    this.#settings = settings;
    this.#limit = limit;
    this.#earlier = earlier;
    this.#blanks = endsLinesWithNul(settings) ? undefined : new Blanks(settings);
  }

  get format(): Format | undefined {
    return this.#detector?.format;
  }

  get bom(): Uint8Array {
    return this.#detector?.bom ?? NO_BYTES;
  }

  /** Whether it has read so little that another file could well begin the same. */
  get isNearStart(): boolean {
    return this.#offset - this.#hole < SIGNATURE_SIZE;
  }

  /** Moves to `offset`, which starts a line. */
  *seek(offset: number): Task<void> {
    const first = yield* readUpTo(this.source, this.#settings, 0, HEAD_LIMIT);
    const head = first.subarray(0, this.#blanks ? Math.max(offset, lengthLessNuls(first)) : undefined);
    const format = (detectFormat(head, "quiet", this.#settings) ?? detectFormat(head, "end", this.#settings)) as Format;
    if (offset <= format.bom) return;
    this.#head = head.slice(0, SIGNATURE_SIZE);
    this.#recent = this.#anchor = yield* readUpTo(
      this.source,
      this.#settings,
      Math.max(0, offset - SIGNATURE_SIZE),
      offset,
    );
    this.#start = this.#offset = this.#given = offset;
    if (this.#blanks) this.#hole = offset - this.#recent.length + Math.max(0, firstNonNul(this.#recent));
    if (this.#recent[0] !== 0) this.#hole = 0;
    this.#detector = new FormatDetector(this.#settings, offset, format);
  }

  *base(): Task<number> {
    if (this.#start === 0) return yield* wait(0);
    const settings = this.#settings;
    const snapshot = yield* takeSnapshot(this.source, settings, yield* statOf(this.source, settings));
    if (!snapshot.seekable)
      throw settings.error("NOT_SEEKABLE", "with a RegExp delimiter, lines have no index after a checkpoint");
    return yield* new Locator(snapshot, settings).indexAt(Math.min(this.#start, snapshot.stat.size));
  }

  /** The place it has read to, for finding these bytes in another file. A hole fits any copy's, so it counts as unread. */
  get place(): Checkpoint {
    if (!this.#detector) return this.#checkpoints()(0, NO_BYTES);
    return this.#checkpoints()(this.#offset, this.#recent);
  }

  /** Goes on in another file that holds the same bytes. */
  moveTo(source: ByteSource): void {
    this.source = source;
    this.#checked = false;
    this.#stat = undefined;
  }

  /** A step that carries no lines. */
  position(stat: SourceStat, caughtUp = false): Step {
    this.#stat ??= stat;
    const [at, offset, anchor] = [this.#checkpoints(), this.#given, this.#anchor];
    return { stretch: this, caughtUp, checkpoint: () => at(offset, anchor) };
  }

  /**
   * The runs in the bytes up to `stat.size`. Gives what it found. Near the start, the bytes cannot show that the file
   * was not copied and truncated meanwhile, so `hasCopies` is asked between reading them and giving them.
   */
  *read(stat: SourceStat, hasCopies: () => Task<boolean>): Generator<Step | Pause, Found, void> {
    const isAsBefore = this.#hasRead && this.#stat !== undefined && sameStat(this.#stat, stat);
    if (this.#checked && isAsBefore) return "nothing";
    const before = this.#offset;
    if (stat.size < before || !(yield* this.#hasItsHead())) return "truncated";
    const size = this.#blanks?.stoppedAt === "room" ? Math.min(stat.size, before + PEEK_SIZE) : stat.size;
    const ahead = new ReadAhead(this.source, this.#settings, size);
    do {
      // Each read takes in the last bytes of the one before. If they differ, the file is not what it was, whatever its size.
      const known = this.#recent;
      const { bytes, to } = yield* ahead.read(this.#offset, known.length);
      if (!hasAt(bytes, 0, known)) return "truncated";
      const fresh = yield* this.#written(bytes.subarray(known.length), stat);
      const isDue = this.isNearStart && (!isAsBefore || fresh.length > 0);
      if (isDue && (yield* hasCopies())) return "diverted";
      this.#stat = stat;
      this.#hasRead = true;
      yield* this.#take(fresh);
      if (this.#blanks?.stoppedAt) break;
      if (this.#offset < to) return "more";
    } while (this.#offset < size);
    // Room may be filled through a memory map, which shows in neither size nor time.
    this.#checked = this.#offset === stat.size;
    if (this.#detector?.isHolding) yield* this.#split(NO_BYTES, "quiet");
    if (this.#offset > before) return "more";
    return this.#blanks?.stoppedAt === "gap" ? "gap" : "nothing";
  }

  /** Gives the unfinished last line. */
  *flush(): Flow<Step> {
    if (!this.#detector) return;
    yield* this.#split(NO_BYTES, "end");
    for (const run of this.#splitter?.end() ?? []) yield this.#step(run);
  }

  *#hasItsHead(): Task<boolean> {
    if (this.#offset <= this.#recent.length) return true;
    return hasAt(yield* readUpTo(this.source, this.#settings, 0, this.#head.length), 0, this.#head);
  }

  /** The next bytes, as far as they have been written. */
  *#written(bytes: Uint8Array, stat: SourceStat): Task<Uint8Array> {
    if (!this.#blanks) return bytes;
    const hasText = this.#detector !== undefined;
    const length = yield* this.#blanks.written(this.source, stat, bytes, this.#offset, this.#unitWidth(bytes), hasText);
    return bytes.subarray(0, length);
  }

  /** The encoding's, or until that is settled a guess from `next`. The NULs of a last unit belong to it. */
  #unitWidth(next: Uint8Array): number {
    const known = this.format?.encoding.name ?? this.#settings.options.encoding;
    if (known) return encodingFor(known).width;
    const head = concat([this.#head, next.subarray(0, SIGNATURE_SIZE)]);
    const length = lengthLessNuls(head);
    if (head.length - length < HOLE_SIZE) return HOLE_SIZE;
    const readsAs = (width: number): boolean =>
      encodingFor(guessEncoding(head.subarray(0, Math.ceil(length / width) * width), "end")).width === width;
    return [4, 2].find(readsAs) ?? 1;
  }

  *#take(bytes: Uint8Array): Flow<Step> {
    const offset = this.#offset;
    const known = this.#recent;
    this.#checked = false;
    this.#offset += bytes.length;
    this.#recent = lastBytes(known, bytes);
    if (offset === this.#head.length && offset < SIGNATURE_SIZE)
      this.#head = concat([this.#head, bytes.subarray(0, SIGNATURE_SIZE - offset)]);
    if (this.#detector) return yield* this.#split(bytes, "more");

    // A writer that does not append goes on at its old offset after a truncation, leaving NULs before it.
    const first = this.#blanks ? firstNonNul(bytes) : 0;
    this.#hole = this.#offset;
    if (first < 0 || bytes.length === 0) return;
    const earlier = this.#earlier;
    const nuls = offset + first;
    const isHole = nuls >= (earlier?.encoding.width ?? HOLE_SIZE);
    const start = isHole ? nuls - (nuls % (earlier?.encoding.width ?? 1)) : 0;
    this.#hole = start;
    this.#detector = new FormatDetector(this.#settings, start, isHole ? earlier : undefined);
    yield* this.#split(concat([new Uint8Array(nuls - start), bytes.subarray(first)]), "more");
  }

  #split(bytes: Uint8Array, edge: Edge): Flow<Step> {
    const detector = this.#detector as FormatDetector;
    return flatMap(detector.push(bytes, edge), (block) => {
      this.#splitter ??= new Splitter(detector.format as Format, this.#limit);
      return flatMap(this.#splitter.push(block), (run) => [this.#step(run)]);
    });
  }

  #step(run: Run): Step {
    const at = this.#checkpoints();
    const anchor = run.offset === this.#given ? this.#anchor : NO_BYTES;
    const end = endOfRun(run);
    // Of a truncated line, only the last few bytes are still those of the file.
    const last = run.dropped ? run.bytes.slice(-4) : lastBytes(anchor, run.bytes);
    this.#given = end;
    this.#anchor = last;
    const checkpoint = (offset = end, bytes = run.bytes): Checkpoint =>
      at(offset, offset === end ? last : lastBytes(anchor, bytes.subarray(0, offset - run.offset)));
    return { run, stretch: this, checkpoint };
  }

  #checkpoints(): (offset: number, anchor: Uint8Array) => Checkpoint {
    const [head, previous] = [this.#head, this.previous];
    const [id, times] = [this.#stat?.id ?? null, timesOf(this.#stat)];
    return (offset, anchor) => ({
      version: 1,
      offset,
      id,
      ...times,
      head: signature(head.subarray(0, offset)),
      anchor: signature(anchor),
      ...(previous && { previous }),
    });
  }
}

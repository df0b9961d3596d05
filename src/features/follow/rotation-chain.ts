import type { ByteSource, SourceLocation, SourceSibling, SourceStat } from "../../core/byte-source.ts";
import { NO_BYTES } from "../../core/bytes/bytes.ts";
import { quietly } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Settings } from "../../core/options.ts";
import { closeDeleted } from "./awaited-source.ts";
import { type Checkpoint, SIGNATURE_SIZE, signature } from "./checkpoint.ts";
import { continues, endOf, perform, startOf } from "./file-content.ts";
import { openingOf } from "./likeness.ts";
import { PathFinder } from "./path-finder.ts";
import type { Plan } from "./plan.ts";
import { OpenFiles, type RotatedFile } from "./rotated-file.ts";
import { isNumbered } from "./rotation-names.ts";
import type { RotationPath } from "./rotation-path.ts";

/**
 * The files that have had one name, from the one being read to the newest. It opens each as soon as
 * it appears, whatever the reader is doing, so a slow reader still gets to files deleted meanwhile.
 */
export class RotationChain {
  readonly files: RotatedFile[] = [];
  /** Since when the name has had no file. */
  missingSince: number | undefined;
  /** Files that have been written to since they were left. The reader takes them out to report them. */
  readonly writtenLate: RotatedFile[] = [];
  readonly #location: SourceLocation | undefined;
  readonly #settings: Settings;
  readonly #fileState: FileState;
  readonly #open: OpenFiles;
  readonly #pathFinder: PathFinder;
  readonly #keepsSources: boolean;
  /** The source that the caller opened. It is the `FileState`'s to close. */
  readonly #callers: ByteSource;
  #unhold: (() => void) | undefined;
  #isCallersClosed = false;
  /** The file left last. It stays open, as a writer may come back to it. */
  #left: RotatedFile | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor({ fileState, keep, isAnother }: Plan, source: ByteSource, settings: Settings) {
    this.#location = source.location;
    this.#settings = settings;
    this.#fileState = fileState;
    this.#callers = source;
    this.#unhold = fileState.hold();
    this.#keepsSources = keep !== undefined;
    this.#open = new OpenFiles(settings.name, keep);
    this.#pathFinder = new PathFinder(source.location, this.#open, settings, isAnother);
  }

  /** Opens the file that has the name now, if any has. */
  openCurrent(): Promise<RotatedFile | undefined> {
    return this.#open.adopt(() => (this.#location as SourceLocation).open());
  }

  /** The latest file that was rotated before following began. */
  latestRotated(): Promise<Checkpoint["previous"]> {
    return this.#pathFinder.lookOnce(this.files.at(-1), (siblingSearch) => siblingSearch.latest());
  }

  /** The file before a checkpoint's, if it has been written to since it was left. */
  lateSince({ previous }: Checkpoint): Promise<SourceSibling | undefined> {
    return this.#pathFinder.lookOnce(this.files.at(-1), (siblingSearch) => siblingSearch.writtenLate(previous));
  }

  /** Sees whether the name has gone, or passed to another file. Gives whether anything changed. */
  look(): Promise<boolean> {
    return this.#inTurn(async () => {
      // The reader looks at the first itself. Looking again serves to find its copy, and for a URL costs a request.
      const watched = this.files.slice(this.#location?.siblings ? 0 : 1);
      for (const file of watched) await quietly(async () => file.note(await file.source.stat()));
      const isWrittenLate = await this.#lookBack();
      return (await this.#lookAtName()) || isWrittenLate;
    });
  }

  /** Drops the file being read. */
  advance(): Promise<void> {
    return this.#inTurn(async () => {
      const left = this.files.shift() as RotatedFile;
      this.files[0].previous = await this.#remember(left);
      if (this.#left) this.#release(this.#left);
      this.#left = left.isCopy || left.ending !== "rotate" ? undefined : left;
      if (!this.#left) this.#release(left);
      await this.#lookBack();
    });
  }

  /**
   * Puts first the file that holds `place`, if that is not the first already, and the files since.
   * `fits` says that the first file has the same bytes there.
   */
  recover(place: Checkpoint, fits: boolean): Promise<RotationPath> {
    return this.#inTurn(async () => {
      const goal: RotatedFile | undefined = this.files[0];
      // Once its successor is known, all that came before that has been looked for.
      if (fits && goal?.retiredAt !== undefined && this.files.length > 1) return { later: [], lost: false };
      const rotationPath = await this.#pathFinder.from(place, goal, fits);
      const found = [rotationPath.holder ?? [], rotationPath.later].flat();
      const wasTruncated = goal !== undefined && (goal.id ?? null) === place.id;
      for (const file of found) {
        file.isCopy ||= wasTruncated;
        file.ending = wasTruncated ? "truncate" : "rotate";
      }
      if (rotationPath.holder) rotationPath.holder.lost = rotationPath.lost;
      if (found.length > 0) found[0].previous = place.previous;
      if (found.length > 0 && goal) {
        goal.note(await goal.source.stat());
        goal.shrank = false;
        // Should the goal be rotated while empty, the way on is found from here.
        goal.previous = await this.#remember(found[found.length - 1]);
      }
      this.files.unshift(...found);
      return rotationPath;
    });
  }

  /** Closes the file being read, which is deleted and has no more to give. What it looked like is kept. */
  closeDrained(): Promise<void> {
    return this.#inTurn(async () => {
      const [file] = this.files;
      if (this.#keepsSources) return;
      const { source, stat } = file;
      const start = await perform(startOf(file, this.#settings));
      const end = await perform(endOf(file, this.#settings));
      const opening = await perform(openingOf(source, this.#settings));
      this.#release(file);
      file.remains = { start, end, opening };
      file.source = { stat: () => stat, read: () => NO_BYTES };
      await this.#lookBack();
    });
  }

  /** Drops all its files, to begin again. */
  forget(): void {
    for (const file of this.files.splice(0)) this.#release(file);
  }

  close(): void {
    this.#letGoOfCallers();
    this.#open.close();
  }

  #inTurn<T>(action: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(action);
    this.#turn = result.catch(() => {});
    return result;
  }

  async #lookAtName(): Promise<boolean> {
    const newest = this.files.at(-1);
    const id = await (this.#location as SourceLocation).identify();
    // A closed file's id may pass to a new one.
    const isKnown = (id: string | undefined): boolean => newest !== undefined && !newest.remains && id === newest.id;
    const next = id === undefined || isKnown(id) ? undefined : await this.openCurrent();
    const isBack = id !== undefined && isKnown(next?.id ?? id);
    const wasMissing = this.missingSince !== undefined;
    this.missingSince = isBack || next ? undefined : (this.missingSince ?? performance.now());
    if (newest) newest.retiredAt = isBack ? undefined : (newest.retiredAt ?? performance.now());
    if (newest && isBack) newest.namedTime = newest.stat.modified ?? 0;
    if (!next) return wasMissing === isBack;
    if (isBack) this.#release(next);
    else this.files.push(...(newest ? await this.#between(newest, next, wasMissing) : []), next);
    return !isBack;
  }

  /** Opens the files that had the name between two, and notes what became of the older. */
  async #between(older: RotatedFile, newer: RotatedFile, wasMissing: boolean): Promise<RotatedFile[]> {
    const { found, later, lost } = await this.#pathFinder.after(older, newer);
    // A new log may begin with all that the old one held, such as a header. A number, or a time with no file, shows that it is new.
    const isShortAndGone = wasMissing && older.stat.size < SIGNATURE_SIZE;
    const wasRotated = later.length > 0 || (found !== undefined && isNumbered(found)) || isShortAndGone;
    if (!wasRotated && (await perform(continues(older, newer, this.#settings)))) older.ending = "replace";
    older.path = found?.path;
    older.lost ||= lost;
    newer.previous = await this.#remember(later.at(-1) ?? older);
    return later;
  }

  /** Notes late writes to the file left last, and closes what has been deleted. Gives whether there were any. */
  async #lookBack(): Promise<boolean> {
    const hasGrown = await this.#lookAtLeft();
    await quietly(() => this.#closeCallersIfDeleted());
    return hasGrown;
  }

  async #lookAtLeft(): Promise<boolean> {
    const left = this.#left;
    const stat = (await quietly(() => left?.source.stat())) as SourceStat | undefined;
    if (!left || !stat) return false;
    const hasGrown = stat.size > left.stat.size;
    if (hasGrown) this.writtenLate.push(left);
    if (hasGrown || stat.links === 0 || left.remains) {
      this.#left = undefined;
      this.#release(left);
    }
    return hasGrown;
  }

  async #closeCallersIfDeleted(): Promise<void> {
    const callers = this.#callers;
    const isInUse = this.#keepsSources || [...this.files, this.#left].some((file) => file?.source === callers);
    if (this.#isCallersClosed || callers.immutable || isInUse) return;
    this.#letGoOfCallers();
    if ((await callers.stat()).links === 0) this.#isCallersClosed = closeDeleted(this.#fileState, callers);
  }

  #letGoOfCallers(): void {
    this.#unhold?.();
    this.#unhold = undefined;
  }

  async #remember(file: RotatedFile): Promise<Checkpoint["previous"]> {
    if (file.ending === "replace") return file.previous;
    const opening = file.remains?.opening ?? (await perform(openingOf(file.source, this.#settings)));
    return opening.length > 0 ? [...signature(opening), file.stat.modified ?? 0] : file.previous;
  }

  #release({ source }: RotatedFile): void {
    this.#open.release(source);
  }
}

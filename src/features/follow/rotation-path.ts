// Finding the way from a place that was read to the file that has the name now. Content says which sibling holds the
// place, and `rotation-names.ts` which came after it.

import type { ByteSource, SourceSibling } from "../../core/byte-source.ts";
import { hash } from "../../core/bytes/bytes.ts";
import { quietly, type Task } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import { type Checkpoint, SIGNATURE_SIZE, signature } from "./checkpoint.ts";
import { continues, hasReusedId, perform, startOf } from "./file-content.ts";
import { holds, openingOf } from "./likeness.ts";
import type { OpenFiles, RotatedFile } from "./rotated-file.ts";
import { type RotatedText, rotatedText } from "./rotated-text.ts";
import {
  isCompressed,
  isNumbered,
  isSurelyRotated,
  markOf,
  type Successors,
  successorsOf,
  successorsSince,
  TIME_SLACK_MS,
} from "./rotation-names.ts";

/** How long after making a short copy a rotator has surely truncated the original. */
const TRUNCATION_MS = 500;

export interface RotationPath {
  /** Where the place is now; for the very start of a file, the file before. */
  found?: SourceSibling;
  /** That file, opened, unless the caller has it already. */
  holder?: RotatedFile;
  /** The files since, oldest first. */
  later: RotatedFile[];
  /** Lines between the place and the present file may be in none of them. */
  lost: boolean;
}

/** One look at the siblings. */
export class SiblingSearch {
  readonly siblings: SourceSibling[];
  readonly #files: OpenFiles;
  readonly #settings: Settings;
  /** The file that the path leads to. */
  readonly #goal: RotatedFile | undefined;
  readonly #opened = new Map<SourceSibling, RotatedFile | undefined>();

  constructor(siblings: SourceSibling[], goal: RotatedFile | undefined, files: OpenFiles, settings: Settings) {
    this.siblings = siblings;
    this.#goal = goal;
    this.#files = files;
    this.#settings = settings;
  }

  /** From an open file that has lost the name. */
  async after(older: RotatedFile): Promise<RotationPath> {
    const found = await this.#find(older);
    if (found) return this.#pathFrom(found, older.namedTime);
    const { found: before, later, lost } = await this.#pathAfter(older.previous, older.namedTime);
    // An empty file cannot be known again, so there the one before it has to do.
    return { later, lost: lost || older.stat.size > 0 || !before };
  }

  /** From a place. If the goal `fits` it too, only a file that goes on differently is taken to hold it. */
  async from(place: Checkpoint, fits: boolean): Promise<RotationPath> {
    const found = await this.#holder(place, fits);
    if (found) {
      const { later, lost } = await this.#pathFrom(found, place.modified);
      // A backup may have been made long before the file was truncated.
      const isBackup = found.id !== place.id && !isNumbered(found) && !isCompressed(found);
      return { found, later, lost: lost || isBackup, holder: await this.#open(found) };
    }
    if (place.offset > 0 && fits) return { later: [], lost: false };
    if (place.offset > 0) {
      // A copy that ends before the place has been read already.
      const start = { offset: place.head[0], head: place.head, anchor: place.head };
      const read = await this.#first(this.#candidates(place.modified), (source) =>
        holds(source, start, this.#settings),
      );
      return { later: (await this.#pathFrom(read, place.modified)).later, lost: true };
    }
    return this.#pathAfter(place.previous, place.modified);
  }

  /** The file before a checkpoint's, if it has been written to since it was left. */
  async writtenLate(previous: Checkpoint["previous"]): Promise<SourceSibling | undefined> {
    const found = await this.#previous(previous);
    return found && previous && !isCompressed(found) && (found.modified ?? 0) > previous[2] ? found : undefined;
  }

  /** The latest rotated file, as a checkpoint remembers it. */
  async latest(): Promise<Checkpoint["previous"]> {
    const present = this.#byId(this.#goal?.id);
    const [latest] = this.siblings
      .filter((file) => isSurelyRotated(file) && file.size > 0 && file !== present)
      .sort((a, b) => (b.modified ?? 0) - (a.modified ?? 0));
    const newest =
      latest && (successorsOf(this.siblings, latest, latest.modified ?? 0, present).files.at(-1) ?? latest);
    const file = newest && (await this.#open(newest));
    return file && [...signature(await perform(openingOf(file.source, this.#settings))), newest.modified ?? 0];
  }

  /** Closes what was opened, but for the files of `rotationPath`. */
  end(rotationPath?: RotationPath): void {
    const kept = [rotationPath?.holder, ...(rotationPath?.later ?? [])];
    for (const file of this.#opened.values()) if (file && !kept.includes(file)) this.#files.release(file.source);
  }

  /** The files after the `previous` one, or failing that those written after `time`. */
  async #pathAfter(previous: Checkpoint["previous"], time: number): Promise<RotationPath> {
    return this.#pathFrom(await this.#previous(previous), previous?.[2] ?? time);
  }

  async #pathFrom(found: SourceSibling | undefined, since: number): Promise<RotationPath> {
    const goal = this.#goal;
    const retired = goal?.retiredAt === undefined ? undefined : goal;
    retired?.note(await retired.source.stat());
    const newer = retired ? await this.#find(retired) : goal && this.#byId(goal.id);
    if (found) return { found, ...(await this.#openAll(successorsOf(this.siblings, found, since, newer))) };
    const next = successorsSince(this.siblings, since, newer);
    return this.#openAll(retired ? writtenBefore(retired, next) : next);
  }

  async #openAll({ files, doubtful }: Successors): Promise<RotationPath> {
    const opened: (RotatedFile | undefined)[] = [];
    for (const sibling of files) opened.push(await this.#openWhole(sibling));
    const later = opened.filter((file) => file !== undefined).filter(({ stat }) => stat.size > 0);
    // A copy is made a moment before its original is truncated.
    while (later.length > 0 && (await this.#isInGoal(later[later.length - 1]))) later.pop();
    return { later, lost: doubtful || opened.includes(undefined) };
  }

  /** Whether it is a copy of what the goal still begins with. */
  async #isInGoal(file: RotatedFile): Promise<boolean> {
    const goal = this.#goal;
    if (!goal || !(await perform(continues(file, goal, this.#settings)))) return false;
    const { size, modified = 0 } = await goal.source.stat();
    const copied = file.stat.modified ?? 0;
    if (file.stat.size >= SIGNATURE_SIZE || modified <= copied) return true;
    // A short file may well be written again just as it was. Only a copy of a moment ago can still await its truncation.
    return size > file.stat.size && !file.isCopy && Date.now() - copied < TRUNCATION_MS;
  }

  #byId(id: string | null | undefined): SourceSibling | undefined {
    return this.siblings.find((file) => file.id === id);
  }

  /** Where an open file is now, or its copy or archive. */
  async #find(file: RotatedFile): Promise<SourceSibling | undefined> {
    // While a file is open, no other can take its id.
    const renamed = file.remains ? undefined : this.#byId(file.id);
    if (renamed) return renamed;
    const start = await perform(startOf(file, this.#settings));
    if (start.offset === 0) return undefined;
    return this.#first(this.#candidates(file.namedTime), (source) => holds(source, start, this.#settings));
  }

  async #previous(previous: Checkpoint["previous"]): Promise<SourceSibling | undefined> {
    if (!previous) return undefined;
    const [length, expected, modified] = previous;
    const settings = this.#settings;
    // An empty archive has only its time to be known by.
    const candidates = this.#candidates(modified).filter((file) => length > 0 || file.modified === modified);
    return this.#first(candidates, function* (source) {
      return hash(yield* openingOf(source, settings, length || 1)) === expected;
    });
  }

  async #holder(place: Checkpoint, fits: boolean): Promise<SourceSibling | undefined> {
    const previous = place.offset < SIGNATURE_SIZE ? await this.#previous(place.previous) : undefined;
    const same = this.#byId(place.id);
    const renamed = same && !hasReusedId(same, place) ? [same] : [];
    const copies = place.offset > 0 ? this.#candidates(place.modified) : [];
    // Files that begin alike, as with a header, are told apart by the one before them.
    const since = previous && successorsOf(this.siblings, previous, place.previous?.[2] ?? 0).files;
    for (const sibling of [...renamed, ...copies.filter((file) => since?.includes(file) ?? true)]) {
      const file = sibling.id === this.#goal?.id ? undefined : await this.#open(sibling);
      const isHolder = file && (await quietly(() => perform(holds(file.source, place, this.#settings))));
      if (!isHolder || !(await this.#openWhole(sibling))) continue;
      const isRotation = isNumbered(sibling) || isCompressed(sibling);
      const isRenamed = sibling === renamed[0];
      const isGoalAnother = (this.#goal?.id ?? null) !== place.id || hasReusedId(this.#goal?.stat ?? {}, place);
      if (!fits || (isRotation && (isRenamed || isGoalAnother))) return sibling;
      if ((isRotation || isRenamed) && !(await this.#isInGoal(file))) return sibling;
    }
    return undefined;
  }

  /** The siblings that may be copies of what was written by `time`, the likeliest first. */
  #candidates(time: number): SourceSibling[] {
    const rank = (file: SourceSibling): number => Number((file.modified ?? 0) < time);
    return this.siblings
      .filter((file) => markOf(file) !== undefined || isCompressed(file))
      .filter((file) => file.id !== this.#goal?.id || this.#goal?.retiredAt !== undefined)
      .filter((file) => (file.modified ?? 0) >= time || isCutToSeconds(file, time))
      .sort((a, b) => rank(a) - rank(b) || (a.modified ?? 0) - (b.modified ?? 0));
  }

  async #first(
    among: SourceSibling[],
    test: (source: ByteSource) => Task<boolean>,
  ): Promise<SourceSibling | undefined> {
    for (const sibling of among) {
      const file = await this.#open(sibling);
      if (file && (await quietly(() => perform(test(file.source))))) return sibling;
    }
    return undefined;
  }

  /** The same as `#open`, for a file that is to be read to its end. An archive is then known to be whole, and how long. */
  async #openWhole(sibling: SourceSibling): Promise<RotatedFile | undefined> {
    const file = await this.#open(sibling);
    try {
      await (file?.source as RotatedText | undefined)?.measure?.();
      if (file) file.stat = await file.source.stat();
      return file;
    } catch {
      return undefined;
    }
  }

  /** Gives `undefined` for a file that cannot be read, or has moved since it was listed. */
  async #open(sibling: SourceSibling): Promise<RotatedFile | undefined> {
    if (this.#opened.has(sibling)) return this.#opened.get(sibling);
    const openText = async (): Promise<ByteSource> => {
      const source = await sibling.open();
      return perform(rotatedText(source, this.#settings)).catch(async (error) => {
        await source.close?.();
        throw error;
      });
    };
    let file = await this.#files.adopt(openText).catch(() => undefined);
    if (file && file.id !== sibling.id) {
      this.#files.release(file.source);
      file = undefined;
    }
    if (file) {
      file.path = sibling.path;
      file.isCopy = isCompressed(sibling);
      file.retiredAt = performance.now() - Math.max(0, Date.now() - (sibling.modified ?? Date.now()));
    }
    this.#opened.set(sibling, file);
    return file;
  }
}

/** Leaves out the files that came after the goal, itself rotated by now. They have their turn later. */
function writtenBefore(goal: RotatedFile, { files, doubtful }: Successors): Successors {
  const { modified = Infinity } = goal.stat;
  const older = files.filter((file) => (file.modified ?? 0) <= modified);
  return { files: older, doubtful: doubtful || older.length < files.length };
}

function isCutToSeconds({ modified = 0 }: SourceSibling, time: number): boolean {
  return modified % 1000 === 0 && modified > time - TIME_SLACK_MS;
}

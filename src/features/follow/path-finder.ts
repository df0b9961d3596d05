import type { SourceLocation, SourceSibling } from "../../core/byte-source.ts";
import { quietly } from "../../core/flow/flow.ts";
import type { Settings } from "../../core/options.ts";
import type { Checkpoint } from "./checkpoint.ts";
import type { Plan } from "./plan.ts";
import type { OpenFiles, RotatedFile } from "./rotated-file.ts";
import { isCompressed, markOf } from "./rotation-names.ts";
import { type RotationPath, SiblingSearch } from "./rotation-path.ts";

/** A folder in mid-rotation has gaps and half-made files, so a doubtful look is taken again, this often and this late. */
const TRIES = 4;
const RETRY_MS = 60;

/** A look during which names changed shows nothing. It is taken again at once, up to this many times in all. */
const MOST_LOOKS = 24;

/** Finds rotation paths among the siblings of one name. */
export class PathFinder {
  readonly #location: SourceLocation | undefined;
  readonly #isAnother: Plan["isAnother"];
  readonly #files: OpenFiles;
  readonly #settings: Settings;

  constructor(
    location: SourceLocation | undefined,
    files: OpenFiles,
    settings: Settings,
    isAnother: Plan["isAnother"],
  ) {
    this.#isAnother = isAnother;
    this.#location = location;
    this.#files = files;
    this.#settings = settings;
  }

  after(older: RotatedFile, goal: RotatedFile): Promise<RotationPath> {
    return this.#settled(goal, (siblingSearch) => siblingSearch.after(older));
  }

  from(place: Checkpoint, goal: RotatedFile | undefined, fits: boolean): Promise<RotationPath> {
    const isUnmoved = goal !== undefined && goal.id === place.id;
    const isSure = ({ found, lost }: RotationPath): boolean =>
      found !== undefined && !lost && markOf(found) !== undefined && (found.id === place.id || isCompressed(found));
    const suffices = (rotationPath: RotationPath): boolean => isUnmoved || isSure(rotationPath);
    return this.#settled(goal, (siblingSearch) => siblingSearch.from(place, fits), suffices);
  }

  /** What `look` finds among the files that are named like the followed one. */
  async lookOnce<T>(present: RotatedFile | undefined, look: (siblingSearch: SiblingSearch) => Promise<T>): Promise<T> {
    const siblingSearch = new SiblingSearch(await this.#siblings(true), present, this.#files, this.#settings);
    return look(siblingSearch).finally(() => siblingSearch.end());
  }

  /**
   * What `search` finds in a folder that stood still meanwhile. With `suffices`, it looks among the files that are named
   * like the followed one, and among all, which may be thousands, only if that is not enough.
   */
  async #settled(
    goal: RotatedFile | undefined,
    search: (siblingSearch: SiblingSearch) => Promise<RotationPath>,
    suffices?: (rotationPath: RotationPath) => boolean,
  ): Promise<RotationPath> {
    let onlyAlike = suffices !== undefined;
    const names = (siblings: SourceSibling[]): string =>
      siblings
        .filter((file) => markOf(file) !== undefined)
        .map(({ path, id }) => `${id} ${path}`)
        .sort()
        .join();
    for (let looks = 1, tries = 1; ; looks++) {
      const siblingSearch = new SiblingSearch(await this.#siblings(onlyAlike), goal, this.#files, this.#settings);
      if (goal && (await quietly(() => this.#location?.identify())) !== goal.id && this.#location)
        goal.retiredAt ??= performance.now();
      let kept: RotationPath | undefined;
      try {
        const rotationPath = await search(siblingSearch);
        if (onlyAlike && !suffices?.(rotationPath)) {
          onlyAlike = false;
          continue;
        }
        const listed = names(siblingSearch.siblings);
        const hasMoved = listed !== names(await this.#siblings(true));
        if (hasMoved && looks < MOST_LOOKS) continue;
        if (hasMoved || !rotationPath.lost || listed === "" || tries++ === TRIES) {
          kept = { ...rotationPath, lost: rotationPath.lost || hasMoved };
          return kept;
        }
      } finally {
        siblingSearch.end(kept);
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  async #siblings(onlyAlike: boolean): Promise<SourceSibling[]> {
    // In a folder that cannot be listed nothing is found, which is then reported.
    const all = (await quietly(() => this.#location?.siblings?.(onlyAlike))) as SourceSibling[] | undefined;
    return all?.filter((file) => !this.#isAnother?.(file)) ?? [];
  }
}

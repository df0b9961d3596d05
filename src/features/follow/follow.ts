import { statOf } from "../../core/blocks/source-calls.ts";
import type { ByteSource, SourceStat } from "../../core/byte-source.ts";
import { NO_BYTES } from "../../core/bytes/bytes.ts";
import { ask } from "../../core/flow/chunks.ts";
import { type Flow, flatMap, type Pause, quietly, type Task, wait } from "../../core/flow/flow.ts";
import type { Format } from "../../core/format/detect.ts";
import type { LineLimit } from "../../core/format/splitter.ts";
import { hasCode, sourceError } from "../../core/line-slice-error.ts";
import { runsForward } from "../../core/locate/runs.ts";
import type { Settings } from "../../core/options.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { begin } from "./begin.ts";
import { holds } from "./likeness.ts";
import type { FollowEvent, Plan } from "./plan.ts";
import type { RotatedFile } from "./rotated-file.ts";
import { RotationChain } from "./rotation-chain.ts";
import type { RotationPath } from "./rotation-path.ts";
import type { Step } from "./step.ts";
import { Tail } from "./tail.ts";
import { Watcher } from "./watcher.ts";

/** How long a rotated file must be still before it is left: the time its writer has to reopen the name. */
const GRACE_MS = 500;

/** A writer seen to use the old file after the rename gets this long to finish a line there. */
const LINGER_MS = 3000;

/** A name that is empty only between a rename and a create is not reported. */
const MISSING_MS = 100;

/** How often NULs with text after them are looked at again. */
const GAP_POLL_MS = 50;

/** A pipe needs no following: its reads wait by themselves. */
function* pipeSteps({ fileState, start }: Plan, limit: LineLimit): Flow<Step> {
  const snapshots = new Snapshots();
  const { format, bom } = (yield* snapshots.open(fileState)).snapshot;
  let first: number | undefined;
  const blocks = flatMap(
    new RangeSequence(fileState).slice(start === Infinity ? 0 : start, Infinity).readBlocks(snapshots),
    (block) => {
      first ??= block.index;
      return [block];
    },
  );
  const stretch = { format, bom, base: () => wait(first ?? 0) };
  yield* flatMap(runsForward(blocks, format, limit), (run) => [{ run, stretch, checkpoint: () => undefined }]);
}

/** With no copy of a truncated file, nothing shows that it had been read to its end. */
function lostUnlessCopied(rotationPath: RotationPath): RotationPath {
  return rotationPath.holder || rotationPath.later.length > 0 ? rotationPath : { ...rotationPath, lost: true };
}

/** Gives steps, and then how many milliseconds may pass before the next look: 0 to look again at once. */
type Round = Generator<Step | Pause, number, void>;

class Following {
  readonly #plan: Plan;
  readonly #source: ByteSource;
  readonly #settings: Settings;
  readonly #limit: LineLimit;
  readonly #rotations: RotationChain;
  #tail: Tail | undefined;
  #announced: RotatedFile | undefined;
  #reportedMissing: number | undefined;
  #unreachable = false;
  #isOver = false;
  /** Where to go on, now that the file being read has been truncated. */
  #pendingPath: RotationPath | undefined;

  constructor(plan: Plan, source: ByteSource, limit: LineLimit) {
    const { settings } = plan.fileState;
    this.#plan = plan;
    this.#source = source;
    this.#settings = { ...settings, options: { ...settings.options, decompress: false, index: undefined } };
    this.#limit = limit;
    this.#rotations = new RotationChain(plan, source, this.#settings);
  }

  *steps(): Flow<Step> {
    const rotations = this.#rotations;
    let watcher: Watcher | undefined;
    try {
      while (!(yield* this.#begin())) rotations.forget();
      if (rotations.files.length === 0) rotations.missingSince = -Infinity;
      watcher = new Watcher(this.#source.location, this.#plan.pollInterval, () => this.#look());
      for (;;) {
        const patience = yield* this.#round();
        if (patience > 0) yield* wait(watcher.changed(Math.min(patience, this.#reportMissing())));
      }
    } finally {
      this.#isOver = true;
      watcher?.close();
      rotations.close();
    }
  }

  /** Goes to the first place to read. Gives `false` if the checkpoint's file was truncated meanwhile. */
  *#begin(): Task<boolean> {
    const { checkpoint } = this.#plan;
    this.#tail = undefined;
    const offset = yield* begin(this.#plan, this.#source, this.#rotations, this.#settings);
    if (offset === 0) return true;
    const tail = this.#restart();
    yield* tail.seek(offset);
    return !checkpoint || (yield* holds(tail.source, checkpoint, this.#settings));
  }

  /** Begins the first file of the rotation chain from its start. */
  #restart(earlier?: Format): Tail {
    const [{ source, previous }] = this.#rotations.files;
    this.#tail = new Tail(source, this.#settings, this.#limit, earlier);
    this.#tail.previous = previous;
    return this.#tail;
  }

  async #look(): Promise<boolean> {
    const rotations = this.#rotations;
    if (!this.#source.location || (!this.#plan.byName && rotations.files.length > 0)) return false;
    try {
      return await rotations.look();
    } catch (cause) {
      if (this.#isOver) return false;
      // Such as a new file whose owner and mode are yet to be set.
      const { code, message } = sourceError(cause, this.#settings.name);
      quietly(() => this.#settings.warn(code, `still following it, despite this: ${message}`));
      return false;
    }
  }

  *#round(): Round {
    const file: RotatedFile | undefined = this.#rotations.files[0];
    if (!file) {
      const stretch = { format: undefined, bom: NO_BYTES, base: () => wait(0) };
      yield { stretch, checkpoint: () => this.#plan.checkpoint, caughtUp: true };
      return Infinity;
    }
    for (const { path } of this.#rotations.writtenLate.splice(0)) this.#tell("rotate", path, true);
    const tail = this.#tail ?? this.#restart();
    try {
      const stat = yield* statOf(file.source, this.#settings);
      file.note(stat);
      yield tail.position(stat);
      const found = file.remains ? "nothing" : yield* tail.read(stat, () => this.#hasCopies(file, tail));
      this.#unreachable = false;
      if (found === "truncated") this.#pendingPath = lostUnlessCopied(yield* this.#recover(tail, false));
      if (this.#pendingPath) yield* this.#take(this.#pendingPath, file, tail);
      if (found === "gap") return GAP_POLL_MS;
      return found === "nothing" ? yield* this.#atEnd(file, tail, stat) : 0;
    } catch (error) {
      // A URL or a browser's handle has no open file to outlive its name.
      if (!hasCode(error, "NOT_FOUND")) throw error;
      if (!this.#unreachable) this.#plan.onEvent?.({ type: "missing" });
      this.#unreachable = true;
      return Infinity;
    }
  }

  #tell(type: FollowEvent["type"], path: string | undefined, lost: boolean): void {
    this.#plan.onEvent?.({ type, ...(path !== undefined && { path }), ...(lost && { lost }) });
  }

  #recover(tail: Tail, fits: boolean): Task<RotationPath> {
    return ask(this.#settings.name, () => this.#rotations.recover(tail.place, fits));
  }

  /** Whether a file that still begins as it did was nonetheless copied and truncated. */
  *#hasCopies(file: RotatedFile, tail: Tail): Task<boolean> {
    if (file.isCopy || !this.#plan.byName || (file.path !== undefined && file.retiredAt !== undefined)) return false;
    const { shrank } = file;
    const rotationPath = yield* this.#recover(tail, true);
    const hasCopies = rotationPath.holder !== undefined || rotationPath.later.length > 0;
    // Rotations have pushed out the file before this one, and may have taken later ones with it.
    const isCutOff = rotationPath.lost && !rotationPath.found && tail.previous !== undefined;
    file.shrank = false;
    if (hasCopies) this.#pendingPath = rotationPath;
    else if (tail.place.offset === 0 && (shrank || isCutOff)) {
      this.#tell("truncate", undefined, true);
      tail.previous = file.previous = yield* ask(this.#settings.name, () => this.#rotations.latestRotated());
    }
    return hasCopies;
  }

  /** Goes on in the copy, if the truncation left one, and else from the start of the next file that there is. */
  *#take({ holder, later, lost }: RotationPath, truncated: RotatedFile, tail: Tail): Flow<Step> {
    this.#pendingPath = undefined;
    truncated.shrank = false;
    if (holder) return tail.moveTo(holder.source);
    yield* tail.flush();
    if (lost) this.#tell("truncate", undefined, true);
    // Whatever lies beside the file by now has been read, or given up.
    if (later.length === 0) truncated.previous = yield* ask(this.#settings.name, () => this.#rotations.latestRotated());
    this.#restart(tail.format);
  }

  /** With all of `file` read, leaves it if it has been rotated and its writer has moved on. */
  *#atEnd(file: RotatedFile, tail: Tail, stat: SourceStat): Round {
    const rotations = this.#rotations;
    const { name } = this.#settings;
    const next: RotatedFile | undefined = rotations.files[1];
    const { retiredAt, grewAt, isCopy, ending } = file;
    if (next && ending === "replace") {
      yield* ask(name, () => rotations.advance());
      tail.moveTo(next.source);
      return 0;
    }
    const still = performance.now() - Math.max(retiredAt ?? Infinity, grewAt);
    // While the new file is empty its writer may not have turned to it, so the old one is kept.
    const hasSuccessor = next !== undefined && (next.stat.size > 0 || rotations.files.length > 2);
    const flushAfter = grewAt > (retiredAt ?? 0) ? LINGER_MS : GRACE_MS;
    const isDone = isCopy || (stat.links === 0 && still >= flushAfter);
    const leaves = next !== undefined && (isDone || (still >= GRACE_MS && hasSuccessor));
    if (leaves || still >= flushAfter) yield* tail.flush();
    if (next && this.#announced !== file) {
      this.#announced = file;
      this.#tell(ending === "truncate" ? "truncate" : "rotate", file.path, file.lost);
    }
    // The file may have grown while a slow consumer took the flush.
    if ((leaves || isDone) && (yield* statOf(file.source, this.#settings)).size !== stat.size) return 0;
    if (leaves) {
      yield* ask(name, () => rotations.advance());
      this.#restart(isCopy ? tail.format : undefined);
      return 0;
    }
    if (isDone && !isCopy && !file.remains) yield* ask(name, () => rotations.closeDrained());
    yield tail.position(stat, !hasSuccessor);
    return still >= flushAfter ? Infinity : (still < GRACE_MS ? GRACE_MS : flushAfter) - still;
  }

  /** Reports a name that has stayed without a file. Gives how soon to come back to it. */
  #reportMissing(): number {
    const { missingSince } = this.#rotations;
    if (missingSince === undefined || missingSince === this.#reportedMissing) return Infinity;
    const left = MISSING_MS - (performance.now() - missingSince);
    if (left > 0) return left;
    this.#reportedMissing = missingSince;
    this.#plan.onEvent?.({ type: "missing" });
    return Infinity;
  }
}

export function* followSteps(plan: Plan, limit: LineLimit): Flow<Step> {
  const { source, settings } = plan.fileState;
  if (!source) return yield* pipeSteps(plan, limit);
  // A file that grows or is replaced may come to be in any format.
  yield* settings.features.formats.load();
  let { onCaughtUp } = plan;
  yield* flatMap(new Following(plan, source, limit).steps(), function* (step) {
    yield step;
    if (!step.caughtUp) return;
    onCaughtUp?.();
    onCaughtUp = undefined;
  });
}

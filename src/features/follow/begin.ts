import { statOf } from "../../core/blocks/source-calls.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { ask } from "../../core/flow/chunks.ts";
import { type Task, wait } from "../../core/flow/flow.ts";
import { detectFormat, endsLinesWithNul } from "../../core/format/detect.ts";
import { sliceExtent, wholeFile } from "../../core/locate/extent.ts";
import { Locator } from "../../core/locate/locator.ts";
import { takeSnapshot } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";
import { type Checkpoint, SIGNATURE_SIZE } from "./checkpoint.ts";
import { hasReusedId } from "./file-content.ts";
import { holds, writtenSize } from "./likeness.ts";
import type { Plan } from "./plan.ts";
import { RotatedFile } from "./rotated-file.ts";
import type { RotationChain } from "./rotation-chain.ts";

/** The offset of line `start`. An unfinished last line is never skipped, so that it is delivered whole. */
function* startOffset({ fileState, start }: Plan, file: RotatedFile, size: number, settings: Settings): Task<number> {
  const { source } = file;
  const snapshot =
    source === fileState.source
      ? yield* fileState.snapshot()
      : yield* takeSnapshot(source, settings, yield* statOf(source, settings));
  if (snapshot.seekable ? snapshot.archive : snapshot.compression || snapshot.size === undefined)
    throw settings.error("UNSUPPORTED", "is an archive or has no size, so it cannot be followed; read it instead");
  if (!snapshot.seekable) {
    if (start === 0) return 0;
    throw settings.error(
      "NOT_SEEKABLE",
      "with a RegExp delimiter it can be followed only from 0; give a string delimiter",
    );
  }
  if (start === 0 || !detectFormat(snapshot.head, "quiet", settings)) return 0;
  const locator = new Locator(snapshot, settings);
  const { bom, encoding } = snapshot.format;
  const whole = Math.min(size, snapshot.stat.size);
  const written = endsLinesWithNul(settings) ? whole : yield* writtenSize(source, whole, settings);
  const known = Math.min(whole, Math.ceil(written / encoding.width) * encoding.width);
  const end = Math.max(bom, known - (known % encoding.width));
  const offset =
    start === Infinity ? end : (yield* sliceExtent(locator, { ...wholeFile(locator), end }, start, Infinity)).start;
  return offset < end ? offset : yield* locator.endOfWholeLines(end);
}

/** Reports lines written to the file before the checkpoint's since that was left. Gives a checkpoint that knows of them. */
function* lookBack(
  { onEvent }: Plan,
  place: Checkpoint,
  rotations: RotationChain,
  settings: Settings,
): Task<Checkpoint> {
  const { previous } = place;
  const late = previous && (yield* ask(settings.name, () => rotations.lateSince(place)));
  if (!late) return place;
  onEvent?.({ type: "rotate", path: late.path, lost: true });
  return { ...place, previous: [previous[0], previous[1], late.modified ?? 0] };
}

/** Fills `rotations` with the file that holds the checkpoint and those since. Gives the offset to go on from. */
function* resume({ onEvent }: Plan, place: Checkpoint, rotations: RotationChain, settings: Settings): Task<number> {
  const [current] = rotations.files;
  const fits = current !== undefined && (yield* holds(current.source, place, settings));
  const isSame = current !== undefined && (current.id ?? null) === place.id && !hasReusedId(current.stat, place);
  if (current) current.previous = place.previous;
  if (fits && isSame && place.offset >= SIGNATURE_SIZE) return place.offset;
  // A file that has not changed has not been truncated, whatever has come to lie beside it.
  if (isSame && place.offset === 0 && !place.previous && place.modified > 0 && current.stat.modified === place.modified)
    return 0;
  // Ids change when a disk is remounted or a file restored, so matching content is enough unless a sibling knows better.
  const { found, holder, later, lost } = yield* ask(settings.name, () => rotations.recover(place, fits));
  if (holder) return place.offset;
  // An empty file matches any other, and so shows nothing once it has gone.
  const isShown = place.offset > 0 ? fits : isSame || found !== undefined || later.length > 0 || !current;
  const type = isSame ? "truncate" : "rotate";
  if (lost || !isShown) onEvent?.({ type: current ? type : "missing", lost: true });
  // Whatever lies beside the file has been given up, and is not to be reported again.
  if (lost && later.length === 0 && current)
    current.previous = yield* ask(settings.name, () => rotations.latestRotated());
  return fits ? place.offset : 0;
}

/** Fills `rotations` with the files to read first. Gives the offset to begin at. */
export function* begin(plan: Plan, source: ByteSource, rotations: RotationChain, settings: Settings): Task<number> {
  const { checkpoint, byName } = plan;
  if (source.immutable && !source.location) {
    throw settings.error(
      "UNSUPPORTED",
      "cannot change, so there is nothing to follow; open a path, a URL or a file handle",
    );
  }
  // A pinned source shows no growth, and a checkpoint may lie in a newer file than the one opened.
  const reopens = source.location && (source.immutable || (checkpoint && byName));
  const stat = yield* wait(plan.stat);
  const file = reopens ? yield* wait(rotations.openCurrent()) : stat && new RotatedFile(source, stat);
  if (file) rotations.files.push(file);
  if (checkpoint)
    return yield* resume(plan, yield* lookBack(plan, checkpoint, rotations, settings), rotations, settings);
  if (!file) return 0;
  const offset = yield* startOffset(plan, file, file.stat.size, settings);
  const rotated = byName ? yield* ask(settings.name, () => rotations.latestRotated()) : undefined;
  // One that is later than the file as `follow` found it holds lines that are due.
  if (rotated && rotated[2] <= Math.max(file.namedTime, plan.time)) file.previous = rotated;
  return offset;
}

// The profile of lines that are met only as they go by: those of a stream, of a follower, or of another view.

import { statOf } from "../../core/blocks/source-calls.ts";
import type { Task } from "../../core/flow/flow.ts";
import { hasCode } from "../../core/line-slice-error.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import type { TimeSettings } from "./options.ts";
import { Profile } from "./profile.ts";
import { type Preview, profileOf } from "./sampling.ts";
import type { StampReader } from "./stamp-reader.ts";

/** Where the lines come from, and what is wanted of their stamps. */
export interface Log {
  fileState: FileState;
  time: TimeSettings;
  isLive: boolean;
  /** Whether the time of the last record matters. */
  needsEnd: boolean;
}

/** The file's own profile, if these are its lines as they stand. */
function* fileProfile(
  { values, decodedRun, positionOf }: Batch<string>,
  snapshots: Snapshots,
  log: Log,
): Task<Profile | undefined> {
  // The file's own sample is of its lines, in which a row's columns are not where they are in the row.
  if (decodedRun.hasRows) return undefined;
  if (!log.fileState.source || values.some((value, i) => value !== decodedRun.strings.texts[positionOf(i)]))
    return undefined;
  try {
    const opened = yield* snapshots.open(log.fileState);
    const profile = opened instanceof Locator ? yield* profileOf(opened, log.time, log.needsEnd) : undefined;
    return profile?.readings.length ? profile : undefined;
  } catch (error) {
    // A followed file may be gone or changed by now, and its lines are at hand.
    if (log.isLive && (hasCode(error, "NOT_FOUND") || hasCode(error, "SOURCE_CHANGED"))) return undefined;
    throw error;
  }
}

function* streamProfile(preview: Preview, { fileState, time, isLive, needsEnd }: Log): Task<Profile> {
  const { settings, source } = fileState;
  const modified = source && !isLive ? (yield* statOf(source, settings)).modified : settings.options.modified;
  const profile = (): Profile => {
    const sample = { excerpts: [{ offset: 0, lines: preview.lines }], hasEnd: preview.stop !== "enough", modified };
    return new Profile(sample, time, settings);
  };
  // Holding a follower's lines back would let it move its checkpoint past them.
  if (isLive) preview.stop = "quiet";
  yield* preview.take("sample");
  const early = profile();
  if (early.hasEnd || !(early.lacking || early.refusal || needsEnd)) return early;
  yield* preview.take("all");
  return profile();
}

/** How to read the stamps of the previewed lines, from the first on. Gives `undefined` if there are no lines. */
export function* onePassProfile(
  preview: Preview,
  snapshots: Snapshots,
  log: Log,
): Task<{ profile: Profile; reader: StampReader; isOfFile: boolean } | undefined> {
  yield* preview.take("first");
  const [first] = preview.held;
  if (!first) return undefined;
  const ofFile = yield* fileProfile(first, snapshots, log);
  if (ofFile)
    return {
      profile: ofFile,
      reader: ofFile.readerAt(log.isLive ? undefined : first.decodedRun.offset),
      isOfFile: true,
    };
  const profile = yield* streamProfile(preview, log);
  return { profile, reader: profile.readerAt(0), isOfFile: false };
}

// Apart from `open.ts`, so that a page does not carry the synchronous views.

import { runSync } from "./core/flow/drive.ts";
import { firstLook } from "./core/locate/opening.ts";
import type { OpenOptions, Platform } from "./core/options.ts";
import { RangeSequence } from "./core/sequence/range.ts";
import { fileStateFor, type Input } from "./core/views/open.ts";
import { SyncLineFile } from "./core/views/sync-line-file.ts";
import { FEATURES_AT_HAND } from "./features/at-hand.ts";
import { parseShape } from "./features/search/parse.ts";

/** `openSync`, for adapters. */
export function openSyncWith(input: Input, options: OpenOptions, platform?: Platform): SyncLineFile {
  // A synchronous read cannot wait for a feature, or for the RegExp parser, to be imported.
  const handedIn = { ...platform, features: FEATURES_AT_HAND, parseShape };
  const fileState = fileStateFor(input, options, handedIn);
  try {
    runSync(firstLook(fileState, false), fileState.lifetime);
  } catch (error) {
    fileState.lifetime.end(error);
    throw error;
  }
  return new SyncLineFile(new RangeSequence(fileState), fileState);
}

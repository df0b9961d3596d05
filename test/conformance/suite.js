// The conformance suite. Each case is an async function of an `env`, which a runner supplies:
//   lib        the runtime's entry module; for R2, the core
//   openBytes  puts bytes where the runtime's adapter reads, and opens them through it
//   faults     by error code, a way to provoke it in that adapter
//   slowAdapter  each of its reads is costly, so its property test makes fewer runs
//   live       where files can change: makes one that has open, append, replace and remove

import { archives } from "./archives.js";
import { buffers } from "./buffers.js";
import { exactness } from "./exactness.js";
import { fields, liveFields } from "./fields.js";
import { following } from "./following.js";
import { formats } from "./formats.js";
import { liteCases } from "./lite.js";
import { places } from "./places.js";
import { reading } from "./reading.js";
import { savedIndex } from "./saved-index.js";
import { selecting } from "./selecting.js";
import { sets } from "./sets.js";
import { stampEvidence } from "./stamp-evidence.js";
import { streams } from "./streams.js";
import { liveTime, time } from "./time.js";
import { views } from "./views.js";
import { zstdCases } from "./zstd.js";

export const portableCases = {
  ...formats,
  ...views,
  ...reading,
  ...streams,
  ...selecting,
  ...time,
  ...stampEvidence,
  ...places,
  ...savedIndex,
  ...exactness,
  ...archives,
  ...zstdCases,
  ...buffers,
  ...sets,
  ...fields,
  ...liteCases,
};

export const liveCases = { ...portableCases, ...following, ...liveTime, ...liveFields };

/** Runs one case, and gives what went wrong or null. */
export async function outcomeOf(run, env) {
  try {
    await run(env);
    return null;
  } catch (error) {
    return `${error?.message}\n${error?.stack}`;
  }
}

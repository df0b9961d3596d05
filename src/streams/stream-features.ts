import type { Platform } from "../core/options.ts";
import { archiveOnDemand } from "../features/archive/on-demand.ts";
import { formatsOnDemand } from "../features/formats/on-demand.ts";

/** What the splitting streams hand in. */
export const STREAM_PLATFORM: Platform = { features: { archive: archiveOnDemand, formats: formatsOnDemand } };

// What a sequence may ask of other threads. The threads feature does it, where an adapter supplies that.

import type { Flow, Task } from "../flow/flow.ts";
import type { Run } from "../format/splitter.ts";
import type { Extent } from "../locate/extent.ts";
import type { FileState } from "../locate/file-state.ts";
import type { Locator } from "../locate/locator.ts";
import type { Platform } from "../options.ts";

export interface Threads<Matcher = never, Findings = never> {
  /** Fills the index with the counts of the extent's blocks, if threads would do that sooner. */
  count(fileState: FileState, locator: Locator, extent: Extent): Task<void>;
  /** The extent's lines in order, as runs or as what has been found in them; `undefined` where threads would not help. */
  search(fileState: FileState, locator: Locator, extent: Extent, matcher: Matcher): Flow<Run | Findings> | undefined;
}

/** The platform of a runtime that may have threads. */
export interface ThreadedPlatform<Matcher = never, Findings = unknown> extends Platform {
  threads?: Threads<Matcher, Findings>;
}

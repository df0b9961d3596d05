// A lookup is as quick in plain JavaScript, so a page fetches the SIMD kernel only for its first long read.

import type { Kernel } from "../bytes/operations.ts";
import { swarKernel } from "../bytes/swar.ts";
import type { Task } from "../flow/flow.ts";
import type { Settings } from "../options.ts";

/** The fastest kernel that is at hand. */
export function kernelOf({ platform, features }: Settings): Kernel {
  return platform.kernel ?? features.simd?.loaded?.kernel ?? swarKernel;
}

export function* loadFastKernel({ platform, features }: Settings): Task<void> {
  try {
    if (!platform.kernel && features.simd) yield* features.simd.load();
  } catch {
    // As on a page that has gone offline. The read is only slower.
  }
}

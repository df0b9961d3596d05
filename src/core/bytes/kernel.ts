// Byte scanning: pure functions over bytes that know nothing of text or files. The kernel is
// WebAssembly SIMD where the runtime allows it, and plain JavaScript where it does not.

import type { Kernel } from "./operations.ts";
import { createSimdKernel } from "./simd.ts";
import { swarKernel } from "./swar.ts";

// Compiled as the module loads, the only time workerd allows it.
export const kernel: Kernel = /* @__PURE__ */ (() => createSimdKernel() ?? swarKernel)();

import { createRequire } from "node:module";
import process from "node:process";

/** A built-in module that most programs never need, and so should not load. A bundler may have broken `createRequire`. */
export function builtin<T>(name: string): T {
  return (process.getBuiltinModule ?? createRequire("/lineslice.js"))(name) as T;
}

/** V8's limit. Bun has none of its own. */
export const heapSize: (() => number) | undefined =
  "Bun" in globalThis
    ? undefined
    : () => builtin<typeof import("node:v8")>("node:v8").getHeapStatistics().heap_size_limit;

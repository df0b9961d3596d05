// Starting helper threads on Node, Deno and Bun. Whatever fails here, the scan does without.

import { existsSync, readFileSync } from "node:fs";
import type { Assignment, ThreadHost } from "../../src/adapter-api.ts";
import { builtin } from "./builtin.ts";

type Permission = { name: "read"; path: URL } | { name: "import"; host: string };

const { Deno, Bun } = globalThis as {
  Deno?: { permissions: { querySync(request: Permission): { state: string } } };
  Bun?: unknown;
};

/** A helper ends by itself after the task in hand. Ending it by force is the last resort: Bun leaves its file open. */
const GRACE_MS = 2000;

/** Deno lets a program import from JSR without being asked. */
const TRUSTED_BY_DENO = "jsr.io";

/** Deno would ask its user for leave. */
function mayLoad(url: URL): boolean {
  if (!Deno || url.host === TRUSTED_BY_DENO) return true;
  const request: Permission =
    url.protocol === "file:" ? { name: "read", path: url } : { name: "import", host: url.host };
  return Deno.permissions.querySync(request).state === "granted";
}

/** The helper's script, beside this module in the source and in the build. A program bundled without it has none. */
function scriptUrl(): URL | undefined {
  const extension = import.meta.url.endsWith(".ts") ? "ts" : "js";
  const url = new URL(["./lineslice-thread", extension].join("."), import.meta.url);
  return mayLoad(url) && (url.protocol !== "file:" || existsSync(url)) ? url : undefined;
}

/** It can be loaded from a URL, and starts in a third of the time that these runtimes' `worker_threads` take. */
function startWebWorker(url: URL, assignment: Assignment): { terminate(): unknown } {
  const worker: Worker & { unref?(): void } = new Worker(url, { type: "module" });
  worker.onerror = (event) => event.preventDefault();
  worker.unref?.();
  worker.postMessage(assignment);
  return worker;
}

function startNodeWorker(url: URL, assignment: Assignment): { terminate(): unknown } {
  const { Worker } = builtin<typeof import("node:worker_threads")>("node:worker_threads");
  // The built script imports nothing, and as text it spares the thread the start of the module loader: 15 ms of 50.
  const isBuilt = url.pathname.endsWith(".js");
  const worker = new Worker(isBuilt ? readFileSync(url, "utf8") : url, {
    eval: isBuilt,
    workerData: assignment,
    execArgv: [],
  });
  worker.on("error", () => {}).unref();
  return worker;
}

function start(assignment: Assignment): () => void {
  try {
    const url = scriptUrl();
    if (!url) return () => {};
    const worker = (Deno || Bun ? startWebWorker : startNodeWorker)(url, assignment);
    const { setTimeout } = builtin<typeof import("node:timers")>("node:timers");
    const terminate = (): void => void Promise.resolve(worker.terminate()).catch(() => {});
    return () => void setTimeout(terminate, GRACE_MS).unref();
  } catch {
    return () => {};
  }
}

function cores(): number {
  try {
    if (!scriptUrl()) return 1;
    return (
      globalThis.navigator?.hardwareConcurrency ?? builtin<typeof import("node:os")>("node:os").availableParallelism()
    );
  } catch {
    return 1;
  }
}

function startMs(): number {
  if (Bun) return 10;
  return Deno ? 25 : 40;
}

export const threadHost: ThreadHost = { start, cores, startMs: /* @__PURE__ */ startMs() };

// The two ways that a feature's code gets to the core.

import type { Loadable } from "../core/features.ts";
import { wait } from "../core/flow/flow.ts";
import { LineSliceError } from "../core/line-slice-error.ts";

export function atHand<M>(loaded: M): Loadable<M> {
  return { loaded, load: () => wait(loaded) };
}

/** It is imported when it is first needed, and again at the next need if that fails. */
export function onDemand<M>(purpose: string, importModule: () => Promise<M>): Loadable<M> {
  const loadable: Loadable<M> = {
    loaded: undefined,
    *load() {
      try {
        loadable.loaded ??= yield* wait(importModule());
        return loadable.loaded;
      } catch (cause) {
        const message = `lineslice's code for ${purpose} failed to load; check that all its files are served, and try again`;
        throw new LineSliceError("IO", message, { cause });
      }
    },
  };
  return loadable;
}

/** The same for one that has WebAssembly, which workerd compiles only while a Worker starts. There it is imported at once. */
export function onDemandWithWasm<M>(purpose: string, importModule: () => Promise<M>): Loadable<M> {
  if (globalThis.navigator?.userAgent === "Cloudflare-Workers") importModule().catch(() => {});
  return onDemand(purpose, importModule);
}

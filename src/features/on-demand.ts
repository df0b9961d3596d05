// The features as asynchronous entries have them. A bundler makes a chunk of each `import()`.

import type { Features } from "../core/features.ts";
import { archiveOnDemand } from "./archive/on-demand.ts";
import { formatsOnDemand } from "./formats/on-demand.ts";
import { onDemand, onDemandWithWasm } from "./loadable.ts";
import { featuresFrom } from "./methods.ts";

export const FEATURES_ON_DEMAND: Features = /* @__PURE__ */ (() =>
  featuresFrom({
    append: onDemand("appending", () => import("./append/mod.ts")),
    archive: archiveOnDemand,
    fields: onDemandWithWasm("fields", () => import("./fields/mod.ts")),
    follow: onDemand("following", () => import("./follow/mod.ts")),
    formats: formatsOnDemand,
    forwardOnly: onDemand("streams", () => import("./forward-only/mod.ts")),
    rangeBytes: onDemand("reading bytes", () => import("./range-bytes/mod.ts")),
    remote: onDemand("remote sources", () => import("./remote/mod.ts")),
    savedIndex: onDemand("saved indexes", () => import("./saved-index/mod.ts")),
    search: onDemandWithWasm("searching", () => import("./search/mod.ts")),
    select: onDemand("selecting", () => import("./select/mod.ts")),
    simd: onDemandWithWasm("scanning", () => import("../core/bytes/kernel.ts")),
    time: onDemand("time stamps", () => import("./time/mod.ts")),
  }))();

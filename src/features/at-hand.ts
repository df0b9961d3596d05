// The features for what cannot load them late, as `openSync` and workerd cannot, and for sets, which use most anyway.

import { kernel } from "../core/bytes/kernel.ts";
import type { Features } from "../core/features.ts";
import * as append from "./append/mod.ts";
import * as archive from "./archive/mod.ts";
import * as fields from "./fields/mod.ts";
import * as follow from "./follow/mod.ts";
import * as formats from "./formats/mod.ts";
import * as forwardOnly from "./forward-only/mod.ts";
import { atHand } from "./loadable.ts";
import { featuresFrom } from "./methods.ts";
import * as rangeBytes from "./range-bytes/mod.ts";
import * as remote from "./remote/mod.ts";
import * as savedIndex from "./saved-index/mod.ts";
import * as search from "./search/mod.ts";
import * as select from "./select/mod.ts";
import * as time from "./time/mod.ts";

export const FEATURES_AT_HAND: Features = /* @__PURE__ */ (() =>
  featuresFrom({
    append: atHand(append),
    archive: atHand(archive),
    fields: atHand(fields),
    follow: atHand(follow),
    formats: atHand(formats),
    forwardOnly: atHand(forwardOnly),
    rangeBytes: atHand(rangeBytes),
    remote: atHand(remote),
    savedIndex: atHand(savedIndex),
    search: atHand(search),
    select: atHand(select),
    simd: atHand({ kernel }),
    time: atHand(time),
  }))();

// Apart from the other features, as the splitting streams have it too.

import type { Loadables } from "../../core/features.ts";
import { onDemand } from "../loadable.ts";

export const formatsOnDemand: Loadables["formats"] = /* @__PURE__ */ onDemand(
  "encodings and delimiters",
  () => import("./mod.ts"),
);

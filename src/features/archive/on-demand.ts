// Apart from the other features, as the splitting streams have it too.

import type { Loadables } from "../../core/features.ts";
import { onDemandWithWasm } from "../loadable.ts";

export const archiveOnDemand: Loadables["archive"] = /* @__PURE__ */ onDemandWithWasm(
  "archives",
  () => import("./mod.ts"),
);

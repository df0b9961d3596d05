// All that the script of a helper thread may use of the core. Where the source runs unbundled, as it does from JSR,
// `adapter-api.ts` would have each helper load the whole library.

export type { ByteSource } from "./byte-source.ts";
export { kernel } from "./scan/kernel.ts";
export { type Assignment, help } from "./threads/helper.ts";

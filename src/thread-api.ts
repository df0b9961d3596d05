// All that the script of a helper thread may use of the core. Where the source runs unbundled, as it does from JSR,
// `adapter-api.ts` would have each helper load the whole library.

export type { ByteSource } from "./core/byte-source.ts";
export { kernel } from "./core/bytes/kernel.ts";
export { type Assignment, help } from "./features/threads/helper.ts";

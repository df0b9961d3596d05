// What the WebAssembly module exports.

export { buildTables } from "./codes.ts";
export { buildCrcTables, crc32 } from "./crc.ts";
export { inflate } from "./inflate.ts";
export { pack } from "./pack.ts";

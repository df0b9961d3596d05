// Loaded on demand, as the decoder would be a third of what a short program has to read.

export { wasmEngine } from "../../src/adapter-api.ts";

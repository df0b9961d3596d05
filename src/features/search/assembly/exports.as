// The search's part of the SIMD kernel. It works on the kernel's memory, of which the first 2 KiB are its own.
// `npm run kernel` compiles it into find-wasm.ts.

export { scan } from "./scan";

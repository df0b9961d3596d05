// The SIMD kernel, in AssemblyScript. `npm run kernel` compiles it into simd-wasm.ts.
//
// Every function scans the bytes from the address `at` up to `end`. Loads and stores may run up to 128 bytes past an
// end, so the caller keeps that much slack.

export { likeness } from "./likeness";
export { count, countBlocks, nth, reverseLines, textPositions, toUtf16, unitPositions } from "./lines";

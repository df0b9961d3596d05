// Literals, made ready to be found in bytes. Each has a key: a few of its bytes, which are looked for first.

/** The largest table that the kernel has room for. */
export const LARGEST_TABLE: number = 2 ** 23;

export interface Prefilter {
  /** The literals and their keys, as `finder` reads them. */
  table: Uint8Array;
  /** The search's part of the SIMD kernel, unless WebAssembly is refused. Its `scan` counts as `countBlocks` does, and finds. */
  finder: WebAssembly.Module | undefined;
  /** `ScanResult.found`, in plain JavaScript. */
  findPlainly(bytes: Uint8Array, unit: Uint8Array | undefined, most: number): number[] | undefined;
}

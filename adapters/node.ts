/**
 * lineslice for files on Node. It exports all of the core too.
 *
 * @example
 * ```ts
 * import { open } from "lineslice/node";
 *
 * await using file = await open("app.log");
 * for await (const line of file.tail(10)) console.log(line);
 * ```
 *
 * @module
 */

// Each function has a file of its own, so that a bundler can load `open` without waiting for the others.

export * from "../src/mod.ts";
export type { FileOptions } from "./local/open.ts";
export type { OpenIndexOptions } from "./local/open-index.ts";
export type { FileSetOptions } from "./local/sets/open-all.ts";
export { systemCodecs } from "./local/system-codecs.ts";
export type { WritableLines, WriteOptions } from "./local/write-lines.ts";
export { open, openSync } from "./node/open.ts";
export { openAll } from "./node/open-all.ts";
export { openIndex } from "./node/open-index.ts";
export { writeLines } from "./node/write-lines.ts";

// Making fewer requests of a source that has `stream`, and so is taken to be behind a network.

export { fetchPage } from "./fetch-page.ts";
export { streamBlocks } from "./stream-blocks.ts";

// An archive as the text inside it. A codec (`gzip.ts`, `zstd/`) turns stored bytes into text, and can begin again at an
// access point. `points.ts` keeps the points that passes leave, `cursor.ts` drives one decoder, and `text-blocks.ts`
// serves any part of the text to the layers above, as a plain file's blocks are served. `stream.ts` is for streams.

export { openArchive } from "./archive.ts";
export { ArchiveStream } from "./stream.ts";
export type { TextBlocks } from "./text-blocks.ts";

// Text that is not UTF-8 with LF, CRLF or CR: other encodings, guessing which one a file has, other terminators,
// and what is no text at all.

export { guessEncoding } from "./guess-encoding.ts";
export { encodingFor } from "./labels.ts";
export { refuseArchives } from "./refusals.ts";
export { scannedBlocks } from "./scanned-blocks.ts";
export { terminatorFor } from "./terminators.ts";

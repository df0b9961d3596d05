// Where things lie in an inflater's memory, and what its calls answer.

import type { int } from "./memory.ts";

// The state, which with the window is all that an access point needs. Each is a 32-bit number.
/** The bit address of the next input. */
export const BIT: int = 0;
/** Which kind of block it is in: one of the four below. */
export const MODE: int = 4;
/** Whether that block is the last. */
export const IS_LAST: int = 8;
/** The bytes left of a stored block, or of a match that the output had no room for. */
export const LEFT: int = 12;
/** That match's distance. */
export const DISTANCE: int = 16;
/** The code lengths of the block, a byte each: 288 of literals and lengths, then 32 of distances. */
export const CODE_LENGTHS: int = 20;
export const STATE_SIZE: int = 340;

export const BETWEEN_BLOCKS: int = 0;
export const STORED: int = 1;
export const CODED: int = 2;
export const FINISHED: int = 3;

/** Where the last call's output ended. */
export const OUTPUT_END: int = 340;

export const SCRATCH: int = 0x200;
export const CRC_TABLES: int = 0x1000;
export const LITERAL_TABLE: int = 0x5000;
export const DISTANCE_TABLE: int = 0x10000;
export const HASHES: int = 0x15000;

/** Reads may run 1 KiB past the input's end, and writes 32 bytes past the output's. */
export const INPUT: int = 0x20000;
export const INPUT_SIZE: int = 0x30000;
export const WINDOW_SIZE: int = 0x8000;
export const OUTPUT: int = 0x59000;
export const OUTPUT_SIZE: int = 0x40000;
/** Where the checksum folds its input. */
export const FOLDS: int = 0x99100;
export const MEMORY_SIZE: int = 0xa0000;

export const OUTPUT_FULL: int = 0;
export const NEEDS_INPUT: int = 1;
export const AT_END: int = 2;
export const DAMAGED: int = 3;

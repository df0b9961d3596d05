// What every codec says of an archive that is not whole.

import type { Compression } from "../../core/codec.ts";
import type { Reporter } from "../../core/line-slice-error.ts";

export function cutOff(name: Compression, reporter: Reporter): Error {
  return reporter.error(
    "ENCODING",
    `its ${name} data is cut off before the end; wait if it is being written, or get a complete copy`,
  );
}

export function damaged(name: Compression, reporter: Reporter, how: string): Error {
  return reporter.error("ENCODING", `its ${name} data is damaged (${how}); get an intact copy`);
}

/** Nothing in a frame says that it was made with a raw dictionary, or with `--patch-from`. */
export function damagedOrWithDictionary(reporter: Reporter, how: string): Error {
  return reporter.error(
    "ENCODING",
    `its zstd data is damaged (${how}), or needs a dictionary; get an intact copy, or pipe it through \`zstd -dc -D FILE\``,
  );
}

export function warnOfNoEndBlock(reporter: Reporter): void {
  reporter.warn(
    "ENCODING",
    "its BGZF data lacks its end block, so it is cut off, perhaps in mid-line; wait if it is being written, or get a complete copy",
    undefined,
    "end block",
  );
}

export function warnOfJunk(name: Compression, reporter: Reporter, offset: number): void {
  reporter.warn(
    "ENCODING",
    `what follows its ${name} data, from byte ${offset} on, is no part of it and is ignored`,
    offset,
    "junk",
  );
}

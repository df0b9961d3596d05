// One pass over a buffer, which counts its terminators and finds the lines that have a literal. See `Kernel.scan`.

import { count, lineEndAfter, lineStartBefore } from "../../../core/bytes/assembly/lines";
import { isLiteralAt, PROPOSALS, proposeIn, STEPS, STRETCH } from "./prefilter";

/**
 * Writes to `counts` a count for each block, of which the first ends at `blockEnd`, and then their sum. Writes to `to`
 * three words for each line found, and gives how many lines that is; or -1 if it is over `most`. `width` is 0 where the terminators are not known.
 */
export function scan(
  from: i32,
  end: i32,
  blockEnd: i32,
  blockSize: i32,
  pattern: i32,
  width: i32,
  counts: i32,
  table: i32,
  to: i32,
  most: i32,
): i32 {
  let found = 0;
  // How many lines end before `at`, and before its block.
  let lines = 0;
  let linesBeforeBlock = 0;
  // The end of the last line found.
  let resume = from;
  for (let at = from; at < end; ) {
    const stop = min(min(end, blockEnd), table ? at + STRETCH : end);
    let terminators = table ? proposeIn(at, stop, pattern, width, table) : -1;
    if (terminators < 0) terminators = width ? count(at, stop, pattern, width) : 0;

    let line = lines;
    let counted = at;
    for (let steps = load<u64>(STEPS); steps; steps &= steps - 1) {
      const step = i32(ctz(steps));
      for (let places = load<u64>(step << 3, PROPOSALS); places && table; places &= places - 1) {
        const place = at + (step << 6) + i32(ctz(places));
        if (place < resume || !isLiteralAt(place, from, end, table)) continue;
        if (found == most) {
          found = -1;
          table = 0;
          break;
        }
        let start = place;
        if (width) {
          const unit = place - ((place - from) & (width - 1));
          line += count(counted, unit, pattern, width);
          counted = unit;
          start = lineStartBefore(resume, unit, pattern, width);
          resume = lineEndAfter(unit, end, pattern, width);
        } else resume = place + 1;
        const entry = to + found++ * 12;
        store<i32>(entry, start - from);
        store<i32>(entry, resume - from, 4);
        store<i32>(entry, line, 8);
      }
      store<u64>(step << 3, 0, PROPOSALS);
    }
    store<u64>(STEPS, 0);

    lines += terminators;
    at = stop;
    if (at < min(end, blockEnd)) continue;
    store<i32>(counts, lines - linesBeforeBlock);
    counts += 4;
    linesBeforeBlock = lines;
    blockEnd += blockSize;
  }
  store<i32>(counts, lines);
  return found;
}

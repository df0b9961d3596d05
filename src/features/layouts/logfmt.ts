// The one reader of `key=value` pairs.

import { stringEnd } from "./json.ts";

/** A key and its sign; or a quoted message, in which a key is only text. */
const KEY_OR_QUOTE = /(?<![\p{L}\w.@/-])([\p{L}\w@][\p{L}\w.@/-]*)=|"/gu;

/** For each pair, its key and where its value begins and ends, with any quotes. Other words are passed over. */
export function pairsIn(line: string): [key: string, start: number, end: number][] {
  const pairs: [string, number, number][] = [];
  KEY_OR_QUOTE.lastIndex = 0;
  for (let found = KEY_OR_QUOTE.exec(line); found; found = KEY_OR_QUOTE.exec(line)) {
    const key = found[1];
    const start = key === undefined ? found.index : KEY_OR_QUOTE.lastIndex;
    let end = line[start] === '"' ? stringEnd(line, start) : -1;
    if (key === undefined && end < 0) continue;
    if (end < 0) for (end = start; line.charCodeAt(end) > 0x20; ) end++;
    if (key !== undefined) pairs.push([key, start, end]);
    KEY_OR_QUOTE.lastIndex = end;
  }
  return pairs;
}

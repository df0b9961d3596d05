// The one reader of `key=value` pairs.

import { stringEnd } from "./json.ts";

/** A key and its sign; or a quoted message, in which a key is only text. */
const KEY_OR_QUOTE = /(?<![\p{L}\w.@/-])([\p{L}\w@][\p{L}\w.@/-]*)=|"/gu;

const OPENERS: Record<string, string> = { "]": "[", ")": "(", "}": "{" };
const NEXT_PAIR = / [\w.@/-]+=/y;

/** In a message, the bracket around some pairs and the comma between them are no part of a value. */
function bareValueEnd(line: string, start: number): number {
  let end = start;
  while (line.charCodeAt(end) > 0x20) end++;
  NEXT_PAIR.lastIndex = end;
  if (end > start && line[end - 1] === "," && NEXT_PAIR.test(line)) return end - 1;
  const opener = end > start ? OPENERS[line[end - 1]] : undefined;
  if (!opener) return end;
  const opened = line.lastIndexOf(opener, end);
  return opened >= 0 && opened < start && line.indexOf(line[end - 1], opened) === end - 1 ? end - 1 : end;
}

/** For each pair, its key and where its value begins and ends, with any quotes. Other words are passed over. */
export function pairsIn(line: string): [key: string, start: number, end: number][] {
  const pairs: [string, number, number][] = [];
  KEY_OR_QUOTE.lastIndex = 0;
  for (let found = KEY_OR_QUOTE.exec(line); found; found = KEY_OR_QUOTE.exec(line)) {
    const key = found[1];
    const start = key === undefined ? found.index : KEY_OR_QUOTE.lastIndex;
    let end = line[start] === '"' ? stringEnd(line, start) : -1;
    if (key === undefined && end < 0) continue;
    if (end < 0) end = bareValueEnd(line, start);
    if (key !== undefined) pairs.push([key, start, end]);
    KEY_OR_QUOTE.lastIndex = end;
  }
  return pairs;
}

// The values in a line of JSON. Not `JSON.parse`: that rounds nanoseconds, reads on past the field that is wanted,
// and gives nothing of a line that was cut off.

/** A string or number, and where its text lies in the line. */
export interface JsonField {
  /** Its keys, joined by dots. Arrays add nothing. */
  path: string;
  depth: number;
  start: number;
  end: number;
}

const OBJECT = /\{\s*"/;

/** A container's name, or a CRI stamp, may come first. */
const LONGEST_PREFIX = 100;

/** Where the line's JSON object begins, or -1. */
export function jsonStart(line: string): number {
  return line.startsWith('{"') ? 0 : line.slice(0, LONGEST_PREFIX).search(OBJECT);
}

function stringEnd(line: string, start: number): number {
  for (let end = line.indexOf('"', start); end >= 0; end = line.indexOf('"', end + 1)) {
    let before = end - 1;
    while (line[before] === "\\") before--;
    if ((end - before) % 2 === 1) return end;
  }
  return line.length;
}

export function* jsonFields(line: string, from: number): Generator<JsonField, void, void> {
  const token = /["{}]|\d[\d.]*/g;
  const colon = /\s*:/y;
  const keys: string[] = [];
  token.lastIndex = from;
  for (let found = token.exec(line); found; found = token.exec(line)) {
    if (found[0] === "{") keys.push("");
    else if (found[0] === "}") keys.pop();
    else {
      const isString = found[0] === '"';
      const start = found.index + Number(isString);
      const end = isString ? stringEnd(line, start) : token.lastIndex;
      token.lastIndex = colon.lastIndex = end + Number(isString);
      if (isString && colon.test(line)) keys[keys.length - 1] = line.slice(start, end);
      else yield { path: keys.join("."), depth: keys.length, start, end };
    }
    if (keys.length === 0) return;
  }
}

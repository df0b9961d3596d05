// The one reader of JSON, for fields and for time stamps. `JSON.parse` would round long numbers, read on past what is
// wanted, and give nothing of a line that was cut off. This finds where each part lies, and makes a value only on request.

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = [0x7b, 0x7d, 0x5b, 0x5d];

const OBJECT = /\{\s*"/;

/** A container's name, or a syslog header, may come first. */
const LONGEST_PREFIX = 100;

/** The most objects and arrays within each other that a value may have. */
export const DEEPEST_JSON = 200;

export const JSON_NUMBER: RegExp = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;

const LITERALS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** Where the line's JSON object begins, or -1. */
export function jsonStart(line: string): number {
  return line.startsWith('{"') ? 0 : line.slice(0, LONGEST_PREFIX).search(OBJECT);
}

function isSpace(code: number): boolean {
  return code <= 0x20;
}

function pastSpaces(text: string, from: number): number {
  let at = from;
  while (isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Just past the string that opens at `open`, or -1. */
export function stringEnd(text: string, open: number): number {
  for (let end = text.indexOf('"', open + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((end - before) % 2 === 1) return end + 1;
  }
  return -1;
}

function nestedEnd(text: string, open: number): number {
  for (let at = open, depth = 0; at >= 0 && at < text.length; ) {
    const code = text.charCodeAt(at);
    at = code === QUOTE ? stringEnd(text, at) : at + 1;
    if (code === OPEN_BRACE || code === OPEN_BRACKET) depth++;
    else if ((code === CLOSE_BRACE || code === CLOSE_BRACKET) && --depth === 0) return at;
  }
  return -1;
}

function valueEnd(text: string, start: number, close: number): number {
  const first = text.charCodeAt(start);
  if (first === QUOTE) return stringEnd(text, start);
  if (first === OPEN_BRACE || first === OPEN_BRACKET) return nestedEnd(text, start);
  let at = start;
  for (let code = first; code > 0x20 && code !== COMMA && code !== close; ) code = text.charCodeAt(++at);
  return at > start ? at : -1;
}

/**
 * Adds four positions to `parts` for each member of the object, or item of the array, that opens at `open`: where its key
 * and its value begin and end. Gives where the whole ends, or -1 if it is broken. A value that is cut off ends with the text.
 */
export function findParts(text: string, open: number, parts: number[]): number {
  const hasKeys = text.charCodeAt(open) === OPEN_BRACE;
  const close = hasKeys ? CLOSE_BRACE : CLOSE_BRACKET;
  let at = pastSpaces(text, open + 1);
  if (text.charCodeAt(at) === close) return at + 1;
  for (;;) {
    const keyStart = at;
    let keyEnd = at;
    if (hasKeys) {
      keyEnd = text.charCodeAt(at) === QUOTE ? stringEnd(text, at) : -1;
      const colon = pastSpaces(text, keyEnd);
      if (keyEnd < 0 || text.charCodeAt(colon) !== COLON) return -1;
      at = pastSpaces(text, colon + 1);
    }
    const end = valueEnd(text, at, close);
    parts.push(keyStart, keyEnd, at, end < 0 ? text.length : end);
    if (end < 0) return -1;
    at = pastSpaces(text, end);
    if (text.charCodeAt(at) !== COMMA) return text.charCodeAt(at) === close ? at + 1 : -1;
    at = pastSpaces(text, at + 1);
  }
}

/** The text of a string with its quotes. One with an escape that JSON lacks is taken as it is. */
export function unquoted(quoted: string): string {
  if (!quoted.includes("\\")) return quoted.slice(1, -1);
  try {
    return JSON.parse(quoted);
  } catch {
    return quoted.slice(1, -1);
  }
}

/** A JSON number's value. A whole one that a `number` would round is a `bigint`. */
export function numberOf(text: string): number | bigint {
  const number = Number(text);
  return Number.isSafeInteger(number) || /[.eE]/.test(text) ? number : BigInt(text);
}

/** Even `__proto__` is just a key. */
export function setKey(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

export class TooDeep extends Error {}

/** The value that `text` spells. A word that JSON lacks, such as Python's `NaN`, is text. */
export function jsonValue(text: string, depth = 0): unknown {
  if (text[0] === '"') return unquoted(text);
  if (text[0] !== "{" && text[0] !== "[") {
    if (JSON_NUMBER.test(text)) return numberOf(text);
    return LITERALS.has(text) ? LITERALS.get(text) : text;
  }
  if (depth === DEEPEST_JSON) throw new TooDeep();
  const parts: number[] = [];
  if (findParts(text, 0, parts) < 0) return text;
  const [object, array]: [Record<string, unknown>, unknown[]] = [{}, []];
  for (let i = 0; i < parts.length; i += 4) {
    const value = jsonValue(text.slice(parts[i + 2], parts[i + 3]), depth + 1);
    if (text[0] === "[") array.push(value);
    else setKey(object, unquoted(text.slice(parts[i], parts[i + 1])), value);
  }
  return text[0] === "[" ? array : object;
}

/** As `JSON.stringify`, which refuses a `bigint`. */
export function jsonText(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(jsonText).join(",")}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${jsonText(item)}`)
    .join(",")}}`;
}

/** A value that holds no others, and where its text lies in the line, without quotes. */
export interface JsonLeaf {
  /** Its keys, joined by dots. Arrays add nothing. */
  path: string;
  depth: number;
  start: number;
  end: number;
}

/** The leaves of what opens at `open`, as far as the line goes. With `towards`, only those on the way to that path. */
export function* jsonLeaves(
  line: string,
  open: number,
  towards?: string,
  keys: string[] = [],
  level = 0,
): Generator<JsonLeaf, void, void> {
  const parts: number[] = [];
  if (level < DEEPEST_JSON) findParts(line, open, parts);
  for (let i = 0; i < parts.length; i += 4) {
    const [start, end] = [parts[i + 2], parts[i + 3]];
    const own = parts[i] < parts[i + 1] ? [...keys, line.slice(parts[i] + 1, parts[i + 1] - 1)] : keys;
    const path = own.join(".");
    if (towards !== undefined && !towards.startsWith(path)) continue;
    if (line[start] === "{" || line[start] === "[") yield* jsonLeaves(line, start, towards, own, level + 1);
    else if (line[start] !== '"') yield { path, depth: own.length, start, end };
    else yield { path, depth: own.length, start: start + 1, end: line[end - 1] === '"' ? end - 1 : end };
  }
}

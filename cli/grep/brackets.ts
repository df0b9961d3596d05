// POSIX's bracket expressions, such as `[^]a-z[:digit:]]`, which patterns and globs share.

const BLANK = String.raw`\t \u1680\u2000-\u2006\u2008-\u200a\u205f\u3000`;
const NO_BREAK_SPACES = String.raw`\xa0\u2007\u202f`;
const GRAPH = String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}${NO_BREAK_SPACES}`;

/** By name, the members of each class, after glibc's UTF-8 locales. */
export const CLASSES: Record<string, string> = {
  alpha: String.raw`\p{Alphabetic}`,
  digit: "0-9",
  alnum: String.raw`\p{Alphabetic}\p{Nd}`,
  upper: String.raw`\p{Uppercase}`,
  lower: String.raw`\p{Lowercase}`,
  xdigit: "0-9A-Fa-f",
  blank: BLANK,
  space: String.raw`${BLANK}\n-\r\u2028\u2029`,
  cntrl: String.raw`\p{Cc}\u2028\u2029`,
  punct: String.raw`\p{P}\p{S}\p{No}\p{Cf}\p{Co}${NO_BREAK_SPACES}`,
  graph: GRAPH,
  print: String.raw`${GRAPH}\p{Zs}`,
};

/** `[:class:]`, `[=equivalent=]` or `[.collated.]`; the start of one that never ends; or a character. */
const MEMBER = /\[([:=.])(.*?)\1\]|\[[:=.]|./suy;

/** Far more often a slip for `[[:space:]]` than a list of those letters. */
const BARE_CLASS = /^\[:[^[\]-]*[^[\]:-][^[\]-]*:\]$/;

interface Member {
  text: string;
  source: string;
  /** Its code point, if it can be an end of a range. */
  point?: number;
}

function memberAt(pattern: string, at: number, ignoreCase: boolean): Member {
  MEMBER.lastIndex = at;
  const [text, mark, name = text] = MEMBER.exec(pattern) ?? [];
  if (!text || name === undefined || /^\[[:=.]$/.test(text)) throw new Error("a [ is never closed");
  if (mark === ":") {
    if (!Object.hasOwn(CLASSES, name)) throw new Error(`there is no class ${text}`);
    return { text, source: CLASSES[ignoreCase && (name === "upper" || name === "lower") ? "alpha" : name] };
  }
  if ([...name].length !== 1) throw new Error(`${text} is not one character`);
  return { text, source: name.replace(/[\\\][^-]/, "\\$&"), point: mark === "=" ? undefined : name.codePointAt(0) };
}

/** The class that the `[` at `start` begins, and the place after its `]`. */
export function bracketAt(pattern: string, start: number, ignoreCase = false): { source: string; end: number } {
  const negation = pattern[start + 1] === "^" ? "^" : "";
  let at = start + 1 + negation.length;
  let members = "";
  const take = (): Member => {
    const member = memberAt(pattern, at, ignoreCase);
    at += member.text.length;
    return member;
  };
  const isAtRangeDash = (): boolean => pattern[at] === "-" && pattern[at + 1] !== "]";
  // A `]` that comes first is a member.
  do {
    const low = take();
    members += low.source;
    if (!isAtRangeDash()) continue;
    at++;
    const high = take();
    const isInOrder = low.point !== undefined && high.point !== undefined && low.point <= high.point;
    if (!isInOrder || isAtRangeDash()) throw new Error(`the range ${low.text}-${high.text} has a wrong end`);
    members += `-${high.source}`;
  } while (pattern[at] !== "]");
  const text = pattern.slice(start, at + 1);
  if (BARE_CLASS.test(text.replace("[^", "["))) throw new Error(`a class is written [[:space:]], not ${text}`);
  return { source: `[${negation}${members}]`, end: at + 1 };
}

// What grep users type that JavaScript reads without complaint, as something else.

/** What an escape that is an operator to grep or sed means here, and what to write for the operator. */
const FOREIGN_ESCAPES: Record<string, string> = {
  "|": "\\| is a plain bar; for alternatives write | alone, or repeat -g",
  "(": "\\( and \\) are plain brackets; for a group write ( and ) alone",
  "+": "\\+ is a plain plus sign; for one or more write + alone",
  "?": "\\? is a plain question mark; for an optional part write ? alone",
  "{": "\\{ and \\} are plain braces; for a repetition write {2,5}",
  "`": "\\` is a plain backtick; for the start of the line write ^",
  "<": "\\< and \\> are plain < and >; for whole words use -w, or write \\b",
  ">": "\\< and \\> are plain < and >; for whole words use -w, or write \\b",
};

const ASCII_ONLY: Record<string, string> = {
  b: "\\b knows only ASCII letters; for whole words in any script use -w",
  w: "\\w is only an ASCII letter, a digit or _; for any script write [\\p{L}\\p{N}_]",
};

const FOREIGN_TOKENS: Record<string, string> = {
  "[]": "[] is an empty class; for a bracket in a class write \\]",
  "[^]": "[^] is any character; for a bracket in a class write \\]",
  "{,": "{,5} is plain text; for a repetition write {0,5}",
};

/** A class that ends where one of POSIX's does: `[_[:alpha:]`, `[:digit:]` or `[[=e=]`. */
const POSIX_MEMBER = /^\[(?:.*\[)?:[a-z]+:\]$|^\[.*\[([=.]).\1\]$/su;
const POSIX_HINT = "[:alpha:] and its like are plain lists of characters; write \\d, \\s, \\w or \\p{…}";

/** An escape with its quantifier, a class, or one character. */
const TOKEN = /\\w(?:[*+?]|\{[\d,]+\})*|\\.|\[(?:\\.|[^\\\]])*\]|\{,(?=\d+\})|./gsu;

/** Brackets and bars do not part a letter from the `\b` outside them. */
function isGrouping(token: string): boolean {
  return "()|".includes(token);
}

function hasForeignLetter(token = ""): boolean {
  return /(?![\0-\x7f])[\p{L}\p{M}]/u.test(token);
}

function hintFor(pattern: string): string | undefined {
  const tokens = (pattern.replaceAll("(?:", "(").match(TOKEN) ?? []).filter((token) => !isGrouping(token));
  for (const [i, token] of tokens.entries()) {
    if (token in FOREIGN_TOKENS) return FOREIGN_TOKENS[token];
    if (POSIX_MEMBER.test(token)) return POSIX_HINT;
    if (token[0] !== "\\") continue;
    const escaped = token[1];
    if (escaped in FOREIGN_ESCAPES) return FOREIGN_ESCAPES[escaped];
    const isBesideForeign = hasForeignLetter(tokens[i - 1]) || hasForeignLetter(tokens[i + 1]);
    if (escaped in ASCII_ONLY && isBesideForeign) return ASCII_ONLY[escaped];
  }
  return undefined;
}

/** Why the patterns may have matched nothing, if one looks as though it was written for another tool. */
export function syntaxHint(patterns: string[], fixed: boolean): string | undefined {
  if (patterns.some((pattern) => pattern.includes("\n")))
    return "a line break is part of a pattern; for several patterns repeat -g, or use --grep-file";
  if (fixed) return undefined;
  for (const pattern of patterns) {
    const hint = /[\\[{]/.test(pattern) ? hintFor(pattern) : undefined;
    if (hint) return `patterns are JavaScript's, where ${hint}; \`lineslice grep\` takes grep's`;
  }
  return undefined;
}

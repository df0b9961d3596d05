// What the signs of a glob mean.

/** A wildcard, a class, an escaped character, or any other. */
const TOKEN = /\*+|\?|\[[!^]?\]?[^\]]*\]|\\.|./gsu;

/** `a{b,c}` as `ab` and `ac`. */
export function withoutBraces(pattern: string): string[] {
  const [whole, choices] = /(?<!\\)\{([^{}]*,[^{}]*)\}/.exec(pattern) ?? [];
  return whole
    ? choices.split(",").flatMap((choice) => withoutBraces(pattern.replace(whole, () => choice)))
    : [pattern];
}

function sourceOf(token: string): string {
  if (token[0] === "*") return "[^/]*";
  if (token === "?") return "[^/]";
  const [, not, members] = /^\[([!^]?)(.+)\]$/su.exec(token) ?? [];
  if (members) return `[${not && "^"}${members.replace(/[\\[\]]/g, "\\$&")}]`;
  return token.replace(/^\\(?=.)/su, "").replace(/[$()*+.?[\\\]^{|}]/, "\\$&");
}

/** One step of a path, as the source of a RegExp in Unicode mode. */
export function globSource(step: string): string {
  return (step.match(TOKEN) ?? []).map(sourceOf).join("");
}

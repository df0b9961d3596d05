// `--include`, `--exclude` and `--exclude-dir`. As in GNU grep, `*` takes slashes too, and braces are plain.

import { literalSource } from "../arguments/values.ts";
import { bracketAt } from "./brackets.ts";

export interface NameRule {
  glob: string;
  includes: boolean;
}

/** Whether a file or folder with this name is searched. */
export type NameFilter = (name: string) => boolean;

const WILDCARDS: Record<string, string> = { "*": ".*", "?": "." };

/** The first part of `glob` as a RegExp's source, and how long the part is. */
function firstPart(glob: string): { source: string; end: number } {
  try {
    if (glob[0] === "[") return bracketAt(glob.replace(/^\[!/, "[^"), 0);
  } catch {
    // A bracket that begins no class is a plain one.
  }
  const [text, character] = /^\\?(.)/su.exec(glob) as RegExpExecArray;
  return { source: WILDCARDS[text] ?? literalSource(character), end: text.length };
}

/** It matches a whole name, or all that follows any slash in it. */
function globPattern(glob: string): RegExp {
  let source = "";
  for (let rest = glob; rest !== ""; ) {
    const part = firstPart(rest);
    source += part.source;
    rest = rest.slice(part.end);
  }
  return new RegExp(`(?:^|/)${source}$`, "su");
}

/** The last rule that matches decides. If none does, the name is searched unless the first rule is one that includes. */
export function nameFilter(rules: NameRule[]): NameFilter {
  const patterns = rules.map(({ glob, includes }) => ({ pattern: globPattern(glob), includes }));
  return (name) => patterns.findLast(({ pattern }) => pattern.test(name))?.includes ?? !rules[0]?.includes;
}

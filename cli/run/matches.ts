/**
 * A function that gives the matches in a line, from left to right. As in `grep -o`, empty ones are left out. `longestAt`
 * gives the text that stands in for a match's own.
 */
export function matchFinder(
  pattern: RegExp,
  longestAt?: (match: RegExpExecArray) => string,
): (line: string) => Iterator<RegExpExecArray> {
  const everywhere = new RegExp(pattern, `${pattern.flags}g`);
  // Not `matchAll`, which copies the RegExp for each line, at a cost that grows with its source.
  return function* (line) {
    for (let from = 0; from < line.length; ) {
      everywhere.lastIndex = from;
      const match = everywhere.exec(line);
      if (!match) return;
      if (longestAt) match[0] = longestAt(match);
      if (match[0] !== "") yield match;
      const characterLength = (line.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
      from = match.index + (match[0].length || characterLength);
    }
  };
}

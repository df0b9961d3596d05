// biome-ignore lint/suspicious/noControlCharactersInRegex: it matches escape sequences
const COLOUR = /\x1b\[[\d;?]*[A-Za-z]/g;

export function withoutColours(line: string): string {
  return line.includes("\x1b") ? line.replace(COLOUR, "") : line;
}

import { withoutAnsi } from "../ansi.ts";

const [NUL, BOM] = [0, 0xfeff];

/** The line without the NULs that a power cut leaves before it, or the BOM of a file that was joined on. */
export function withoutFiller(line: string): string {
  let start = 0;
  while (line.charCodeAt(start) === NUL || line.charCodeAt(start) === BOM) start++;
  return start === 0 ? line : line.slice(start);
}

/** The text in which a line's stamp is looked for. */
export function plainLine(line: string): string {
  return withoutAnsi(withoutFiller(line));
}

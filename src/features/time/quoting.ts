import { DELIMITERS } from "./columns.ts";

/** The separator that a first line has most of outside its quotes. If it has none, any may be meant. */
function separatorsIn(line: string, quote: string): string[] {
  const bare = line
    .split(quote)
    .filter((_, i) => i % 2 === 0)
    .join("");
  const counts = DELIMITERS.map((separator) => bare.split(separator).length);
  return DELIMITERS.filter((_, i) => counts[i] === Math.max(...counts));
}

/** Follows the quotes of a CSV file, line by line. A quote opens a field only at its start; the one in `5" pipe` is text. */
export class Quoting {
  /** Whether the last line ended inside quotes. */
  isOpen = false;
  readonly #quote: string;
  #separators: string[] | undefined;

  constructor(quote: string) {
    this.#quote = quote;
  }

  beginsRow(line: string): boolean {
    const quote = this.#quote;
    const wasOpen = this.isOpen;
    this.#separators ??= separatorsIn(line, quote);
    for (let at = line.indexOf(quote); at >= 0; at = line.indexOf(quote, at + 1)) {
      if (!this.isOpen) this.isOpen = this.#beginsField(line, at);
      else if (line[at + 1] === quote) at++;
      else this.isOpen = false;
    }
    return !wasOpen;
  }

  #beginsField(line: string, at: number): boolean {
    let before = at - 1;
    while (line[before] === " ") before--;
    return before < 0 || !!this.#separators?.includes(line[before]);
  }
}

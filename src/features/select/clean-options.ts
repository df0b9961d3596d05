import { wrongType } from "../../core/arguments.ts";

/** What `clean` does to each line, in the order listed. */
export interface CleanOptions {
  /** Removes control characters other than tab. */
  stripControl?: boolean;
  /** Cuts each line where this text or pattern first occurs. A line that held only a comment is dropped. */
  comment?: string | RegExp;
  /** Removes white space from both ends. */
  trim?: boolean;
  /** Drops lines that are empty or all white space. */
  skipBlank?: boolean;
}

export function checkedClean(options: CleanOptions): CleanOptions {
  const { comment } = options;
  if (comment !== undefined && typeof comment !== "string" && !(comment instanceof RegExp)) {
    throw wrongType("comment", "a string or a RegExp", comment);
  }
  return { ...options };
}

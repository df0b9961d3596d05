// What the command is asked to do. Its own arguments and each dialect's are translated into this.

import type {
  FieldOptions,
  LineOptions,
  OpenOptions,
  RangeItem,
  RecordOptions,
  SearchOptions,
  SelectOptions,
  SetOptions,
  TimeOptions,
} from "../src/mod.ts";

/** Text to print in place of a job, such as the help. */
export type Reply = string;

export interface Job {
  /** Paths, URLs, and `-` for standard input. */
  inputs: string[];
  /** Globs of the files to leave out. */
  exclude?: string[];
  reading: Reading;
  content: Content;
  /** Applied in turn to what `content` leaves. */
  cuts: Cut[];
  printing: Printing;
  reverse?: boolean;
  follow?: boolean;
  /** The file that says where the last run stopped, and is told where this one does. */
  checkpoint?: string;
  /** The shell command that is given the output. The place is saved only if it succeeds. */
  exec?: string;
  /** The cuts apply to all the inputs together, rather than to each. */
  joined?: boolean;
  /**
   * Makes one set of all the inputs, end to end or interleaved by time. With `"folders"`, each folder among them is a
   * set of its own.
   */
  set?: "concat" | "merge" | "folders";
  order?: SetOptions["order"];
  /** Says what each input is, on standard error. */
  verbose?: boolean;
}

/** How inputs are opened. */
export interface Reading {
  format: LineOptions & Pick<OpenOptions, "threads">;
  /** The path or URL of a saved index. */
  index?: string;
  headers?: [string, string][];
}

/** Selection by what lines say. */
export interface Content {
  time?: [since: string | undefined, until: string | undefined];
  /** How the stamps are read. */
  stamps?: TimeOptions;
  /** Selection takes whole records, which begin so. */
  records?: Pick<RecordOptions, "start" | "quote">;
  text?: [from: string | undefined, to: string | undefined];
  sorted?: boolean;
  /** What the lines' fields must meet, and how those are read. */
  conditions?: string[];
  layout?: FieldOptions;
  search?: Search;
  /** Lines are matched and given without their escape sequences. */
  stripAnsi?: boolean;
}

export interface Search extends SearchOptions {
  /** A string where the search is for plain text, which is found faster. */
  pattern: string | RegExp;
  /** The same search as a RegExp. */
  regExp: RegExp;
  /** Of the lines that the search gives, those that match this are left out. `maxCount` counts the rest. */
  unwanted?: string | RegExp;
  /** Why nothing may have matched, if the pattern suggests a reason. */
  hint?: () => string | undefined;
}

/** Selection by position. */
export type Cut = ({ ranges: RangeItem[] } & SelectOptions) | { step: number };

/** What is printed in place of the lines: their fields, where `*` is all, or counts of them. */
export interface Report {
  fields: string[] | undefined;
  countBy: string | undefined;
  every: string | undefined;
}

export interface Printing {
  report?: Report | undefined;
  /** Each line comes after its record's time. */
  showsTime?: boolean;
  /** A table's header is printed above any selection, and not only above that of a condition. */
  keepsHeader?: boolean;
  /** Default: the lines as text. */
  style?: "count" | "files-with-matches" | "json" | "raw";
  number?: boolean;
  /** Each match is printed in place of its line. */
  onlyMatching?: boolean;
  eol?: string;
  encoding?: OutputEncoding;
  /** Whether each input's lines come under its name. */
  names?: boolean;
  /** Whether each line comes after its file's name, as in `grep`. With `"sets"`, only in a set of several files. */
  fileNames?: boolean | "sets";
  /** Whether `--` parts matches whose context does not touch. */
  separators?: boolean;
  colour?: "auto" | "always" | "never";
  progress?: boolean;
  /** Goes through `bat`. */
  highlight?: boolean;
}

export interface OutputEncoding {
  label: string;
  bom: boolean;
}

// What the page and its workers send each other. A line is known by its offset, which needs no index.
// Of several files, offsets and indexes run on from one file to the next.

import type { ByteRange, FileInfo, TimeOptions } from "../adapters/browser.ts";
import type { StyledRange } from "./terminal.ts";

/** Something to read. A `served` URL is that of `lineslice view`. `version` differs after any write. */
export type Source = { name: string; version?: string; modified?: number } & (
  | { kind: "blob"; blob: Blob }
  | { kind: "handle"; handle: FileSystemFileHandle }
  | { kind: "url"; url: string; served?: boolean }
);

/** How to read the sources. */
export interface Reading {
  encoding: string | undefined;
  time: TimeOptions;
  /** Several files are interleaved by time, and not put one after another. */
  merged: boolean;
  order: "given" | "oldest";
}

/** A source with random access, and how to decode it. */
export interface Readable {
  source: Source;
  encoding: string | undefined;
  /** The line counts and access points found so far, which spare another worker a pass. */
  index?: Uint8Array;
}

/** What another worker needs to read one file of those shown. */
export interface Part {
  readable: Readable;
  /** The offset at which it begins among them. */
  base: number;
  size: number;
  info: FileInfo;
  /** The lines in a range of time: where they lie, or else the bounds to scan for. */
  window?: ByteRange;
  during?: [since: string, until: string];
}

/** A line, ready to show. */
export interface Row {
  offset: number;
  /** The offset just past its terminator. */
  end: number;
  /** Absent until the count has come this far. */
  index?: number;
  /** As a terminal would show it. */
  text: string;
  /** Its colours, if it has any. */
  styledRanges?: StyledRange[];
  /** `text` is only its beginning. */
  cut: boolean;
  /** Of several files: which one it is from, and its index there. */
  origin?: { file: number; index: number | undefined };
}

/** As much of a row on the screen as tells its time. */
export type ScreenRow = Pick<Row, "offset" | "text">;

/** All that is known of the open files. */
export interface FileState {
  names: string[];
  /** To read it is to download it. */
  isRemote: boolean;
  /** Of an archive, the size of its text, as far as that has been passed. */
  size: number;
  encoding: string;
  bom: boolean;
  eol: string | undefined;
  compression: FileInfo["compression"];
  /** It can change, and the browser lets us see that. */
  followable: boolean;
  /** The share done, while the text of a file with no random access is being copied out. */
  copied: number | undefined;
  /** The share of an archive that the count has passed, until it comes to the end. */
  passed: number | undefined;
  /** How far the count has come, and the lines that start before there. */
  counted: number;
  lines: number;
  counting: boolean;
}

/** What the user is looking for. */
export interface Query {
  text: string;
  regExp: boolean;
  matchCase: boolean;
}

/** A moment as the log writes it: the epoch milliseconds of the same clock reading in UTC. */
export type Moment = number;

/** From one moment up to, but without, another. */
export type TimeRange = [since: Moment, until: Moment];

/** Which lines are wanted. */
export interface Criteria {
  include: Query[];
  exclude: Query[];
  /** One of `include` is enough. */
  anyOf: boolean;
  /** How many lines are added on each side of those that pass. */
  context: number;
  /** A record passes or fails as a whole. */
  records: boolean;
  range: TimeRange | undefined;
  time: TimeOptions;
  /** Of all those lines, only the ones that match this. */
  query?: Query;
}

/** Equal stretches of time, and the lines in each. */
export interface Timeline {
  start: Moment;
  step: number;
  lines: number[];
  /** For each file, the offset at which each stretch begins, and then where the last ends. */
  edges: number[][];
  isInOrder: boolean;
}

/** An error, in a form that crosses between threads. */
export interface Failure {
  message: string;
  code?: string;
  topic?: string;
}

/** What a worker says unasked. */
export type Report =
  | { type: "state"; state: FileState }
  | { type: "warning" | "failure"; failure: Failure }
  | { type: "matches"; offsets: Float64Array; context: Float64Array; searched: number };

/** A worker's answer to call `id`, or a report. */
export type Reply = { id: number; result?: unknown; failure?: Failure } | Report;

/** The answer to a place that does not exist. It is out of date once the user has gone elsewhere. */
export class Refusal extends Error {}

/** Makes an error fit to send. */
export function failureOf(error: unknown): Failure {
  const { message = String(error), code, topic } = Object(error) as Partial<Failure>;
  return { message, code: typeof code === "string" ? code : undefined, topic };
}

/** The error for a file that is no longer the one that was opened, with the library's code for that. */
export function fileChanged(): Error {
  const message = "The file has changed since it was opened, so it can no longer be read as it was.";
  return Object.assign(new Error(message), { code: "SOURCE_CHANGED" });
}

/** What went wrong. The same fault has the same code on every runtime. */
export type LineSliceErrorCode =
  | "NOT_FOUND"
  | "NOT_A_FILE"
  | "PERMISSION"
  | "CLOSED"
  | "SOURCE_CHANGED"
  | "NOT_SEEKABLE"
  | "LINE_TOO_LONG"
  | "ENCODING"
  | "BAD_RANGE"
  | "BAD_INDEX"
  | "REMOTE"
  | "UNSUPPORTED"
  | "IO";

/**
 * A failure, or a warning, whose message names the file, the cause and the way out.
 *
 * @example
 * ```ts
 * import { LineSliceError, open } from "lineslice";
 *
 * const file = await open(new Blob(["a\n"]));
 * await file.close();
 * const error = await file.count().catch((error) => error);
 * console.log(error instanceof LineSliceError && error.code); // CLOSED
 * ```
 */
export class LineSliceError extends Error {
  /** Always `"LineSliceError"`. */
  override readonly name = "LineSliceError";
  /** The kind of fault. */
  readonly code: LineSliceErrorCode;
  /** Where the fault lies, when it has a place: a byte offset, or a position in a range's text. */
  readonly offset: number | undefined;
  /** Which of the faults with this code it is, for those that a program may want to tell apart. */
  readonly topic: string | undefined;

  /** Makes an error. A custom `ByteSource` throws these to choose the code its users see. */
  constructor(
    code: LineSliceErrorCode,
    message: string,
    details: { cause?: unknown; offset?: number; topic?: string } = {},
  ) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.offset = details.offset;
    this.topic = details.topic;
  }
}

const SYSTEM_FAULTS: [RegExp, LineSliceErrorCode, string][] = [
  [/^(ENOENT|ENOTDIR|NotFound(Error)?|NotADirectory)$/, "NOT_FOUND", "no such file; check the path"],
  [/^(EISDIR|IsADirectory|TypeMismatchError)$/, "NOT_A_FILE", "is a folder; name a file inside it"],
  [
    /^(EACCES|EPERM|EROFS|PermissionDenied|NotAllowedError)$/,
    "PERMISSION",
    "permission denied; check its owner and mode",
  ],
  [/^NotCapable$/, "PERMISSION", "Deno denied access; pass --allow-read, and --allow-write to write"],
  [
    /^(EBADF|BadResource)$/,
    "CLOSED",
    "its handle is closed or not open for this use; keep it open until the work ends",
  ],
  [/^NotReadableError$/, "SOURCE_CHANGED", "changed after it was picked; pick it again"],
];

/** Gives the error of a runtime or a source its portable code. */
export function sourceError(cause: unknown, name: string): LineSliceError {
  if (cause instanceof LineSliceError) return cause;
  const { code, name: kind, message } = Object(cause);
  for (const [pattern, portable, text] of SYSTEM_FAULTS) {
    if (pattern.test(code) || pattern.test(kind)) return new LineSliceError(portable, `${name}: ${text}`, { cause });
  }
  return new LineSliceError("IO", `${name}: ${message ?? String(cause)}`, { cause });
}

/** Whether `error` is ours and has this code. */
export function hasCode(error: unknown, code: LineSliceErrorCode): error is LineSliceError {
  return error instanceof LineSliceError && error.code === code;
}

/** Makes errors and warnings that name one file. */
export interface Reporter {
  /** An error that names the file. */
  error(code: LineSliceErrorCode, message: string, offset?: number, topic?: string): LineSliceError;
  /** Warns, unless it has warned with this code and topic. */
  warn(code: LineSliceErrorCode, message: string, offset?: number, topic?: string): void;
}

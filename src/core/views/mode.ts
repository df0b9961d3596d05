// What tells the views of `open` from those of `openSync`.

/** Whether a view came from `open` or from `openSync`. */
export type Mode = "async" | "sync";

/** A promise of `T` after `open`, and `T` itself after `openSync`. */
export type Result<M extends Mode | "lite", T> = M extends "sync" ? T : Promise<T>;

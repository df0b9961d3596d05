// Calls on a source, with their answers checked.

import type { ByteSource, MaybePromise, SourceStat } from "../byte-source.ts";
import { ask, plainBytes } from "../flow/chunks.ts";
import type { Task } from "../flow/flow.ts";
import type { Settings } from "../options.ts";

/** A read that has been started, and the buffer it fills. */
export interface Begun {
  started?: MaybePromise<Uint8Array>;
  slot?: Uint8Array;
}

/** Reads up to `to`, or to the end of the source if that comes first. `started` is the first read, if begun. */
export function* readUpTo(
  source: ByteSource,
  settings: Settings,
  from: number,
  to: number,
  { started, slot }: Begun = {},
): Task<Uint8Array> {
  const most = settings.options.chunkSize ?? Infinity;
  const read = (at: number, begun?: Begun["started"]): Task<Uint8Array> =>
    ask(settings.name, () => begun ?? source.read(at, Math.min(most, to - at)));
  if (to <= from) return new Uint8Array(0);
  let part = plainBytes(yield* read(from, started)).subarray(0, to - from);
  if (part.length === to - from || part.length === 0) return part;
  const whole = slot ?? new Uint8Array(to - from);
  let length = 0;
  while (part.length > 0) {
    whole.set(part, length);
    length += part.length;
    if (from + length === to) break;
    part = plainBytes(yield* read(from + length)).subarray(0, to - from - length);
  }
  return whole.subarray(0, length);
}

export function sameStat(a: SourceStat, b: SourceStat): boolean {
  return a.size === b.size && a.modified === b.modified && a.version === b.version && a.id === b.id;
}

export function* statOf(source: ByteSource, settings: Settings): Task<SourceStat> {
  const stat = yield* ask(settings.name, () => source.stat());
  if (Number.isSafeInteger(stat?.size) && stat.size >= 0) return stat;
  throw settings.error("IO", `its source gave ${stat?.size} as its size; stat() must give a whole number of bytes`);
}

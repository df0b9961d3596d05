import { wrongType } from "../arguments.ts";
import type { MaybePromise } from "../byte-source.ts";
import { sourceError } from "../line-slice-error.ts";
import { type Task, wait } from "./flow.ts";

/** Calls a source and waits for it, giving any failure its portable code. */
export function* ask<T>(name: string, call: () => MaybePromise<T>): Task<T> {
  try {
    return yield* wait(call());
  } catch (error) {
    throw sourceError(error, name);
  }
}

/** Whether it is an ArrayBuffer or a SharedArrayBuffer, of any realm. A page may lack the latter's name. */
export function isBuffer(value: unknown): value is ArrayBufferLike {
  return /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
}

/** The same memory as a plain Uint8Array. A Node Buffer will not do, as its `slice` does not copy. */
export function viewOf(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (isBuffer(chunk)) return new Uint8Array(chunk);
  throw wrongType("a chunk", "bytes", typeof chunk === "string" ? chunk.slice(0, 20) : chunk);
}

/** A chunk as a plain Uint8Array, copied if its memory is shared or resizable, which browsers refuse to decode. */
export function plainBytes(chunk: unknown): Uint8Array {
  const bytes = viewOf(chunk);
  const buffer: ArrayBufferLike & { resizable?: boolean } = bytes.buffer;
  const isShared = buffer[Symbol.toStringTag] === "SharedArrayBuffer";
  return isShared || buffer.resizable ? bytes.slice() : bytes;
}

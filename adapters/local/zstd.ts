// zstd on the runtime's own decoder where it has one. That works only asynchronously, so `openSync` has WebAssembly's.

import process from "node:process";
import type { Transform } from "node:stream";
import type { Codec, MaybePromise, Reporter } from "../../src/adapter-api.ts";
import { type Engine, LineSliceError, NO_BYTES, wasmEngine, zstdOn } from "../../src/adapter-api.ts";

type CreateStream = (options: { chunkSize: number }) => Transform;

/** Each write and each chunk costs a trip to the thread pool. At a quarter of these sizes it runs at half the speed. */
const APPETITE = 2 ** 18;
const CHUNK_SIZE = 2 ** 20;

/** Each frame gets a stream of its own, as runtimes differ on what may follow the first. */
function nativeEngine(create: CreateStream): Engine {
  let stream: Transform | undefined;
  /** What fails each write that is under way. */
  const rejections = new Set<(error: unknown) => void>();
  const made: Uint8Array[] = [];
  /** The writes under way, oldest first. */
  const writes: Promise<unknown>[] = [];
  function begin(): Transform {
    const frame = create({ chunkSize: CHUNK_SIZE }).on("data", (text) => made.push(text));
    return frame.on("error", (error) => {
      for (const reject of rejections) reject(error);
    });
  }
  function take(mayLag: boolean): MaybePromise<Uint8Array> {
    // A stream may keep some back for its next turn.
    while (stream?.read()) {}
    const text = made.shift();
    if (text) return new Uint8Array(text.buffer, text.byteOffset, text.length);
    return writes.length > Number(mayLag) ? (writes.shift() as Promise<unknown>).then(() => take(mayLag)) : NO_BYTES;
  }
  return {
    appetite: APPETITE,
    feed(bytes, isLast) {
      const frame = stream ?? begin();
      stream = isLast ? undefined : frame;
      const write = new Promise<void>((resolve, reject) => {
        const done = (error?: Error | null): void => {
          rejections.delete(reject);
          if (error) reject(error);
          else resolve();
        };
        rejections.add(reject);
        if (frame.destroyed) done(frame.errored ?? new Error("the stream has ended"));
        else if (isLast) frame.once("end", done).end(bytes);
        else frame.write(bytes, done);
      });
      write.catch(() => {});
      writes.push(write);
    },
    take,
    close: () => void stream?.destroy(),
  };
}

/** The WebAssembly engine, once its code has come. */
function lateWasmEngine(reporter: Reporter): Engine {
  let engine: Engine | undefined;
  let waiting: Parameters<Engine["feed"]> = [NO_BYTES, false];
  let isClosed = false;
  let loading: Promise<void> | undefined;
  async function load(): Promise<void> {
    const wasm = await import("./zstd-wasm.ts").catch((cause) => {
      throw new LineSliceError("IO", "lineslice's code for zstd failed to load; check that all its files are there", {
        cause,
      });
    });
    if (isClosed) return;
    engine = wasm.wasmEngine(reporter);
    engine.feed(...waiting);
  }
  return {
    feed(...input) {
      if (engine) engine.feed(...input);
      else waiting = input;
    },
    take(mayLag) {
      if (engine) return engine.take(mayLag);
      loading ??= load();
      return loading.then(() => (engine && !isClosed ? engine.take(mayLag) : NO_BYTES));
    },
    close() {
      isClosed = true;
      engine?.close();
    },
  };
}

function nativeStream(): CreateStream | undefined {
  // Deno's stream (2.9) meets damage with an uncaught exception, which ends the process, and no error event.
  if (process.versions.deno) return undefined;
  const { getBuiltinModule } = process as { getBuiltinModule?(name: string): { createZstdDecompress?: CreateStream } };
  return getBuiltinModule?.("node:zlib").createZstdDecompress;
}

export const syncZstd: Codec = /* @__PURE__ */ zstdOn(wasmEngine);

export const asyncZstd: Codec = /* @__PURE__ */ zstdOn((settings) => {
  const create = nativeStream();
  return create ? nativeEngine(create) : lateWasmEngine(settings);
});

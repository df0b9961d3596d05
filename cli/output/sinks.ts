// Where the output's bytes go.

import { Buffer } from "node:buffer";
import { once } from "node:events";
import { fstatSync, writev } from "node:fs";
import process from "node:process";
import type { Writable } from "node:stream";
import { clearProgress } from "./progress.ts";
import { isTerminal } from "./terminal.ts";

export interface Sink {
  /** Takes UTF-8 in whole characters, or raw bytes. Calls do not overlap. */
  write(chunks: Uint8Array[]): Promise<void>;
  close?(): Promise<void>;
}

/** To try again would print some bytes twice. */
const UNKNOWN_SHARE = "it is a full non-blocking pipe, and Deno does not tell how much it took; use Node or Bun";

function streamSink(stream: Writable): Sink {
  // Each write's callback gets the error too.
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  return {
    write: (chunks) =>
      new Promise((resolve, reject) =>
        stream.write(Buffer.concat(chunks), (error) => (error ? reject(error) : resolve())),
      ),
  };
}

/** What is left of `chunks` after `written` bytes. */
function remainder(chunks: Uint8Array[], written: number): Uint8Array[] {
  let skipped = 0;
  return chunks.flatMap((chunk) => {
    const from = Math.max(0, written - skipped);
    skipped += chunk.length;
    return from < chunk.length ? [chunk.subarray(from)] : [];
  });
}

/** Gives how many bytes standard output took. */
function writeSome(chunks: Uint8Array[]): Promise<number> {
  return new Promise((resolve, reject) =>
    writev(1, chunks, (error, count) => (error ? reject(error) : resolve(count))),
  );
}

/** `process.stdout` blocks on a file or a pipe. The thread pool writes while the next bytes are found. */
function descriptorSink(): Sink {
  let fallback: Sink | undefined;
  return {
    async write(chunks) {
      let left = remainder(chunks, 0);
      while (left.length > 0 && !fallback) {
        try {
          left = remainder(left, await writeSome(left));
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
          if (process.versions.deno) throw new Error(UNKNOWN_SHARE, { cause: error });
          // Someone has made the pipe non-blocking, and only a stream can wait for room in it.
          fallback = streamSink(process.stdout);
        }
      }
      if (left.length > 0) await fallback?.write(left);
    },
  };
}

export function standardOutput(): Sink {
  const sink = isTerminal("stdout") ? streamSink(process.stdout) : descriptorSink();
  if (fstatSync(1).isFile()) return sink;
  // The text may reach the terminal, if only through a pager.
  return {
    write(chunks) {
      clearProgress();
      return sink.write(chunks);
    },
  };
}

/** Debian calls it `batcat`. The name only tells it the language. */
export async function bat(name: string): Promise<Sink> {
  const { spawn } = await import("node:child_process");
  for (const command of ["batcat", "bat"]) {
    // Its line numbers would count from the start of the selection.
    const args = ["--style=plain", ...(name === "-" ? [] : [`--file-name=${name}`])];
    const child = spawn(command, args, { stdio: ["pipe", "inherit", "inherit"] });
    if (!(await once(child, "spawn").catch(() => undefined))) continue;
    const exited = once(child, "close");
    return {
      ...streamSink(child.stdin),
      async close() {
        child.stdin.end();
        const [code] = await exited;
        if (code) throw new Error(`${command} failed with exit code ${code}`);
      },
    };
  }
  throw new Error("neither bat nor batcat is on PATH; install bat, or drop -b");
}

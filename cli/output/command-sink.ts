// `--exec`: the output gathers in a batch, which becomes the standard input of one run of a shell command.
//
// A batch is a file with no name, and not a pipe. Were lineslice killed while it filled a pipe, the command would take
// half a line, and the end of its input, for a whole batch.

import { Buffer } from "node:buffer";
import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, openSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { OutputEncoding } from "../job.ts";
import { clearProgress } from "./progress.ts";
import type { Sink } from "./sinks.ts";

/** While following, a batch is closed early at about this size, so that a backlog goes in parts that a server will take. */
const FULL_BATCH = 2 ** 23;

function inTemporaryFolder<T>(action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new Error(`no batch can be kept in ${tmpdir()} (${code ?? message}); set TMPDIR to another folder`, {
      cause,
    });
  }
}

class BatchFile implements Sink {
  readonly descriptor: number;
  size = 0;

  constructor() {
    const path = join(tmpdir(), `lineslice-${randomUUID()}`);
    this.descriptor = inTemporaryFolder(() => openSync(path, "wx+", 0o600));
    inTemporaryFolder(() => unlinkSync(path));
  }

  /** It writes at offsets, which leaves the descriptor's position at the start for the command. */
  async write(chunks: Uint8Array[]): Promise<void> {
    for (let left = Buffer.concat(chunks); left.length > 0; ) {
      const written = inTemporaryFolder(() => writeSync(this.descriptor, left, 0, left.length, this.size));
      this.size += written;
      left = left.subarray(written);
    }
  }
}

function notDelivered(how: string): Error {
  return new Error(`the command of --exec ${how}, so the place is not saved, and the next run gives its lines again`);
}

export class CommandSink implements Sink {
  /** Hears that the batch is large enough to be run. */
  onFull: (() => void) | undefined;
  readonly #command: string;
  readonly #encoding: OutputEncoding | undefined;
  #batch: { file: BatchFile; sink: Sink } | undefined;
  #running: ChildProcess | undefined;

  constructor(command: string, encoding: OutputEncoding | undefined) {
    this.#command = command;
    this.#encoding = encoding;
  }

  async write(chunks: Uint8Array[]): Promise<void> {
    this.#batch ??= await this.#newBatch();
    const { file, sink } = this.#batch;
    await sink.write(chunks);
    if (file.size >= FULL_BATCH) this.onFull?.();
  }

  /** Runs the command on what has been written since the last run, if anything has. Throws unless it exits with 0. */
  async run(): Promise<void> {
    if (!this.#batch) return;
    clearProgress();
    try {
      this.#running = spawn(this.#command, { shell: true, stdio: [this.#batch.file.descriptor, "inherit", "inherit"] });
      const [code, signal] = await once(this.#running, "exit").catch((error: Error) => {
        throw notDelivered(`could not be started (${error.message})`);
      });
      if (code !== 0) throw notDelivered(signal ? `was ended by ${signal}` : `exited with ${code}`);
    } finally {
      this.#running = undefined;
      await this.close();
    }
  }

  /** Passes a signal on to a run that is under way. */
  kill(signal: NodeJS.Signals): void {
    this.#running?.kill(signal);
  }

  /** Drops the batch. */
  async close(): Promise<void> {
    if (this.#batch) closeSync(this.#batch.file.descriptor);
    this.#batch = undefined;
  }

  /** Each is a text of its own, with its own BOM. */
  async #newBatch(): Promise<{ file: BatchFile; sink: Sink }> {
    const file = new BatchFile();
    return { file, sink: this.#encoding ? (await import("./encoder.ts")).transcoding(file, this.#encoding) : file };
  }
}

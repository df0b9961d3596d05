// Codecs that pipe an archive through one of the system's programs. The program is given bytes and never a name, so no
// file's name can be taken for an option or for shell text.

import type { ChildProcessWithoutNullStreams } from "node:child_process";
import type { Codec, Compression, Decoder, MaybePromise, Reporter, Survey } from "../../src/adapter-api.ts";
import { hasAt, NO_BYTES } from "../../src/adapter-api.ts";

/** The program is held up once this many chunks of its output wait, so that a bomb takes no memory here. */
const MOST_WAITING = 8;
const LONGEST_COMPLAINT = 1000;

class ProgramDecoder implements Decoder {
  /** A program never says that it has used up its input, so more text may come until that has ended. */
  isGathering = true;
  isComplete = false;
  isAtJunk = false;
  readonly #program: string;
  readonly #reporter: Reporter;
  readonly #child: Promise<ChildProcessWithoutNullStreams | undefined>;
  readonly #waiting: Uint8Array[] = [];
  #resume = (): void => {};
  #wake = (): void => {};
  #isWriting = false;
  #isClosed = false;
  #failure: Error | undefined;

  constructor(program: string, reporter: Reporter) {
    this.#program = program;
    this.#reporter = reporter;
    this.#child = this.#start().catch((error) => void this.#cannotRun(error));
  }

  push(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const copy = bytes.slice();
    this.#isWriting = true;
    this.#child.then((child) =>
      child?.stdin.write(copy, (error) => {
        // A write fails when the program has gone, and its exit then says why.
        this.#isWriting = !!error;
        this.#wake();
      }),
    );
  }

  end(): void {
    this.isGathering = false;
    this.#child.then((child) => child?.stdin.end());
  }

  pull(most: number): MaybePromise<Uint8Array> {
    const text = this.#waiting.shift();
    if (text) {
      if (text.length > most) this.#waiting.unshift(text.subarray(most));
      if (this.#waiting.length < MOST_WAITING) this.#resume();
      return text.subarray(0, most);
    }
    if (this.#failure) throw this.#failure;
    const needsInput = this.isGathering && !this.#isWriting;
    if (this.isComplete || needsInput) return NO_BYTES;
    return new Promise<void>((resolve) => {
      this.#wake = resolve;
    }).then(() => this.pull(most));
  }

  place(): undefined {
    return undefined;
  }

  state(): Uint8Array {
    return NO_BYTES;
  }

  close(): void {
    this.#isClosed = true;
    this.#child.then((child) => {
      if (!child || this.isComplete) return;
      child.kill();
      child.stdin.destroy();
      child.stdout.destroy();
    });
  }

  async #start(): Promise<ChildProcessWithoutNullStreams> {
    // Loading it takes a millisecond that most commands need not spend.
    const { spawn } = await import("node:child_process");
    const child = spawn(this.#program, ["-dc"]);
    let complaint = "";
    child.on("error", (error) => this.#cannotRun(error));
    child.on("close", (code, signal) => this.#exited(code ?? signal, complaint));
    child.stdin.on("error", () => {});
    child.stderr.on("data", (text) => {
      complaint = (complaint + text).slice(0, LONGEST_COMPLAINT);
    });
    child.stdout.on("data", (text: Uint8Array) => {
      if (this.#waiting.push(new Uint8Array(text.buffer, text.byteOffset, text.length)) >= MOST_WAITING)
        child.stdout.pause();
      this.#wake();
    });
    this.#resume = () => void child.stdout.resume();
    return child;
  }

  #cannotRun({ code, name, message }: NodeJS.ErrnoException): void {
    const program = this.#program;
    let problem = `which cannot be run (${code ?? message})`;
    if (code === "ENOENT") problem = "which is not on the PATH; install it";
    if (name === "NotCapable") problem = "which Deno may not run; pass --allow-run and --allow-env";
    this.#failure ??= this.#reporter.error("UNSUPPORTED", `is ${program} data and needs \`${program}\`, ${problem}`);
    this.#wake();
  }

  #exited(status: number | string | null, complaint: string): void {
    if (this.#isClosed || this.#failure) return;
    const { error, warn } = this.#reporter;
    const [firstLine] = complaint.trim().split("\n");
    const words = firstLine.replace(/^\S+: (\(stdin\): )?|[;.]$/g, "");
    if (status === 0) {
      this.isComplete = true;
      this.isAtJunk = this.isGathering;
      this.isGathering = false;
      if (words) warn("ENCODING", `\`${this.#program}\` warns: ${words}`, undefined, "junk");
    } else {
      const reason = words || `it ended with ${status}`;
      this.#failure = error("ENCODING", `\`${this.#program}\` could not unpack it (${reason}); get an intact copy`);
    }
    this.#wake();
  }
}

function programCodec(program: string, claims: Codec["claims"]): Codec {
  return {
    // A released program may switch over every `Compression`, so the type names only those that need no asking for.
    name: program as Compression,
    resumesAnywhere: false,
    claims,
    decoder: (reporter) => new ProgramDecoder(program, reporter),
    // biome-ignore lint/correctness/useYield: it needs no bytes to know
    *survey(): Generator<never, Survey> {
      return { isForwardOnly: true };
    },
  };
}

export const xz: Codec = /* @__PURE__ */ programCodec("xz", (head) =>
  hasAt(head, 0, [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0]),
);

/** Text can begin with "BZh9", so the mark of the first block, or of the end, has to follow. */
const BZIP2_START = /^BZh[1-9](1AY&SY|.rE8P\x90)/s;

export const bzip2: Codec = /* @__PURE__ */ programCodec("bzip2", (head) =>
  BZIP2_START.test(String.fromCharCode(...head.subarray(0, 10))),
);

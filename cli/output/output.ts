// Writing. This gathers what is printed and waits for a slow reader, and `sinks.ts` takes the bytes. `messages.ts` and
// `progress.ts` have standard error.

import { Buffer } from "node:buffer";
import { type Sink, standardOutput } from "./sinks.ts";

/** Text is encoded in stretches of this many characters, which stay in the processor's cache. */
const TEXT_LENGTH = 2 ** 16;

/** With this many bytes waiting, reading stops until the sink has taken them. */
const HIGH_WATER = 2 ** 19;

/** How the systems say that the reader has gone. */
const READER_GONE = ["EPIPE", "ECONNRESET", "ENOTCONN", "EOF", "ERR_STREAM_DESTROYED"];

/** Gathers small writes into large ones, and yet holds nothing back once the input goes quiet. */
export class Output {
  readonly #sink: Sink;
  readonly #highWater: number;
  readonly #stop = new AbortController();
  #text = "";
  #chunks: Uint8Array[] = [];
  #size = 0;
  #writing: Promise<void> | undefined;
  #room: Promise<void> | undefined;
  #scheduled = false;

  constructor(sink: Sink, highWater: number = HIGH_WATER) {
    this.#sink = sink;
    this.#highWater = highWater;
  }

  /** Prints `text`, and gives the exit code. */
  static async reply(text: string): Promise<number> {
    const output = new Output(standardOutput());
    await output.write(text);
    await output.close();
    return 0;
  }

  /** Aborted once nothing more can be written. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Gives a promise only when the caller should wait for it. It never fails; `close` does. */
  write(data: string | Uint8Array): Promise<void> | undefined {
    if (typeof data === "string") this.#text += data;
    if (typeof data !== "string" || this.#text.length >= TEXT_LENGTH) this.#sealText();
    if (typeof data !== "string") this.#add(data);
    if (this.#size >= this.#highWater) return this.#makeRoom();
    if (!this.#scheduled) {
      this.#scheduled = true;
      setImmediate(() => {
        this.#scheduled = false;
        this.#send();
      });
    }
    return undefined;
  }

  /** Begins to write `bytes` once all before them is written, so that the buffers of that may be used again. */
  async writeInTurn(bytes: Uint8Array): Promise<void> {
    await this.flush();
    this.#add(bytes);
    this.#send();
  }

  /** Runs `step` once all that it has been given is written, and before anything later is. After a failed write it does not. */
  between(step: () => Promise<void>): Promise<void> {
    const chunks = this.#take();
    const done = Promise.resolve(this.#writing)
      .then(() => this.#toSink(chunks))
      .then(() => (this.signal.aborted ? undefined : step()));
    this.#occupy(done.catch(() => {}));
    return done;
  }

  /** Waits until all is written, so that a message on standard error comes after it. */
  async flush(): Promise<void> {
    for (this.#send(); this.#writing; ) await this.#writing;
  }

  /** Throws if something could not be written, unless that is because the reader has gone. */
  async close(): Promise<void> {
    await this.flush();
    await this.#sink.close?.();
    const { aborted, reason } = this.signal;
    if (aborted && !READER_GONE.includes(reason?.code))
      throw new Error(`cannot write the output: ${reason?.message}`, { cause: reason });
  }

  #add(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
    this.#size += bytes.length;
  }

  #sealText(): void {
    if (this.#text) this.#add(Buffer.from(this.#text));
    this.#text = "";
  }

  /** A caller that cannot stop at once may ask a million times, so all get one promise. */
  #makeRoom(): Promise<void> {
    this.#room ??= Promise.resolve(this.#writing).then(() => {
      this.#room = undefined;
      this.#send();
    });
    return this.#room;
  }

  #take(): Uint8Array[] {
    this.#sealText();
    this.#size = 0;
    return this.#chunks.splice(0);
  }

  async #toSink(chunks: Uint8Array[]): Promise<void> {
    if (chunks.length > 0 && !this.signal.aborted)
      await this.#sink.write(chunks).catch((error) => this.#stop.abort(error));
  }

  /** Starts a write unless one is under way. */
  #send(): void {
    if (this.#writing) return;
    const chunks = this.#take();
    if (chunks.length > 0) this.#occupy(this.#toSink(chunks));
  }

  /** Sends nothing until `work` is done. What has gathered by then goes next. */
  #occupy(work: Promise<void>): void {
    const writing: Promise<void> = work.then(() => {
      if (this.#writing !== writing) return;
      this.#writing = undefined;
      this.#send();
    });
    this.#writing = writing;
  }
}

// When the places are saved: as the run goes, at its end, and on a signal.

import process from "node:process";
import type { Job } from "../job.ts";
import type { CommandSink } from "../output/command-sink.ts";
import { report } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import type { CheckpointFile } from "./checkpoint-file.ts";

/** Milliseconds between saves. Where a signal cannot bring on a last one, they come sooner. */
const SAVE_MS = { usual: 1000, withoutLast: 200 };

/** How long after a signal a stalled reader, or a command that is running, is waited for. */
const LAST_SAVE_MS = 2000;

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

function hasQuantifier({ source }: RegExp): boolean {
  const operators = source.replace(/\\[pPu]\{.*?\}|\\.|\[(\\.|[^\]])*\]|\(\?/gs, "");
  return /[*+?{]/.test(operators);
}

/** A handler cannot run in mid-match, so catching a signal would leave a pattern that backtracks unstoppable. */
function canCatchSignals({ content: { search, records }, cuts, reading }: Job): boolean {
  const bounds = cuts.flatMap((cut) => ("ranges" in cut ? cut.ranges : [])).flatMap(({ start, end }) => [start, end]);
  const patterns = [search?.pattern, search?.unwanted, records?.start, reading.format.delimiter, ...bounds];
  return !patterns.some((pattern) => pattern instanceof RegExp && hasQuantifier(pattern));
}

export class Saving {
  readonly #job: Job;
  readonly #checkpoints: CheckpointFile;
  readonly #command: CommandSink | undefined;
  readonly #catchesSignals: boolean;
  readonly #stop = new AbortController();
  /** Set while no save is under way, and the next is waited for. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  #deadline: ReturnType<typeof setTimeout> | undefined;
  #received: NodeJS.Signals | undefined;

  constructor(job: Job, checkpoints: CheckpointFile, output: Output, command: CommandSink | undefined) {
    this.#job = job;
    this.#checkpoints = checkpoints;
    this.#command = command;
    this.#catchesSignals = canCatchSignals(job);
    output.signal.addEventListener("abort", () => this.#stop.abort());
    if (command) command.onFull = () => this.#saveNow();
  }

  /** Runs `work`, which is told to stop once nothing more can be delivered. */
  async during(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { follow, printing } = this.#job;
    // A count is printed only at the end, and without `--follow` a command is run only then.
    const isCount = printing.style === "count";
    if (follow || !(isCount || this.#command)) this.#saveLater();
    if (this.#catchesSignals) for (const signal of SIGNALS) process.on(signal, this.#onSignal);
    try {
      await work(this.#stop.signal);
    } finally {
      this.#stop.abort();
      this.#cancelTimer();
      const dropsRest = this.#received && (isCount || this.#command);
      await this.#finish(dropsRest ? this.#checkpoints.settled() : this.#checkpoints.save());
    }
  }

  async #finish(lastSave: Promise<void>): Promise<void> {
    try {
      await lastSave;
    } catch (error) {
      if (!this.#received) throw error;
      report(error);
    } finally {
      this.#release();
    }
  }

  #saveLater(): void {
    const delay = this.#catchesSignals || this.#command ? SAVE_MS.usual : SAVE_MS.withoutLast;
    if (!this.#stop.signal.aborted) this.#timer = setTimeout(() => this.#saveNow(), delay);
  }

  #saveNow(): void {
    if (this.#timer === undefined) return;
    this.#cancelTimer();
    // The last save fails too, and reports it.
    this.#checkpoints.save().then(
      () => this.#saveLater(),
      () => this.#stop.abort(),
    );
  }

  #cancelTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    const isSecond = this.#received !== undefined;
    this.#received = signal;
    this.#stop.abort();
    this.#cancelTimer();
    if (isSecond) this.#release();
    else this.#deadline = setTimeout(() => this.#release(), LAST_SAVE_MS);
  };

  /** Stops catching signals, and lets one that was caught end the process. */
  #release(): void {
    clearTimeout(this.#deadline);
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
    if (!this.#received) return;
    this.#command?.kill(this.#received);
    process.kill(process.pid, this.#received);
  }
}

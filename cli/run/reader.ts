import type { FileInfo, FileOptions, LineFile, LineSet, LineSliceError } from "../../adapters/node.ts";
import { isUnexpanded } from "../arguments/paths.ts";
import type { Job } from "../job.ts";
import { printable, report, say } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import { clearProgress, showProgress } from "../output/progress.ts";
import { isTerminal } from "../output/terminal.ts";
import { keepsEnds } from "./ends.ts";
import { openInput } from "./input.ts";
import { type Source, withHeader } from "./selection.ts";

function described({ name, encoding, bom, compression }: FileInfo): string {
  return `${printable(name)}: ${encoding}${bom ? " with a BOM" : ""}${compression ? `, ${compression}` : ""}`;
}

/** Opens a job's inputs, and remembers whether any failed. */
export class Reader {
  failed = false;
  readonly #job: Job;
  readonly #output: Output;

  constructor(job: Job, output: Output) {
    this.#job = job;
    this.#output = output;
  }

  /** Gives the open input to `use`. A failure is reported, and does not stop the job; `signal` ends the read quietly. */
  read(
    operand: string,
    use: (file: LineFile, source: Source) => Promise<void>,
    signal: AbortSignal = this.#output.signal,
  ): Promise<void> {
    const open = (options: FileOptions): Promise<LineFile> => {
      if (isUnexpanded(operand))
        throw new Error(`${operand}: no such file, and as a glob it matches none; check the path`);
      return openInput(operand, this.#job.reading, options);
    };
    return this.using(open, signal, async (file) => {
      const info = await file.info().catch((error: LineSliceError) => {
        if (!this.#waits || error.code !== "NOT_FOUND") throw error;
      });
      if (info && this.#job.verbose) say(described(info));
      await use(file, await withHeader({ name: info?.name ?? operand, info: info ?? undefined }, file, this.#job));
    });
  }

  /** Gives what `open` opens to `use`, and closes it. */
  async using<T extends LineFile | LineSet>(
    open: (options: FileOptions) => Promise<T>,
    signal: AbortSignal,
    use: (opened: T) => Promise<void>,
  ): Promise<void> {
    if (signal.aborted) return;
    let opened: T | undefined;
    try {
      opened = await open({ ...this.#options(), signal });
      await use(opened);
    } catch (error) {
      await this.#output.flush();
      if (signal.aborted) return;
      this.fail(error);
    } finally {
      clearProgress();
      await opened?.close();
    }
  }

  fail(error: unknown): void {
    this.failed = true;
    report(error);
  }

  /** Whether an input may be missing, as between a rotation and the next write. */
  get #waits(): boolean {
    return !!this.#job.follow || this.#job.checkpoint !== undefined;
  }

  #options(): FileOptions {
    const { printing, follow } = this.#job;
    return {
      keepEnds: keepsEnds(this.#job),
      wait: this.#waits,
      onProgress: printing.progress !== false && !follow && isTerminal("stderr") ? showProgress : undefined,
      // Raw bytes are printed as they are, valid or not.
      onWarning: (warning) => (printing.style === "raw" && warning.code === "ENCODING" ? undefined : report(warning)),
    };
  }
}

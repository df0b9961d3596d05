import { setMaxListeners } from "node:events";
import { resolve } from "node:path";
import type { FollowEvent, Follower, LineFile, Lines } from "../../src/mod.ts";
import type { Content, Job } from "../job.ts";
import type { CommandSink } from "../output/command-sink.ts";
import { printable, say } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import { CheckpointFile } from "./checkpoint-file.ts";
import { refuseRotations } from "./checkpoint-rotations.ts";
import { Saving } from "./checkpoint-saving.ts";
import { followSet } from "./follow-set.ts";
import { describe, type FollowStart, firstPlace, followStartOf, printUntilCaughtUp } from "./follow-start.ts";
import type { Printer } from "./printer.ts";
import type { Reader } from "./reader.ts";
import { byContent, byContentAfter, byPosition, type Source, uncounted } from "./selection.ts";
import { readSet } from "./set.ts";

/** Inputs print their first lines in turn, but one that never catches up keeps the next waiting only this long. */
const TURN_MS = 1000;

/** The line to follow the file from, and how many of the lines that `content` then gives come before `start`. */
async function entryPoint(file: LineFile, content: Content, start: number): Promise<[from: number, skip: number]> {
  const { time, records, text, search } = content;
  if (start === Infinity || !(time || records || text || search)) return [start, 0];
  if (start >= 0) return [0, start];
  const selected = byContent(file, uncounted(content));
  // A line of context, or of a stack trace, is selected only if the read has passed the line it belongs to.
  if (time || search?.before || search?.after) return [0, Math.max(0, (await selected.count()) + start)];
  return [(await selected.slice(start).entries().at(0))?.index ?? 0, 0];
}

/** Follows the inputs of one job. */
class Followers {
  readonly #job: Job;
  readonly #start: FollowStart;
  readonly #reader: Reader;
  readonly #printer: Printer;
  readonly #checkpoints: CheckpointFile | undefined;
  #inputsByPath: Map<string, string> | undefined;

  constructor(job: Job, start: FollowStart, reader: Reader, printer: Printer, checkpoints: CheckpointFile | undefined) {
    this.#job = job;
    this.#start = start;
    this.#reader = reader;
    this.#printer = printer;
    this.#checkpoints = checkpoints;
  }

  /** Follows every input at once, until `signal` aborts or no input can give more. */
  async all(signal: AbortSignal): Promise<void> {
    const running: Promise<void>[] = [];
    for (const operand of this.#job.inputs) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((next) => {
        timer = setTimeout(next, TURN_MS);
        const follow = async (file: LineFile, source: Source): Promise<void> =>
          this.#printer.print(source, await this.#lines(operand, file, source, next));
        running.push(this.#reader.read(operand, follow, signal).finally(next));
      });
      clearTimeout(timer);
    }
    await Promise.all(running);
  }

  /** Prints what each input has gained since its saved place. */
  async whatIsNew(signal: AbortSignal): Promise<void> {
    for (const operand of this.#job.inputs) {
      await this.#reader.read(
        operand,
        async (file, source) => {
          // With no place to look for among its rotations, a missing file is an error.
          if (!source.info && !this.#checkpoints?.of(operand)) await file.info();
          await printUntilCaughtUp(this.#job, this.#printer, source, (signal, stop) =>
            this.#lines(operand, file.with({ signal }), source, stop),
          );
        },
        signal,
      );
    }
  }

  async #lines(operand: string, file: LineFile, source: Source, onCaughtUp: () => void): Promise<Lines<string>> {
    const { info, name } = source;
    const { content, cuts } = this.#job;
    if (info && info.size === undefined) {
      if (this.#checkpoints)
        throw new Error(`${name}: is a pipe or a download without ranges, and has no place to save`);
      // A pipe is followed by reading it to its end, and has no lines from before.
      return byPosition(byContent(file, content), cuts);
    }
    const checkpoint = this.#checkpoints?.of(operand);
    const start = checkpoint ? 0 : this.#start.index;
    const [from, skip] = info
      ? await entryPoint(file, content, start)
      : [0, start < 0 || start === Infinity ? 0 : start];
    const onEvent = (event: FollowEvent): void => {
      const alsoNamed = this.#checkpoints && this.#inputAt(event.path);
      if (alsoNamed) say(printable(`${alsoNamed}: is a rotation of ${name}, so its lines come twice; leave it out`));
      // A scheduled run should be silent unless something is wrong.
      if (this.#job.follow || event.lost) say(printable(`${name}: ${describe(event)}`));
    };
    if (!checkpoint && this.#job.exec !== undefined)
      this.#checkpoints?.startAt(operand, await firstPlace((options) => file.follow(from, options)));
    const follow = (): Follower => file.follow(from, { checkpoint, onEvent, onCaughtUp });
    const follower = this.#checkpoints?.track(operand, follow) ?? follow();
    const lines = byContentAfter(follower.view(), { ...content, sorted: false }, skip);
    return byPosition(lines, this.#start.cuts);
  }

  #inputAt(path = ""): string | undefined {
    this.#inputsByPath ??= new Map(this.#job.inputs.map((input) => [resolve(input), input]));
    return this.#inputsByPath.get(path);
  }
}

/** Runs a job that has `--follow`, `--checkpoint` or both. */
export async function followAll(
  job: Job,
  reader: Reader,
  printer: Printer,
  output: Output,
  command: CommandSink | undefined,
): Promise<void> {
  const start = followStartOf(job);
  if (job.checkpoint !== undefined && !job.set) refuseRotations(job.inputs);
  const checkpoints = job.checkpoint === undefined ? undefined : new CheckpointFile(job.checkpoint, output, command);
  // A file that cannot be kept fails the run before anything is printed.
  await checkpoints?.save();
  // Every followed input listens to it, and Node warns of a leak from the eleventh.
  setMaxListeners(Infinity, output.signal);
  const followers = new Followers(job, start, reader, printer, checkpoints);
  function work(signal: AbortSignal): Promise<void> {
    if (job.set)
      return readSet(job.inputs, { job, reader, signal }, (set, source) =>
        followSet(set, source, { job, start, printer, checkpoints }),
      );
    return job.follow ? followers.all(signal) : followers.whatIsNew(signal);
  }
  await (checkpoints ? new Saving(job, checkpoints, output, command).during(work) : work(output.signal));
}

// Tasks shared among threads, with their outcomes given in order. The thread that asked works too, and never waits for
// a helper: what is not there when it is due, it does itself. So a helper that is slow, fails or never starts changes
// nothing but the time.

import type { Flow, Task } from "../../core/flow/flow.ts";
import type { Lifetime } from "../../core/flow/lifetime.ts";
import type { OpenOptions } from "../../core/options.ts";
import type { SearchJob } from "../search/search-job.ts";
import type { Assignment } from "./helper.ts";
import { type Outcome, SharedResults } from "./shared-results.ts";
import type { Work } from "./work.ts";

/** What a runtime supplies. */
export interface ThreadHost {
  /** How many threads can run at once. */
  cores(): number;
  /** About how many milliseconds pass before a helper is at work. */
  startMs: number;
  /** Starts a helper if it can, and gives a function that ends it. */
  start(assignment: Assignment): () => void;
}

/** About how many bytes one thread goes through in a millisecond. */
const PACE = { counting: 1e7, prefiltered: 8e6, testingEveryLine: 5e5 };

/** A helper pays for itself in a scan that lasts this many times its start. */
const LEAST_STARTS = 2;

/** Beyond this, the scan is bound by memory and not by cores. */
const USUAL_THREADS = 4;

/** After so many in a row, the text is taken to be all of a kind that helpers decline. */
const MOST_DECLINED = 4;

/** No fewer bytes get a helper, even where threads are asked for by number. */
const LEAST_BYTES = 2 ** 25;

function paceOf(job: SearchJob | undefined): number {
  if (!job) return PACE.counting;
  return job.plan ? PACE.prefiltered : PACE.testingEveryLine;
}

/** How many helpers a scan of `size` bytes is worth. */
export function helpersFor(
  host: ThreadHost,
  size: number,
  job: SearchJob | undefined,
  { threads }: OpenOptions,
): number {
  const paysFrom = threads === undefined ? paceOf(job) * host.startMs * LEAST_STARTS : 0;
  const worth = Math.floor(size / Math.max(LEAST_BYTES, paysFrom));
  if (worth < 1 || typeof SharedArrayBuffer === "undefined") return 0;
  return Math.min(worth, (threads ?? Math.min(host.cores(), USUAL_THREADS)) - 1);
}

export interface Sharing {
  host: ThreadHost;
  helpers: number;
  lifetime: Lifetime;
  work: Work;
  tasks: number;
  /** Does a task on this thread, ahead of its turn. */
  run(task: number): Task<Outcome>;
}

/** A task in its turn. One that has not been `tried` is as much the caller's to do as one that was declined. */
export interface Turn {
  task: number;
  outcome: Outcome;
  isTried: boolean;
}

export function* shareTasks({ host, helpers, lifetime, work, tasks, run }: Sharing): Flow<Turn> {
  if (helpers < 1) {
    for (let task = 0; task < tasks; task++) yield { task, outcome: undefined, isTried: false };
    return;
  }
  const shared = new SharedResults(tasks);
  const outcomes = new Map<number, Outcome>();
  // A read that is dropped half-way is never ended, but its file is.
  const stops = [lifetime.onEnd(() => shared.close())];
  let declined = 0;
  try {
    for (let due = 0; due < tasks; due++) {
      // A search may well end in its first task.
      for (let i = 0; due === 1 && i < helpers; i++) stops.push(host.start({ ...work, tasks, memory: shared.memory }));
      for (shared.collect(outcomes, due); !outcomes.has(due); shared.collect(outcomes, due)) {
        const task = shared.take(false);
        if (task === undefined || task === due) break;
        outcomes.set(task, yield* run(task));
      }
      const turn = { task: due, outcome: outcomes.get(due), isTried: outcomes.delete(due) };
      if (turn.isTried) declined = turn.outcome ? 0 : declined + 1;
      if (declined === MOST_DECLINED) shared.close();
      else shared.setDue(due + 1);
      yield turn;
    }
  } finally {
    shared.close();
    for (const stop of stops) stop();
  }
}

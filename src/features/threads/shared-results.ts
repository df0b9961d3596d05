// The memory that the threads of one scan share: a counter from which they take tasks, and slots for helpers' results.
// Messages would not do, as the thread that asked may not return to its event loop until the scan is over.

import { MOST_KEPT, type SegmentResult } from "./range-scanner.ts";

/** How many tasks may be taken beyond the one that is due. It bounds the memory that results hold. */
const MOST_AHEAD = 12;

/** A helper that has had nothing to do for this long ends, as its reader may never go on. */
const IDLE_MS = 1000;

/** Among the 32-bit words: the next task to take, the one that is due, and then the state of each slot. */
const NEXT = 0;
const DUE = 1;
const STATES = 2;
const [FREE, WRITING, READY] = [0, 1, 2];

const SLOT_COUNT = MOST_AHEAD + 2;

/** A slot has lists of numbers, each after its length, and then bytes. Pages cost nothing until they are touched. */
const SLOT_NUMBERS = 6 * MOST_KEPT.lines + 1024;
const SLOT_BYTES = MOST_KEPT.bytes + 2 * MOST_KEPT.edge;
const SLOT_SIZE = SLOT_NUMBERS * 8 + SLOT_BYTES;
const SLOTS_AT = 1024;

/** A task's result; `undefined` if it was declined. */
export type Outcome = SegmentResult | undefined;

export class SharedResults {
  readonly memory: SharedArrayBuffer;
  readonly tasks: number;
  readonly #words: Int32Array;

  constructor(tasks: number, memory: SharedArrayBuffer = new SharedArrayBuffer(SLOTS_AT + SLOT_COUNT * SLOT_SIZE)) {
    this.tasks = tasks;
    this.memory = memory;
    this.#words = new Int32Array(memory, 0, STATES + SLOT_COUNT);
  }

  /** A task that no one has taken, if there is one near enough to the one that is due. Only a helper `waits` for that. */
  take(waits: boolean): number | undefined {
    const words = this.#words;
    for (;;) {
      const due = Atomics.load(words, DUE);
      const task = Atomics.load(words, NEXT);
      if (task >= this.tasks) return undefined;
      if (task < due + MOST_AHEAD) {
        if (Atomics.compareExchange(words, NEXT, task, task + 1) === task) return task;
      } else if (!waits || Atomics.wait(words, DUE, due, IDLE_MS) === "timed-out") return undefined;
    }
  }

  setDue(task: number): void {
    Atomics.store(this.#words, DUE, task);
    Atomics.notify(this.#words, DUE);
  }

  /** Leaves none to take. */
  close(): void {
    Atomics.store(this.#words, NEXT, this.tasks);
    this.setDue(this.tasks);
  }

  /** With no slot free the outcome is dropped, and the thread that asked does the task again. */
  post(task: number, outcome: Outcome): void {
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      if (Atomics.compareExchange(this.#words, STATES + slot, FREE, WRITING) !== FREE) continue;
      this.#write(slot, task, outcome);
      Atomics.store(this.#words, STATES + slot, READY);
      return;
    }
  }

  /** Moves what has been posted for the tasks from `due` on into `outcomes`. */
  collect(outcomes: Map<number, Outcome>, due: number): void {
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      if (Atomics.load(this.#words, STATES + slot) !== READY) continue;
      const [task, outcome] = this.#read(slot);
      if (task >= due) outcomes.set(task, outcome);
      Atomics.store(this.#words, STATES + slot, FREE);
    }
  }

  #viewsOf(slot: number): { numbers: Float64Array; bytes: Uint8Array } {
    const at = SLOTS_AT + slot * SLOT_SIZE;
    return {
      numbers: new Float64Array(this.memory, at, SLOT_NUMBERS),
      bytes: new Uint8Array(this.memory, at + SLOT_NUMBERS * 8, SLOT_BYTES),
    };
  }

  #write(slot: number, task: number, outcome: Outcome): void {
    const { numbers, bytes } = this.#viewsOf(slot);
    numbers[0] = task;
    numbers[1] = outcome ? 1 : 0;
    if (!outcome) return;
    const { values, matches, counts, head, tail, excerpt } = outcome;
    const totals = [values, matches, excerpt.count, head.length, tail.length, excerpt.bytes.length];
    let at = 2;
    for (const list of [totals, counts, excerpt.spans, excerpt.offsets, excerpt.lines, excerpt.candidates]) {
      numbers[at] = list.length;
      numbers.set(list, at + 1);
      at += 1 + list.length;
    }
    bytes.set(head);
    bytes.set(tail, head.length);
    bytes.set(excerpt.bytes, head.length + tail.length);
  }

  #read(slot: number): [task: number, outcome: Outcome] {
    const { numbers, bytes: shared } = this.#viewsOf(slot);
    if (numbers[1] === 0) return [numbers[0], undefined];
    let at = 2;
    const next = (): Float64Array => {
      const start = at + 1;
      at = start + numbers[at];
      return numbers.subarray(start, at);
    };
    const [values, matches, count, headLength, tailLength, length] = next();
    const counts = new Int32Array(next());
    const [spans, offsets, lines, candidates] = [[...next()], [...next()], [...next()], [...next()]];
    const tailEnd = headLength + tailLength;
    const copy = shared.slice(0, tailEnd + length);
    const [head, tail, bytes] = [
      copy.subarray(0, headLength),
      copy.subarray(headLength, tailEnd),
      copy.subarray(tailEnd),
    ];
    const excerpt = { bytes, spans, offsets, lines, candidates, count };
    return [numbers[0], { values, matches, counts, head, tail, excerpt }];
  }
}

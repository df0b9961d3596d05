import { arrayIndex } from "../core/arguments.ts";
import { makeIterable } from "../core/flow/iterable-stream.ts";

/**
 * `Array.prototype.slice` over a stream of lines. It cancels its source once it has all it needs, and
 * for a negative index holds only that many lines.
 *
 * @example
 * ```ts
 * import { LineSliceStream, LineSplitStream } from "lineslice";
 *
 * const lines = new Blob(["a\nb\nc\n"]).stream().pipeThrough(new LineSplitStream());
 * const last = lines.pipeThrough(new LineSliceStream(-1));
 * console.log((await last.getReader().read()).value); // c
 * ```
 */
export class LineSliceStream<T = string> extends TransformStream<T, T> {
  /** Indexes are 0-based, half-open, and may be negative. */
  constructor(start?: number, end?: number) {
    const from = arrayIndex("start", start, 0);
    const to = arrayIndex("end", end, Infinity);
    const room = from < 0 ? -from : Math.max(0, -to);
    // The latest `room` lines; line i is at i % room.
    const ring: T[] = [];
    let seen = 0;
    const isEmpty = to === 0 || (from < 0 === to < 0 && to <= from);
    const isDone = (): boolean => isEmpty || (to > 0 && seen - room >= to);
    super({
      start(controller) {
        if (isDone()) controller.terminate();
      },
      transform(line, controller) {
        const index = seen++ - room;
        if (from >= 0 && index >= from) controller.enqueue(room > 0 ? ring[index % room] : line);
        if (room > 0) ring[(index + room) % room] = line;
        if (isDone()) controller.terminate();
      },
      flush(controller) {
        if (from >= 0) return;
        const stop = to < 0 ? seen + to : Math.min(to, seen);
        for (let index = Math.max(0, seen + from); index < stop; index++) controller.enqueue(ring[index % room]);
      },
    });
    makeIterable(this.readable);
  }
}

import { makeIterable } from "../core/flow/iterable-stream.ts";
import { checkLine } from "../core/format/line-encoder.ts";
import { itemsFrom, type RangeItem } from "../features/select/parse-ranges.ts";
import { type SelectOptions, Selector } from "../features/select/selector.ts";

/**
 * Applies the range language to a stream of lines. It holds only the lines it must, and cancels its
 * source once no more can be selected.
 *
 * @example
 * ```ts
 * import { LineSelectStream, LineSplitStream } from "lineslice";
 *
 * const lines = new Blob(["a\nBEGIN\nb\nEND\n"]).stream().pipeThrough(new LineSplitStream());
 * const inner = lines.pipeThrough(new LineSelectStream("/BEGIN/../END/", { exclusive: true }));
 * console.log((await inner.getReader().read()).value); // b
 * ```
 */
export class LineSelectStream extends TransformStream<string, string> {
  /** Takes what `select` takes. */
  constructor(spec: string | readonly RangeItem[], options: SelectOptions = {}) {
    const selector = new Selector<string>(itemsFrom(spec), options);
    super({
      transform(line, controller) {
        const chunk = { texts: [checkLine(line)], pick: (positions: number[]) => positions.map(() => line) };
        for (const selected of selector.push(chunk)) controller.enqueue(selected);
        if (selector.isDone) controller.terminate();
      },
      flush(controller) {
        for (const selected of selector.end()) controller.enqueue(selected);
      },
    });
    makeIterable(this.readable);
  }
}

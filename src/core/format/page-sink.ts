import { wholeNumber } from "../arguments.ts";
import { Pager } from "./pager.ts";
import type { LineSink } from "./split-transformer.ts";

/** Gives a stream's lines in arrays of `size`. */
export function pageSink(size: number | undefined): LineSink<string[]> {
  const pager = new Pager<string>(wholeNumber("size", size ?? 1000, 1));
  return (strings, controller) => {
    for (const page of strings ? pager.push(strings.texts, strings, (i) => i) : pager.flush()) controller.enqueue(page);
  };
}

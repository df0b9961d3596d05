import { type Flow, flatMap } from "../../core/flow/flow.ts";
import { type Batch, bareText, pick } from "../../core/sequence/batch.ts";
import { Derived, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import type { CleanOptions } from "./clean-options.ts";

const CONTROL = /[^\P{Cc}\t]/gu;

export class Cleaned extends Derived<string, string> {
  readonly #options: CleanOptions;

  constructor(parent: Sequence<string>, options: CleanOptions) {
    super(parent);
    this.#options = options;
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    return flatMap(this.parent.batches(snapshots, readOptions), (batch) => {
      const kept: number[] = [];
      const values = bareText(batch).map((bare, i) => {
        const text = this.#clean(bare);
        if (text === undefined) return bare;
        kept.push(i);
        // A terminator that `keepEnds` left is no part of the text.
        return text + batch.values[i].slice(bare.length);
      });
      return pick({ ...batch, values }, kept);
    });
  }

  #clean(line: string): string | undefined {
    const { stripControl, comment, trim, skipBlank } = this.#options;
    let text = stripControl ? line.replace(CONTROL, "") : line;
    const at = commentAt(text, comment);
    if (at >= 0) text = text.slice(0, at);
    if ((skipBlank || at >= 0) && text.trim() === "") return undefined;
    return trim ? text.trim() : text;
  }
}

function commentAt(text: string, comment: CleanOptions["comment"]): number {
  if (!comment) return -1;
  return typeof comment === "string" ? text.indexOf(comment) : text.search(comment);
}

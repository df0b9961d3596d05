// `where`, in three steps as a search is. `condition.ts` parses, `plan.ts` works out literals for the scan loop to find,
// and `evaluate.ts` tests the lines that have one. Where no literal helps, `judge-bytes.ts` tests all in their bytes.

import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { Derived, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { checkedSearch } from "../search/options.ts";
import { searched } from "../search/search.ts";
import type { Stamped } from "../time/during.ts";
import type { TimeQuery } from "../time/during-options.ts";
import type { Condition } from "./condition.ts";
import { namesIn, testOf } from "./evaluate.ts";
import { FieldRead, type FieldSource, type Judged } from "./field-read.ts";
import { Judge, type Narrow } from "./judge-bytes.ts";
import { areAlike } from "./options.ts";
import { planFor } from "./plan.ts";

function positionsOf({ verdicts }: Judged<boolean>): number[] {
  const positions: number[] = [];
  for (let i = 0; i < verdicts.length; i++) if (verdicts[i]) positions.push(i);
  return positions;
}

class Where extends Derived<string, string> {
  readonly source: FieldSource;
  readonly condition: Condition;
  /** A set's time range knows each file's own stamps, so it goes first. */
  readonly inRange: Stamped["inRange"] | undefined;

  constructor(source: FieldSource, condition: Condition) {
    super(source.lines);
    this.source = source;
    this.condition = condition;
    const lines: Sequence<string> & Partial<Stamped> = source.lines;
    const inRange = lines.inRange?.bind(lines);
    this.inRange = inRange && ((query: TimeQuery) => new Where({ ...source, lines: inRange(query) }, condition));
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    return flatMap(this.#judged(snapshots, readOptions), (judged) => judged.take(positionsOf(judged)));
  }

  override *count(snapshots: Snapshots): Task<number> {
    let count = 0;
    const passed = flatMap(this.#judged(snapshots, {}), (judged) => {
      count += positionsOf(judged).length;
      return judged.take([]);
    });
    yield* each(passed, () => {});
    return count;
  }

  #judged(snapshots: Snapshots, readOptions: ReadOptions): Flow<Judged<boolean>> {
    const { source, condition } = this;
    const names = namesIn(condition);
    // A row's literal may be in any of its lines. And whether any line has a name is known only if all are read.
    const narrow: Narrow = (file, { layout, lines, names: known }) => {
      const areKnown = names.every((name) => known.some((key) => `${name}.`.startsWith(`${key}.`)));
      const pattern = areKnown && layout.name !== "csv" ? planFor(condition, lines) : undefined;
      return pattern && searched(file, checkedSearch(pattern, {}));
    };
    return new Judge(new FieldRead(source, names), testOf(condition, source.file.settings)).all(
      snapshots,
      readOptions,
      narrow,
    );
  }
}

/** Two conditions in a row are tested as one. */
export function where(source: FieldSource, condition: Condition): Sequence<string> {
  const { lines } = source;
  if (!(lines instanceof Where) || !areAlike(lines.source.options, source.options)) return new Where(source, condition);
  return new Where(lines.source, { kind: "and", parts: [lines.condition, condition] });
}

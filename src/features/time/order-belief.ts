import type { Settings } from "../../core/options.ts";
import { warnOfDisorder } from "../select/bisect.ts";
import type { TimeQuery } from "./during-options.ts";

/** Whether one read may go by its records being in order. A caller's word stands, and a guess yields to the stamps. */
export class OrderBelief {
  holds: boolean;
  readonly #isAssumed: boolean;
  readonly #settings: Settings;

  constructor({ sorted, isOrderAssumed }: TimeQuery, settings: Settings) {
    this.holds = !!sorted;
    this.#isAssumed = !!isOrderAssumed;
    this.#settings = settings;
  }

  /** Two records have been seen out of order. */
  refute(): void {
    this.doubt();
    if (this.holds) warnOfDisorder(this.#settings);
  }

  /** There is a reason not to rely on a guess. */
  doubt(): void {
    if (this.#isAssumed) this.holds = false;
  }
}

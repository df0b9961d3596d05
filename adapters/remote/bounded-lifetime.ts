import { Lifetime } from "../../src/adapter-api.ts";

/** A lifetime that also ends with another. That one holds it only while something waits on it, so an idle one can be collected. */
export class BoundedLifetime extends Lifetime {
  readonly #bound: Lifetime;

  constructor(bound: Lifetime) {
    super();
    this.#bound = bound;
  }

  override get ended(): { reason: unknown } | undefined {
    return super.ended ?? this.#bound.ended;
  }

  override onEnd(listener: () => void): () => void {
    if (this.ended) return super.onEnd(listener);
    const unbind = this.#bound.onEnd(listener);
    const unlisten = super.onEnd(() => {
      unbind();
      listener();
    });
    return () => {
      unbind();
      unlisten();
    };
  }
}

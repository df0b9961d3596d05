/** The span from `open` to `close` or an abort. Its end stops every read under way. */
export class Lifetime {
  #ended: { reason: unknown } | undefined;
  readonly #listeners = new Set<() => void>();

  constructor(signal?: AbortSignal) {
    if (!signal) return;
    const abort = (): void => this.end(signal.reason);
    if (signal.aborted) abort();
    else {
      signal.addEventListener("abort", abort);
      this.onEnd(() => signal.removeEventListener("abort", abort));
    }
  }

  /** Set once it is over: what reads throw from then on. */
  get ended(): { reason: unknown } | undefined {
    return this.#ended;
  }

  check(): void {
    if (this.ended) throw this.ended.reason;
  }

  /** Calls `listener` at the end, unless the function returned is called first. */
  onEnd(listener: () => void): () => void {
    if (this.ended) listener();
    else this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  end(reason: unknown): void {
    if (this.ended) return;
    this.#ended = { reason };
    // Last in, first out: readers stop before the source under them closes.
    for (const listener of [...this.#listeners].reverse()) listener();
    this.#listeners.clear();
  }
}

/** The part of a lifetime before `signal` aborts. It listens only while a read does, so an idle one can be collected. */
export class ShorterLifetime extends Lifetime {
  readonly #whole: Lifetime;
  readonly #signal: AbortSignal;

  constructor(whole: Lifetime, signal: AbortSignal) {
    super();
    this.#whole = whole;
    this.#signal = signal;
  }

  override get ended(): { reason: unknown } | undefined {
    return this.#whole.ended ?? (this.#signal.aborted ? { reason: this.#signal.reason } : undefined);
  }

  override onEnd(listener: () => void): () => void {
    const span = new Lifetime(this.#signal);
    const unlisten = span.onEnd(listener);
    span.onEnd(this.#whole.onEnd(() => span.end(undefined)));
    return () => {
      unlisten();
      span.end(undefined);
    };
  }

  override end(reason: unknown): void {
    this.#whole.end(reason);
  }
}

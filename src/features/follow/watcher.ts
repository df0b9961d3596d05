import type { SourceLocation } from "../../core/byte-source.ts";

/** Wakes a follower: on each change notification, and on a timer, since network mounts send none. */
export class Watcher {
  readonly #location: Pick<SourceLocation, "watch"> | undefined;
  readonly #look: () => Promise<boolean>;
  readonly #poll: ReturnType<typeof setInterval>;
  #unwatch: (() => void) | undefined;
  #alarm: ReturnType<typeof setTimeout> | undefined;
  #wake: (() => void) | undefined;
  #stirred = false;
  #looking = false;
  #lookAgain = false;
  #closed = false;

  /** `look` runs at each wake, never twice at once, and never rejects. It gives whether the name has changed hands. */
  constructor(location: Pick<SourceLocation, "watch"> | undefined, pollInterval: number, look: () => Promise<boolean>) {
    this.#location = location;
    this.#look = look;
    this.#poll = setInterval(() => this.#stir(), pollInterval);
    this.#watch();
    this.#lookNow();
  }

  /** Resolves at the next wake, or within `patience` ms; at once if one came since the last call. */
  changed(patience: number): Promise<void> {
    clearTimeout(this.#alarm);
    if (patience < Infinity) this.#alarm = setTimeout(() => this.#stir(), Math.max(1, patience));
    return new Promise<void>((resolve) => {
      this.#wake = resolve;
      if (this.#stirred) resolve();
    }).then(() => {
      this.#stirred = false;
    });
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#poll);
    clearTimeout(this.#alarm);
    this.#unwatch?.();
  }

  #signal(): void {
    this.#stirred = true;
    this.#wake?.();
  }

  #stir(): void {
    this.#signal();
    this.#lookNow();
  }

  #watch(): void {
    // The new watch begins before the old ends, so that no change falls between them.
    const unwatch = this.#unwatch;
    try {
      this.#unwatch = this.#location?.watch?.(() => this.#stir());
    } catch {
      // No notifications here, or none left: polling does the job.
      this.#unwatch = undefined;
    }
    unwatch?.();
  }

  async #lookNow(): Promise<void> {
    this.#lookAgain = true;
    if (this.#looking) return;
    this.#looking = true;
    while (this.#lookAgain && !this.#closed) {
      this.#lookAgain = false;
      if (!(await this.#look()) || this.#closed) continue;
      // A swapped symlink may lead to another folder.
      this.#watch();
      this.#signal();
    }
    this.#looking = false;
  }
}

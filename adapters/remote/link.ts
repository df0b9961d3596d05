// What HTTP and R2 share. A link bounds every wait for a remote object and decides when to try again;
// `body.ts` reads one reply; `pinned.ts` strings replies together into the bytes of one version.

import { Lifetime, LineSliceError, type LineSliceErrorCode } from "../../src/adapter-api.ts";

const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 8000;

/** A server that wants a longer rest than this is not waited for. */
const LONGEST_REST_MS = 60_000;

/** Timers fire at once when given more. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A fault that may pass, so that the request is worth making again. */
export class Interruption extends Error {
  /** How long the server asked to be left alone, in milliseconds. */
  readonly rest: number;

  constructor(message: string, { rest = 0, ...details }: { rest?: number; cause?: unknown } = {}) {
    super(message, details);
    this.rest = rest;
  }

  /** Whether the server asked for a rest that will be waited for. */
  get isWaitedFor(): boolean {
    return this.rest > 0 && this.rest <= LONGEST_REST_MS;
  }
}

export interface LinkSettings {
  /** What messages call the object. */
  name: string;
  /** How often a request is made again without getting any further. */
  retries: number;
  /** The longest wait for a reply or for its next bytes, in milliseconds. */
  timeout: number;
  /** What a failure of the transport stands for: an `Interruption`, or an error that is final. */
  explain(cause: unknown): Error;
  /** Hears of each try that was interrupted, before the next. */
  onInterruption?(): void;
}

/** A way to one remote object. Closing it stops its requests and timers, and those of its branches. */
export class Link {
  readonly lifetime: Lifetime;
  readonly settings: LinkSettings;

  constructor(settings: LinkSettings, until?: AbortSignal | Lifetime) {
    this.settings = settings;
    this.lifetime = until instanceof Lifetime ? until : new Lifetime(until);
  }

  /** A link that can be closed sooner than this one. */
  branch(): Link {
    const branch = new Link(this.settings);
    branch.lifetime.onEnd(this.lifetime.onEnd(() => branch.lifetime.end(this.lifetime.ended?.reason)));
    return branch;
  }

  close(): void {
    if (!this.lifetime.ended) this.lifetime.end(this.error("CLOSED", "has been closed; open it again"));
  }

  error(code: LineSliceErrorCode, message: string, cause?: unknown): LineSliceError {
    return new LineSliceError(code, `${this.settings.name}: ${message}`, cause === undefined ? {} : { cause });
  }

  /** Waits for the transport, which need not heed any signal. What comes too late goes to `drop`. */
  async wait<T>(call: () => Promise<T>, drop?: (late: T) => void): Promise<T> {
    this.lifetime.check();
    const { timeout, explain } = this.settings;
    return await new Promise<T>((resolve, reject) => {
      let over = false;
      const finish = (): void => {
        over = true;
        if (timer !== undefined) clearTimeout(timer);
        unlisten();
      };
      const fail = (reason: unknown): void => {
        finish();
        reject(reason);
      };
      const stall = (): void => fail(new Interruption(`nothing came for ${timeout} ms`));
      const timer = timeout > LONGEST_TIMER_MS ? undefined : setTimeout(stall, timeout);
      const unlisten = this.lifetime.onEnd(() => fail(this.lifetime.ended?.reason));
      (async () => await call())().then(
        (value) => {
          if (over) return drop?.(value);
          finish();
          resolve(value);
        },
        (cause) => fail(cause instanceof LineSliceError ? cause : explain(cause)),
      );
    });
  }

  /** Rests after the latest of so many failures in a row, or throws if trying again is no use. */
  async backOff(error: unknown, failures: number): Promise<void> {
    this.lifetime.check();
    if (!(error instanceof Interruption)) throw error;
    this.settings.onInterruption?.();
    if (error.rest > LONGEST_REST_MS) {
      throw this.error("REMOTE", `${error.message}, and asks for ${Math.ceil(error.rest / 1000)} s of rest; try then`);
    }
    if (failures > this.settings.retries) {
      const tries = failures > 1 ? `, on the last of ${failures} tries` : "";
      throw this.error("REMOTE", `${error.message}${tries}; check the server and the way to it`, error.cause);
    }
    // The random half keeps readers that failed together from coming back together.
    const delay = Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        unlisten();
        resolve();
      };
      const timer = setTimeout(wake, Math.max(delay, error.rest));
      const unlisten = this.lifetime.onEnd(wake);
    });
    this.lifetime.check();
  }

  /** Runs `attempt` until it is not interrupted, each time on a branch. That of a success is the caller's to close. */
  async retrying<T>(attempt: (branch: Link) => Promise<T>): Promise<T> {
    for (let failures = 1; ; failures++) {
      const branch = this.branch();
      try {
        return await attempt(branch);
      } catch (error) {
        branch.close();
        await this.backOff(error, failures);
      }
    }
  }

  /** The same, for an attempt that leaves nothing to be read afterwards. */
  complete<T>(attempt: (branch: Link) => Promise<T>): Promise<T> {
    return this.retrying((branch) => attempt(branch).finally(() => branch.close()));
  }
}

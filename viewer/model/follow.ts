import { fileChanged } from "../messages.ts";
import type { Session } from "./session.ts";

const FOLLOW_MS = 250;

/** For a server that is someone else's, and for any file that is not being followed. */
const SLOW_MS = 2000;

/** What becomes of a watched file, other than growth. `onReplaced` is only for one that is followed. */
export interface WatchListener {
  onMissing(): void;
  onReplaced(): void;
  onFailure(error: unknown): void;
}

/** Watches a file that can change, so that growth shows and a rewrite is never passed off as the same file. */
export class Watch {
  readonly #session: Session;
  readonly #listener: WatchListener;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #wasMissing = false;
  #lastPlace = 0;

  constructor(session: Session, listener: WatchListener) {
    this.#session = session;
    this.#listener = listener;
    session.signal.addEventListener("abort", () => clearTimeout(this.#timer));
    if (session.file?.followable) this.#lookIn(SLOW_MS);
  }

  /** Following looks more often, and keeps to the end. A file that cannot change is not followed. */
  follow(wanted: boolean): void {
    const { scroller, file, onChange } = this.#session;
    const follows = wanted && !!file?.followable;
    if (follows === scroller.follows) return;
    scroller.follows = follows;
    if (follows) scroller.jump(Infinity);
    if (follows) this.#lookIn(0);
    onChange();
  }

  #lookIn(ms: number): void {
    const fail = (error: unknown): void => {
      if (!this.#session.signal.aborted) this.#listener.onFailure(error);
    };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#look().catch(fail), ms);
  }

  async #look(): Promise<void> {
    const session = this.#session;
    const isRemote = !!session.file?.isRemote;
    // A page left idle sends no requests to another's server.
    const isIdle = isRemote && !session.following && session.place === this.#lastPlace;
    this.#lastPlace = session.place;
    const outcome = isIdle ? "kept" : await session.reader.call("refresh");
    if (outcome === "replaced") return session.following ? this.#listener.onReplaced() : session.onError(fileChanged());
    if (outcome === "missing" && !this.#wasMissing) this.#listener.onMissing();
    this.#wasMissing = outcome === "missing";
    this.#lookIn(session.following && !isRemote ? FOLLOW_MS : SLOW_MS);
  }
}

/** Why a file cannot be followed. */
export function whyNotFollowed({ opening, file, isMerged }: Session): string {
  if (isMerged) return "A merge is a snapshot, and is not followed. Switch it off to follow the last file.";
  return opening.sources[0].kind === "blob" && !file?.compression
    ? "This browser gives only a snapshot of the file. To follow it, use Chrome or Edge, or run: lineslice view FILE"
    : "An archive, or a file that had to be downloaded whole, cannot be followed.";
}

// The file of `--checkpoint`: where each input was left. docs/follow.md gives its format.

import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { writeLines } from "../../adapters/node.ts";
import type { Checkpoint, Follower, SetCheckpoint, SetFollower } from "../../src/mod.ts";
import { isUrl, statOf } from "../arguments/paths.ts";
import type { CommandSink } from "../output/command-sink.ts";
import { cannotWrite, printable, say } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import { MovedPlaces } from "./checkpoint-moves.ts";

interface Saved {
  /** By input. */
  places: Record<string, Checkpoint>;
  set?: SetCheckpoint | undefined;
}

/** How every such file begins. */
const OPENING = '{"version":1,"places":';

/** A URL's query and password may be secrets, and a signed one changes at each run. */
function keyOf(operand: string): string {
  if (!isUrl(operand)) return operand.startsWith("file://") ? operand : resolve(operand);
  const { origin, pathname } = new URL(operand);
  return origin + pathname;
}

function damaged(path: string, how: string): Error {
  return new Error(`${path}: is damaged (${how}); restore it, or delete it to start as a first run does`);
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new Error(`${path}: cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
}

function parsed(path: string, text: string): { version?: unknown; places?: unknown; set?: unknown } {
  try {
    return Object(JSON.parse(text));
  } catch {
    if (text !== "" && OPENING.startsWith(text.slice(0, OPENING.length))) throw damaged(path, "its JSON is not whole");
    if (/^\0+$/.test(text)) throw damaged(path, "it holds only NULs, as a power cut can leave");
    return {};
  }
}

/** A slip such as `--checkpoint app.log` must not destroy a file. */
function load(path: string): Saved {
  const found = statOf(path);
  // `mktemp` makes one, but so does a full disk or a stray `>`.
  const isEmpty = found?.isFile() && found.size === 0;
  if (isEmpty) say(printable(`${path}: is empty, so no place is known, and this run starts as a first one does`));
  if (!found || isEmpty) return { places: {} };
  const { version, places, set } = parsed(path, found.isFile() ? textOf(path) : "");
  if (typeof version !== "number" || typeof places !== "object" || places === null)
    throw new Error(`${path}: exists and holds no checkpoints; name another file`);
  if (version !== 1)
    throw new Error(`${path}: has format version ${version}, and this release reads 1; upgrade lineslice`);
  return { places, set } as Saved;
}

export class CheckpointFile {
  readonly #path: string;
  readonly #output: Output;
  readonly #command: CommandSink | undefined;
  /** The places up to which the lines have been delivered. */
  readonly #saved: Saved;
  readonly #moved: MovedPlaces;
  #setFollower: SetFollower | undefined;
  readonly #followers = new Map<string, Follower>();
  #written: string | undefined;
  #saving: Promise<void> = Promise.resolve();

  constructor(path: string, output: Output, command: CommandSink | undefined) {
    this.#path = path;
    this.#output = output;
    this.#command = command;
    this.#saved = load(path);
    this.#moved = new MovedPlaces(this.#saved.places);
  }

  of(operand: string): Checkpoint | undefined {
    const key = keyOf(operand);
    if (!this.#saved.places[key]) this.#moved.bringTo(key);
    return this.#saved.places[key];
  }

  get ofSet(): SetCheckpoint | undefined {
    return this.#saved.set;
  }

  /** Says where an input with no place begins, which is where the next run must begin if the command fails. */
  startAt(operand: string, place: Checkpoint | undefined): void {
    if (place) this.#saved.places[keyOf(operand)] = place;
  }

  startSetAt(places: SetCheckpoint | undefined): void {
    this.#saved.set = places;
  }

  /** Gives what `follow` makes, and saves its place from now on. */
  track(operand: string, follow: () => Follower): Follower {
    const follower = this.#resumed(follow);
    this.#followers.set(keyOf(operand), follower);
    return follower;
  }

  trackSet(follow: () => SetFollower): SetFollower {
    this.#setFollower = this.#resumed(follow);
    return this.#setFollower;
  }

  /**
   * Saves the places as they are now, once the lines before them are delivered. A line may so come twice, but is never
   * missed. After one failure, every save fails.
   */
  save(): Promise<void> {
    const now = Array.from(this.#followers, ([key, { checkpoint }]) => [key, checkpoint] as const);
    const ofSet = this.#setFollower?.checkpoint;
    const earlier = this.#saving;
    const saved = this.#output.between(async () => {
      await earlier;
      if (this.#command) {
        await this.#write();
        await this.#command.run();
      }
      for (const [key, checkpoint] of now) if (checkpoint) this.#saved.places[key] = checkpoint;
      this.#saved.set = ofSet ?? this.#saved.set;
      await this.#write();
    });
    this.#saving = saved.then(() => earlier);
    return this.#saving;
  }

  /** Waits for the saves that are under way. */
  settled(): Promise<void> {
    return this.#saving;
  }

  /** The library checks a place when it is given one, and cannot know which file that came from. */
  #resumed<T>(follow: () => T): T {
    try {
      return follow();
    } catch (error) {
      throw error instanceof TypeError ? damaged(this.#path, "a place in it makes no sense") : error;
    }
  }

  async #write(): Promise<void> {
    const text = JSON.stringify({ version: 1, ...this.#saved });
    if (text === this.#written) return;
    // As bytes, which are written as they are whatever the file is called.
    await writeLines(this.#path, Buffer.from(`${text}\n`)).catch((error) => {
      throw cannotWrite(this.#path, "--checkpoint", error);
    });
    this.#written = text;
  }
}

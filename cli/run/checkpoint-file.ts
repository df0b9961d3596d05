// The file of `--checkpoint`: where each input was left. docs/follow.md gives its format.

import { readFileSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { writeLines } from "../../adapters/node.ts";
import type { Checkpoint, Follower, SetCheckpoint, SetFollower } from "../../src/mod.ts";
import { isUrl, statOf } from "../arguments/paths.ts";
import { UsageError } from "../arguments/usage-error.ts";
import { cannotWrite } from "../output/messages.ts";
import type { Output } from "../output/output.ts";

interface Saved {
  /** By input. */
  places: Record<string, Checkpoint>;
  set?: SetCheckpoint | undefined;
}

/** A URL's query and password may be secrets, and a signed one changes at each run. */
function keyOf(operand: string): string {
  if (!isUrl(operand)) return operand.startsWith("file://") ? operand : resolve(operand);
  const { origin, pathname } = new URL(operand);
  return origin + pathname;
}

/** Whether `other` is named as a rotation of `path` would be. */
function isRotationOf(path: string, other: string): boolean {
  const [name, otherName] = [basename(path), basename(other)];
  if (dirname(path) !== dirname(other)) return false;
  if (otherName.startsWith(name)) return /^[._-]\d/.test(otherName.slice(name.length));
  const stem = basename(name, extname(name));
  return otherName.startsWith(stem) && /^(\.\d+|[._-]\d{4}[\d._:T-]{4,})\.\D/.test(otherName.slice(stem.length));
}

/** A log's rotations are read on the way from its place, so as inputs of their own they would be printed twice. */
export function refuseRotations(inputs: string[]): void {
  for (const input of inputs) {
    const rotation = inputs.find((other) => isRotationOf(input, other));
    if (rotation)
      throw new UsageError(`${rotation} is a rotation of ${input}, which --checkpoint finds by itself; leave it out`);
  }
}

/** A slip such as `--checkpoint app.log` must not destroy a file. */
function load(path: string): Saved {
  const found = statOf(path);
  if (!found || (found.isFile() && found.size === 0)) return { places: {} };
  let saved: { version?: unknown; places?: unknown; set?: unknown } | undefined;
  try {
    saved = found.isFile() ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError))
      throw new Error(`${path}: cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  const { version, places, set } = saved ?? {};
  if (typeof version !== "number" || typeof places !== "object" || places === null)
    throw new Error(`${path}: exists and holds no checkpoints; name another file`);
  if (version !== 1)
    throw new Error(`${path}: has format version ${version}, and this release reads 1; upgrade lineslice`);
  return { places, set } as Saved;
}

export class CheckpointFile {
  readonly #path: string;
  readonly #output: Output;
  readonly #saved: Saved;
  #setFollower: SetFollower | undefined;
  readonly #followers = new Map<string, Follower>();
  #written: string | undefined;
  #saving: Promise<void> = Promise.resolve();

  constructor(path: string, output: Output) {
    this.#path = path;
    this.#output = output;
    this.#saved = load(path);
  }

  of(operand: string): Checkpoint | undefined {
    return this.#saved.places[keyOf(operand)];
  }

  get ofSet(): SetCheckpoint | undefined {
    return this.#saved.set;
  }

  trackSet(follower: SetFollower): void {
    this.#setFollower = follower;
  }

  track(operand: string, follower: Follower): void {
    this.#followers.set(keyOf(operand), follower);
  }

  /** Saves the places as they are now, once the lines before them are out. A line may so be printed twice, but never missed. */
  save(): Promise<void> {
    const now = Array.from(this.#followers, ([key, { checkpoint }]) => [key, checkpoint] as const);
    const ofSet = this.#setFollower?.checkpoint;
    this.#saving = this.#saving.then(async () => {
      await this.#output.flush();
      if (this.#output.signal.aborted) return;
      for (const [key, checkpoint] of now) if (checkpoint) this.#saved.places[key] = checkpoint;
      this.#saved.set = ofSet ?? this.#saved.set;
      await this.#write();
    });
    return this.#saving;
  }

  async #write(): Promise<void> {
    const text = JSON.stringify({ version: 1, ...this.#saved });
    if (text === this.#written) return;
    await writeLines(this.#path, [text]).catch((error) => {
      throw cannotWrite(this.#path, "--checkpoint", error);
    });
    this.#written = text;
  }
}

// One followed name of a set. While its file is busy it has an ordinary follower. In between it is only a checkpoint,
// and holds no descriptor, timer or watch, so that thousands can be idle.

import { hash, NO_BYTES } from "../../core/bytes/bytes.ts";
import { ask } from "../../core/flow/chunks.ts";
import { type Flow, flatMap, Pause, quietly, type Task, wait } from "../../core/flow/flow.ts";
import { Locator } from "../../core/locate/locator.ts";
import { type Batch, cutBatch, startOf } from "../../core/sequence/batch.ts";
import { type ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { Checkpoint } from "../follow/checkpoint.ts";
import { Given } from "../follow/deliveries.ts";
import { type FollowOptions, planFor } from "../follow/follower.ts";
import type { FollowEvent } from "../follow/plan.ts";
import { isFinal, type Start } from "./follow-start.ts";
import type { FollowedNames } from "./followed-names.ts";
import { type Listing, type Member, type Opener, versionOf } from "./member.ts";
import type { Part } from "./parts.ts";
import { checkpointOf, type Place } from "./set-checkpoint.ts";

/** A follower is given up after this long without a line. It outlasts the time that a rotated file's writer is given. */
const IDLE_MS = 4000;

/** With this many followers, each is given up as soon as it has caught up. With twice as many, the rest wait. */
const CROWD = 16;

/** Bounds how many of a set's names have a follower at once. */
export class Seats {
  #taken = 0;
  readonly #waiting: (() => void)[] = [];

  get isCrowded(): boolean {
    return this.#taken > CROWD;
  }

  *take(): Task<void> {
    while (this.#taken >= 2 * CROWD) yield* wait(new Promise<void>((resolve) => this.#waiting.push(resolve)));
    this.#taken++;
  }

  leave(): void {
    this.#taken--;
    this.#waiting.shift()?.();
  }
}

/** What the followed files of one read share. */
export interface Shared {
  listing: Listing;
  opener: Opener;
  seats: Seats;
  names: FollowedNames;
  options: Pick<FollowOptions, "pollInterval" | "byName">;
  onEvent(file: string, event: FollowEvent): void;
}

function isAtEndOf({ stat }: Member, place: Place): boolean {
  return (
    stat?.id !== undefined && stat.id === place?.id && stat.size === place.offset && stat.modified === place.modified
  );
}

export class FollowedFile extends Sequence<string> {
  override readonly isLive: boolean = true;
  readonly name: string;
  /** Whether it has once given all that there was. */
  isCaughtUp = false;
  hasFollower = false;
  /** Whether it has been given up for this read. */
  hasFailed = false;
  readonly #shared: Shared;
  readonly #history: Part[];
  #members: Member[];
  /** How far it has read, and how far the consumer has been given lines. */
  #read: Place;
  #given: () => Place;
  readonly #followed = new Given();
  /** The version of its files that it has read all of. */
  #seen: string | undefined;
  #isOutside: boolean;
  #isRetired = false;
  #wake: (() => void) | undefined;

  constructor({ name, members, history, before, after, isOutside = false }: Start, shared: Shared) {
    super();
    this.name = name;
    this.#shared = shared;
    this.#history = history;
    this.#members = members;
    this.#read = after;
    this.#given = () => before;
    this.#isOutside = isOutside;
    if (isOutside) this.#seen = versionOf([]);
    if (members.some((member) => member.name === name && isAtEndOf(member, after))) this.#seen = versionOf(members);
  }

  get place(): Place {
    return this.#isRetired ? undefined : this.#given();
  }

  /** Whether its files are gone, and that has been dealt with. */
  get isOver(): boolean {
    return this.#members.length === 0 && !this.hasFollower && this.#seen === "" && !this.#isOutside;
  }

  get newest(): Member | undefined {
    return this.#members.find(({ name }) => name === this.name) ?? this.#members.at(-1);
  }

  /** Hears which files have or had the name now. */
  update(members: Member[]): void {
    this.#members = members;
    if (members.length > 0) this.#isOutside = false;
    // The name has proved to be that of another's rotations, so what comes under it next has been given already.
    if (this.isCaughtUp && this.#shared.names.isRotation(this.name)) this.#isRetired = true;
    if (this.#hasNews) this.#wake?.();
  }

  seeks(): Task<boolean> {
    return wait(false);
  }

  *batches(_: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    yield* this.#readHistory(readOptions);
    for (;;) yield* this.#hasNews ? this.#readNews(readOptions, false) : this.#rest(readOptions);
  }

  /** The lines until it has caught up. `batches` goes on from there. */
  *backlog(readOptions: ReadOptions): Flow<Batch<string>> {
    yield* this.#readHistory(readOptions);
    if (this.#hasNews) yield* this.#readNews(readOptions, true);
  }

  /** The same flow of its lines. If that fails and the set goes on, its place stays after the last line delivered. */
  *tolerated<T>(flow: Flow<T>): Flow<T> {
    try {
      yield* flow;
    } catch (error) {
      this.#shared.opener.faults.tolerate(this, new Snapshots(), error);
      this.hasFailed = this.isCaughtUp = true;
    }
  }

  /** Moves its place past all that it has read, once none of that is held back. */
  skipDropped(): void {
    const place = this.#read;
    if (!this.hasFailed) this.#given = () => place;
  }

  get #hasNews(): boolean {
    return !this.#isRetired && versionOf(this.#members) !== this.#seen;
  }

  *#readHistory(readOptions: ReadOptions): Flow<Batch<string>> {
    for (const part of this.#history.splice(0)) yield* this.#readOut(part, readOptions);
  }

  *#readNews(readOptions: ReadOptions, isBacklog: boolean): Flow<Batch<string>> {
    const version = versionOf(this.#members);
    const final = isFinal(this.name, this.#members, this.#shared.listing);
    const isGoneForGood = this.#read === null && this.#members.length === 0;
    if (!final && !isGoneForGood) return yield* this.#follow(readOptions, version, isBacklog);
    if (final && this.#read !== null) yield* this.#readOut({ member: this.#members[0] }, readOptions, this.#read);
    [this.#read, this.#seen] = [null, version];
  }

  *#rest(readOptions: ReadOptions): Task<void> {
    if (readOptions.direct) this.skipDropped();
    this.isCaughtUp = true;
    yield* wait(
      new Promise<void>((resolve) => {
        this.#wake = resolve;
      }),
    );
  }

  /** The lines of a file that no longer grows, from `place` on if that is in it. */
  *#readOut({ member, view }: Part, readOptions: ReadOptions, place?: Checkpoint): Flow<Batch<string>> {
    const { lines, snapshots } = yield* this.#shared.opener.visit(member, new Snapshots());
    const opened = yield* snapshots.open(lines.fileState);
    const head = opened instanceof Locator ? opened.snapshot.head : NO_BYTES;
    const isOther = place && head.length > 0 && !beginsAs(head, place);
    if (isOther) this.#shared.onEvent(this.name, { type: "rotate", path: member.name, lost: true });
    const from = place && !isOther ? place.offset : 0;
    const batches = (view?.(lines) ?? lines).batches(snapshots, { ...readOptions, places: true, bytes: true });
    yield* flatMap(batches, (batch) => {
      const { decodedRun } = batch;
      const bytes = decodedRun.bytes as Uint8Array;
      decodedRun.onGiven = (offset) => {
        this.#given = () => checkpointOf(member.stat, offset, head, bytes.subarray(0, offset - decodedRun.offset));
      };
      const first = batch.values.findIndex((_, i) => startOf(batch, i) >= from);
      return first < 0 ? [] : [cutBatch(batch, first, Infinity) as Batch<string>];
    });
  }

  /** Follows the name until it has been quiet for a while, or a backlog until it has caught up. `version` is that of its files now. */
  *#follow(readOptions: ReadOptions, version: string, isBacklog: boolean): Flow<Batch<string>> {
    const { listing, seats, names, options, onEvent } = this.#shared;
    const { name } = this;
    // Only where a listing shows changes can anything tell it to go on again.
    const canRest = listing.openName !== undefined;
    // A merge needs a line of every backlog before it gives any, so none can wait for another to end.
    const isSeated = canRest && !isBacklog;
    if (isSeated) yield* seats.take();
    this.hasFollower = true;
    const opening = listing.openName?.(name) ?? (this.newest as Member).open();
    try {
      const { fileState } = yield* ask(name, () => opening);
      const checkpoint = canRest || this.#read?.offset ? this.#read : undefined;
      const plan = planFor(fileState, 0, {
        ...options,
        checkpoint,
        onEvent: (event) => this.#isRetired || onEvent(name, event),
      });
      // Or `web1.log` would look among `web10.log` to `web199.log` for its rotations.
      plan.isAnother = (file) => (names.ownerOf(file) ?? name) !== name;
      let lastLine = -Infinity;
      let known = version;
      for (const followed of this.#followed.watch(plan, readOptions)) {
        if (this.#isRetired) return;
        if (followed instanceof Pause) yield followed;
        else if (followed.batch) {
          yield this.#handedOver(followed.batch);
          lastLine = performance.now();
        } else if (followed.step.caughtUp) {
          // A listing may be newer than this look at the file, but not than the next.
          if (canRest) [this.#seen, known] = [known, versionOf(this.#members)];
          this.#read = followed.step.checkpoint() ?? this.#read;
          if (readOptions.direct) this.#given = () => this.#followed.checkpoint ?? checkpoint;
          this.isCaughtUp = true;
          if (isBacklog) return;
          if (canRest && (seats.isCrowded || performance.now() - lastLine > IDLE_MS)) return;
        }
      }
    } finally {
      this.hasFollower = false;
      if (isSeated) seats.leave();
      quietly(async () => (await opening).close());
    }
  }

  /** Once the consumer has a line of this batch, the follower's place is the followed file's. */
  #handedOver(batch: Batch<string>): Batch<string> {
    const { onGiven } = batch.decodedRun;
    const place = (): Place => this.#followed.checkpoint;
    batch.decodedRun.onGiven = (offset) => {
      onGiven?.(offset);
      this.#given = place;
    };
    return batch;
  }
}

function beginsAs(head: Uint8Array, { head: [length, expected] }: Checkpoint): boolean {
  return hash(head.subarray(0, length)) === expected;
}

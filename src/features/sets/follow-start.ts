// Where the following of one name begins.

import type { Task } from "../../core/flow/flow.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { type Checkpoint, SIGNATURE_SIZE, signature } from "../follow/checkpoint.ts";
import { OPENING_SIZE } from "../follow/likeness.ts";
import { type Listing, type Member, type Opener, snapshotIfAny } from "./member.ts";
import { uncompressedName } from "./names.ts";
import type { Part } from "./parts.ts";
import { checkpointOf, type Place } from "./set-checkpoint.ts";

export interface Start {
  name: string;
  /** The files that have or had the name, oldest first. */
  members: Member[];
  /** What is read first, of files that no longer grow. */
  history: Part[];
  /** The place before that, and the one to follow on from after it. */
  before: Place;
  after: Place;
  /** Its file is there but is not listed, so its place is only kept. */
  isOutside?: boolean;
}

/** Whether all that there is of a name is one file that will never grow: its archive, or an object in a bucket. */
export function isFinal(name: string, members: Member[], { kind }: Listing): boolean {
  const [only] = members;
  return members.length === 1 && uncompressedName(only.name) === name && (only.name !== name || kind === "bucket");
}

/** The place before a part's first line, or with `atEnd` after the file's last whole line. */
function* placeIn(
  { member, view }: Part,
  atEnd: boolean,
  opener: Opener,
  read: Snapshots,
): Task<Checkpoint | undefined> {
  const { lines, snapshots } = yield* opener.visit(member, read);
  const locator = yield* snapshots.open(lines.fileState);
  if (!(locator instanceof Locator)) {
    if (!atEnd && !view) return undefined;
    throw lines.fileState.settings.error(
      "NOT_SEEKABLE",
      "can only be read from its start, so it can be followed only from 0",
    );
  }
  const { blocks, stat, head, archive } = locator.snapshot;
  if (archive && member.name === uncompressedName(member.name))
    throw lines.fileState.settings.error(
      "UNSUPPORTED",
      "is an archive, though not by its name, so it cannot be followed",
    );
  const range = (view?.(lines) ?? lines) as RangeSequence;
  const { start, end } = yield* range.extent(locator);
  let offset = start;
  if (atEnd || start === end) offset = yield* archive ? locator.end() : locator.endOfWholeLines(end);
  return checkpointOf(stat, offset, head, yield* blocks.exact(Math.max(0, offset - SIGNATURE_SIZE), offset));
}

/** The last rotation that has lines, as a checkpoint remembers it. Without that, it might be taken for a later one. */
function* previousIn(rotations: Member[], opener: Opener, read: Snapshots): Task<Checkpoint["previous"]> {
  const member = rotations.findLast(({ stat }) => stat?.id !== undefined && stat.size > 0);
  const snapshot = member && (yield* snapshotIfAny(member, opener, read));
  if (!snapshot?.head.length) return undefined;
  return [...signature(snapshot.head.subarray(0, OPENING_SIZE)), snapshot.stat.modified ?? 0];
}

/** `parts` are what is to be given of the files that are there already. */
export function* startOf(
  name: string,
  members: Member[],
  parts: Part[],
  { listing, opener, read }: { listing: Listing; opener: Opener; read: Snapshots },
): Task<Start> {
  const newest = members[members.length - 1];
  const final = isFinal(name, members, listing);
  const live = final ? undefined : parts.find(({ member }) => member.name === name);
  const history = parts.filter((part) => part !== live);
  const after = final ? null : yield* placeIn(live ?? { member: newest }, !live, opener, read);
  const previous = after && (yield* previousIn(members.slice(0, -1), opener, read));
  if (after && previous) after.previous = previous;
  const [first] = history;
  if (!first) return { name, members, history, before: after, after };
  const isAll = first.member === members[0] && !first.view;
  return { name, members, history, before: isAll ? undefined : yield* placeIn(first, false, opener, read), after };
}

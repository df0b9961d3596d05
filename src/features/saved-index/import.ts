// Taking a saved index back, of either version, if it fits the file or what a plain file was before it grew.

import { readUpTo, statOf } from "../../core/blocks/source-calls.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { concat, hash, NO_BYTES } from "../../core/bytes/bytes.ts";
import { SPAN_SIZE } from "../../core/codec.ts";
import type { Task } from "../../core/flow/flow.ts";
import { Locator, rejectIndex } from "../../core/locate/locator.ts";
import type { Seekable, Snapshot } from "../../core/locate/snapshot.ts";
import type { Settings } from "../../core/options.ts";
import { FalsePoint, type Point } from "../archive/points.ts";
import { fingerprint } from "./export-v1.ts";
import { decodeIndex } from "./format-v1.ts";
import { decodeTable, type IndexTable, tableEnd } from "./format-v2.ts";

/** The first read of an index. It holds the whole table of up to about 1.5 GB of text. */
const FIRST_READ = 2 ** 17;

type Read = (from: number, to: number) => Task<Uint8Array>;

/** The table and where its states begin, or what is wrong with it. */
function* loadTable(read: Read, size: number): Task<[IndexTable, statesAt: number] | string> {
  const head = yield* read(0, Math.min(size, FIRST_READ));
  const upTo = function* (end: number): Task<Uint8Array> {
    return end <= head.length ? head.subarray(0, end) : concat([head, yield* read(head.length, end)]);
  };
  const end = tableEnd(head);
  if (end === undefined) {
    const part = decodeIndex(head[4] === 1 ? yield* upTo(size) : head);
    if (typeof part === "string") return part;
    if (part.start > 0 || part.end < part.size) return "it covers only a part; see mergeIndexes";
    return [{ ...part, compression: "", covered: part.size, isWhole: true, points: [], times: NO_BYTES }, size];
  }
  const table = end <= size ? decodeTable(yield* upTo(end)) : undefined;
  const statesSize = table?.points.reduce((sum, { stateLength }) => sum + stateLength, 0) ?? NaN;
  return table && end + statesSize === size ? [table, end] : "it is damaged";
}

/** Whether its size and points are of the kind that reading checks. Any others would be believed unseen. */
function isCheckable({ covered, isWhole, points }: IndexTable, { archive, head }: Seekable): boolean {
  if (isWhole && covered < head.length) return false;
  return !archive?.codec.resumesAnywhere || points.every(({ offset }) => offset % SPAN_SIZE === 0);
}

function* misfit(locator: Locator, saved: IndexTable): Task<string | undefined> {
  const { archive, stat, remote } = locator.snapshot;
  const other = "it was made from other content";
  if (saved.compression !== (archive?.codec.name ?? "") || (archive && saved.size !== stat.size)) return other;
  if (saved.size > stat.size) return "the file has shrunk since";
  if (!archive && (saved.covered > saved.size || saved.points.length > 0)) return "it is damaged";
  if (archive && !isCheckable(saved, locator.snapshot)) return "it is damaged";
  // Each span of gzip is checked as it is read, so a remote one can do without the request for its tail.
  const now = yield* fingerprint(
    locator,
    saved.size,
    remote && archive?.codec.resumesAnywhere ? saved.tailHash : undefined,
  );
  if (now.headHash !== saved.headHash || now.tailHash !== saved.tailHash) return other;
  return now.format === saved.format ? undefined : "it was made with another encoding, newline or delimiter";
}

function pointsOf({ points }: IndexTable, statesAt: number, read: Read): Point[] {
  let at = statesAt;
  return points.map(({ offset, stored, check, stateLength: length, stateHash }) => {
    const from = at;
    at += length;
    function* fetch(): Task<Uint8Array> {
      const state = yield* read(from, from + length);
      if (hash(state) !== stateHash) throw new FalsePoint();
      return state;
    }
    return { offset, stored, check, isCompressed: true, state: { length: 0, fetch } };
  });
}

export function* importIndex(snapshot: Snapshot, settings: Settings, source: ByteSource): Task<void> {
  if (!snapshot.seekable) return rejectIndex(settings, "this input can only be read from its start");
  const locator = new Locator(snapshot, settings);
  const { index, archive } = snapshot;
  const own: Settings = { ...settings, name: source.name ?? `the index of ${settings.name}`, options: {} };
  const read: Read = (from, to) => readUpTo(source, own, from, to);
  const loaded = yield* loadTable(read, (yield* statOf(source, own)).size);
  if (typeof loaded === "string") return rejectIndex(settings, loaded);
  const [saved, statesAt] = loaded;
  const reason = yield* misfit(locator, saved);
  if (reason) return rejectIndex(settings, reason);

  index.reserve(saved.counts.length);
  index.record(0, (saved.counts as Uint32Array).subarray(0, locator.settledBlocks(saved.covered)));
  index.imported = true;
  index.times = saved.times.length > 0 ? saved.times : undefined;
  if (!archive) return;
  archive.adopt(pointsOf(saved, statesAt, read), saved.isWhole ? saved.covered : Infinity, saved.covered);
  archive.onFalsePoints = () => {
    const reason = "the archive is damaged, or an access point is wrong";
    index.clear();
    rejectIndex(settings, reason);
    return settings.error("BAD_INDEX", `the saved index proved wrong in mid-read (${reason}); read again`);
  };
}

// Locating lines. A snapshot is a file as one read sees it. Over one that can seek, `locator.ts` turns
// line indexes into byte offsets by counting terminators, and `runs.ts` reads the lines between two
// offsets in either direction. One that cannot seek is read from its start, by a feature.

import type { BlockSource } from "../blocks/block-source.ts";
import { Blocks } from "../blocks/blocks.ts";
import { readUpTo, sameStat, statOf } from "../blocks/source-calls.ts";
import { VersionGuard } from "../blocks/version-guard.ts";
import type { ByteSource, SourceStat } from "../byte-source.ts";
import { concat, firstNonNul, hasAt, NO_BYTES } from "../bytes/bytes.ts";
import type { Compression } from "../codec.ts";
import type { TextBlocks } from "../features.ts";
import type { Flow, Task } from "../flow/flow.ts";
import { BLOCK_SIZE, type Block } from "../format/block.ts";
import { detectFormat, type Format, formatKey, HEAD_LIMIT, loadFormatsFor, SAMPLE_SIZE } from "../format/detect.ts";
import { isArchive } from "../format/signatures.ts";
import type { Settings } from "../options.ts";
import { SparseIndex } from "./sparse-index.ts";

/** A file that can be read anywhere. */
export interface Seekable {
  seekable: true;
  format: Format;
  bom: Uint8Array;
  /** The bytes that settled the format. */
  head: Uint8Array;
  /** The last bytes of a file that can change. With `head`, they tell an append from a rewrite. */
  tail: Uint8Array;
  stat: SourceStat;
  /** A request costs so much that one long read beats two short ones. */
  remote: boolean;
  blocks: BlockSource;
  /** The same, if they are those of an archive's text. `stat` and `tail` are then of what is stored. */
  archive: TextBlocks | undefined;
  index: SparseIndex;
  /** By block, an offset at or before its start from which a scan may resume, where that was hard to find. */
  resumePoints: Map<number, number>;
  /** It was taken so soon after a write that another could follow and leave the same timestamps. */
  racy: boolean;
}

/** A file that can only be read from its start: a pipe, one big zstd frame, or text cut by a RegExp. */
export interface Sequential {
  seekable: false;
  format: Format;
  bom: Uint8Array;
  /** The size of the source, as it is stored. */
  size: number | undefined;
  compression: Compression | undefined;
  /** Copies of the first blocks, as far as they have been read and up to about 64 KiB. */
  firstBlocks: Uint8Array[];
  /** Whether `readBlocks` may be called again. */
  replays: boolean;
  /** Everything after the BOM. `onBytes` hears of each chunk taken from the source. */
  readBlocks(onBytes: (length: number) => void): Flow<Block>;
}

export type Snapshot = Seekable | Sequential;

const TAIL_SIZE = 256;

/** File times move in kernel ticks of up to 10 ms. */
const TIMESTAMP_GRAIN_MS = 12;

/** Blocks shrink with a small `chunkSize`, down to the widest code unit, so that no read is larger than asked. */
function blockSizeFor({ options }: Settings): number {
  if (options.chunkSize === undefined || options.index) return BLOCK_SIZE;
  return Math.min(BLOCK_SIZE, Math.max(4, 2 ** Math.floor(Math.log2(options.chunkSize))));
}

/**
 * An edit in the middle that comes with an append shows in neither end. So after any write, a file that takes about
 * 10 ms to count is counted afresh: this many bytes on a disk, and in a browser.
 */
const RECOUNTED = { local: 2 ** 26, other: 2 ** 22 };

/** Whether what `old` counted is worth keeping, and still there as far as the file's first and last bytes can tell. */
function* keepsCounts(old: Seekable, now: Seekable): Task<boolean> {
  const { id, modified, size } = now.stat;
  const oldSize = old.stat.size;
  if (old.archive || now.archive) return false;
  const isCheap = modified !== undefined && size <= RECOUNTED[id === undefined ? "other" : "local"];
  if (isCheap && !old.index.imported) return false;
  if (size < oldSize || (size === oldSize && !sameStat(old.stat, now.stat))) return false;
  if (formatKey(old.format) !== formatKey(now.format) || !hasAt(now.head, 0, old.head)) return false;
  const tail = size === oldSize ? now.tail : yield* now.blocks.exact(oldSize - old.tail.length, oldSize);
  return hasAt(tail, 0, old.tail);
}

function* replayable(source: ByteSource, settings: Settings, blocks?: Blocks, head?: Uint8Array): Task<Sequential> {
  return yield* (yield* settings.features.forwardOnly.load()).replayable(source, settings, blocks, head);
}

/** Looks at a source that has this `stat`, keeping what `previous` learned where it still holds. */
export function* takeSnapshot(
  source: ByteSource,
  settings: Settings,
  stat: SourceStat,
  previous?: Snapshot,
): Task<Snapshot> {
  const { size } = stat;
  const age = Date.now() - (stat.modified ?? -Infinity);
  const racy = !source.immutable && Math.abs(age) < TIMESTAMP_GRAIN_MS;
  const blocks = new Blocks(source, settings, size, blockSizeFor(settings));
  const wanted = Math.min(size, SAMPLE_SIZE);
  // A file that says it is empty is asked for a byte all the same.
  const asked = source.immutable ? wanted : Math.max(1, wanted);
  let head = yield* readUpTo(source, settings, 0, asked);
  if (head.length !== wanted) {
    // Files in /proc report size 0 and files in /sys 4096, whatever they hold.
    const lies = !source.immutable && sameStat(stat, yield* statOf(source, settings));
    if (lies) return yield* replayable(source, settings);
    head = yield* blocks.exact(0, wanted);
  }
  const tailIsInHead = head.length === size;
  const tail = tailIsInHead || source.immutable ? NO_BYTES : yield* blocks.exact(size - TAIL_SIZE, size);
  if (!source.immutable) blocks.guard = new VersionGuard(source, settings, stat, { size, head, tail });
  blocks.cache.remember(0, head);
  const unpacking = isArchive(head, settings) ? yield* settings.features.archive.load() : undefined;
  const archive = unpacking && (yield* unpacking.openArchive(head, blocks, settings));
  if (unpacking && !archive) return yield* replayable(source, settings, blocks, head);
  // An archive ends in its checksum, so with that the same, what has been learned of it holds.
  if (archive && previous?.seekable && sameStat(previous.stat, stat) && hasAt(tail, 0, previous.tail))
    return { ...previous, racy };

  const stored = head;
  if (archive) head = yield* archive.head(SAMPLE_SIZE);
  const isAll = archive ? head.length < SAMPLE_SIZE : tailIsInHead;
  yield* loadFormatsFor(head, settings);
  let format = detectFormat(head, isAll ? "end" : "more", settings);
  if (!format) {
    head = archive
      ? yield* archive.head(HEAD_LIMIT)
      : concat([head, yield* blocks.exact(head.length, Math.min(size, HEAD_LIMIT))]);
    format = detectFormat(head, "end", settings) as Format;
    if (!archive) blocks.cache.remember(0, head);
  }
  const { terminator } = format;
  if (terminator.kind === "scanned" && !terminator.canResume)
    return yield* replayable(source, settings, blocks, stored);

  // A file that ends in NULs too is hardly a log, and need not be read through to find that out.
  if (!archive && tail.length > 0 && firstNonNul(tail) < 0) format.hole = false;
  const snapshot: Seekable = {
    seekable: true,
    format,
    bom: head.subarray(0, format.bom),
    head,
    tail,
    stat,
    archive,
    remote: source.stream !== undefined,
    blocks: archive ?? blocks,
    index: new SparseIndex(),
    resumePoints: new Map(),
    racy,
  };
  if (previous?.seekable && (yield* keepsCounts(previous, snapshot))) {
    snapshot.index = previous.index;
    snapshot.index.inherited = true;
  }
  return snapshot;
}

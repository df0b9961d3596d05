/**
 * lineslice for objects in a Cloudflare R2 bucket. It exports all of the core too.
 *
 * @module
 */

import type { ByteSource, LineFile, LineSet, Member, OpenOptions, SetOptions, TimeBound } from "../src/adapter-api.ts";
import {
  FEATURES_AT_HAND,
  INDEX_SUFFIX,
  LineSliceError,
  memberOptions,
  openListing,
  openWith,
  rangeOfNames,
  settingsFrom,
  wholeNumber,
  wrongType,
} from "../src/adapter-api.ts";
import { isEmpty, objectsIn, type R2ListedLike, type R2ListingBucketLike } from "./r2/listing.ts";
import { bucketLink, objectSource, type R2BucketLike, type R2ObjectLike } from "./r2/object.ts";

export * from "../src/mod.ts";
export type { R2BucketLike, R2ListedLike, R2ListingBucketLike, R2ObjectLike };

/** workerd cannot load code late, and compiles WebAssembly only while a Worker starts. */
const IN_WORKER = { features: FEATURES_AT_HAND };

/** What `openAll` takes for a bucket. */
export interface R2SetOptions extends Omit<OpenOptions, "index">, SetOptions {
  /** What the keys begin with. Default: all of the bucket. */
  prefix?: string;
  /** Objects that Logpush has named for a time before this are not listed. It leaves out no line of the others. */
  since?: TimeBound;
  /** Nor are those for this time or later. */
  until?: TimeBound;
  /** The zone of those two, if they name none, and the default for the set's time ranges. */
  timeZone?: string;
  /** Only keys that sort after this one are listed. */
  startAfter?: string;
  /** The most objects taken, so that a long listing can be gone through a part at a time. */
  limit?: number;
}

/**
 * Opens an object, pinned to its present version: once it is overwritten, reads are `SOURCE_CHANGED`.
 * A file belongs to the request that opened it, as all I/O in a Worker does.
 */
export async function open(bucket: R2BucketLike, key: string, options: OpenOptions = {}): Promise<LineFile> {
  if (typeof bucket?.get !== "function") throw wrongType("bucket", "an R2 bucket binding", bucket);
  if (typeof key !== "string") throw wrongType("key", "a string", key);
  const link = bucketLink(settingsFrom(options, options?.name ?? key).name, options.signal);
  try {
    return await openWith(await objectSource(link, bucket, key), options, IN_WORKER);
  } catch (error) {
    link.close();
    throw error;
  }
}

function membersOf(objects: R2ListedLike[], bucket: R2BucketLike, options: OpenOptions): Member[] {
  const byKey = new Map(objects.map((object) => [object.key, object]));
  const sourceOf = (object: R2ListedLike): Promise<ByteSource> =>
    objectSource(bucketLink(object.key), bucket, object.key, object);
  async function open(object: R2ListedLike): Promise<LineFile> {
    const beside = byKey.get(object.key + INDEX_SUFFIX);
    // An index from before the object was last written is of another version.
    const isCurrent = beside && Number(beside.uploaded ?? 0) >= Number(object.uploaded ?? 0);
    const index = isCurrent ? await sourceOf(beside) : undefined;
    return await openWith(await sourceOf(object), { ...options, name: object.key, index }, IN_WORKER);
  }
  return objects
    .filter(({ key }) => !key.endsWith(INDEX_SUFFIX))
    .map((object) => ({ name: object.key, stat: { size: object.size }, isRemote: true, open: () => open(object) }));
}

function noObjects(name: string): Error {
  return new LineSliceError("NOT_FOUND", `${name}: has no objects; check the prefix`);
}

/** Opens the objects under a prefix as one array of lines. It lists them now, and gets each when a read comes near it. */
export async function openAll(bucket: R2ListingBucketLike, options: R2SetOptions = {}): Promise<LineSet> {
  if (typeof bucket?.list !== "function") throw wrongType("bucket", "an R2 bucket binding", bucket);
  const each = memberOptions(options);
  const { prefix = "", since, until, startAfter, limit = Infinity } = options;
  if (typeof prefix !== "string") throw wrongType("prefix", "a string", prefix);
  wholeNumber("limit", limit, 1);
  const name = prefix || "the bucket";
  const isTimed = since !== undefined || until !== undefined;
  const range = isTimed ? rangeOfNames(options, settingsFrom(options, name)) : undefined;
  const link = bucketLink(name);
  async function list(): Promise<Member[]> {
    const objects: R2ListedLike[] = [];
    let count = 0;
    for await (const page of objectsIn(link, bucket, { prefix, startAfter, range: range?.times })) {
      objects.push(...page);
      count += page.filter(({ key }) => !key.endsWith(INDEX_SUFFIX)).length;
      if (count >= limit) break;
    }
    // A range may well have no objects, but a prefix with none at all is a slip.
    if (count === 0 && isTimed && (await isEmpty(link, bucket, prefix))) throw noObjects(name);
    return membersOf(objects, bucket, each).slice(0, limit);
  }
  const isNarrowed = isTimed || startAfter !== undefined;
  const emptyError = isNarrowed ? undefined : noObjects(name);
  return await openListing({ name, kind: "bucket", list, range, emptyError, close: () => link.close() }, options);
}

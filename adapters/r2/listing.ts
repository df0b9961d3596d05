// The objects under a prefix. Logpush's keys sort by time, so the listing can skip those outside a time range.

import type { TimeRange } from "../../src/adapter-api.ts";
import { isNamedOutside, windowOf } from "../../src/adapter-api.ts";
import type { Link } from "../remote/link.ts";
import type { R2BucketLike, R2ObjectLike } from "./object.ts";

/** An object as a listing gives it. */
export interface R2ListedLike extends R2ObjectLike {
  /** Its name. */
  key: string;
}

/** The part of an `R2Bucket` binding that `openAll` uses. */
export interface R2ListingBucketLike extends R2BucketLike {
  /** A page of the objects, in the order of their keys. */
  list(options: {
    prefix: string;
    cursor?: string;
    startAfter?: string;
    limit?: number;
  }): Promise<{ objects: R2ListedLike[]; truncated: boolean; cursor?: string }>;
}

/** Keys sort by the start of their batch. This is three times the longest interval that Logpush can be set to. */
const LONGEST_BATCH_MS = 15 * 60_000;

/** R2 gives at most a thousand keys a call. With a range, one is enough to show how the keys are laid out. */
const PAGE = { first: 1, growth: 100, most: 1000 };

/** The day's folder, if there is one, and the name of the batch. */
const BATCH = /(\d{8}\/)?\d{8}T\d{6}Z_[^/]*$/;

/** The empty object that some tools make for a folder, and what Logpush writes to try a new job's destination. */
const NO_LOG = /\/$|(?:^|\/)(?:ownership-challenge[\w-]*\.txt|\d{8}\/test\.txt\.gz)$/;

/** What comes just before the keys of the job that wrote `key`, from `time` on. */
function keyAt(key: string, time: number): string {
  const stamp = new Date(time).toISOString().replace(/[-:]|\..*/g, "");
  return key.replace(BATCH, (_, folder) => (folder ? `${stamp.slice(0, 8)}/${stamp}` : stamp));
}

/** Where to go on, if the keys that follow this one are sure to lie outside the range. */
function skipTarget(key: string, { from: [, since], to: [, until] }: TimeRange): string | undefined {
  const [start] = windowOf(key) ?? [];
  if (start === undefined) return undefined;
  const isPast = start >= until + LONGEST_BATCH_MS;
  if (!isPast && start >= since - LONGEST_BATCH_MS) return undefined;
  const next = keyAt(key, isPast ? Date.UTC(9999, 0) : since - LONGEST_BATCH_MS);
  return next > key ? next : undefined;
}

export interface Scope {
  prefix: string;
  startAfter?: string | undefined;
  range: TimeRange | undefined;
}

/** The objects in scope, page by page. */
export async function* objectsIn(
  link: Link,
  bucket: R2ListingBucketLike,
  scope: Scope,
): AsyncGenerator<R2ListedLike[]> {
  const { prefix, range, startAfter } = scope;
  let from: { cursor?: string; startAfter?: string } = startAfter === undefined ? {} : { startAfter };
  for (let limit = range ? PAGE.first : PAGE.most; ; limit = Math.min(PAGE.most, 2 * limit + PAGE.growth)) {
    const list = (): ReturnType<typeof bucket.list> => bucket.list({ prefix, limit, ...from });
    const { objects, truncated, cursor } = await link.complete((attempt) => attempt.wait(list));
    yield objects.filter(({ key }) => !NO_LOG.test(key) && !(range && isNamedOutside(key, range)));
    if (!truncated) return;
    const last = objects.at(-1);
    const skipTo = range && last && skipTarget(last.key, range);
    from = skipTo ? { startAfter: skipTo } : { cursor };
  }
}

export async function isEmpty(link: Link, bucket: R2ListingBucketLike, prefix: string): Promise<boolean> {
  const list = (): ReturnType<typeof bucket.list> => bucket.list({ prefix, limit: 1 });
  const { objects, truncated } = await link.complete((attempt) => attempt.wait(list));
  return objects.length === 0 && !truncated;
}

import type { OpenOptions } from "./core/options.ts";
import type { LineFile } from "./core/views/line-file.ts";
import type { Input } from "./core/views/open.ts";
import { FEATURES_AT_HAND } from "./features/at-hand.ts";
import { arrayListing, memberOf } from "./features/sets/array-listing.ts";
import { type LineSet, memberOptions, openSet, type SetOptions } from "./features/sets/line-set.ts";
import type { Listing } from "./features/sets/member.ts";
import { openWith } from "./open.ts";

/** `openAll`, for adapters. */
export function openListing(listing: Listing, options: OpenOptions & SetOptions): Promise<LineSet> {
  return openSet(listing, options, FEATURES_AT_HAND);
}

/**
 * Opens several inputs as one array of lines, in the order given. Closing the set closes each `ByteSource`.
 *
 * @example
 * ```ts
 * import { openAll } from "lineslice";
 *
 * const logs = await openAll([new Blob(["one\ntwo"]), new Blob(["three\n"])]);
 * console.log((await logs.tail(2).toArray()).join()); // two,three
 * ```
 */
export async function openAll(inputs: readonly Input[], options: OpenOptions & SetOptions = {}): Promise<LineSet> {
  const each = memberOptions(options);
  const open = (input: Input, name: string): Promise<LineFile> => openWith(input, { ...each, name });
  return await openListing(
    arrayListing(inputs, (input, index) => memberOf(input, index, open)),
    options,
  );
}

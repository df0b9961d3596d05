/**
 * lineslice for a URL, read by range requests. That covers S3 and GCS too, by a presigned URL or a
 * signing `fetch`. It uses web standards only, and exports all of the core too.
 *
 * @module
 */

import type { LineFile } from "../src/adapter-api.ts";
import { arrayListing, type LineSet, memberOptions, openListing, type SetOptions } from "../src/adapter-api.ts";
import { openUrl, UrlMembers } from "./http/open.ts";
import type { HttpOptions } from "./http/options.ts";

export * from "../src/mod.ts";
export type { HttpOptions };

/**
 * Opens a URL, pinned to its present version: once that changes, reads are `SOURCE_CHANGED`, while `follow`
 * polls for what is added. From a server that gives no ranges it is a stream, which serves one read.
 *
 * @example
 * ```ts
 * import { open } from "lineslice/http";
 *
 * const fetch = async () => new Response("one\ntwo\n", { headers: { "content-length": "8" } });
 * await using file = await open("https://example.com/app.log", { fetch });
 * console.log(await file.at(-1)); // two
 * ```
 */
export async function open(url: string | URL, options: HttpOptions = {}): Promise<LineFile> {
  return await openUrl(url, options);
}

/** Opens several URLs as one array of lines, in the order given. None is asked for until a read comes near it. */
export async function openAll(
  urls: readonly (string | URL)[],
  options: Omit<HttpOptions, "index"> & SetOptions = {},
): Promise<LineSet> {
  const members = new UrlMembers(memberOptions(options));
  const listing = arrayListing(urls, (url) => members.member(url));
  return await openListing({ ...listing, close: () => members.close() }, options);
}

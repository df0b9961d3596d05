import type { ByteSource, LineFile, Member } from "../../src/adapter-api.ts";
import {
  callable,
  Lifetime,
  LineSliceError,
  oneOf,
  openWith,
  settingsFrom,
  wholeNumber,
} from "../../src/adapter-api.ts";
import { BoundedLifetime } from "../remote/bounded-lifetime.ts";
import { Interruption, Link } from "../remote/link.ts";
import { pinnedSource } from "../remote/pinned.ts";
import { Client, inBrowser } from "./client.ts";
import { ownCodecs } from "./decompression.ts";
import { allowingGrowth } from "./growth.ts";
import { onePass } from "./one-pass.ts";
import { firstLook, type Whole } from "./opening.ts";
import type { HttpOptions } from "./options.ts";
import { polledLocation } from "./polling.ts";
import { modifiedTime } from "./reply.ts";
import { type Address, addressFrom, publicName, withoutSecrets } from "./secrets.ts";
import { refusingChanges, requestsFor } from "./version.ts";

/** Makes a source of a part of an object of `size` bytes. */
export type Narrow = (source: ByteSource, size: number) => ByteSource;

/** What a failure of `fetch` stands for. */
function explain(link: Link, address: Address, failure: unknown): Error {
  const cause = withoutSecrets(failure, address);
  // Deno 1 said PermissionDenied. Node's permission model has the code.
  const isDenied = /^(NotCapable|PermissionDenied)$/.test(Object(failure).name);
  if (isDenied || Object(cause).code === "ERR_ACCESS_DENIED") {
    return link.error("PERMISSION", `the runtime denied access (${cause.message}); pass --allow-net`, cause);
  }
  const hint = inBrowser() ? ", or the browser refused it for CORS or as a compressed range" : "";
  return new Interruption(`the request failed (${cause.message})${hint}`, { cause });
}

function onePassWarning({ reason, mayBeGzip }: Whole, client: Client): string {
  const isUnchecked = mayBeGzip && !client.canKeepCompressed;
  const doubt = isUnchecked ? ", and fetch may drop the end of gzip that is cut off or has several members" : "";
  return `${reason}, so it is read once, from its start${doubt}; download it for random access`;
}

/** `open`, for the entries that read a URL. Its requests end with the lifetime of its `set`, if it has one. */
export async function openUrl(
  url: string | URL,
  options: HttpOptions,
  narrow?: Narrow,
  set?: Lifetime,
): Promise<LineFile> {
  const address = addressFrom(url, options?.headers);
  const settings = settingsFrom(options, options?.name ?? publicName(address.url));
  const { name, warn } = settings;
  const { fetch, maxRedirects } = options;
  if (fetch !== undefined) callable("fetch", fetch);
  if (maxRedirects !== undefined) wholeNumber("maxRedirects", maxRedirects, 0);
  if (fetch && maxRedirects !== undefined)
    throw new TypeError("your fetch follows redirects itself; drop maxRedirects");
  const changes = oneOf("changes", options.changes, ["refuse", "append"]);
  const ownCodings = ownCodecs(settings).map(({ name }) => name);
  const client = new Client(address, fetch, maxRedirects, ownCodings);
  const link: Link = new Link(
    {
      name,
      retries: wholeNumber("retries", options.retries ?? 4, 0),
      timeout: wholeNumber("timeout", options.timeout ?? 30_000, 1),
      explain: (failure) => explain(link, address, failure),
      onInterruption: () => client.forgetDestination(),
    },
    set ? new BoundedLifetime(set) : options.signal,
  );
  try {
    const found = await firstLook(client, link);
    if ("reason" in found) {
      if (narrow) throw link.error("NOT_SEEKABLE", `${found.reason}, so a slice cannot be read; open all of it`);
      warn("NOT_SEEKABLE", onePassWarning(found, client), undefined, "ranges");
      return await openWith(onePass(link, found, changes, settings), {
        ...options,
        name,
        modified: modifiedTime(found.reply),
      });
    }
    const anyVersion = requestsFor(client, found.size, (message) => warn("NOT_SEEKABLE", message, undefined, "ranges"));
    const request =
      changes === "append" ? allowingGrowth(client, found, anyVersion) : refusingChanges(found, anyVersion);
    const source = pinnedSource(link, request, { size: found.size, modified: modifiedTime(found) }, found.opening);
    if (narrow) return await openWith(narrow(source, found.size), options);
    return await openWith({ ...source, location: polledLocation(link, client) }, options);
  } catch (error) {
    link.close();
    throw error;
  }
}

/** A URL's bytes, which hold nothing open between reads. It is `NOT_SEEKABLE` if the server gives no ranges. */
export async function urlSource(url: URL, options: HttpOptions): Promise<ByteSource> {
  let found: ByteSource | undefined;
  const asBytes = { encoding: "utf-8", newline: "lf", decompress: false, onWarning() {} } as const;
  await openUrl(url, { ...options, ...asBytes }, (source) => {
    found = source;
    return source;
  });
  return found as ByteSource;
}

/** Makes URLs the files of one set. */
export class UrlMembers {
  readonly #options: HttpOptions;
  readonly #lifetime = new Lifetime();

  constructor(options: HttpOptions) {
    this.#options = options;
  }

  member(url: string | URL): Member {
    const name = publicName(addressFrom(url, this.#options.headers).url);
    return { name, isRemote: true, open: () => openUrl(url, { ...this.#options, name }, undefined, this.#lifetime) };
  }

  /** Ends every request, also of files that are still being opened, or that the set has let go of. */
  close(): void {
    this.#lifetime.end(new LineSliceError("CLOSED", "the set has been closed; open it again"));
  }
}

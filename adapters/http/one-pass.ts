// An object that can only be read whole. If its reply breaks off it is fetched again, and the text that was given
// already is skipped. That text is checked as it goes by, so the result is of one version whatever the headers say.

import type { Settings } from "../../src/adapter-api.ts";
import { Interruption, type Link } from "../remote/link.ts";
import { bytesOf, type RequestPart, streamOver } from "../remote/pinned.ts";
import { inBrowser } from "./client.ts";
import { textOf } from "./decompression.ts";
import type { Whole } from "./opening.ts";
import { type Reply, sameVersion } from "./reply.ts";
import { type Changes, changed, goneIsChanged } from "./version.ts";

const FNV_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** The length and FNV-1a hash of a text so far. */
class Digest {
  length = 0;
  hash = FNV_BASIS;

  add(bytes: Uint8Array): void {
    let { hash } = this;
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], FNV_PRIME);
    this.hash = hash;
    this.length += bytes.length;
  }
}

/** Passes on a text that must begin as `given` records, and records the rest there. */
async function* continuing(text: AsyncIterable<Uint8Array>, given: Digest, link: Link): AsyncGenerator<Uint8Array> {
  const repeated = new Digest();
  const { length, hash } = given;
  for await (const chunk of text) {
    const overlap = chunk.subarray(0, length - repeated.length);
    repeated.add(overlap);
    if (repeated.length === length && repeated.hash !== hash) throw changed(link);
    given.add(chunk.subarray(overlap.length));
    yield chunk;
  }
}

/** The text of a later version, which must have `least` bytes, up to the `most` that there were at first. */
async function* asItWas(
  text: AsyncIterable<Uint8Array>,
  { least, most }: { least: number; most: number },
  link: Link,
): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const chunk of text) {
    yield chunk.subarray(0, most - length);
    length += chunk.length;
    if (length >= most) return;
  }
  if (length < least) throw changed(link);
}

/** A server may have an ETag for each coding, and then only the dates can be compared. */
function looksUnchanged(first: Reply, later: Reply): boolean {
  if (first.compressions.join() === later.compressions.join()) return sameVersion(first, later);
  return sameVersion({ modified: first.modified }, { modified: later.modified });
}

/** The text of `whole`, as a stream. */
export function onePass(link: Link, whole: Whole, changes: Changes, settings: Settings): ReadableStream<Uint8Array> {
  const { reply: first, mayBeGzip } = whole;
  // Content-Length may count compressed bytes without saying so, as CORS hides Content-Encoding.
  const size = mayBeGzip || inBrowser() ? undefined : first.size;
  const given = new Digest();
  let unread: Reply | undefined = first;
  const request: RequestPart = async (attempt, start) => {
    const reply = unread ?? (await goneIsChanged(link, whole.askAgain(attempt)));
    unread = undefined;
    attempt.lifetime.onEnd(() => reply.body.cancel());
    if (reply.status === 416) throw changed(link);
    const isPartial = reply.status === 206 && (reply.start > 0 || reply.size === undefined || reply.end !== reply.size);
    if (isPartial) throw new Interruption("the server sent a part when asked for the whole");
    let text = textOf(reply, mayBeGzip, settings);
    if (!looksUnchanged(first, reply)) {
      const hasNotGrown = size !== undefined && reply.size !== undefined && reply.size <= size;
      if (changes === "refuse" || hasNotGrown) throw changed(link);
      // With nothing given yet there is nothing to check it by, nor to splice it with, so it is read whole.
      if (start > 0) text = asItWas(text, { least: size ?? start, most: size ?? Infinity }, link);
    }
    const chunks = continuing(text, given, link);
    // The chunks of a range are only lent, and a stream must give ones that can be kept.
    const next = async (): Promise<Uint8Array | undefined> => {
      const { value } = await chunks.next();
      return reply.status === 206 ? value?.slice() : value;
    };
    return { start: 0, end: undefined, least: start, body: { next } };
  };
  return streamOver(link, bytesOf(link, request, 0, Infinity));
}

import { hasCode, NO_BYTES } from "../../src/adapter-api.ts";
import { Interruption, type Link } from "../remote/link.ts";
import { OPENING_SIZE } from "../remote/pinned.ts";
import { type Client, inBrowser } from "./client.ts";
import type { Reply, Version } from "./reply.ts";

/** An object that can be read in ranges, and its first bytes. */
export interface Ranged extends Version {
  size: number;
  opening: Uint8Array;
}

/** An object that can only be read whole. */
export interface Whole {
  /** Why, as a warning puts it. */
  reason: string;
  /** A reply with all of it, still open. */
  reply: Reply;
  /** It is sent as gzip, or there are signs of a Content-Encoding that CORS hides. */
  mayBeGzip: boolean;
  /** Asks as `reply` was asked for, which keeps to its coding, and so to its ETag. */
  askAgain(link: Link): Promise<Reply>;
}

function isGzip({ compressions }: Reply): boolean {
  return compressions.at(-1) === "gzip";
}

/** Asks for all of the object. What there is a codec for is better left compressed; the rest only `fetch` can undo. */
async function askWhole(client: Client, link: Link, afresh: boolean): Promise<Reply> {
  const keepsCompressed = client.canKeepCompressed;
  const reply = await client.get(link, undefined, undefined, { afresh, keepsCompressed });
  const hasCodec = client.ownCodings.some((coding) => coding === reply.compressions.at(-1));
  if (!keepsCompressed || !reply.compressed || hasCodec) return reply;
  reply.body.cancel();
  return await client.get(link, undefined, undefined, { afresh });
}

/** The same, of a server that has answered a range with all of it. Should it compress this time, a range will not do. */
async function askWholeAsRange(client: Client, link: Link): Promise<Reply> {
  try {
    const reply = await client.get(link, 0);
    if (!reply.compressed) return reply;
    reply.body.cancel();
  } catch (error) {
    const mayBeRefusedRange = inBrowser() && error instanceof Interruption && error.cause !== undefined;
    if (!mayBeRefusedRange) throw error;
  }
  return await askWhole(client, link, false);
}

async function whole(client: Client, link: Link, reason: string, afresh = false): Promise<Whole> {
  const askAgain = (attempt: Link): Promise<Reply> => askWhole(client, attempt, afresh);
  const reply = await askAgain(link);
  return { reason, reply, mayBeGzip: isGzip(reply), askAgain };
}

/**
 * The size, where Content-Range is hidden or leaves it out: the length of the range from 0 on. A server may
 * shorten a range, so a second request checks that no byte comes after. HEAD would not fit a URL signed for GET.
 */
async function sizeByLength(client: Client, link: Link, afresh: boolean): Promise<number | undefined> {
  const brief = link.branch();
  const { end: size, status } = await client.get(brief, 0, Infinity, { afresh }).finally(() => brief.close());
  if (!size || status === 416) return undefined;
  const beyond = link.branch();
  const reply = await client.get(beyond, size - 1, size + 1, { afresh }).finally(() => beyond.close());
  // A followed file may have grown in between. Its size was right when it was told.
  return reply.status === 206 && (reply.end === size || afresh) ? size : undefined;
}

/** One try at the object's size, version and first `length` bytes. `afresh` is for a look at whatever has the URL now. */
export async function look(client: Client, link: Link, length: number, afresh = false): Promise<Ranged | Whole> {
  const first = link.branch();
  const reply = await client.get(first, 0, length, { afresh });
  const { status, etag, modified, end } = reply;
  // No range fits an empty object.
  if (status === 416 && !reply.size) return { etag, modified, size: 0, opening: NO_BYTES };
  if (status === 416 || reply.start > 0) {
    throw link.error("REMOTE", "the server does not give its first bytes when asked for them; check the server");
  }
  const instead = async (reason: string): Promise<Whole> => {
    first.close();
    return await whole(client, link, reason, afresh);
  };
  if (status === 200 && (end === undefined || end > length)) {
    const reason = "the server ignores Range";
    // Gzip must be asked for anew to come compressed, and Deno decompresses nothing that answers a range.
    if (reply.compressed && client.canKeepCompressed) return await instead(reason);
    return { reason, reply, mayBeGzip: isGzip(reply), askAgain: (attempt) => askWholeAsRange(client, attempt) };
  }
  const compresses = "the server compresses its ranges";
  if (reply.compressed) return await instead(compresses);

  const opening = await reply.body.upTo(length);
  // CORS hides Content-Encoding too, and then only the length gives it away.
  if (opening.length > (end ?? length)) return { ...(await instead(compresses)), mayBeGzip: true };
  if (opening.length < Math.min(end ?? 0, length))
    throw new Interruption(`the reply broke off at byte ${opening.length}`);
  const size = reply.size ?? (await sizeByLength(client, link, afresh));
  if (size === undefined)
    return await instead("the server does not tell its size in Content-Range, or CORS hides that");
  if (size < opening.length) throw new Interruption("it shrank while being opened");
  return { etag, modified, size, opening };
}

/** Looks until it is not interrupted. */
export async function firstLook(client: Client, link: Link): Promise<Ranged | Whole> {
  try {
    return await link.retrying(async (branch) => {
      const found = await look(client, branch, OPENING_SIZE);
      if ("opening" in found) branch.close();
      return found;
    });
  } catch (error) {
    // A browser fails a range that comes compressed, or that CORS forbids, just as if the network were down.
    if (!inBrowser() || !hasCode(error, "REMOTE") || !error.cause) throw error;
    const reason = "the browser refuses the server's ranges, as compressed or forbidden by CORS";
    const found = await whole(client, link, reason).catch(() => undefined);
    link.lifetime.check();
    if (!found) throw error;
    return { ...found, mayBeGzip: found.mayBeGzip || !found.reply.compressed };
  }
}

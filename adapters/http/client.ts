// One request at a time: `client.ts` makes it and `reply.ts` reads its headers. `opening.ts` finds out
// what the server can do, `version.ts` reads one version of the object, `growth.ts` one that grows meanwhile,
// `one-pass.ts` one that has no ranges, and `polling.ts` follows it.

import { discard } from "../remote/body.ts";
import { Interruption, type Link } from "../remote/link.ts";
import { keepingCompressed } from "./codings.ts";
import { Reply } from "./reply.ts";
import type { Address } from "./secrets.ts";

/** Makes a request, as the global `fetch` does. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** How a request is made. */
interface Manner {
  /** It is for whatever has the URL now, wherever redirects led before. */
  afresh?: boolean;
  /** Its body is to come as it was sent, where `fetch` can be made to leave it so. */
  keepsCompressed?: boolean;
}

/** What one request asks for. */
interface Wish {
  range?: string;
  keepsCompressed?: boolean;
  /** It asks the server not to compress. */
  plain: boolean;
}

const REDIRECTS = [301, 302, 303, 307, 308];

const ANSWERS_TO_RANGES = [204, 206, 416];

/** As many as `fetch` follows. */
const MOST_REDIRECTS = 20;

/** Whether this is a page or its worker, which is never told why a request failed. Deno may have a location too. */
export function inBrowser(): boolean {
  return globalThis.location !== undefined && !("Deno" in globalThis);
}

/** A browser's cache would answer a poll with the old size. Older Workers have no cache modes, and refuse the option. */
function uncached(url: URL): RequestInit {
  try {
    return { cache: new Request(url, { cache: "no-store" }).cache };
  } catch {
    return {};
  }
}

/** The milliseconds that a Retry-After header asks for. A date is set against the server's own clock. */
function restFor(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - (Date.parse(headers.get("date") ?? "") || Date.now()) || 0;
}

function refusal(link: Link, { status, headers }: Response): Error {
  const answer = `the server answered ${status}`;
  if (status === 404 || status === 410) return link.error("NOT_FOUND", `${answer}; check the URL`);
  if (status === 401 || status === 403) {
    return link.error("PERMISSION", `${answer}; check the credentials, and that a signed URL has not expired`);
  }
  if (status === 412)
    return link.error("SOURCE_CHANGED", `${answer}, so it is not the version asked for; open it again`);
  const passes = status === 408 || status === 429 || (status >= 500 && status !== 501 && status !== 505);
  if (passes) return new Interruption(answer, { rest: restFor(headers) });
  return link.error("REMOTE", `${answer}; check the URL and the headers`);
}

/** Makes GET requests for one URL. */
export class Client {
  /** The compressions that are better left compressed, as there is a codec for them. */
  readonly ownCodings: string[];
  readonly #address: Address;
  readonly #fetch: Fetch | undefined;
  readonly #init: RequestInit;
  readonly #maxRedirects: number | undefined;
  /** Where redirects last led. Going straight there saves a trip, and keeps to one version when a `latest` link moves. */
  #destination: URL | undefined;
  /**
   * `fetch` drops only Authorization on the way to another origin, and older Workers not even that. A signing
   * `fetch` would sign for any origin we named, so it is left to follow redirects by itself.
   */
  #followsByHand: boolean;

  constructor(address: Address, fetch: Fetch | undefined, maxRedirects: number | undefined, ownCodings: string[]) {
    this.ownCodings = ownCodings;
    this.#address = address;
    this.#fetch = fetch;
    this.#init = uncached(address.url);
    this.#maxRedirects = maxRedirects;
    this.#followsByHand = !fetch && (maxRedirects !== undefined || !address.headers.keys().next().done);
  }

  get canKeepCompressed(): boolean {
    return keepingCompressed(!!this.#fetch) !== undefined;
  }

  /** Sends the next request to the first URL, which may know of a better place than the one that has failed. */
  forgetDestination(): void {
    this.#destination = undefined;
  }

  /** One try for the bytes from `start` up to `end`, or with no `start` for the whole. Closing `link` aborts it. */
  async get(link: Link, start?: number, end = Infinity, { afresh, keepsCompressed }: Manner = {}): Promise<Reply> {
    const range = start === undefined ? undefined : `bytes=${start}-${end === Infinity ? "" : end - 1}`;
    const wish = { range, keepsCompressed, plain: !!(range || keepsCompressed) };
    const ask = async (url: URL): Promise<Reply> => {
      const [response, destination] = await this.#answer(link, url, wish);
      const reply = new Reply(link, response, start ?? 0);
      if (!afresh && !this.#fetch && destination.href !== this.#address.url.href) this.#destination = destination;
      return reply;
    };
    if (afresh || !this.#destination) return await ask(this.#address.url);
    try {
      return await ask(this.#destination);
    } catch (error) {
      // A redirect often leads to a mirror that goes down or a signed URL that expires. The first URL gives another.
      this.forgetDestination();
      if (error instanceof Interruption && error.isWaitedFor) throw error;
      return await ask(this.#address.url);
    }
  }

  /** A response that is no refusal, and where it came from. */
  async #answer(link: Link, url: URL, wish: Wish): Promise<[Response, URL]> {
    const [response, destination] = await this.#follow(link, url, wish);
    const { status } = response;
    if (status === 200 || (wish.range && ANSWERS_TO_RANGES.includes(status))) return [response, destination];
    discard(response.body);
    // Some servers call a range that does not fit a bad request, and none fits an empty file.
    if (status === 400 && wish.range) return await this.#answerAfterBadRange(link, url, wish);
    throw refusal(link, response);
  }

  /** The whole file, unless that has bytes and the range is now answered: then it has grown since it was asked for. */
  async #answerAfterBadRange(link: Link, url: URL, wish: Wish): Promise<[Response, URL]> {
    const whole = await this.#answer(link, url, { ...wish, range: undefined });
    if (whole[0].headers.get("content-length") === "0") return whole;
    const ranged = await this.#follow(link, url, wish).catch(() => undefined);
    const [kept, dropped] = ranged?.[0].status === 206 ? [ranged, whole] : [whole, ranged];
    if (dropped) discard(dropped[0].body);
    return kept;
  }

  async #follow(link: Link, first: URL, wish: Wish): Promise<[Response, URL]> {
    let url = first;
    const most = this.#maxRedirects ?? MOST_REDIRECTS;
    for (let hops = 0; hops <= most; hops++) {
      const response = await this.#send(link, url, wish);
      const location = REDIRECTS.includes(response.status) ? response.headers.get("location") : null;
      if (response.type === "opaqueredirect" && this.#maxRedirects !== undefined)
        throw link.error("REMOTE", "redirects, and a browser cannot count redirects; drop maxRedirects");
      // A browser hides where a redirect leads. It drops Authorization, and asks the new origin about other headers.
      if (response.type === "opaqueredirect" && this.#followsByHand) this.#followsByHand = false;
      else if (location === null || this.#fetch) return [response, response.redirected ? new URL(response.url) : url];
      else {
        discard(response.body);
        const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
        if (!next || !/^https?:$/.test(next.protocol)) {
          throw link.error("REMOTE", "redirects to something that is no HTTP URL; check the server");
        }
        url = next;
      }
    }
    throw link.error("REMOTE", `redirects more than ${most} times; check the server, or raise maxRedirects`);
  }

  #send(link: Link, url: URL, { range, keepsCompressed, plain }: Wish): Promise<Response> {
    const headers = new Headers(url.origin === this.#address.url.origin ? this.#address.headers : undefined);
    if (range) headers.set("range", range);
    // Bun offers gzip with a range, against the standard. A signing `fetch` would sign a header that others then alter.
    const isNeeded = keepsCompressed && "Deno" in globalThis;
    if (isNeeded || (plain && !this.#fetch)) headers.set("accept-encoding", "identity");
    const init = { ...this.#init, ...(keepsCompressed && keepingCompressed(!!this.#fetch)) };
    const aborter = new AbortController();
    // Once there is a reply, cancelling its body does the job.
    const unlisten = link.lifetime.onEnd(() => aborter.abort());
    const redirect = this.#followsByHand ? "manual" : "follow";
    const send = this.#fetch ?? fetch;
    return link.wait(
      async () => {
        const response = await send(url.href, { ...init, headers, redirect, signal: aborter.signal });
        unlisten();
        return response;
      },
      (late) => discard(late.body),
    );
  }
}

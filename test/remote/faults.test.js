// Every way a server gets a range wrong, on every runtime's own fetch. Each read must give the right bytes or an error.
import { brotliCompressSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bare, replyFor, startServer, withHeaders } from "./server.js";
import { linesOf } from "./synthetic-log.js";
import { digestOf } from "./visit.js";
import { visitors } from "./visitors.js";

const lines = linesOf(0, 6000);
const content = Buffer.from(`${lines.join("\n")}\n`);
const edited = Buffer.from(content.toString().replaceAll("entry", "ENTRY"));
const packed = gzipSync(content);

const onePass = { digest: await digestOf(content), warnings: ["NOT_SEEKABLE"] };
const ranged = { ...onePass, tail: lines.slice(-2), page: lines.slice(1500, 1503), warnings: [] };
const fails = (code, words) => ({ code, logged: expect.stringContaining(words) });
const CHANGED = fails("SOURCE_CHANGED", "has changed");

const right = (range) => replyFor(content, range);
const bounds = (range) =>
  /(\d+)-(\d*)/
    .exec(range)
    .slice(1)
    .map((text) => Number(text || content.length));
const atMost = (range, most) =>
  range && `bytes=${bounds(range)[0]}-${Math.min(bounds(range)[1], bounds(range)[0] + most - 1)}`;
const dated = (reply, day, etag) =>
  withHeaders(reply, { etag, "last-modified": new Date(Date.UTC(2026, 0, day)).toUTCString() });
const gzipped = (range) => withHeaders(replyFor(packed, range), { "content-encoding": "gzip" });
const hidden = (reply) => withHeaders(reply, { "access-control-expose-headers": undefined });
const unplaced = (reply) => withHeaders(reply, { "content-range": undefined });
const chunked = (reply) => withHeaders(reply, { "content-length": undefined });
const coded = (coding) => (range) => withHeaders(right(range), { "content-encoding": coding });
const brotli = brotliCompressSync(content, { params: { 1: 4 } });
const brotlied = (range) => withHeaders(replyFor(brotli, range), { "content-encoding": "br" });
const dropped = (reply) => ({ ...reply, after: Math.floor(reply.end / 2), fault: "drop" });
const tagged = (reply, etag) => withHeaders(reply, { etag });
const NOTHING = Buffer.alloc(0);
const empty = { tail: [], page: [], digest: await digestOf(NOTHING), warnings: [] };

/** The first URL leads to a new mirror each time. The first of them serves one request, and then does `failure`. */
function failingMirror(failure) {
  return (range, n, path, { search }) => {
    if (!search.startsWith("?mirror")) return bare(302, { location: `${path}?mirror=${n}` });
    return search === "?mirror=0" && n > 1 ? failure(range) : right(range);
  };
}

/** By name: the reply to the `n`th request, the outcome, and options. */
const SCENARIOS = {
  "a sound server": [right, ranged],
  "a weak ETag": [(range) => replyFor(content, range, 'W/"1"'), ranged],
  "an ETag that is weak only at times": [(range, n) => replyFor(content, range, n % 2 ? 'W/"1"' : '"1"'), ranged],
  "no validator": [(range) => withHeaders(right(range), { etag: undefined }), ranged],
  "one strong ETag with two dates": [(range, n) => dated(right(range), n + 1, '"1"'), ranged],
  "ranges with no Content-Length": [(range) => chunked(right(range)), ranged],
  "shorter ranges than asked for": [(range, n) => right(atMost(range, n === 0 ? 100 : 50_000)), ranged],
  "wider ranges than asked for": [
    (range) => right(`bytes=${Math.max(0, bounds(range)[0] - 777)}-${bounds(range)[1] + 777}`),
    ranged,
  ],
  "a range that begins too late": [
    (range, n) => right(n ? `bytes=${bounds(range)[0] + 1}-` : range),
    fails("REMOTE", "does not hold"),
  ],
  "a senseless Content-Range": [
    (range) => withHeaders(right(range), { "content-range": "bytes 9-0/5" }),
    fails("REMOTE", "Content-Range"),
  ],
  "a Content-Range with no size": [
    (range) =>
      withHeaders(right(range), { "content-range": right(range).headers["content-range"].replace(/\d+$/, "*") }),
    ranged,
  ],
  "headers that CORS hides": [(range) => hidden(right(range)), ranged],
  "no Content-Range": [(range) => unplaced(right(range)), ranged],
  "no Content-Range, and short ranges": [(range) => unplaced(right(atMost(range, 50_000))), onePass],
  "Range ignored": [() => right(), onePass],
  "Range ignored, and no Content-Length": [() => chunked(right()), onePass],
  "Range ignored, and gzip": [() => gzipped(), onePass],
  "Range ignored, and a drop": [(_, n) => ({ ...right(), ...(n === 0 && { after: 300_000, fault: "drop" }) }), onePass],
  "Range ignored, a drop, and no validator": [(_, n) => tagged(n ? right() : dropped(right())), onePass],
  "Range ignored, a stall, and a change that no validator shows": [
    (_, n) => tagged(n ? replyFor(edited) : { ...dropped(right()), fault: "stall" }),
    CHANGED,
    { timeout: 2000, retries: 9 },
  ],
  "Range ignored, a drop, and an ETag for each coding": [
    (_, n, __, { headers }) => {
      const reply = /gzip/.test(headers["accept-encoding"]) ? tagged(gzipped(), '"1-gzip"') : right();
      return n ? reply : dropped(reply);
    },
    onePass,
  ],
  "Range ignored, a drop, and then always gzip under another ETag": [
    (_, n) => (n ? tagged(gzipped(), '"1-gzip"') : dropped(right())),
    onePass,
  ],
  "Range ignored, a drop, and a deletion": [(_, n) => (n ? bare(404) : dropped(right())), CHANGED],
  "Range ignored, a drop, and then obeyed": [(range, n) => (n ? right(range) : dropped(right())), onePass],
  "Range ignored, and brotli": [() => brotlied(), onePass],
  "ranges of brotli": [brotlied, onePass],
  "gzip that is dropped": [(range, n) => (n === 1 ? dropped(gzipped(range)) : gzipped(range)), onePass],
  "Content-Encoding: aws-chunked": [coded("aws-chunked"), ranged],
  "Content-Encoding: UTF-8": [coded("UTF-8"), ranged],
  "a list of codings that are no compression": [coded("identity, aws-chunked"), ranged],
  "an empty object, as 400": [(range) => (range ? bare(400) : replyFor(NOTHING)), empty],
  "an empty object, as 204": [() => bare(204), empty],
  "an empty object, as a range of nothing": [() => bare(206, { "content-range": "bytes 0--1/0" }), empty],
  "400 from an empty object that then grows": [(range, n) => (n ? right(range) : bare(400)), ranged],
  "400 to every range": [(range) => (range ? bare(400) : right()), onePass],
  "400 after a truncation": [(range, n) => (n && range ? bare(400) : replyFor(n ? NOTHING : content, range)), CHANGED],
  "a mirror that answers 503": [failingMirror(() => bare(503)), ranged, { retries: 0 }],
  "a mirror that asks for a short rest": [failingMirror(() => bare(503, { "retry-after": 1 })), ranged],
  "a mirror that asks for an hour's rest": [failingMirror(() => bare(503, { "retry-after": 3600 })), ranged],
  "a mirror that answers 403 without CORS": [
    failingMirror(() => bare(403, { "access-control-allow-origin": undefined })),
    ranged,
    { retries: 0 },
  ],
  "a mirror that drops connections": [failingMirror(() => ({ fault: "drop" })), ranged],
  "a mirror that drops bodies": [failingMirror((range) => ({ ...right(range), after: 0, fault: "drop" })), ranged],
  "Range ignored, a drop, and a change": [
    (_, n) => (n ? replyFor(edited, undefined, '"2"') : { ...right(), after: 300_000, fault: "drop" }),
    CHANGED,
  ],
  "Range ignored after the first request": [
    (range, n) => right(n ? undefined : range),
    { ...ranged, warnings: ["NOT_SEEKABLE"] },
  ],
  "ranges of gzip": [gzipped, onePass],
  "ranges of gzip that CORS hides": [(range) => hidden(gzipped(range)), onePass],
  "ranges of gzip that CORS hides, but for Content-Range": [
    (range) => withHeaders(gzipped(range), { "access-control-expose-headers": "content-range" }),
    onePass,
  ],
  "a later range compressed": [
    (range, n) => {
      const reply = right(range);
      const body = gzipSync(content.subarray(reply.start, reply.end));
      const headers = { ...reply.headers, "content-encoding": "gzip", "content-length": body.length };
      return n ? { status: 206, headers, content: body, start: 0, end: body.length } : reply;
    },
    fails("REMOTE", "compress"),
  ],
  "an empty object, as 416": [
    (range) => replyFor(Buffer.alloc(0), range),
    { tail: [], page: [], digest: await digestOf(new Uint8Array()), warnings: [] },
  ],
  "an empty object, as 200": [
    () => replyFor(Buffer.alloc(0)),
    { tail: [], page: [], digest: await digestOf(new Uint8Array()), warnings: [] },
  ],
  "a small object, as 200": [
    () => replyFor(Buffer.from("a\nb")),
    { tail: ["a", "b"], page: [], digest: await digestOf(Buffer.from("a\nb")), warnings: [] },
  ],
  "416 for an object that has bytes": [
    () => bare(416, { "content-range": "bytes */5" }),
    fails("REMOTE", "first bytes"),
  ],
  "416 after a truncation": [(range, n) => replyFor(n ? content.subarray(0, 9000) : content, range), CHANGED],
  "a new ETag": [(range, n) => (n > 1 ? replyFor(edited, range, '"2"') : right(range)), CHANGED],
  "a new weak ETag": [(range, n) => replyFor(n ? edited : content, range, `W/"${Math.sign(n)}"`), CHANGED],
  "a new date under one weak ETag": [
    (range, n) => dated(replyFor(n ? edited : content, range), n ? 2 : 1, 'W/"1"'),
    CHANGED,
  ],
  "a new date, with headers that CORS hides": [
    (range, n) => hidden(dated(replyFor(n > 2 ? edited : content, range), n > 2 ? 2 : 1)),
    CHANGED,
  ],
  "a new size under one ETag": [(range, n) => replyFor(n ? Buffer.concat([edited, edited]) : content, range), CHANGED],
  "a change between a drop and its resumption": [
    (range, n) => (n > 1 ? replyFor(edited, range, '"2"') : { ...right(range), after: 9000, fault: "drop" }),
    CHANGED,
  ],
  "a deletion": [(range, n) => (n ? bare(404) : right(range)), CHANGED],
  "a 401": [() => bare(401), fails("PERMISSION", "401")],
  "a 403": [() => bare(403), fails("PERMISSION", "403")],
  "a 404": [() => bare(404), fails("NOT_FOUND", "404")],
  "a 400": [() => bare(400), fails("REMOTE", "400")],
  "429 and 5xx now and then": [
    (range, n) => (n % 3 === 2 ? right(range) : bare([429, 500, 502, 503, 504][n % 5])),
    ranged,
  ],
  "503 for good": [() => bare(503), fails("REMOTE", "503, on the last of 2 tries"), { retries: 1 }],
  "a Retry-After of an hour": [() => bare(429, { "retry-after": 3600 }), fails("REMOTE", "3600 s")],
  "connections dropped unanswered": [(range, n) => (n % 2 ? right(range) : { fault: "drop" }), ranged],
  "connections dropped for good": [() => ({ fault: "drop" }), fails("REMOTE", "the request failed"), { retries: 1 }],
  "the opening body dropped": [
    (range, n) => ({ ...right(range), ...(n === 0 && { after: 100, fault: "drop" }) }),
    ranged,
  ],
  "bodies dropped": [(range, n) => ({ ...right(range), ...(n % 2 && { after: 9000, fault: "drop" }) }), ranged],
  "chunked bodies that end early": [
    (range, n) => ({ ...chunked(right(range)), ...(n % 2 && { after: 9000, fault: "end" }) }),
    ranged,
  ],
  "bodies that never hold a byte": [
    (range, n) => ({ ...chunked(right(range)), ...(n && { after: 0, fault: "end" }) }),
    fails("REMOTE", "broke off"),
    { retries: 1 },
  ],
  "a reply that never comes": [
    (range, n) => (n === 1 ? { fault: "stall" } : right(range)),
    ranged,
    { timeout: 2000, retries: 9 },
  ],
  "a body that stalls": [
    (range, n) => ({ ...right(range), ...(n === 1 && { after: 500, fault: "stall" }) }),
    ranged,
    { timeout: 2000, retries: 9 },
  ],
  "a server that stalls for good": [
    () => ({ fault: "stall" }),
    fails("REMOTE", "nothing came for 50 ms"),
    { timeout: 50, retries: 1 },
  ],
  "a redirect loop": [(_, __, path) => bare(302, { location: path }), fails("REMOTE", ""), { retries: 0 }],
};
const names = Object.keys(SCENARIOS);
const headers = { authorization: "Bearer hush-token", "x-api-key": "hush-api-key" };

describe.each(Object.entries(visitors))("on %s", (runtime, visitAll) => {
  let server;
  let other;
  let outcomes;
  beforeAll(async () => {
    other = await startServer(({ range }) => right(range));
    server = await startServer((request, n) => {
      const { path, range, headers } = request;
      if (path === "/away") return bare(302, { location: `${other.origin}/there` });
      if (path === "/near") return bare(307, { location: "/guarded" });
      if (path === "/guarded") return headers.authorization === "Bearer hush-token" ? right(range) : bare(403);
      return SCENARIOS[names[path.slice(1)]][0](range, n, path, request);
    });
    const scenarios = names.map((name, i) => [`${server.origin}/${i}?signature=hush`, SCENARIOS[name][2]]);
    const redirects = ["away", "near"].map((path) => [`${server.origin}/${path}`, { headers }]);
    const visits = [...scenarios, ...redirects];
    // Those with a time limit go by themselves, or on a busy machine the others could use it up.
    const timed = visits.filter(([, options]) => options?.timeout);
    const others = visits.filter((visit) => !timed.includes(visit));
    const results = [...(await visitAll(timed)), ...(await visitAll(others))];
    outcomes = visits.map((visit) => results[[...timed, ...others].indexOf(visit)]);
  });
  afterAll(() => [server, other].forEach((each) => each?.stop()));

  test.each(names)("%s", (name) => expect(outcomes[names.indexOf(name)]).toEqual(SCENARIOS[name][1]));

  test("no error holds the query string", () => {
    expect(outcomes.filter(({ logged }) => logged?.includes("hush"))).toEqual([]);
  });

  test("a redirect within the origin keeps the headers", () => expect(outcomes.at(-1)).toEqual(ranged));

  test("a redirect to another origin drops them", () => {
    expect(outcomes.at(-2)).toEqual(ranged);
    // A browser passes on any other header that the new origin says it takes.
    const dropped = runtime === "chromium" ? ["authorization"] : Object.keys(headers);
    expect(other.requests.flatMap((request) => dropped.filter((name) => name in request.headers))).toEqual([]);
  });
});

// What the HTTP adapter asks of a server, and what it leaves behind. faults.test.js has what it makes of the replies.
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { open } from "../../dist/http.js";
import { runtimes } from "../../scripts/tools.js";
import { bare, replyFor, startServer } from "./server.js";
import { lineAt, syntheticLog } from "./synthetic-log.js";

const log = syntheticLog(10_000);
const right = ({ range }) => replyFor(log, range);
const until = (condition) => vi.waitUntil(condition, 60_000);

async function serve(answer = right) {
  const server = await startServer(answer);
  onTestFinished(() => server.stop());
  return { ...server, url: `${server.origin}/app.log` };
}

async function opened(url, options) {
  const file = await open(url, options);
  onTestFinished(() => file.close());
  return file;
}

const small = (text = "a\n") => new Response(text, { headers: { "content-length": text.length } });
const NOWHERE = "http://127.0.0.1/app.log";

describe("requests", () => {
  test("open makes one ranged GET, which is all that a small file costs", async () => {
    const { url, requests } = await serve(({ range }) => replyFor(syntheticLog(80), range));
    const file = await opened(url);
    expect([await file.count(), await file.at(-1)]).toEqual([80, lineAt(79)]);
    expect(requests.map(({ method, range }) => [method, range])).toEqual([["GET", "bytes=0-8191"]]);
  });

  test("a dropped body is resumed where it broke off, however often, while each try gets further", async () => {
    const { url, requests } = await serve((request) => ({ ...right(request), after: 200_000, fault: "drop" }));
    const bytes = await (await opened(url, { retries: 3 })).bytes();
    expect(Buffer.compare(bytes, log.subarray(0))).toBe(0);
    const starts = requests.map(({ range }) => Number(/\d+/.exec(range)));
    expect(starts.length).toBeGreaterThan(5);
    expect(starts).toEqual(starts.toSorted((a, b) => a - b));
  });

  test.each([403, 404, 501])("%i is not tried again", async (status) => {
    const { url, requests } = await serve(() => bare(status));
    await expect(open(url)).rejects.toThrow(String(status));
    expect(requests).toHaveLength(1);
  });

  test("400 is tried once more, without the range", async () => {
    const { url, requests } = await serve(() => bare(400));
    await expect(open(url)).rejects.toThrow("400");
    expect(requests.map(({ range }) => range)).toEqual(["bytes=0-8191", undefined]);
  });

  test("a file whose empty start is answered with 400 can be followed", async () => {
    let lines = 0;
    const { url, requests } = await serve(({ range }) => {
      const reply = replyFor(syntheticLog(lines), range, `"${lines}"`);
      return reply.status === 416 ? bare(400) : reply;
    });
    const next = (await opened(url)).follow(0)[Symbol.asyncIterator]().next();
    // Opening and starting to follow make three tries, of two requests each.
    await until(() => requests.length > 6);
    lines = 1;
    expect((await next).value).toBe(lineAt(0));
  });

  test("Deno without --allow-net is PERMISSION, with no second try", async () => {
    const { url } = await serve();
    const script = `import { open } from "${new URL("../../dist/http.js", import.meta.url)}";
      let tries = 0;
      const counting = (url, init) => (tries++, fetch(url, init));
      const { code, message } = await open("${url}?hush", { fetch: counting }).catch((error) => error);
      console.log(JSON.stringify({ code, message, tries }));`;
    const args = ["run", "--allow-read", "--no-lock", "--no-config", "--quiet", "-"];
    const outcome = JSON.parse(execFileSync(runtimes().deno[0], args, { input: script }));
    expect(outcome).toEqual({ code: "PERMISSION", message: expect.stringContaining("--allow-net"), tries: 1 });
    expect(outcome.message).not.toContain("hush");
  });

  test("a signing fetch sees every request, with the headers", async () => {
    const { url, requests } = await serve((request) =>
      request.headers.signature === `${request.range} eu` ? right(request) : bare(403),
    );
    const sign = (url, init) => {
      const request = new Request(url, init);
      request.headers.set("signature", `${request.headers.get("range")} ${request.headers.get("region")}`);
      return fetch(request);
    };
    expect(await (await opened(url, { fetch: sign, headers: { region: "eu" } })).at(-1)).toBe(lineAt(9999));
    expect(requests).toHaveLength(2);
  });

  test("a signing fetch is not asked to sign for the origin that a redirect names", async () => {
    const other = await serve();
    const { url } = await serve(() => bare(302, { location: other.url }));
    const sign = (url, init) => fetch(url, { ...init, headers: [...init.headers, ["authorization", "signed"]] });
    expect(await (await opened(url, { fetch: sign })).at(-1)).toBe(lineAt(9999));
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  });

  test.each([{}, { "x-api-key": "k" }])(
    "a redirect is followed once, and again when its target expires: %j",
    async (headers) => {
      let ticket = 1;
      const { url, requests } = await serve((request) => {
        if (request.path === "/app.log") return bare(302, { location: `/signed?${ticket}` });
        return request.search === `?${ticket}` ? right(request) : bare(403);
      });
      const file = await opened(url, { headers });
      await file.at(-1);
      ticket = 2;
      expect(await file.byteRange(500_000).at(0)).toBe(lineAt(5000));
      const asked = requests.map(({ path, search }) => path + search);
      expect(asked.slice(0, 6)).toEqual(["/app.log", "/signed?1", "/signed?1", "/signed?1", "/app.log", "/signed?2"]);
    },
  );

  test("maxRedirects bounds a chain", async () => {
    const { url } = await serve((request) => {
      const hops = request.search.length;
      return hops < 3 ? bare(302, { location: `/app.log?${"x".repeat(hops || 1)}` }) : right(request);
    });
    expect(await (await opened(url, { maxRedirects: 2 })).at(-1)).toBe(lineAt(9999));
    await expect(opened(url, { maxRedirects: 1 })).rejects.toThrow(/redirects more than 1 times.*maxRedirects/);
  });

  test("a server that ignores Range gives one warning and one read", async () => {
    const { url, requests } = await serve(() => replyFor(log));
    const onWarning = vi.fn();
    const file = await opened(`${url}?key=hush`, { onWarning });
    expect(await file.tail(1).toArray()).toEqual([lineAt(9999)]);
    await expect(file.count()).rejects.toMatchObject({ code: "NOT_SEEKABLE" });
    expect(onWarning.mock.calls[0][0].topic).toBe("ranges");
    expect(onWarning.mock.calls.map(([{ name, message }]) => [name, message.split(",")[0]])).toEqual([
      ["LineSliceError", `${url}: the server ignores Range`],
    ]);
    expect(requests).toHaveLength(1);
  });
});

describe("stopping", () => {
  const stalls = {
    "before its reply": () => ({ fault: "stall" }),
    "in its body": (request) => ({ ...right(request), after: 10, fault: "stall" }),
  };

  test.each(Object.keys(stalls))("close ends a request stalled %s", async (where) => {
    const { url, requests } = await serve((request, n) => (n ? stalls[where] : right)(request));
    const file = await open(url, { timeout: Infinity });
    const failure = file.count().catch((error) => error);
    await until(() => requests.length === 2);
    await file.close();
    expect((await failure).code).toBe("CLOSED");
    await until(() => requests[1].closed);
  });

  test.each(Object.keys(stalls))("an abort ends an open stalled %s, with its reason", async (where) => {
    const { url, requests } = await serve(stalls[where]);
    const aborter = new AbortController();
    const failure = open(url, { signal: aborter.signal, timeout: Infinity }).catch((error) => error);
    await until(() => requests.length === 1);
    aborter.abort("enough");
    expect(await failure).toBe("enough");
    await until(() => requests[0].closed);
  });

  test("a signal aborted already makes no request", async () => {
    const fetch = vi.fn();
    await expect(open(NOWHERE, { fetch, signal: AbortSignal.abort("early") })).rejects.toBe("early");
    expect(fetch).not.toHaveBeenCalled();
  });

  test.each(["ranges", "no ranges"])("leaving a scan ends its request, from a server with %s", async (kind) => {
    const huge = syntheticLog(1e8);
    const { url, requests } = await serve(({ range }) => replyFor(huge, kind === "ranges" ? range : undefined));
    const file = await opened(url, { onWarning() {} });
    expect(await file.find((line) => line === lineAt(9000))).toBe(lineAt(9000));
    await until(() => requests.every(({ closed }) => closed));
    expect(requests.at(-1).bytes).toBeLessThan(huge.length / 10);
  });

  test("a failed open ends its request", async () => {
    const { url, requests } = await serve(() => replyFor(syntheticLog(1e8)));
    const onWarning = (warning) => {
      throw warning;
    };
    await expect(open(url, { onWarning })).rejects.toMatchObject({ code: "NOT_SEEKABLE" });
    await until(() => requests[0].closed);
  });
});

describe("follow", () => {
  test("rides out failed polls, and costs one request more when there are new lines", async () => {
    let lines = 10_000;
    let failures = 0;
    const { url, requests } = await serve(({ range }) =>
      failures-- > 0 ? bare(503) : replyFor(syntheticLog(lines), range, `"${lines}"`),
    );
    const reader = (await opened(url)).follow(-1)[Symbol.asyncIterator]();
    expect((await reader.next()).value).toBe(lineAt(9999));
    const next = reader.next();
    await sleep(50);
    [lines, failures, requests.length] = [10_001, 2, 0];
    expect((await next).value).toBe(lineAt(10_000));
    expect(requests.map(({ range }) => range).filter((range) => range !== "bytes=0-511")).toEqual([
      "bytes=999488-1000099",
    ]);
  });

  test("ends with the error when the server stays down", async () => {
    let down = false;
    const { url } = await serve((request) => (down ? bare(503) : right(request)));
    const reader = (await opened(url, { retries: 1 })).follow(-1)[Symbol.asyncIterator]();
    await reader.next();
    down = true;
    await expect(reader.next()).rejects.toMatchObject({ code: "REMOTE" });
  });
});

describe("secrets", () => {
  const url = "http://user:hush-word@127.0.0.1/app.log?signature=hush-sign#hush-hash";

  test("a file is named without them, and a URL's credentials go as Basic", async () => {
    const fetch = vi.fn(async () => small());
    expect((await (await opened(url, { fetch })).info()).name).toBe(NOWHERE);
    const [sent, { headers }] = fetch.mock.calls[0];
    expect([sent, headers.get("authorization")]).toEqual([
      `${NOWHERE}?signature=hush-sign`,
      `Basic ${btoa("user:hush-word")}`,
    ]);
  });

  test("what fetch throws is kept as the cause, without them", async () => {
    const fetch = async (sent) => {
      const cause = Object.assign(new Error(`${url} refused hush-token`), { code: "ECONNRESET", path: sent });
      throw new TypeError(`error sending request for url (${sent})`, { cause });
    };
    const error = await open(url, { fetch, retries: 0, headers: { authorization: "Bearer hush-token" } }).catch(
      (error) => error,
    );
    expect(error).toMatchObject({
      code: "REMOTE",
      cause: { code: "ECONNRESET", message: expect.stringContaining("refused") },
    });
    expect(inspect(error, { depth: 9, showHidden: true })).not.toContain("hush");
  });

  test.each([
    ["http://user:hush@[bad/?hush", {}, "valid URL"],
    ["ftp://user:hush@127.0.0.1/?hush", {}, "http://"],
    ["app.log", {}, "lineslice/node"],
    [NOWHERE, { headers: { authorization: "hush\nhush" } }, "headers"],
  ])("a refusal of %s %j does not quote them", async (input, options, words) => {
    const error = await open(input, { fetch: vi.fn(), ...options }).catch((error) => error);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(words);
    expect(inspect(error)).not.toContain("hush");
  });
});

test.each([{ retries: -1 }, { timeout: 0 }, { timeout: "5" }, { newline: "mac" }, { changes: "grow" }])(
  "%j is refused before any request",
  async (options) => {
    const fetch = vi.fn();
    await expect(open(NOWHERE, { fetch, ...options })).rejects.toThrow(Object.keys(options)[0]);
    expect(fetch).not.toHaveBeenCalled();
  },
);

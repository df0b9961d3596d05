// The requests of a set of URLs end with the set.
import { describe, expect, onTestFinished, test } from "vitest";
import * as http from "../../dist/http.js";
import * as node from "../../dist/node.js";
import { replyFor, startServer } from "./server.js";

const TEXT = Buffer.from("2026-03-01T10:00:00Z some words\n".repeat(20_000));

/** By the moment at which a server stalls, how it answers. */
const STALLS = {
  "before its first reply": () => ({ fault: "stall" }),
  "in a later range": ({ range }, n) => ({ ...replyFor(TEXT, range), ...(n > 0 && { fault: "stall", after: 9 }) }),
  "in a download without ranges": () => ({ ...replyFor(TEXT), fault: "stall", after: 100_000 }),
};

describe.each(Object.entries({ http, node }))("lineslice/%s", (_, { openAll }) => {
  const cases = Object.keys(STALLS).flatMap((when) => ["close", "abort"].map((how) => [how, when]));

  test.each(cases)("%s ends the request to a server that stalls %s", async (how, when) => {
    let hasStalled = false;
    const server = await startServer((request, n) => {
      const reply = STALLS[when](request, n);
      hasStalled ||= reply.fault !== undefined;
      return reply;
    });
    onTestFinished(server.stop);
    const aborter = new AbortController();
    const urls = ["a", "b"].map((name) => new URL(`${server.origin}/${name}`));
    const set = await openAll(urls, { signal: aborter.signal, timeout: 600_000, onWarning() {} });
    const outcome = set.count().catch((error) => error);
    await expect.poll(() => hasStalled, { timeout: 60_000 }).toBe(true);
    await (how === "close" ? set.close() : aborter.abort());
    expect(await outcome).toMatchObject(how === "close" ? { code: "CLOSED" } : { name: "AbortError" });
    await expect.poll(() => server.requests.filter(({ closed }) => !closed), { timeout: 20_000 }).toEqual([]);
  });
});

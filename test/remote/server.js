// A loopback server of byte ranges that counts what it is asked for, and gets things wrong on request.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const CHUNK_BYTES = 2 ** 16;

/** The right reply to a Range header: its status, its headers, and the bytes from `start` up to `end` of `content`. */
export function replyFor(content, range, etag = '"1"') {
  const size = content.length;
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? "") ?? [];
  if (first === undefined)
    return { status: 200, headers: { etag, "content-length": size }, content, start: 0, end: size };
  const [start, end] = [Number(first), last ? Math.min(size, Number(last) + 1) : size];
  if (start >= size) return bare(416, { "content-range": `bytes */${size}` });
  const headers = { etag, "content-length": end - start, "content-range": `bytes ${start}-${end - 1}/${size}` };
  return { status: 206, headers, content, start, end };
}

/** A reply with no body. */
export function bare(status, headers = {}) {
  return { status, headers: { ...headers, "content-length": 0 }, start: 0, end: 0 };
}

/** `reply` with these headers set, or left out where they are `undefined`. */
export function withHeaders(reply, headers) {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

const CORS = {
  "access-control-allow-origin": "*",
  "access-control-allow-headers": "authorization, range, x-api-key",
  "access-control-expose-headers": "*",
};

async function send(response, { status, headers, content, start, end, after = Infinity, fault }, record) {
  const stop = Math.min(end, start + after);
  if (status) {
    const entries = Object.entries({ ...CORS, ...headers }).filter(([, value]) => value !== undefined);
    response.writeHead(status, Object.fromEntries(entries)).flushHeaders();
  }
  for (let at = start; at < stop && !record.closed; at += CHUNK_BYTES) {
    const chunk = content.subarray(at, Math.min(stop, at + CHUNK_BYTES));
    record.bytes += chunk.length;
    await new Promise((resolve) => response.write(chunk, resolve));
  }
  const isFaulty = fault && (!status || stop < end);
  if (!isFaulty || fault === "end") response.end();
  else if (fault === "drop") response.socket?.end();
}

/**
 * Serves what `answer(request, n)` gives for the `n`th request of a path. A reply with `fault` sends `after` bytes of
 * its body, or with no status nothing at all, and then does as that says: "drop", "stall" or "end".
 */
export async function startServer(answer, { latency = 0 } = {}) {
  const requests = [];
  const counts = new Map();
  const server = createServer(async (request, response) => {
    if (request.method === "OPTIONS") return void response.writeHead(204, CORS).end();
    const { pathname: path, search } = new URL(request.url, "http://127.0.0.1");
    const { method, headers } = request;
    const record = {
      method,
      path,
      search,
      headers,
      range: headers.range,
      at: performance.now(),
      bytes: 0,
      closed: false,
    };
    response.on("close", () => Object.assign(record, { closed: true }));
    requests.push(record);
    const n = counts.get(path) ?? 0;
    counts.set(path, n + 1);
    if (latency > 0) await sleep(latency);
    await send(response, await answer(record, n), record);
  });
  // Closing an idle connection can cross a request on it, which would be a fault that no test has asked for.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

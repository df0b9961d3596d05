// The benchmark's files. They are seeded, and kept between runs in the temporary folder.
import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { messageOf } from "./messages.js";

export const dataFolder = process.env.LINESLICE_BENCH_DATA ?? join(tmpdir(), "lineslice-bench");

/** The log's first stamp. Line `i` is stamped `10 * i` milliseconds later. */
export const LOG_START = Date.UTC(2026, 0, 1);

/** Stands in one log line of every 100,000, and nowhere else. */
export const RARE_TEXT = "checksum mismatch";

const hex = (n) => (Math.imul(n + 1, 2654435761) >>> 0).toString(16).padStart(8, "0");
const USERS = ["Zoë", "José", "田中", "müller", "anon"];
const request = (i) => `GET /api/v1/items/${i % 99_991}`;
const dateParts = (i) => new Date(LOG_START + i * 10).toUTCString().split(" ");

/** The user of one request in every 100,000. */
export const RARE_USER = "quentin";

/** One in a hundred fails. There are 500 paths. */
const served = (i) => ({
  time: new Date(LOG_START + i * 10).toISOString(),
  level: i % 101 === 0 ? "error" : "info",
  id: i,
  method: i % 7 === 0 ? "POST" : "GET",
  path: `/api/v1/items/${Number.parseInt(hex(i), 16) % 500}`,
  status: i % 101 === 0 ? 500 + (i % 4) : [200, 200, 200, 204, 304, 404][i % 6],
  ms: i % 997,
  user: i % 100_000 === 50_000 ? RARE_USER : USERS[i % 5],
  req: hex(i) + hex(i * 3),
  msg: "request completed, in time",
});

const LINES = {
  requestsJson: (i) => JSON.stringify(served(i)),
  requestsAccess(i) {
    const [, day, month, year, clock] = dateParts(i);
    const { method, path, status } = served(i);
    return `10.${i % 7}.${i % 251}.${i % 199} - - [${day}/${month}/${year}:${clock} +0000] "${method} ${path} HTTP/1.1" ${status} ${i % 9973} "https://example.com/${hex(i)}" "Mozilla/5.0 (X11; Linux x86_64)"`;
  },
  requestsCsv(i) {
    const cells = i === 0 ? Object.keys(served(i)) : Object.values(served(i));
    return cells.map((cell) => (String(cell).includes(",") ? `"${cell}"` : cell)).join(",");
  },
  // About 175 bytes, of ten kinds.
  messages: (i) =>
    `${new Date(LOG_START + i * 10).toISOString()} ${messageOf(i)}${i % 100_000 === 50_000 ? `: ${RARE_TEXT}` : ""}`,
  // 37 bytes, shaped like a UUID.
  short: (i) =>
    `${hex(i)}-${hex(i * 3).slice(4)}-${hex(i * 5).slice(4)}-${hex(i * 7).slice(4)}-${hex(i * 11)}${hex(i * 13).slice(4)}`,
  // About 120 bytes; four in five hold text that is not ASCII.
  log: (i) =>
    `${new Date(LOG_START + i * 10).toISOString()} INFO [worker-${i % 8}] GET /api/v1/items/${i % 99_991} user=${USERS[i % 5]} ${
      i % 100_000 === 50_000 ? RARE_TEXT : `status=200 ms=${i % 997}`
    } req=${hex(i)}${hex(i * 3)}`,
  // The same times as other programs write them, in lines about as long.
  syslog(i) {
    const [, day, month, , clock] = dateParts(i);
    return `${month} ${day.replace(/^0/, " ")} ${clock} web${i % 8} api[${1000 + (i % 89)}]: ${request(i)} user=${USERS[i % 5]} status=200 ms=${i % 997} req=${hex(i)}${hex(i * 3)}`;
  },
  access(i) {
    const [, day, month, year, clock] = dateParts(i);
    return `10.${i % 7}.${i % 251}.${i % 199} - - [${day}/${month}/${year}:${clock} +0000] "${request(i)} HTTP/1.1" 200 ${i % 9973} "-" "curl/8.5.0" ${hex(i)}`;
  },
  json: (i) =>
    JSON.stringify({
      level: "info",
      time: new Date(LOG_START + i * 10),
      msg: request(i),
      user: USERS[i % 5],
      ms: i % 997,
      req: hex(i),
    }),
};

const FORMS = {
  lf: (text) => Buffer.from(text),
  crlf: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  utf16: (text, first) => Buffer.from((first ? "\ufeff" : "") + text, "utf16le"),
  gzip: (text) => gzipSync(text),
};

/** The path of a file of `kind` lines, in the page cache, whose text is about `megabytes` in UTF-8 with LF. */
export function dataFile(kind, megabytes, form = "lf") {
  const path = join(dataFolder, `${kind}-${megabytes}-${form}.txt`);
  if (!existsSync(path)) {
    mkdirSync(dataFolder, { recursive: true });
    const draft = `${path}.${process.pid}`;
    const fd = openSync(draft, "w");
    for (let line = 0, size = 0; size < megabytes * 1e6; line += 10_000) {
      const text = Array.from({ length: 10_000 }, (_, i) => `${LINES[kind](line + i)}\n`).join("");
      writeSync(fd, FORMS[form](text, line === 0));
      size += Buffer.byteLength(text);
    }
    closeSync(fd);
    renameSync(draft, path);
  }
  const fd = openSync(path);
  for (const buffer = Buffer.alloc(2 ** 20); readSync(fd, buffer) > 0; );
  closeSync(fd);
  return path;
}

import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { open as openUrl } from "../../dist/http.js";
import { open, openAll, openIndex, systemCodecs } from "../../dist/node.js";
import { installSystemTools, runtimes } from "../../scripts/tools.js";
import { BIN, numbered, shellIn } from "./shell.js";

const hex = (n) => (Math.imul(n, 2654435761) >>> 0).toString(16);
const stamp = (n) => new Date(Date.UTC(2026, 0, 1) + n * 1000).toISOString();
const logLine = (n) => `${stamp(n)} ${hex(n)} ${hex(n * 7)} GET /items/${n % 977}`;
const { folder, write, run, out, agrees, refuses, start } = shellIn({
  log: numbered(30_000, logLine),
  big: numbered(700_000, logLine),
});
const sizeOf = (name) => statSync(join(folder, name)).size;

/** Serves the folder, by ranges unless the path begins with /whole, and counts the bytes that it sends of each file. */
const sent = {};
const server = createServer(({ url, headers }, response) => {
  const name = url.split("/").at(-1);
  const bytes = readFileSync(join(folder, name));
  const range = url.startsWith("/whole") ? null : /(\d+)-(\d*)/.exec(headers.range ?? "");
  const body = range ? bytes.subarray(Number(range[1]), Number(range[2] || Infinity) + 1) : bytes;
  if (range) response.setHeader("content-range", `bytes ${range[1]}-${+range[1] + body.length - 1}/${bytes.length}`);
  if (url.includes("/coded/")) response.setHeader("content-encoding", "zstd");
  sent[name] = (sent[name] ?? 0) + body.length;
  response.writeHead(range ? 206 : 200, { etag: '"1"', "content-length": body.length }).end(body);
});
const urlOf = (path) => `http://127.0.0.1:${server.address().port}/${path}`;

/** The server is in this process, so a command that asks it must not be waited for synchronously. */
async function fetched(script) {
  const program = start(script);
  expect(await program.done, program.err).toBe(0);
  return program.out;
}

beforeAll(async () => {
  installSystemTools(["xz-utils", "bzip2", "zstd", "time"]);
  out("xz -0 < log > log.xz; bzip2 -1 < log > log.bzip2; zstd -q < log > log.zstd; gzip -1 -k log big");
  await once(server.listen(0, "127.0.0.1"), "listening");
});
afterAll(() => server.close());

test.each(["xz", "bzip2", "zstd"])("%s is read from a file, standard input and a URL", async (kind) => {
  agrees(`lineslice log.${kind}`, "cat log");
  agrees(`lineslice 2 - log.${kind} -q < log.${kind}`, "sed -sn 2p log log");
  agrees(`cat log.${kind} log.${kind} | lineslice --tail 2`, "tail -2 log");
  expect(out(`: | ${kind} -q > none; lineslice -c none`)).toBe("0\n");
  for (const path of ["", "whole/"])
    expect(await fetched(`lineslice 29999 ${urlOf(`${path}log.${kind}`)}`)).toBe(`${logLine(29_999)}\n`);
  expect(out(`lineslice info log.${kind}`)).toContain(`${sizeOf(`log.${kind}`)} bytes, ${kind}\n`);
});

test.each(["xz", "bzip2", "zstd"])("a program reads %s as the command does, with systemCodecs", async (kind) => {
  const options = { codecs: systemCodecs };
  for (const file of [await open(join(folder, `log.${kind}`), options), await openUrl(urlOf(`log.${kind}`), options)]) {
    expect([await file.at(1), (await file.info()).compression]).toEqual([logLine(2), kind]);
    await file.close();
  }
});

test("a program has paths and URLs in one set, as the command does, and an index at a URL", async () => {
  const set = await openAll([join(folder, "log.gz"), new URL(urlOf("log"))]);
  expect(await set.entries().at(-1)).toMatchObject({ file: urlOf("log"), value: logLine(30_000) });
  expect(await set.count().finally(() => set.close())).toBe(60_000);
  out("lineslice index --index served.lsidx log");
  const file = await open(join(folder, "log"), {
    index: await openIndex(new URL(urlOf("served.lsidx"))),
    strictIndex: true,
  });
  expect(await file.count().finally(() => file.close())).toBe(30_000);
  await expect(openIndex(new URL(urlOf("whole/big")))).rejects.toMatchObject({ code: "NOT_SEEKABLE" });
});

test.each(["node", "node-24", "deno", "bun"])("on %s, zstd as a Content-Encoding is read to its end", async (name) => {
  const command = `${runtimes()[name].join(" ")} ${BIN}`;
  out("cat log.zstd log.zstd > two.zstd; head -c 200000 log.zstd > cut.zstd; zstd -q < log.gz > log.gz.zstd");
  expect(await fetched(`${command} -c ${urlOf("coded/two.zstd")}`)).toBe("60000\n");
  expect(await fetched(`${command} -c ${urlOf("coded/log.gz.zstd")}`)).toBe("30000\n");
  for (const path of ["coded", "whole/coded"]) {
    const program = start(`${command} -c ${urlOf(`${path}/cut.zstd`)}`);
    expect([await program.done, program.err]).toEqual([1, expect.stringContaining("zstd data is cut off")]);
  }
});

test.each(["xz", "bzip2"])("%s is known from a pipe that stalls inside its signature", (kind) => {
  agrees(`(head -c 5 log.${kind}; sleep 1; tail -c +6 log.${kind}) | lineslice --tail 1`, "tail -1 log");
});

test.each(["deno", "bun"])("%s runs the programs too, and ends them after the last line wanted", (name) => {
  const command = `${runtimes()[name].join(" ")} ${BIN}`;
  agrees(`${command} -q 2,-1 log.xz; ${command} 3 log.bzip2`, "sed -n '2p;$p' log; sed -n 3p log");
});

describe.each(["xz", "bzip2"])("the program %s", (program) => {
  test("is never given a file's name", () => {
    const names = "'-S.x' '$(touch hit); touch hit'";
    out(`for name in ${names}; do cp -- log.${program} "$name"; done`);
    agrees(`lineslice -q 1 -- ${names}; test ! -e hit`, "sed -sn 1p log log");
  });

  test("is named when it is missing or fails", () => {
    const bare = `PATH=/nowhere ${process.execPath} ${BIN}`;
    refuses(
      `${bare} log.${program}`,
      1,
      `log.${program}: is ${program} data and needs \`${program}\`, which is not on`,
    );
    const { code, out: lines, err } = run(`head -c ${sizeOf(`log.${program}`) >> 1} log.${program} | lineslice -n`);
    expect([code, lines.split("\n", 2)[1]]).toEqual([1, `2:${logLine(2)}`]);
    expect(err).toMatch(
      new RegExp(`^lineslice: standard input: \`${program}\` could not unpack it \\(.*nexpected.*\n$`),
    );
    refuses(`lineslice index log.${program}`, 1, new RegExp(`is ${program}`));
  });
});

test("bzip2's warning is passed on, and text that begins like it is text", () => {
  expect(run("(cat log.bzip2; echo junk) | lineslice -c")).toMatchObject({
    code: 0,
    out: "30000\n",
    err: expect.stringMatching(/`bzip2` warns: trailing garbage/),
  });
  expect(out("echo BZh9 is a word | lineslice")).toBe("BZh9 is a word\n");
});

test("an index with times gives the same records, and its flags are checked", () => {
  const range = `--since ${stamp(20_000)} --until ${stamp(20_003)}`;
  out("lineslice index --times --tz UTC log.gz log");
  for (const name of ["log.gz", "log"]) {
    expect(readFileSync(join(folder, `${name}.lsidx`)).includes('"timeZone":"UTC"')).toBe(true);
    agrees(`lineslice ${range} ${name}`, "sed -n 20000,20002p log");
  }
  expect(out("lineslice info log.gz")).toMatch(`gzip\n  text       ${sizeOf("log")} bytes\n  access     random\n`);
  refuses("lineslice index --tz UTC log", 2, /--tz needs --times/);
  refuses("lineslice index --times --tz Nowhere log", 2, /--tz/);
});

test("an archive's index is read by ranges, or whole from a server that gives none", async () => {
  out("lineslice index big.gz");
  const line = `${logLine(650_000)}\n`;
  expect(await fetched(`lineslice 650000 --index ${urlOf("big.gz.lsidx")} ${urlOf("big.gz")}`)).toBe(line);
  expect(sent["big.gz.lsidx"]).toBeLessThan(sizeOf("big.gz.lsidx") * 0.6);
  expect(sent["big.gz"]).toBeLessThan(sizeOf("big.gz") * 0.15);
  expect(await fetched(`lineslice 650000 --index ${urlOf("whole/big.gz.lsidx")} big.gz`)).toBe(line);

  const counter = `const fs = require("fs"), { readSync } = fs; let total = 0;
    fs.readSync = (fd, ...rest) => {
      const length = readSync(fd, ...rest);
      if (fs.readlinkSync("/proc/self/fd/" + fd).endsWith(".lsidx")) total += length;
      return length;
    };
    process.on("exit", () => console.error(total));`;
  write("counter.cjs", counter);
  const local = run("NODE_OPTIONS='-r ./counter.cjs' lineslice 650000 big.gz");
  expect(local.out).toBe(line);
  expect(Number(local.err)).toBeGreaterThan(0);
  expect(Number(local.err)).toBeLessThan(sizeOf("big.gz.lsidx") * 0.6);
});

test.each(["--tail 2 cut", "-n --tail 2 cut", "--tail 2 < cut", "--tail 2 <(cat cut)", "--tail 2 --reverse cut"])(
  "%s of an unfinished archive prints the lines, then the error once",
  (args) => {
    const { code, out: printed } = run(`head -c -8 log.gz > cut; lineslice ${args} 2>&1`);
    const lines = [29_999, 30_000].map((n) => (args.includes("-n") ? `${n}:` : "") + logLine(n));
    if (args.includes("reverse")) lines.reverse();
    expect([code, ...printed.split("\n")]).toEqual([1, ...lines, expect.stringMatching(/gzip data is cut off/), ""]);
  },
);

test.each([
  [1024, "gzip"],
  [1024, "zstd -q"],
  [320, "xz -0"],
])("a line of %i MiB, packed by %s, is refused in flat memory", (mebibytes, packer) => {
  out(
    `head -c 16M /dev/zero | tr '\\0' x | ${packer} > part; for i in {1..${mebibytes / 16}}; do cat part; done > bomb`,
  );
  const command = "/usr/bin/time -f 'peak %M' lineslice -n --tail 1 --max-line-bytes 1K";
  for (const script of [`${command} bomb`, `cat bomb | ${command}`]) {
    const { code, err } = run(script);
    expect([code, err]).toEqual([1, expect.stringContaining("--max-line-bytes")]);
    expect(Number(/peak (\d+)/.exec(err)[1]) / 1024, script).toBeLessThan(250);
  }
});

test("an archive inside another, and a tar, are named in the command's words", () => {
  refuses("gzip < log.zstd | lineslice", 1, /is zstd data, inside another archive; unpack that/);
  expect(run("tar cJ log.gz | lineslice -c").err).toMatch(/is a tar archive/);
});

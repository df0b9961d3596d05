// Paths, handles, pipes, synchronous reading and writing: what Node, Deno and Bun have beside the core.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { collect, equal, eventually, fails, ok } from "./check.js";
import { chunksOf, encode, fileOf, gzip, numbered, utf8 } from "./inputs.js";
import { chainsAgree } from "./views.js";
import { writing } from "./writing.js";

function write(folder, content, name = "file.txt") {
  const path = join(folder(), name);
  fs.writeFileSync(path, content);
  return path;
}

/** Lends `use` a file of `size` zeros and then `end`. On a disk, most of the time goes to filling its cache with the zeros. */
async function withSparse(folder, size, end, use) {
  const place = fs.existsSync("/dev/shm") ? fs.mkdtempSync("/dev/shm/lineslice-") : folder();
  const path = write(() => place, "");
  try {
    fs.truncateSync(path, size);
    fs.appendFileSync(path, end);
    await use(path);
  } finally {
    fs.rmSync(place, { recursive: true });
  }
}

export const localFiles = {
  ...writing,

  "openSync passes the same chains of views": ({ lib, folder }) => {
    const path = write(folder, "");
    const fromPath = (bytes, options) => {
      fs.writeFileSync(path, bytes);
      return lib.openSync(path, options);
    };
    return chainsAgree(60, [fromPath, (bytes, options) => lib.openSync(chunksOf(bytes, options.chunkSize))]);
  },

  "openSync extends an index"({ lib, folder }) {
    const file = lib.openSync(write(folder, "a\nb\nc\nd\n"));
    equal(file.extendIndex(4), { offset: 4, lines: 2, size: 8, share: 0.5, fault: undefined });
    equal(file.extendIndex().lines, 4);
    file.close();
  },

  "openSync finds the place of an offset and of a time"({ lib, folder }) {
    const file = lib.openSync(write(folder, "2024-03-01T10:00:00+01:00 a\n2024-03-01T10:05:00+01:00 b\n"));
    const second = { offset: 28, time: new Date("2024-03-01T09:05Z"), written: "2024-03-01T10:05:00.000+01:00" };
    equal([file.times({ at: { offset: 30 } }).at, file.times({ at: { time: "10:05" } }).at], [second, second]);
    file.close();
  },

  async "openSync has plain results, for gzip and cursors and append too"({ lib, folder }) {
    const lines = numbered(50_000);
    for (const content of [fileOf(lines), await gzip(fileOf(lines)), encode(lines.join("\r\n"), "utf-16le")]) {
      const file = lib.openSync(write(folder, content));
      equal(
        [file.count(), file.at(-2), [...file], file.search("line 4999 ").toArray()],
        [lines.length, lines.at(-2), lines, [lines[4999]]],
      );
      const cursor = file.select("2..3").cursor();
      equal(
        [cursor.next(), cursor.isLast(), cursor.next(), cursor.isLast(), cursor.next()],
        [lines[1], false, lines[2], true, undefined],
      );
      await fails(() => file.map(async (line) => line).toArray(), TypeError, /use open/);
      file.close();
      await fails(() => [...file], "CLOSED");
    }
    const file = lib.openSync(write(folder, "a"), { writable: true });
    file.append("b");
    equal([file.text(), file.tail(1).bytes(), file.partitions(2).length], ["a\nb\n", utf8("b\n"), 2]);
    file.close();
    await fails(() => lib.openSync(join(folder(), "none")), "NOT_FOUND");
    await fails(() => lib.openSync(folder()), "NOT_A_FILE");
  },

  async "odd paths, file URLs and symlinks open"({ lib, folder }) {
    const path = write(folder, "a\nb\n", "a b #1 100%25 é日?.txt");
    fs.symlinkSync(path, `${path}.link`);
    for (const target of [path, pathToFileURL(path), `${path}.link`]) {
      const file = await lib.open(target);
      equal(await file.at(-1), "b");
      await file.close();
    }
    await fails(() => lib.open(new URL("http://127.0.0.1/a")), TypeError, /lineslice\/http/);
  },

  async "a handle that was passed in stays open"({ lib, folder, handles }) {
    const lines = numbered(30_000);
    for (const { handle, close } of await handles(write(folder, fileOf(lines)))) {
      for (let round = 0; round < 2; round++) {
        const file = await lib.open(handle);
        equal(await Promise.all([file.at(20_000), file.at(-20_000), file.at(0)]), [
          lines[20_000],
          lines[10_000],
          lines[0],
        ]);
        await file.close();
      }
      await close();
    }
  },

  async "FIFOs and /proc and /sys files are read in one pass"({ lib, folder }) {
    const fifo = join(folder(), "fifo");
    execFileSync("mkfifo", [fifo]);
    for (const open of [lib.open, lib.openSync]) {
      spawn("sh", ["-c", 'seq 100000 > "$0"', fifo], { stdio: "ignore" });
      const piped = await open(fifo);
      equal(await piped.slice(-3, -1).toArray(), ["99998", "99999"]);
      await piped.close();
      for (const path of ["/proc/filesystems", "/sys/devices/system/cpu/online"]) {
        const file = await open(path);
        const expected = execFileSync("cat", [path], { encoding: "utf8" }).split("\n").slice(0, -1);
        equal([await file.toArray(), await file.at(-1)], [expected, expected.at(-1)]);
        await file.close();
      }
    }
  },

  async "a FIFO waits for a late writer, and closing it leaves no descriptor"({ lib, folder, openPaths }) {
    const fifo = join(folder(), "fifo");
    execFileSync("mkfifo", [fifo]);
    const writer = spawn("sh", ["-c", 'sleep 0.2; exec > "$0"; echo one; exec sleep 600', fifo], { stdio: "ignore" });
    try {
      const piped = await lib.open(fifo);
      equal(await piped.at(0), "one");
      await piped.close();
      // Deno cannot take back a read that is under way.
      if (globalThis.Deno) writer.kill();
      await eventually(() => openPaths(fifo).length === 0);
    } finally {
      writer.kill();
    }
  },

  async "offsets past 4 GiB are exact"({ lib, folder }) {
    const size = 2 ** 32 + 12_345;
    await withSparse(folder, size, "\nnext\nlast\n", async (path) => {
      const file = await lib.open(path);
      equal(await file.tail(2).toArray(), ["next", "last"]);
      equal(await file.slice(2).entries().toArray(), [{ value: "last", index: 2, offset: size + 6 }]);
      equal([await file.count(), await file.byteRange(2 ** 32, size + 2).text()], [3, "next\n"]);
      await file.close();
    });
  },

  async "a 2 GB line is refused after 64 MiB, and can still be counted and streamed"({ lib, folder }) {
    await withSparse(folder, 2e9, "", async (path) => {
      let read = 0;
      const onProgress = ({ bytesRead }) => {
        read = bytesRead;
      };
      const file = await lib.open(path, { onProgress });
      for (const view of [file, file.head(1), file.reverse()]) {
        await fails(() => view.toArray(), "LINE_TOO_LONG", /maxLineBytes/);
        ok(read < 2 ** 26 + 2 ** 20, `read ${read} bytes`);
      }
      let streamed = 0;
      for await (const chunk of file.stream()) streamed += chunk.length;
      equal([await file.count(), streamed], [1, 2e9]);
      await file.close();
    });
  },

  async "pages of very long lines stay bounded, and too much for one string or array is a clear error"({
    lib,
    folder,
  }) {
    await withSparse(folder, 6e8, "", async (path) => {
      const file = await lib.open(path, { maxLineBytes: 2 ** 23, longLines: "split" });
      for await (const page of file.pages()) ok(page.length <= 4, `a page of ${page.length}`);
      await fails(() => file.text(), "UNSUPPORTED", /longest string.*stream\(\)/);
      await fails(() => file.toArray(), "UNSUPPORTED", /toArray.*pages\(\)/);
      await file.close();
    });
  },

  async "no descriptor is left open after a failed open, an abort, or a close in mid-read"({ lib, folder, openPaths }) {
    const path = write(folder, fileOf(numbered(200_000)));
    const archive = write(folder, "PK\x03\x04 archive");
    await fails(() => lib.open(archive), "UNSUPPORTED");
    await fails(() => lib.openSync(archive), "UNSUPPORTED");
    await fails(() => lib.open(path, { encoding: "klingon" }), RangeError);
    const controller = new AbortController();
    const aborted = await lib.open(path, {
      signal: controller.signal,
      onProgress: ({ bytesRead }) => bytesRead > 2e6 && controller.abort(),
    });
    await fails(() => aborted.count(), DOMException);
    await eventually(() => openPaths(path).length === 0);
    const file = await lib.open(path);
    equal(openPaths(path).length, 1);
    for await (const line of file) if (line.startsWith("line 90000")) break;
    await file.close();
    equal([openPaths(path), openPaths(archive)], [[], []]);
  },

  async "a rewrite of the same size is seen at once"({ lib, folder }) {
    const path = write(folder, "");
    const file = await lib.open(path);
    for (let i = 10; i < 60; i++) {
      fs.writeFileSync(path, `${i}\n`.repeat(3000));
      equal(await file.at(2999), String(i));
    }
    await file.close();
  },

  async "writeLines rewrites a file from a view of itself, through a symlink, keeping its mode"({ lib, folder }) {
    const lines = numbered(40_000);
    const path = write(folder, fileOf(lines));
    fs.chmodSync(path, 0o640);
    const link = join(folder(), "link");
    fs.symlinkSync(path, link);
    const file = await lib.open(link);
    await lib.writeLines(link, file.reverse());
    await file.close();
    equal(fs.readFileSync(path, "utf8"), `${lines.toReversed().join("\n")}\n`);
    equal([fs.lstatSync(link).isSymbolicLink(), fs.statSync(path).mode & 0o777], [true, 0o640]);
    await lib.writeLines(pathToFileURL(path), ["é", "b"], { eol: "\r\n", encoding: "utf-16le", finalNewline: false });
    equal(new Uint8Array(fs.readFileSync(path)), encode("\ufeffé\r\nb", "utf-16le"));
    fs.rmSync(path);
    await lib.writeLines(link, []);
    equal(fs.readFileSync(path, "utf8"), "");
  },

  async "writeLines leaves the original whole when it fails"({ lib, folder }) {
    const path = write(folder, "original\n");
    function* failing() {
      yield* numbered(40_000);
      throw new SyntaxError("mine");
    }
    await fails(() => lib.writeLines(path, failing()), SyntaxError, /^mine$/);
    await fails(() => lib.writeLines(path, ["日"], { encoding: "latin1" }), "ENCODING");
    await fails(() => lib.writeLines(path, "text"), TypeError);
    await fails(() => lib.writeLines(join(path, "..", "none", "file"), []), "NOT_FOUND");
    await fails(() => lib.writeLines("/dev/full", ["a"]), "IO", /space|ENOSPC/i);
    equal(
      [await collect(lib.openSync(fs.readFileSync(path))), fs.readdirSync(join(path, ".."))],
      [["original"], ["file.txt"]],
    );
  },
};

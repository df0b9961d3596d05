// How much is read, and what is let go.
import { collect, equal, eventually, fails, ok, sleep } from "./check.js";
import { chunksOf, countingSource, endless, fileOf, join, numbered, streamOf, utf8 } from "./inputs.js";

const BLOCK = 65_536;
let cached;
/** 6 MB: many blocks, and enough for read-ahead. */
function big() {
  cached ??= { lines: numbered(220_000), bytes: fileOf(numbered(220_000)) };
  return cached;
}

export const reading = {
  async "lines that straddle the blocks of one long read are as they are block by block"({ lib }) {
    const lines = Array.from({ length: 60 }, (_, i) => `${i}é${"x😀".repeat((i * 7919) % 20_000)}`);
    const bytes = utf8(lines.join("\r\n"));
    equal(await (await lib.open(bytes)).toArray(), lines);
    for (const longLines of ["truncate", "split"]) {
      const read = async (input, chunkSize) =>
        (await lib.open(input, { maxLineBytes: 30_001, longLines, chunkSize })).entries().toArray();
      const expected = await read(bytes, 2 ** 16);
      equal([await read(bytes), await read([bytes])], [expected, expected]);
    }
  },

  async "a large file reads the same in every way"({ openBytes }) {
    const { lines, bytes } = big();
    const file = await openBytes(bytes);
    equal(await file.slice(200_000, 200_003).toArray(), lines.slice(200_000, 200_003));
    equal(await file.count(), lines.length);
    equal((await collect(file.pages())).flat(), lines);
    equal((await collect(file.reverse().pages(777))).flat(), lines.toReversed());
    equal(await new Response(file.slice(5, -5).stream()).text(), `${lines.slice(5, -5).join("\n")}\n`);
    equal(await collect(file.tail(3).lines()), lines.slice(-3));
    await file.close();
  },

  async "200 overlapping slices do not disturb each other"({ openBytes }) {
    const { lines, bytes } = big();
    const inFile = lines.slice(0, 60_000);
    const file = await openBytes(bytes.subarray(0, fileOf(inFile).length));
    const starts = Array.from({ length: 200 }, (_, i) => ((i * 7919) % 59_000) * (i % 2 ? -1 : 1));
    const slices = await Promise.all(starts.map((start) => file.slice(start, start + 5).toArray()));
    equal(
      slices,
      starts.map((start) => inFile.slice(start, start + 5)),
    );
    await file.close();
  },

  async "short reads are made up"({ lib }) {
    const { lines, bytes } = big();
    const file = await lib.open(countingSource(bytes, { most: 9973 }));
    equal(
      [await file.at(150_000), await file.at(-150_000), await file.count()],
      [lines[150_000], lines.at(-150_000), lines.length],
    );
  },

  async "tail reads at most 192 KiB, and an indexed at two blocks"({ lib }) {
    const { lines, bytes } = big();
    for (const length of [bytes.length, 50 * BLOCK + 3, 50 * BLOCK]) {
      const source = countingSource(bytes.subarray(0, length), { immutable: false });
      await (await lib.open(source, { invalid: "replace" })).tail(10).toArray();
      ok(source.bytes <= 3 * BLOCK, `read ${source.bytes} bytes`);
    }
    const source = countingSource(bytes, { immutable: false });
    const file = await lib.open(source);
    await file.count();
    for (let i = 0; i < 300; i++) {
      const index = (i * 104_729) % lines.length;
      source.bytes = 0;
      equal(await file.at(index), lines[index]);
      ok(source.bytes <= 2 * BLOCK, `at(${index}) read ${source.bytes} bytes`);
    }
  },

  async "every scan feeds the index, so no byte is counted twice"({ lib }) {
    for (const scan of [
      (file) => collect(file.pages()),
      (file) => file.at(-219_990),
      (file) => file.search("nowhere").count(),
      (file) => file.bytes(),
    ]) {
      const source = countingSource(big().bytes);
      const file = await lib.open(source);
      await scan(file);
      source.bytes = 0;
      equal(await file.count(), 220_000);
      ok(source.bytes <= 2 * BLOCK, `${scan} left ${source.bytes} bytes to read`);
    }
  },

  async "each read sees the file as it is then, and keeps the index only if it has merely grown"({ lib }) {
    const { lines, bytes } = big();
    const source = countingSource(bytes, { immutable: false });
    const file = await lib.open(source);
    await file.count();
    Object.assign(source, { data: join([bytes, utf8("more\n")]), bytes: 0 });
    equal([await file.count(), await file.at(-1)], [lines.length + 1, "more"]);
    ok(source.bytes <= 3 * BLOCK, `read ${source.bytes} bytes`);
    Object.assign(source, { data: source.data.with(3_000_000, 10), version: 1 });
    equal(await file.count(), lines.length + 2);
    source.data = join([source.data.subarray(0, 100_000), utf8("\n\n\n"), source.data.subarray(100_000)]);
    equal(await file.count(), lines.length + 5);
    for (let i = 0; i < 8; i++) await file.at(i);
    source.data = fileOf(numbered(20, 500));
    equal(await file.at(8), numbered(1, 508)[0]);
  },

  async "a slow consumer stops the reading"({ lib }) {
    for (const streamFrom of [
      (file) => file.pages(),
      (file) => file.lines(),
      (file) => file.stream(),
      (file) => file.reverse().pages(),
    ]) {
      const source = countingSource(big().bytes);
      const reader = streamFrom(await lib.open(source)).getReader();
      await reader.read();
      await sleep(20);
      ok(source.bytes <= 3 * BLOCK, `read ${source.bytes} bytes`);
      await reader.cancel();
    }
  },

  async "break, cancel, abort, an error and close each let a stream go"({ lib }) {
    const reason = new Error("enough");
    const endings = [
      async (file) => {
        for await (const _ of file) break;
      },
      async (file) => {
        for await (const _ of file.pages()) break;
      },
      (file) => file.head(3).toArray(),
      (file) => file.close(),
      (file) => fails(() => file.map((line) => JSON.parse(line)).toArray(), SyntaxError),
      async (file, controller) =>
        equal((await fails(() => file.forEach(() => controller.abort(reason)), Error)) === reason, true),
    ];
    for (const end of endings) {
      const log = {};
      const controller = new AbortController();
      await end(
        await lib.open(streamOf(endless(fileOf(numbered(500))), log), { signal: controller.signal }),
        controller,
      );
      await eventually(() => log.cancelled, `cancelled after ${end}`);
    }
  },

  async "an abort rejects a stalled read with its reason, and closes the source once"({ lib }) {
    const controller = new AbortController();
    const source = countingSource(big().bytes);
    const file = await lib.open(source, { signal: controller.signal });
    source.read = () => new Promise(() => {});
    const counting = file.count();
    controller.abort("stop");
    equal([await counting.catch((reason) => reason), await file.at(0).catch((reason) => reason)], ["stop", "stop"]);
    await file.close();
    equal(source.closed, 1);
    equal(await lib.open(source, { signal: controller.signal }).catch((reason) => reason), "stop");
  },

  async "progress rises to the size, and can abort the read"({ lib }) {
    const { bytes } = big();
    const seen = [];
    await (await lib.open(bytes, { onProgress: (progress) => seen.push(progress) })).count();
    ok(seen.length > 5 && seen.every((step, i) => step.bytesRead > (seen[i - 1]?.bytesRead ?? 0)), "it rises");
    equal(seen.at(-1), { bytesRead: bytes.length, size: bytes.length });
    const controller = new AbortController();
    const file = await lib.open(bytes, { signal: controller.signal, onProgress: () => controller.abort("stop") });
    equal(await file.count().catch((reason) => reason), "stop");
  },

  async "a closed file is CLOSED, also in mid-read"({ openBytes }) {
    const file = await openBytes(big().bytes);
    const iterator = file[Symbol.asyncIterator]();
    const cursor = file.cursor();
    await iterator.next();
    await cursor.next();
    const counting = fails(() => file.count(), "CLOSED");
    await file.close();
    await file.close();
    await counting;
    for (const read of [
      () => iterator.next(),
      () => cursor.next(),
      () => file.at(0),
      () => collect(file.stream()),
      () => collect(file.follow()),
    ])
      await fails(read, "CLOSED");
  },

  async "a source cut short is SOURCE_CHANGED, and one that fails is IO"({ lib }) {
    const source = countingSource(big().bytes);
    const file = await lib.open(source);
    source.data = source.data.subarray(0, 1_000_000);
    await fails(() => file.count(), "SOURCE_CHANGED", /^counted\.txt: /);
    const cause = new Error("disk on fire");
    source.read = () => Promise.reject(cause);
    equal((await fails(() => file.at(-1), "IO", /disk on fire/)).cause === cause, true);
  },

  async "a source that streams and may change is asked for its state seldom, and a rewrite still shows"({ lib }) {
    const source = countingSource(big().bytes, { immutable: false });
    const { stat } = source;
    let stats = 0;
    source.stat = () => {
      stats++;
      return stat();
    };
    source.stream = (start, end) => streamOf(chunksOf(source.data.slice(start, end), 50_000));
    const file = await lib.open(source);
    equal(await file.slice(3, -3).toArray(), big().lines.slice(3, -3));
    ok(stats < 30, `${stats} stats for ${Math.ceil(source.data.length / BLOCK)} blocks`);
    stats = 0;
    equal((await file.head(200).partitions(200)).length > 100, true);
    ok(stats < 10, `${stats} stats to go back and forth in one block`);
    const rewrite = (_, index) => {
      if (index === 100_000) Object.assign(source, { data: source.data.toReversed(), version: 1 });
    };
    await fails(() => file.forEach(rewrite), "SOURCE_CHANGED");
  },

  async "a source that is truncated while it is being opened is read as it has become"({ lib }) {
    const source = countingSource(big().bytes, { immutable: false });
    const { read } = source;
    source.read = (...range) => {
      source.data = utf8("new\n");
      return read(...range);
    };
    equal(await (await lib.open(source)).toArray(), ["new"]);
  },

  async "the adapter's own faults have their codes"({ faults }) {
    ok(Object.keys(faults).length > 0, "the runner names some faults");
    for (const [code, provoke] of Object.entries(faults)) await fails(() => provoke(big().bytes), code);
  },

  async "a stream serves one read, even from a buffer that it reuses"({ lib }) {
    async function* reusing() {
      const buffer = new Uint8Array(1000);
      for (const chunk of chunksOf(fileOf(numbered(2000)), 1000)) {
        buffer.set(chunk);
        yield buffer.subarray(0, chunk.length);
      }
    }
    const file = await lib.open(reusing());
    equal(await file.tail(300).toArray(), numbered(2000).slice(-300));
    await fails(() => file.count(), "NOT_SEEKABLE");
  },
};

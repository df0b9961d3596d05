// What must hold of the archives in samples.js. Each case is given a `read` for them, and an `open` or an `openSync`.
import { equal, fails, ok } from "../conformance/check.js";
import { chunksOf, join, utf8 } from "../conformance/inputs.js";

const GZIP = "gzip pigz pigz-independent igzip-0 igzip-1 igzip-2 igzip-3 bgzip stored members-at-spans".split(" ");
const FRAMED = "frames frames-at-spans skippable seekable seekable-joined".split(" ");
const ZSTD = ["zstd", "zstd-piped", "pzstd", "tiny-frames", ...FRAMED];
const LIES = "longer shorter moved-text moved-frame huge empty".split(" ");
const PLACES = [69_990, 21_000, 3, 45_000];

const sameBytes = (actual, expected) => ok(Buffer.compare(actual, expected) === 0, "the bytes are the text's");
const named = (names, title, run) => names.map((name) => [`${name} ${title}`, (env) => run(env.read(name), env, name)]);

function counted(bytes) {
  const source = {
    bytes: 0,
    immutable: true,
    stat: () => ({ size: bytes.length }),
    read(offset, length) {
      source.bytes += length;
      return bytes.subarray(offset, offset + length);
    },
  };
  return source;
}

/** The lines before the error, which must be a start of the text. */
async function linesBefore(file, message, { lines }) {
  let count = 0;
  const check = (line) => ok(line === lines[count++], `line ${count} is right`);
  await fails(() => file.forEach(check), "ENCODING", message);
  return count;
}

async function isTheText(archive, { open, read, lines }, name) {
  const pages = async (file) => {
    for (const at of PLACES) equal(await file.slice(at, at + 5).toArray(), lines.slice(at, at + 5), `line ${at}`);
  };
  const file = await open(archive);
  equal(await file.tail(2).toArray(), lines.slice(-2));
  await pages(file);
  sameBytes(await file.bytes(), read("text"));
  sameBytes(await (await open(chunksOf(archive, 50_001))).bytes(), read("text"));
  const { compression, seekable, textSize } = await file.info();
  equal([compression, seekable, textSize], [GZIP.includes(name) ? "gzip" : "zstd", true, read("text").length]);

  const index = await file.exportIndex();
  const indexed = await open(archive, { index, strictIndex: true });
  await pages(indexed);
  equal(
    await indexed.reverse().step(9999).toArray(),
    lines.toReversed().filter((_, i) => i % 9999 === 0),
  );
}

export const cases = Object.fromEntries([
  ...named([...GZIP, ...ZSTD], "is its text, at any place, as a stream and with an index", isTheText),

  ...named(FRAMED, "with an index is unpacked from a frame near the line", async (archive, { open, lines }) => {
    const source = counted(archive);
    const file = await open(source, { index: await (await open(archive)).exportIndex(), strictIndex: true });
    source.bytes = 0;
    equal(await file.at(69_000), lines[69_000]);
    ok(source.bytes < archive.length * 0.6, `read ${source.bytes} of ${archive.length} bytes`);
  }),

  ...named(["seekable"], "gives its last line by its table alone", async (archive, { open, lines }) => {
    const source = counted(archive);
    const file = await open(source);
    source.bytes = 0;
    equal(await file.at(-1), lines.at(-1));
    ok(source.bytes < archive.length * 0.6, `read ${source.bytes} of ${archive.length} bytes`);
  }),

  ...named(
    LIES.map((lie) => `lie-${lie}`),
    "in a seek table is refused or does no harm",
    async (archive, { open, lines }) => {
      for (const [read, expected] of [
        [(file) => file.count(), lines.length],
        [(file) => file.at(-1), lines.at(-1)],
        [(file) => file.at(30_000), lines[30_000]],
        [(file) => file.at(-30_000), lines.at(-30_000)],
        [(file) => file.reverse().toArray(), lines.toReversed()],
      ]) {
        const found = await (async () => read(await open(archive)))().catch((error) => error);
        if (found instanceof Error)
          equal([found.code, /is damaged/.test(found.message)], ["ENCODING", true], found.stack);
        else equal(found, expected, String(read));
      }
    },
  ),

  ...named(["big-frame"], "is read from its start, again and again", async (archive, { open, lines }) => {
    const file = await open(archive);
    equal([(await file.info()).seekable, await file.at(1), await file.at(-1)], [false, lines[1], lines.at(-1)]);
    await fails(() => file.exportIndex(), "NOT_SEEKABLE", /one big zstd frame/);
  }),

  ...named(["zstd", "frames", "pigz"], "when cut off gives its lines, then the error", async (archive, env) => {
    for (const length of [archive.length >> 1, archive.length - 2]) {
      const cut = archive.subarray(0, length);
      for (const input of [cut, chunksOf(cut, 50_001)]) {
        const count = await linesBefore(await env.open(input), /cut off/, env);
        ok(count > (env.lines.length * length) / archive.length - 5000, `${count} lines of ${length} bytes`);
      }
    }
    await fails(async () => (await env.open(archive.subarray(0, 7))).count(), "ENCODING", /cut off/);
  }),

  ...named(["zstd", "frames", "seekable", "bgzip"], "when damaged is an error", async (archive, { open }) => {
    for (const at of [40, archive.length >> 1, archive.length - 1000]) {
      const bad = archive.with(at, archive[at] ^ 0x55);
      for (const input of [bad, chunksOf(bad, 50_001)])
        await fails(async () => (await open(input)).count(), "ENCODING", /damaged/);
    }
  }),

  ...named(["zstd", "frames"], "with junk after it gives its lines and a warning", async (archive, { open, lines }) => {
    const bytes = join([archive, utf8("\njunk")]);
    for (const input of [bytes, chunksOf(bytes, 50_001)]) {
      const offsets = [];
      const file = await open(input, { onWarning: ({ offset }) => offsets.push(offset) });
      equal([await file.count(), offsets], [lines.length, [archive.length]]);
    }
  }),

  ...named(["dictionary", "wide-window"], "is refused, with the way out", async (archive, { open, read }, name) => {
    const message = name === "dictionary" ? /needs a dictionary.*-D/ : /1024 MiB, and the limit is 128.*--long/;
    for (const input of [archive, chunksOf(archive, 50_001), join([read("frames"), archive])])
      await fails(async () => (await open(input)).count(), "UNSUPPORTED", message);
  }),

  ...named(["raw-dictionary"], "is an error that names a dictionary as a cause", async (archive, { open }) => {
    for (const input of [archive, chunksOf(archive, 50_001)])
      await fails(async () => (await open(input)).count(), "ENCODING", /or needs a dictionary.*-D/);
  }),

  ...named(["bgzip"], "cut between two blocks draws a warning, and whole draws none", async (archive, { open }) => {
    const firstBlock = archive[16] + 256 * archive[17] + 1;
    for (const [length, expected] of [
      [firstBlock, [true]],
      [archive.length - 28, [true]],
      [archive.length, []],
    ]) {
      const cut = archive.subarray(0, length);
      for (const input of [cut, chunksOf(cut, 50_001)]) {
        const warnings = [];
        const onWarning = ({ message }) => warnings.push(/lacks its end block/.test(message));
        await (await open(input, { onWarning })).at(-1);
        equal(warnings, expected, `${length} bytes`);
      }
    }
  }),

  ...named(["frames"], "refuses the index of another archive", async (archive, { open, read }) => {
    for (const other of ["gzip", "zstd", "text"]) {
      const index = await (await open(read(other))).exportIndex();
      await fails(() => open(archive, { index, strictIndex: true }), "BAD_INDEX", /other content/);
    }
  }),
]);

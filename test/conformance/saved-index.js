// Saved indexes.

import { FROZEN } from "../fixtures/formats-v1.js";
import { equal, fails, fc, ok, property } from "./check.js";
import { countingSource, encode, fileOf, gzip, join, numbered, utf8 } from "./inputs.js";

const lines = numbered(40_000);
const bytes = fileOf(lines);
const exported = async (lib, input, options) => (await lib.open(input, options)).exportIndex();

function fnv(data) {
  return data.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** `body` with the checksum that makes it look whole. */
const sealed = (body) => join([body, new Uint8Array(Uint32Array.of(fnv(body)).buffer)]);

/** The steps in which `file` is counted to its end. */
async function stepsOf(file) {
  const steps = [await file.extendIndex()];
  while (steps.at(-1).offset !== steps.at(-1).size) steps.push(await file.extendIndex());
  return steps;
}

export const savedIndex = {
  async "extendIndex counts in steps, and goes on from where it stopped or from a saved index"({ lib }) {
    const text = utf8(`${"x".repeat(99)}\n`.repeat(60_000));
    const done = { offset: text.length, lines: 60_000, size: text.length, share: 1, fault: undefined };
    for (const stored of [text, await gzip(text)]) {
      const source = countingSource(stored);
      const file = await lib.open(source);
      const first = await file.extendIndex(1050);
      equal([first.offset, first.lines, first.size], [1050, 11, stored === text ? text.length : undefined]);
      const steps = await stepsOf(file);
      ok(steps.length > 1 && steps[0].share > 0.5 && steps[0].share < 1, "the first step is a part of the work");
      for (const { offset, lines } of steps) equal(lines, Math.ceil(offset / 100));
      equal([steps.at(-1), await file.extendIndex()], [done, done]);
      ok(source.bytes < stored.length * 1.2 + 2 ** 17, `it read ${source.bytes} of ${stored.length} bytes`);
      equal(await stepsOf(await lib.open(stored, { index: await file.exportIndex() })), [done]);
    }
    equal(await stepsOf(await lib.open(utf8(""))), [{ offset: 0, lines: 0, size: 0, share: 1, fault: undefined }]);
    await fails(async () => (await lib.open(text)).extendIndex(-1), RangeError);
    await fails(async () => (await lib.open(new Blob([text]).stream())).extendIndex(), "NOT_SEEKABLE");
  },

  async "extendIndex ends at the last whole line of an archive that is cut off or damaged, with the fault"({ lib }) {
    const compressed = await gzip(bytes);
    const wrongChecksum = compressed.map((byte, i) => (i === compressed.length - 6 ? byte ^ 1 : byte));
    for (const stored of [compressed.subarray(0, compressed.length >> 1), wrongChecksum]) {
      const file = await lib.open(stored);
      const { size, lines: count, fault } = (await stepsOf(file)).at(-1);
      ok(stored === wrongChecksum ? count === lines.length : count > lines.length / 3, `it has ${count} lines`);
      equal([fault.code, size], ["ENCODING", fileOf(lines.slice(0, count)).length]);
      equal(await file.byteRange(0, size).at(-1), lines[count - 1]);
    }
  },

  async "the index is the frozen version 1 bytes on every runtime and chunk size, and spares the scan"({
    lib,
    openBytes,
  }) {
    const index = Uint8Array.from(atob(FROZEN.index), (char) => char.charCodeAt(0));
    const native = await openBytes(bytes);
    equal(await native.exportIndex(), index);
    await native.close();
    equal(await exported(lib, bytes, { chunkSize: 5000 }), index);
    const source = countingSource(bytes);
    const file = await lib.open(source, { index, strictIndex: true });
    equal([await file.at(30_000), await file.count()], [lines[30_000], lines.length]);
    ok(source.bytes < 200_000, `read ${source.bytes} bytes`);
  },

  async "the index of a file that has only grown is extended"({ lib }) {
    // A CR at a block's very end may turn out to be half a CRLF.
    const before = utf8(`a\n${"x".repeat(2 * 65_536 - 3)}\r`);
    for (const [old, more, options] of [
      [bytes, fileOf(numbered(9000)), {}],
      [before, utf8("\nb\n".repeat(30_000)), { newline: "any" }],
    ]) {
      const grown = join([old, more]);
      const file = await lib.open(grown, { ...options, index: await exported(lib, old, options), strictIndex: true });
      equal(await file.count(), await (await lib.open(grown, options)).count());
      equal(await file.exportIndex(), await exported(lib, grown, options));
    }
  },

  async "a stale, foreign or damaged index gets a warning and a fresh scan, or BAD_INDEX"({ lib }) {
    const index = await exported(lib, bytes);
    const cases = [
      [bytes.subarray(0, 900_000), index, /shrunk/],
      [join([utf8("new\n"), bytes]), index, /other content/],
      [bytes.with(-2, 10), index, /other content/],
      [bytes.with(fileOf(lines.slice(0, 30_000)).length - 9, 10), index, /other lines/],
      [bytes, await exported(lib, bytes, { delimiter: " " }), /delimiter/],
      [bytes, await (await lib.open(bytes)).head(9).exportIndex(), /only a part/],
      [bytes, index.with(40, index[40] ^ 1), /damaged/],
      [bytes, index.subarray(0, -1), /damaged/],
      [bytes, index.with(4, 3), /version 3/],
      [bytes, new Uint8Array(0), /not a lineslice index/],
    ];
    for (const [content, index, reason] of cases) {
      const warnings = [];
      const read = async (options) =>
        (await lib.open(content, { invalid: "replace", ...options })).slice(30_000, 30_002).toArray();
      equal(await read({ index, onWarning: ({ code }) => warnings.push(code) }), await read());
      equal(warnings, ["BAD_INDEX"]);
      await fails(() => read({ index, strictIndex: true }), "BAD_INDEX", reason);
    }
  },

  async "any bytes at all, even with a good checksum, are an index or BAD_INDEX"({ lib }) {
    const body = (await exported(lib, bytes)).subarray(0, -4);
    const huge = [255, 255, 255, 255, 255, 255, 255, 15];
    await fails(
      () => lib.mergeIndexes([sealed(join([body.subarray(0, 5), huge, [0, 0, 0], huge, [0]]))]),
      "BAD_INDEX",
      /damaged/,
    );
    await property(
      400,
      { at: fc.nat(body.length), drop: fc.nat(9), insert: fc.uint8Array({ maxLength: 12 }), seal: fc.boolean() },
      async ({ at, drop, insert, seal }) => {
        const mangled = join([body.subarray(0, at), insert, body.subarray(at + drop)]);
        const outcome = await lib
          .open(bytes, { index: seal ? sealed(mangled) : mangled, strictIndex: true })
          .catch((error) => error);
        ok(outcome.code === "BAD_INDEX" || (seal && outcome instanceof lib.LineFile), String(outcome.stack));
      },
    );
  },

  async "parts merge, in any order and with repeats, into the bytes of a single scan"({ lib }) {
    const inputs = [
      [bytes, {}],
      [encode(`\ufeff${numbered(9000).join("\r\n")}`, "utf-16le"), { newline: "any" }],
      [utf8("\ufeffa"), {}],
    ];
    for (const [content, options] of inputs) {
      for (const n of [1, 7]) {
        const ranges = await (await lib.open(content, options)).partitions(n);
        const parts = await Promise.all(
          ranges.map(async ({ start, end }) => (await lib.open(content, options)).byteRange(start, end).exportIndex()),
        );
        equal(lib.mergeIndexes([...parts.toReversed(), parts[0]]), await exported(lib, content, options));
        await fails(() => lib.mergeIndexes(parts.slice(1)), "BAD_INDEX", /none/);
        await fails(
          async () => lib.mergeIndexes([...parts, await exported(lib, utf8("other"))]),
          "BAD_INDEX",
          /different files/,
        );
      }
    }
  },

  async "a key index finds lines across files, by alias, in a store of frozen version 1 records"({ lib }) {
    const files = () =>
      Promise.all(
        ["head\n#a one\nx\n", "head\n#b two @second\n", "y\n#c three\nz"].map((text) => lib.open(utf8(text))),
      );
    const keys = (line) =>
      [...line.matchAll(/#(\w)|@(\w+)/g)].map(([, key, alias]) => key ?? { key: alias, aliasOf: line[1] });
    for (const saved of [{}, structuredClone(FROZEN.keys)]) {
      const scan = !saved.a;
      const index = new lib.KeyIndex({
        keys,
        store: { get: async (key) => saved[key], set: async (key, record) => Object.assign(saved, { [key]: record }) },
      });
      for (const file of await files()) await index.add(file, { scan });
      equal(saved, FROZEN.keys);
      equal(await index.between("a", "c").toArray(), ["#a one", "x", "head", "#b two @second", "y", "#c three"]);
      equal(
        [await index.between("second", "b").count(), await index.get("second"), await index.get("q")],
        [1, "#b two @second", undefined],
      );
      await index.alias("loop", "loop");
      for (const [from, to] of [
        ["c", "a"],
        ["a", "q"],
        ["loop", "a"],
      ])
        await fails(() => index.between(from, to).toArray(), "BAD_RANGE");
      saved.a.check++;
      await fails(() => index.get("a"), "SOURCE_CHANGED");
      await index.close();
    }
  },
};

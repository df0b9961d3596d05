// One version of a file, errors that surface once, and inputs next to the common ones.
import { collect, equal, fails, fc, ok, property, sleep } from "./check.js";
import { chunksOf, countingSource, fileOf, join, numbered, utf8 } from "./inputs.js";

/** A source that can be rewritten, and tells its time as a file on a disk does. */
function changing(data) {
  const source = countingSource(data, { immutable: false });
  source.stat = () => ({ size: source.data.length, id: "1", modified: source.version });
  source.write = (other) => Object.assign(source, { data: other, version: source.version + 1 });
  return source;
}

const thenable = (value) => ({
  // biome-ignore lint/suspicious/noThenProperty: it is what is tested
  then(resolve) {
    setTimeout(resolve, 0, value);
  },
});

export const exactness = {
  async "a file overwritten in mid-read is SOURCE_CHANGED, and one that only grows is read as it was"({ lib }) {
    const rows = (mark, count) => fileOf(Array.from({ length: count }, (_, i) => `${mark} ${i} ${mark}`));
    const old = rows("old", 200_000);
    const edited = old.with(old.length - 1000, 33);
    const others = [rows("new", 300_000), rows("new", 200_000), edited, old.subarray(0, -9)];
    for (const view of [(file) => file, (file) => file.reverse(), (file) => file.search("old")]) {
      const readWhile = async (other) => {
        const source = changing(old);
        let count = 0;
        await view(await lib.open(source)).forEach((line) => {
          ok(/^old \d+ old$/.test(line), line);
          if (count++ === 0) source.write(other);
        });
        return count;
      };
      for (const other of others) await fails(() => readWhile(other), "SOURCE_CHANGED");
      equal(await readWhile(join([old, utf8("more\n")])), 200_000);
    }
  },

  async "an edit in the middle, made with an append, leaves no stale count"({ lib }) {
    const bytes = fileOf(Array(100_000).fill("all the same"));
    const edited = join([bytes.with(500_001, 10).with(500_003, 10), utf8("end\n")]);
    const source = changing(bytes);
    const file = await lib.open(source);
    equal(await file.count(), 100_000);
    source.write(edited);
    equal([await file.count(), await file.at(100_002)], [100_003, "end"]);

    // Where counts are kept, reading a block that disagrees drops them.
    const timeless = countingSource(bytes, { immutable: false });
    const kept = await lib.open(timeless);
    await kept.count();
    timeless.data = edited;
    equal([(await kept.toArray()).length, await kept.count()], [100_003, 100_003]);
  },

  async "a hole at the start is no part of the first line, however it is read"({ lib }) {
    for (const size of [4096, 70_000, 3_000_000]) {
      const bytes = join([new Uint8Array(size), utf8("first\nsecond\n")]);
      for (const input of [() => bytes, () => chunksOf(bytes, 1000)]) {
        const warnings = [];
        const open = () =>
          lib.open(input(), { maxLineBytes: 5000, onWarning: ({ message }) => warnings.push(message) });
        equal(
          await (await open())
            .search(/^first/)
            .entries()
            .toArray(),
          [{ value: "first", index: 0, offset: size }],
        );
        equal(await (await open()).reverse().toArray(), ["second", "first"]);
        equal([await (await open()).count(), (await (await open()).bytes()).length], [2, bytes.length]);
        ok(warnings.length === 2 && warnings[0].includes(`${size} NUL bytes`), warnings.join());
      }
    }
    equal(await (await lib.open(new Uint8Array(5000))).toArray(), ["\0".repeat(5000)]);
  },

  async "narrow text with a stray NUL is not taken for UTF-16"({ lib }) {
    const latin1 = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));
    for (const first of ["caf\xe9 is open", "caf\xe9 is open!", "bell\x05 is ringing", "\xe9"]) {
      for (const rest of ["\0second\nthird\n", "\0second!\nthird\n", "second\0\nthird\n"])
        equal(await (await lib.open(latin1(`${first}\n${rest}`), { onWarning() {} })).at(2), "third", first + rest);
    }
  },

  async "a thenable is awaited wherever a promise is"({ lib }) {
    const file = await lib.open(utf8("a\nb\nc\n"));
    const isB = (line) => thenable(line === "b");
    const found = ["find", "findLast", "findIndex", "findLastIndex", "every"].map((name) => file[name](isB));
    equal(await Promise.all(found), ["b", "b", 1, 1, false]);
    equal([await file.filter(isB).toArray(), await file.map(isB).toArray()], [["b"], [false, true, false]]);
    equal(await (await lib.open([utf8("a\nb\nc\n")])).findLast(isB), "b");
    const source = {
      stat: () => thenable({ size: 2 }),
      read: (at, length) => thenable(utf8("z\n").subarray(at, at + length)),
    };
    equal(await (await lib.open(source)).toArray(), ["z"]);
  },

  async "an async callback is called once for a lookup, and its error goes to that lookup"({ lib }) {
    const file = await lib.open(fileOf(numbered(200)));
    let calls = 0;
    const view = file
      .map(async (line) => {
        calls++;
        if (line.startsWith("line 150 ")) throw new Error("mine");
      })
      .map(() => "fine");
    const outcomes = [];
    for (let i = 0; i < 200; i++) outcomes.push(await view.at(i).catch(({ message }) => message));
    equal([calls, outcomes.filter((outcome) => outcome !== "fine")], [200, ["mine (at line 151 of input)"]]);
    await sleep(10);
  },

  "positions count the pieces of split lines, from either end": ({ lib }) =>
    property(
      60,
      { lengths: fc.array(fc.nat(11), { maxLength: 6 }), n: fc.integer({ min: 1, max: 3 }) },
      async ({ lengths, n }) => {
        const lines = lengths.map((length, i) => `${i}bcdefghijk`.slice(0, length));
        const pieces = lines.flatMap((line) => line.match(/.{1,4}/g) ?? [""]);
        const file = await lib.open(fileOf(lines), { longLines: "split", maxLineBytes: 4 });
        const stepped = pieces.filter((_, i) => i % n === 0);
        const view = file.step(n);
        equal([await view.reverse().toArray(), await view.count()], [stepped.toReversed(), stepped.length]);
        equal(await view.slice(1, -1).toArray(), stepped.slice(1, -1));
        equal(
          await file
            .map((_, i) => i)
            .reverse()
            .toArray(),
          pieces.map((_, i) => i).reverse(),
        );
        equal(
          await file.findLastIndex((piece) => piece.includes("b")),
          pieces.findLastIndex((piece) => piece.includes("b")),
        );
      },
    ),

  async "numbers as bounds compare as numbers, and text bounds warn of numeric order"({ lib }) {
    const warnings = [];
    const lines = ["id,name", ...Array.from({ length: 100_000 }, (_, i) => `${i - 5},row`)];
    const file = await lib.open(fileOf(lines), { onWarning: ({ message }) => warnings.push(message) });
    for (const sorted of [false, true]) {
      for (const key of [undefined, (line) => line.split(",")[0], (line) => Number(line.split(",")[0])]) {
        equal(await file.between(777, 777, { sorted, key }).toArray(), ["777,row"]);
        equal(await file.between(undefined, -3.5, { sorted, key }).toArray(), ["-5,row", "-4,row"]);
        equal(await file.between(99_993, undefined, { sorted, key }).count(), 2);
      }
    }
    equal(warnings, []);
    await file.between("777", "777", { sorted: true, key: (line) => line.split(",")[0] }).count();
    ok(/give numbers as bounds/.test(warnings[0]), warnings[0]);
    await fails(() => file.between(1, "2"), TypeError);
    await fails(() => file.between(NaN), RangeError);
    await fails(() => file.page(NaN), RangeError, /^index must be a whole number; received NaN$/);
  },

  async "with({ signal }) ends its own reads, and shares the file's index"({ lib }) {
    const source = countingSource(fileOf(numbered(100_000)));
    const file = await lib.open(source);
    const controller = new AbortController();
    const scoped = file.with({ signal: controller.signal });
    await scoped.count();
    const [ours, theirs] = [scoped, file].map((lines) => lines[Symbol.asyncIterator]());
    await Promise.all([ours.next(), theirs.next()]);
    const waiting = scoped.forEach(() => new Promise(() => {})).catch((reason) => reason);
    await sleep(5);
    controller.abort("stop");
    const reasons = [ours.next(), scoped.at(0), collect(scoped.pages())].map((read) => read.catch((reason) => reason));
    equal(await Promise.all([waiting, ...reasons]), Array(4).fill("stop"));
    source.bytes = 0;
    equal([(await theirs.next()).done, await file.count(), source.closed], [false, 100_000, 0]);
    ok(source.bytes < 200_000, `read ${source.bytes} bytes`);
    const other = file.with({ signal: new AbortController().signal });
    await file.close();
    await fails(() => other.count(), "CLOSED");
  },
};

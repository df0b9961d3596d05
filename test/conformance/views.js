// Lines as an array.
import { collect, equal, fails, fc, ok, property } from "./check.js";
import {
  chunkSize,
  chunksOf,
  countingSource,
  fileOf,
  index,
  numbered,
  plainText,
  splitOracle,
  streamOf,
  utf8,
} from "./inputs.js";

const small = fc.integer({ min: 0, max: 9 });
const hasA = (value) => JSON.stringify(value).includes("a");

/** A method, and the same thing done to an array. */
export const operation = fc.oneof(
  fc.tuple(index, index).map(([a, b]) => [`slice(${a}, ${b})`, (view) => view.slice(a, b), (all) => all.slice(a, b)]),
  fc.tuple(index, index).map(([a, b]) => [`slice(${a}, ${b})`, (view) => view.slice(a, b), (all) => all.slice(a, b)]),
  small.map((n) => [`head(${n})`, (view) => view.head(n), (all) => all.slice(0, n)]),
  small.map((n) => [`tail(${n})`, (view) => view.tail(n), (all) => all.slice(Math.max(0, all.length - n))]),
  small.map((n) => [
    `page(${n % 3}, 4)`,
    (view) => view.page(n % 3, 4),
    (all) => all.slice((n % 3) * 4, (n % 3) * 4 + 4),
  ]),
  small.map((n) => [
    `step(${(n % 3) + 1})`,
    (view) => view.step((n % 3) + 1),
    (all) => all.filter((_, i) => i % ((n % 3) + 1) === 0),
  ]),
  fc.constant(["reverse", (view) => view.reverse(), (all) => all.toReversed()]),
  ...[
    ["map", (value) => `<${value}>`],
    ["map", (value, i) => `${i}:${value}`],
    ["filter", hasA],
    ["filter", (_, i) => i % 3 !== 1],
  ].map(([method, fn]) => fc.constant([`${method}(${fn})`, (view) => view[method](fn), (all) => all[method](fn)])),
);

/** Checks every result of a chain of operations. Awaiting a plain value is harmless, so `open` may be synchronous. */
export function chainsAgree(runs, opens) {
  return property(
    runs,
    { text: plainText, chain: fc.array(operation, { maxLength: 4 }), at: fc.integer({ min: -5, max: 5 }), chunkSize },
    async ({ text, chain, at, chunkSize }) => {
      const expected = chain.reduce(
        (all, step) => step[2](all),
        splitOracle(text).map((line) => line.text),
      );
      const odd = (value, i) => i % 2 === 1 && hasA(value);
      const results = [
        ["count"],
        ["at", at],
        ["find", hasA],
        ["findIndex", odd],
        ["findLast", hasA],
        ["findLastIndex", hasA],
        ["findLastIndex", odd],
        ["some", hasA],
        ["every", hasA],
        ["includes", ""],
        ["indexOf", "a"],
      ];
      for (const open of opens) {
        const read = async (use) => {
          const file = await open(utf8(text), { chunkSize });
          const result = await use(chain.reduce((view, step) => step[1](view), file));
          await file.close();
          return result;
        };
        equal(await read((view) => view.toArray()), expected, "toArray");
        equal(await read(collect), expected, "iteration");
        equal(
          await read((view) => collect(view.pages(2))),
          expected.flatMap((_, i) => (i % 2 ? [] : [expected.slice(i, i + 2)])),
          "pages",
        );
        for (const [method, argument] of results) {
          equal(
            await read((view) => view[method](argument)),
            method === "count" ? expected.length : expected[method](argument),
            method,
          );
        }
      }
    },
  );
}

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    const more = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((more ^ (more >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const views = {
  async "a cursor gives a line in parts, whole characters each"({ lib }) {
    const cursor = (await lib.open(utf8("ab😀cde\n\nxy\nlast\n"))).cursor();
    equal([await cursor.nextPart(3), await cursor.peek(), cursor.linesRead], ["ab😀", "cde", 0]);
    equal([await cursor.nextPart(1), await cursor.next(), cursor.linesRead], ["c", "de", 1]);
    equal([await cursor.nextPart(2), await cursor.nextPart(2), await cursor.nextPart(1)], ["", "xy", "l"]);
    await cursor.reset();
    equal([await cursor.skip(3), await cursor.nextPart(9), await cursor.nextPart(9)], [3, "last", undefined]);
  },

  "any chain of views agrees with the same chain on an array": ({ lib }) =>
    chainsAgree(200, [lib.open, (bytes, options) => lib.open(streamOf(chunksOf(bytes, options.chunkSize)))]),

  async "indexes are read as Array.prototype.slice reads them"({ lib }) {
    const lines = numbered(5);
    const file = await lib.open(fileOf(lines));
    const odd = [undefined, Number.NaN, -0, 1.9, -1.9, Infinity, -Infinity, 2 ** 53, -(2 ** 60)];
    for (const start of odd) {
      equal(await file.at(start), lines.at(start), `at(${start})`);
      for (const end of odd)
        equal(await file.slice(start, end).toArray(), lines.slice(start, end), `slice(${start}, ${end})`);
    }
    equal([await file.page(-1, 2).toArray(), await file.page(-3, 2).toArray()], [lines.slice(-2), lines.slice(0, 1)]);
  },

  async "bad arguments throw TypeError or RangeError"({ lib }) {
    const file = await lib.open(utf8("a\n"));
    for (const call of [
      () => file.slice("1"),
      () => file.map(),
      () => file.search(5),
      () => lib.open({}),
      () => lib.open(null),
      () => lib.open(utf8(""), { delimiter: 5 }),
    ]) {
      await fails(call, TypeError, /received/);
    }
    for (const call of [
      () => file.head(-1),
      () => file.pages(0),
      () => file.step(1.5),
      () => file.partitions(0),
      () => lib.open(utf8(""), { newline: "crlf" }),
      () => lib.open(utf8(""), { chunkSize: 0 }),
    ]) {
      await fails(call, RangeError, /received/);
    }
  },

  async "an error from a callback says which line, after the lines before it"({ lib }) {
    const bytes = utf8('header\n{"n":1}\n{oops\n{"n":3}\n');
    for (const input of [() => bytes, () => streamOf([bytes])]) {
      const rows = async () => (await lib.open(input(), { name: "rows.jsonl" })).tail(3).map(JSON.parse);
      const seen = [];
      await fails(
        async () => (await rows()).forEach((row) => seen.push(row.n)),
        SyntaxError,
        /\(at line 3 of rows\.jsonl\)$/,
      );
      await fails(async () => (await rows()).reverse().toArray(), SyntaxError, /line 3 of/);
      equal(
        [seen, await (await rows()).at(-1), await (await rows()).step(2).toArray()],
        [[1], { n: 3 }, [{ n: 1 }, { n: 3 }]],
      );
    }
  },

  async "async callbacks are awaited"({ lib }) {
    const file = await lib.open(utf8("1\n2\n3\n"));
    const numbers = file.map(async (line) => Number(line));
    equal(
      [
        await numbers.filter(async (n) => n > 1).toArray(),
        await numbers.find(async (n) => n === 3),
        await numbers.every(async (n) => n < 3),
      ],
      [[2, 3], 3, false],
    );
  },

  async "clean composes with slice in either order"({ lib }) {
    const bytes = utf8("# top\n  a  # why\n\n\x07b\tc\n \nd\n");
    const file = await lib.open(bytes);
    const all = { trim: true, skipBlank: true, comment: "#", stripControl: true };
    equal(
      await file
        .clean(all)
        .entries()
        .map(({ value, index }) => [value, index])
        .toArray(),
      [
        ["a", 1],
        ["b\tc", 3],
        ["d", 5],
      ],
    );
    equal([await file.slice(2).clean(all).toArray(), await file.clean(all).slice(2).toArray()], [["b\tc", "d"], ["d"]]);
    equal(await file.head(3).clean({ comment: /^#/ }).toArray(), ["  a  # why", ""]);
    equal(await (await lib.open(bytes, { keepEnds: true })).clean(all).toArray(), ["a\n", "b\tc\n", "d\n"]);
  },

  async "sample is uniform, without replacement, and the same for a seed on any source"({ lib }) {
    const file = await lib.open(fileOf(numbered(10)));
    const random = seeded(1);
    const tally = new Map();
    for (let i = 0; i < 1500; i++) {
      const drawn = await file.sample(3, { random });
      equal(new Set(drawn).size, 3);
      for (const line of drawn) tally.set(line, (tally.get(line) ?? 0) + 1);
    }
    ok(tally.size === 10 && [...tally.values()].every((n) => Math.abs(n - 450) < 70), [...tally.values()].join());
    equal((await file.sample(99)).sort(), numbered(10).sort());
    const big = fileOf(numbered(30_000));
    const [seeking, streaming] = [await lib.open(big), await lib.open(streamOf([big]))];
    equal(await seeking.sample(5, { random: seeded(2) }), await streaming.sample(5, { random: seeded(2) }));
  },

  async "sample gives the same values for a seed on every runtime"({ lib }) {
    const bytes = fileOf(Array.from({ length: 1000 }, (_, i) => String(i)));
    const [file, stream] = [await lib.open(bytes), await lib.open(streamOf([bytes]))];
    equal(await file.sample(5, { seed: 7 }), ["825", "552", "60", "875", "344"]);
    equal(await stream.sample(5, { seed: 8 }), ["6", "751", "943", "385", "350"]);
    await fails(() => file.sample(5, { seed: 0.5 }), RangeError);
    await fails(() => file.sample(5, { seed: 1, random: Math.random }), TypeError);
  },

  async "a cursor serves overlapping calls in order"({ lib }) {
    const cursor = (await lib.open(countingSource(utf8("a\r\nbé\nc\nd\ne\nf")), { chunkSize: 2 })).cursor();
    const calls = [
      cursor.peek(),
      cursor.next(),
      cursor.nextPage(2),
      cursor.isLast(),
      cursor.skip(2),
      cursor.next(),
      cursor.isLast(),
      cursor.next(),
      cursor.nextPage(2),
    ];
    equal(await Promise.all(calls), ["a", "a", ["bé", "c"], false, 2, "f", true, undefined, []]);
    equal([cursor.linesRead, cursor.bytesRead], [6, 14]);
    await cursor.reset();
    equal([await cursor.next(), cursor.linesRead, cursor.bytesRead], ["a", 1, 3]);
    await cursor.close();
    equal(await cursor.next(), undefined);
  },

  async "overlapping calls to an iterator are served in order"({ lib }) {
    const iterator = (await lib.open(countingSource(fileOf(numbered(50))), { chunkSize: 16 }))[Symbol.asyncIterator]();
    const steps = await Promise.all(Array.from({ length: 52 }, () => iterator.next()));
    equal(
      steps.map((step) => step.value),
      [...numbered(50), undefined, undefined],
    );
  },

  async "at, at, at over neighbours is right in both directions and past both ends"({ lib }) {
    const lines = numbered(9000);
    const source = countingSource(fileOf(lines));
    const view = (await lib.open(source)).slice(1).map((line) => line.toUpperCase());
    const expected = lines.slice(1).map((line) => line.toUpperCase());
    for (const [from, to] of [
      [0, 9010],
      [9010, -9010],
      [-9010, 10],
    ]) {
      for (let i = from; i !== to; i += Math.sign(to - from)) ok((await view.at(i)) === expected.at(i), `at(${i})`);
    }
    ok(source.bytes < 2 * source.data.length, `read ${source.bytes} bytes`);
  },

  "partitions cover a range once, and byte ranges take the lines that start in them": ({ lib }) =>
    property(
      100,
      {
        text: plainText,
        bom: fc.constantFrom("", "\ufeff"),
        n: fc.integer({ min: 1, max: 9 }),
        start: index,
        end: index,
        from: small,
        length: fc.nat(60),
        chunkSize,
      },
      async ({ text, bom, n, start, end, from, length, chunkSize }) => {
        const file = await lib.open(utf8(bom + text), { chunkSize });
        const parts = await file.slice(start, end).partitions(n);
        const lines = await Promise.all(parts.map((part) => file.byteRange(part.start, part.end).toArray()));
        equal(
          lines.flat(),
          splitOracle(text)
            .map((line) => line.text)
            .slice(start, end),
        );
        ok(
          parts.length <= n &&
            parts.every((part, i) => lines[i].length > 0 && part.start === (parts[i - 1]?.end ?? part.start)),
          "they adjoin",
        );
        const inside = (await file.entries().toArray()).filter(
          ({ offset }) => offset >= from && offset < from + length,
        );
        equal(
          await file
            .byteRange(from, from + length)
            .entries()
            .toArray(),
          inside,
        );
      },
    ),

  "the reversed byte stream holds the lines last first": ({ lib }) =>
    property(
      100,
      { text: plainText, start: index, newline: fc.constantFrom("lf", "any"), chunkSize },
      async ({ text: body, start, ...options }) => {
        const text = `\n${body}`;
        const expected = splitOracle(text, options)
          .slice(start)
          .reverse()
          .map((line) => line.text + (line.end || "\n"));
        for (const input of [utf8(text), streamOf(chunksOf(utf8(text), options.chunkSize))]) {
          equal(
            await new Response((await lib.open(input, options)).slice(start).stream({ reverse: true })).text(),
            expected.join(""),
          );
        }
      },
    ),
};

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSimdKernel } from "../../src/core/bytes/simd.ts";
import { swarKernel } from "../../src/core/bytes/swar.ts";
import { makePrefilter } from "../../src/features/search/make-prefilter.ts";

const simd = createSimdKernel();
const check = (property) => fc.assert(property, { seed: 7, numRuns: 300 });

// Long enough to cross the kernels' strides, and at any alignment.
const bytes = fc
  .tuple(
    fc.array(fc.constantFrom(10, 10, 0, 0, 97, 0x8a), { maxLength: 90, size: "max" }),
    fc.constantFrom(1, 1, 150),
    fc.nat(5),
  )
  .map(([values, repeats, skip]) => Uint8Array.from(Array(repeats).fill(values).flat()).subarray(skip));
const unit = fc
  .constantFrom([10], [0], [0x8a], [10, 0], [0, 10], [10, 0, 0, 0])
  .map((values) => Uint8Array.from(values));

const places = (data, needle, stride) =>
  [...data.keys()].filter((at) => at % stride === 0 && needle.every((byte, i) => data[at + i] === byte));

describe.each([
  ["SIMD", simd],
  ["SWAR", swarKernel],
])("the %s kernel", (_, kernel) => {
  test("counts whole units, and finds the nth from either end", () => {
    check(
      fc.property(
        bytes,
        unit,
        fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -3000, max: 3000 })),
        (data, unit, n) => {
          const ends = places(data, unit, unit.length).map((at) => at + unit.length);
          expect([kernel.count(data, unit), kernel.nth(data, unit, n)]).toEqual([ends.length, ends.at(n) ?? -1]);
        },
      ),
    );
  });

  test("counts a buffer of nothing but terminators, of any size", () => {
    for (const length of [65_536, 3_000_001])
      expect(kernel.count(new Uint8Array(length).fill(10), Uint8Array.of(10))).toBe(length);
  });

  test("counts each block of a buffer, with a search or without", () => {
    const blocks = fc.record({ firstBlock: fc.constantFrom(4, 64, 5000), blockSize: fc.constantFrom(8, 100, 4096) });
    check(
      fc.property(bytes, unit, blocks, fc.boolean(), (data, unit, { firstBlock, blockSize }, searches) => {
        const prefilter = searches ? makePrefilter([Uint8Array.of(97, 0)], false, data, kernel.count) : undefined;
        const blockOf = (at) => (at < firstBlock ? 0 : 1 + Math.floor((at - firstBlock) / blockSize));
        const expected = Array(data.length && blockOf(data.length - 1) + 1).fill(0);
        const all = places(data, unit, unit.length);
        for (const at of all) expected[blockOf(at)]++;
        const { count, counts } = kernel.scan(data, { unit, firstBlock, blockSize, prefilter, most: 3 });
        expect([count, [...counts]]).toEqual([all.length, expected]);
      }),
    );
  });

  test("counts a search of nothing but terminators", () => {
    const data = new Uint8Array(2 ** 16).fill(10);
    const prefilter = makePrefilter([Buffer.from("ab")], false, data, kernel.count);
    const request = { unit: Uint8Array.of(10), firstBlock: 2 ** 16, blockSize: 2 ** 16, prefilter, most: 1 };
    expect(kernel.scan(data, request).count).toBe(2 ** 16);
  });

  test.each([1, 2, 5, 12, 40])("finds the lines that have any of %i literals", (count) => {
    const alphabet = fc.constantFrom("a", "A", "b", "c", "\0", "é", "@", "`");
    const literal = fc.string({ unit: alphabet, minLength: Math.ceil(count / 10), maxLength: 11 });
    const line = fc.string({ unit: alphabet, maxLength: 150, size: "max" });
    // Some are long enough to fill the stretches that the kernel goes by.
    const lines = fc.tuple(fc.array(line, { maxLength: 40, size: "max" }), fc.constantFrom(1, 5));
    const literals = fc.array(literal, { minLength: count, maxLength: count });
    check(
      fc.property(literals, lines, fc.boolean(), (literals, [some, repeats], ignoreCase) => {
        const lines = Array(repeats).fill(some).flat();
        const data = Buffer.from(lines.join("\n"));
        const folded = (text) => Buffer.from(Buffer.from(text).map((byte) => byte | (ignoreCase ? 32 : 0)));
        const has = (line) => literals.some((literal) => folded(line).includes(folded(literal)));
        let end = 0;
        const expected = lines.flatMap((line, i) => {
          const start = end;
          end = Math.min(data.length, start + Buffer.byteLength(line) + 1);
          return has(line) ? [start, end, i] : [];
        });
        const needles = literals.map((text) => Buffer.from(text));
        const prefilter = makePrefilter(needles, ignoreCase, data, kernel.count);
        const find = (most) =>
          kernel.scan(data, { unit: Uint8Array.of(10), firstBlock: 100, blockSize: 8192, prefilter, most }).found;
        expect([...find(data.length)]).toEqual(expected);
        if (expected.length > 0) expect(find(expected.length / 3 - 1)).toBeUndefined();
      }),
    );
  });

  test("reverses lines", () => {
    check(
      fc.property(fc.array(fc.stringMatching(/^[ab]{0,70}$/, { size: "max" }).map((line) => `${line}\n`)), (lines) => {
        expect(Buffer.from(kernel.reverseLines(Buffer.from(lines.join("")), 10)).toString()).toBe(
          lines.toReversed().join(""),
        );
      }),
    );
  });
});

test("the SIMD kernel says how each line begins beside the one before", () => {
  check(
    fc.property(fc.array(fc.stringMatching(/^[/09:]{32,40}$/), { minLength: 2 }), (lines) => {
      const data = Buffer.from(`${lines.join("\n")}\n`);
      const bits = (test) => Array.from({ length: 32 }, (_, at) => test(at) << at).reduce((a, b) => a | b);
      const expected = lines
        .slice(1)
        .flatMap((line, i) => [bits((at) => line[at] !== lines[i][at]), bits((at) => /\D/.test(line[at]))]);
      expect([...simd.likeness(data, simd.positions(data, Uint8Array.of(10), false))].slice(2)).toEqual(expected);
    }),
  );
});

test("the SIMD kernel gives terminators' positions in the decoded string", () => {
  check(
    fc.property(fc.array(fc.constantFrom("a", "\n", "é", "ਊ", "😀"), { maxLength: 99, size: "max" }), (chars) => {
      const text = chars.join("");
      const expected = [...text.matchAll(/\n/g)].map((match) => match.index);
      expect([...simd.positions(Buffer.from(text), Uint8Array.of(10), true)]).toEqual(expected);
      expect([...simd.positions(Buffer.from(text, "utf16le"), Uint8Array.of(10, 0), false)]).toEqual(expected);
    }),
  );
});

test("a borrowed buffer is untouched by other scans, and is lent once", () => {
  const slots = [];
  for (let slot = simd.borrow(2 ** 20); slot; slot = simd.borrow(2 ** 20)) slots.push(slot.fill(slots.length));
  simd.reverseLines(new Uint8Array(2 ** 20).fill(10), 10);
  expect(slots.length).toBeGreaterThan(2);
  expect(slots.map((slot, i) => simd.count(slot, Uint8Array.of(i)))).toEqual(slots.map(() => 2 ** 20));
  simd.giveBack(slots[1]);
  expect(simd.borrow(5).byteOffset).toBe(slots[1].byteOffset);
  for (const slot of slots) simd.giveBack(slot);
});

test("large buffers and small ones are lent side by side", () => {
  const slots = [2 ** 22, 5, 2 ** 21 + 1, 2 ** 22].map((length, i) => simd.borrow(length).fill(i));
  expect(simd.borrow(5)).toBeUndefined();
  expect(slots.map((slot, i) => simd.count(slot, Uint8Array.of(i)))).toEqual(slots.map(({ length }) => length));
  simd.giveBack(slots[2]);
  expect(simd.borrow(2 ** 22)).toBeUndefined();
  for (const slot of slots) simd.giveBack(slot);
});

test("the SIMD kernel turns UTF-8 into UTF-16, whatever lies after it", () => {
  const part = fc.oneof(fc.string({ maxLength: 40, size: "max" }), fc.string({ unit: "binary" }), fc.constant("é日😀"));
  check(
    fc.property(fc.array(part), fc.constantFrom("", "é", "xx😀"), (parts, after) => {
      const text = parts.join("");
      const slot = simd.borrow(4096);
      slot.set(Buffer.from(text + after));
      const wide = simd.toUtf16(slot.subarray(0, Buffer.byteLength(text)));
      simd.giveBack(slot);
      expect(Buffer.from(wide).toString("utf16le")).toBe(text);
    }),
  );
});

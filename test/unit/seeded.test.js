// The arithmetic behind a seeded sample, against the runtime's own.
import { expect, test } from "vitest";
import { seeded } from "../../src/features/select/seeded.ts";

const chance = seeded(1);
const fractions = [1e-300, 1e-16, 1e-9, 0.25, 0.5, 1 - 1e-9, ...Array.from({ length: 200 }, chance.random)];

test.each([
  ["log", (x) => x],
  ["log1p", (x) => -x],
  ["exp", (x) => -37 * x],
])("%s is right to twelve digits", (name, argumentFor) => {
  const errors = fractions.map(argumentFor).map((x) => Math.abs(chance[name](x) / Math[name](x) - 1));
  expect(Math.max(...errors)).toBeLessThan(1e-12);
});

test("neighbouring seeds begin evenly spread", () => {
  const tenths = Array(10).fill(0);
  for (let seed = -5000; seed < 5000; seed++) tenths[Math.floor(seeded(seed).random() * 10)]++;
  expect(tenths.filter((count) => Math.abs(count - 1000) > 120)).toEqual([]);
});

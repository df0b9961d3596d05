// The readers of fields against their samples and `JSON.parse`, and the kernel against the readers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { open, openSync } from "../../dist/node.js";
import { parseCondition } from "../../src/features/fields/condition.ts";
import { SAMPLES } from "../../src/features/fields/samples.ts";

const options = { seed: 20261, numRuns: Number(process.env.LINESLICE_FUZZ_RUNS ?? 60) };
const quiet = { onWarning() {} };
const bytesOf = (lines) => new TextEncoder().encode(`${lines.join("\n")}\n`);
const samples = Object.entries(SAMPLES).flatMap(([layout, all]) => all.map((sample) => [layout, ...sample]));

test.each(samples)("%s, as %s writes it, is found and read", async (layout, _, lines, fields) => {
  const file = await open(bytesOf(lines));
  expect([(await file.layout()).layout, await file.fields().at(-1)]).toEqual([layout, fields]);
  expect(openSync(bytesOf(lines)).fields().toArray().at(-1)).toEqual(fields);
});

test("a pattern's named groups are fields", async () => {
  const file = await open(bytesOf(["took 12 ms", "took 150 ms"]));
  expect(await file.where("ms>99", { layout: /took (?<ms>\d+)/ }).toArray()).toEqual(["took 150 ms"]);
});

test("the fields of any JSON are those that JSON.parse gives", () =>
  fc.assert(
    fc.property(
      fc.array(fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3 })), { minLength: 1 }),
      fc.boolean(),
      (objects, isSpaced) => {
        const lines = objects.map((object) => JSON.stringify(object, null, isSpaced ? 1 : 0).replace(/\n */g, " "));
        const read = openSync(bytesOf(lines), quiet).fields(undefined, { layout: "json" }).toArray();
        const rounded = JSON.stringify(read, (_, value) => (typeof value === "bigint" ? Number(value) : value));
        expect(rounded).toBe(JSON.stringify(lines.map((line) => JSON.parse(line))));
      },
    ),
    { ...options, numRuns: options.numRuns * 5 },
  ));

test("a condition on JSON takes the lines that a plain filter does", () => {
  const value = fc.oneof(fc.integer({ min: -2, max: 9 }), fc.constantFrom("ann", "bob", "7", 'a"b', "é", true, null));
  const object = fc.record(
    { a: value, b: fc.record({ c: value, a: value }), list: fc.array(value, { maxLength: 2 }) },
    { requiredKeys: [] },
  );
  const isOver = (item) => (typeof item === "number" || item === "7") && Number(item) > 4;
  const filters = {
    "a>4": ({ a }) => isOver(a),
    "b.c=ann or list>4": ({ b, list }) => b?.c === "ann" || list?.some(isOver),
    'not a="a\\"b" and b.a!=é': ({ a, b }) => a !== 'a"b' && b !== undefined && b.a !== "é",
    "a in (true, null, 7)": ({ a }) => [true, null, 7, "7"].includes(a),
  };
  fc.assert(
    fc.property(fc.array(object, { minLength: 1, maxLength: 30 }), (objects) => {
      const lines = objects.map((one) => JSON.stringify({ pad: "x".repeat(70_000 / objects.length), ...one }));
      const file = openSync(bytesOf(lines), quiet);
      for (const [condition, filter] of Object.entries(filters))
        expect(
          file
            .where(condition)
            .entries()
            .toArray()
            .map(({ index }) => index),
          condition,
        ).toEqual([...objects.keys()].filter((i) => filter(objects[i])));
    }),
    options,
  );
});

/** By layout: a header, a usual line, pieces to damage it with, and a field. */
const DAMAGE = {
  json: [[], '{"a":1,"b":{"k":[1,"}"]},"k":"x\\"y", "z" : -5e3}', [...'{}[]",:\\ \rk', '"k":2,', "\\u006b"], "k"],
  csv: [["a,k,z"], '1,"x,""y""",3', [...'",, \r\\#x', ",,"], "k"],
  access: [[], '::1 - - [01/Mar/2026:10:00:00 +0000] "GET /a\\"b HTTP/1.1" 200 5 "-" "x y"', [...'"[] \\\r#x'], "path"],
};

test.each(Object.entries(DAMAGE))(
  "damaged lines of %s read in their bytes as they do in their text",
  (layout, [header, line, pieces, name]) => {
    const edit = fc.tuple(fc.nat(line.length), fc.nat(3), fc.constantFrom("", ...pieces));
    const filler = Array(Math.ceil(70_000 / line.length)).fill(line);
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const damaged = edits.reduce(
          (text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length),
          line,
        );
        const file = openSync(bytesOf([...header, ...filler, damaged, line]), quiet);
        const read = (lines) => [
          lines.countBy(name, { layout }),
          lines.where(`not ${name}~[xb]`, { layout }).toArray(),
        ];
        // Behind a filter, lines are text.
        expect(read(file)).toEqual(read(file.filter(() => true)));
      }),
      options,
    );
  },
);

test("any text is a condition, or is refused with its place", () =>
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...'a1 ()=!<>~,"\\[', " and ", "not ", " in ")), (pieces) => {
      const text = pieces.join("");
      let outcome;
      try {
        outcome = parseCondition(text).kind;
      } catch ({ code, offset }) {
        outcome = code === "BAD_RANGE" && offset <= text.length ? "refused" : code;
      }
      expect(["or", "refused"]).toContain(outcome);
    }),
    { ...options, numRuns: options.numRuns * 30 },
  ));

test("more distinct values than the kernel keeps are still counted", () => {
  const file = openSync(bytesOf(Array.from({ length: 60_000 }, (_, i) => `{"id":${i % 30_000}}`)));
  expect(file.countBy("id")).toEqual(Array.from({ length: 30_000 }, (_, value) => ({ value, count: 2 })));
});

test("steps of days go by the zone's dates, and too many steps are refused", () => {
  const file = openSync(bytesOf(["2026-03-28T22:30:00Z a", "2026-03-29T22:30:00Z b"]));
  const days = file
    .countByTime("1d", { timeZone: "Europe/Berlin" })
    .map(({ time, count }) => `${time.toISOString()} ${count}`);
  expect(days).toEqual(["2026-03-27T23:00:00.000Z 1", "2026-03-28T23:00:00.000Z 0", "2026-03-29T22:00:00.000Z 1"]);
  expect(() => file.countByTime(1)).toThrow(/over 1000000 steps/);
});

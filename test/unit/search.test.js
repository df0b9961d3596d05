import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { open, openSync } from "../../dist/node.js";
import { encodingFor } from "../../src/features/formats/labels.ts";
import { parseShape } from "../../src/features/search/parse.ts";
import { planFor } from "../../src/features/search/plan.ts";

const RUNS = Number(process.env.LINESLICE_SEARCH_RUNS ?? 60);

/** A legacy encoding's encoder, made by decoding every byte and pair of bytes. */
function legacy(label) {
  const decoder = new TextDecoder(label);
  const codes = new Map();
  for (let code = 0xffff; code >= 0; code--) {
    const bytes = code < 256 ? [code] : [code >> 8, code & 255];
    if (code < 256 || code >= 0x8100) codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return (text) => Buffer.from([...text].flatMap((character) => codes.get(character) ?? [0x3f]));
}

const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const ENCODERS = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32,
  "utf-32be": (text) => utf32(text).swap32(),
  "windows-1251": legacy("windows-1251"),
  shift_jis: legacy("shift_jis"),
  gbk: legacy("gbk"),
};

// Letters with a third case, pairs whose bytes hold ASCII in UTF-16 or Shift JIS, and an astral pair of cases.
const LETTERS = [
  ..."aabbAB kKsS1_@`",
  "\u212a",
  "ſ",
  "é",
  "É",
  "ß",
  "ẞ",
  "σ",
  "ς",
  "Σ",
  "ж",
  "Ж",
  "İ",
  "ı",
  "\u0a61",
  "\u610a",
  "ヂ",
  "表",
  "𐐀",
  "𐐨",
];
const letter = fc.constantFrom(...LETTERS);
const word = fc.string({ unit: letter, minLength: 1, maxLength: 4 });

const { source } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: word, weight: 6 },
    fc
      .constantFrom(".", "\\w", "\\d", "\\s", "[a-c]", "[^a]", "[éÉσ]", "\\x61", "\\u00e9", "\\n", "\\r", "\\ufffd")
      .map((atom) => `(?:${atom})`),
    fc.constantFrom("^", "$", "\\b", "\\B"),
    fc.tuple(fc.constantFrom("(?=", "(?!", "(?<=", "(?<!"), tie("source")).map(([kind, inner]) => `${kind}${inner})`),
    {
      weight: 3,
      arbitrary: fc
        .tuple(tie("source"), fc.constantFrom("", "", "?", "*", "+", "{2}", "{0}", "{1,2}", "{5}", "??"))
        .map(([inner, repeat]) => `(${inner})${repeat}`),
    },
  ),
  source: fc
    .array(
      fc.oneof({ arbitrary: fc.array(tie("atom"), { minLength: 1, maxLength: 3 }), weight: 15 }, fc.constant([])),
      { minLength: 1, maxLength: 3 },
    )
    .map((options) => options.map((atoms) => atoms.join("")).join("|")),
}));
const regExp = fc
  .tuple(source, fc.constantFrom("", "", "i", "u", "iu", "gm", "s"))
  .map(([source, flags]) => new RegExp(source, flags));

/** Mostly lines that nothing matches, so that most are passed over. */
const lines = fc
  .array(fc.tuple(fc.string({ unit: letter, maxLength: 12 }), fc.constantFrom(0, 0, 0, 1, 3, 40, 400)), {
    minLength: 20,
    maxLength: 60,
  })
  .map((groups) =>
    groups.flatMap(([line, gap]) => [line, ...Array.from({ length: gap }, (_, i) => "-".repeat(i % 23))]),
  );

const options = fc.record({
  ignoreCase: fc.boolean(),
  invert: fc.constantFrom(false, false, false, true),
  before: fc.constantFrom(0, 0, 1, 4),
  after: fc.constantFrom(0, 0, 2, 30),
});

function expectedOf(all, pattern, { ignoreCase, invert, before, after }) {
  const flags = new Set((pattern.flags ?? "u").replace("g", "") + (ignoreCase ? "i" : ""));
  const tester = new RegExp(pattern.source ?? pattern, [...flags].join(""));
  const kept = new Uint8Array(all.length);
  for (const [i, line] of all.entries())
    if (tester.test(line) !== invert) kept.fill(1, Math.max(0, i - before), i + after + 1);
  return [...all.keys()].filter((i) => kept[i]).map((i) => `${i}:${all[i]}`);
}

const shown = (entries) => entries.map(({ index, value }) => `${index}:${value}`).join("\n");

describe.each(Object.keys(ENCODERS))("in %s", (encoding) => {
  test("search gives what testing every line gives", () => {
    const format = fc.record({
      end: fc.constantFrom("\n", "\n", "\r\n", "\r", "<>"),
      chunkSize: fc.constantFrom(97, 1000, 65_536),
      isWhole: fc.boolean(),
    });
    const property = fc.property(
      lines,
      fc.oneof(word, regExp, regExp),
      options,
      format,
      (lines, pattern, options, { end, chunkSize, isWhole }) => {
        // A long first line makes the file large enough for its patterns to be planned.
        const bytes = ENCODERS[encoding](["-".repeat(2 ** 17), ...lines].join(end) + (isWhole ? end : ""));
        const file = openSync(bytes, {
          encoding,
          chunkSize,
          delimiter: end === "<>" ? end : undefined,
          onWarning() {},
        }).slice(1);
        const expected = expectedOf(file.toArray(), pattern, options).map((line) =>
          line.replace(/^\d+/, (i) => Number(i) + 1),
        );
        const found = file.search(pattern, options);
        expect(shown(found.entries().toArray())).toBe(expected.join("\n"));
        expect(shown(found.entries().reverse().toArray())).toBe(expected.toReversed().join("\n"));
        expect(found.count()).toBe(expected.length);
      },
    );
    fc.assert(property, { seed: 15, numRuns: encoding === "utf-8" ? RUNS * 4 : RUNS, endOnFailure: true });
  });
});

test.each([
  [/timeout/, ["timeout"]],
  [/WARN|ERROR/, ["WARN", "ERROR"]],
  [/(GET|POST) \/api\/orders/, [" /api/orders"]],
  [/^\d+ refused\b.*x/, [" refused"]],
  [/(?<!not )FOUND/, ["FOUND"]],
  [/(?<id>job)-[1-3]x\k<id>/, ["job-1x", "job-2x", "job-3x"]],
  [/[a-b-]{2}-failed/, ["-failed"]],
  [/ERROR|/, undefined],
  [/(ERROR)?/, undefined],
  [/\d{3}\s\w+/, undefined],
])("the plan for %s", (pattern, literals) => {
  const format = { encoding: encodingFor("utf-8"), terminator: { kind: "unit", unit: Uint8Array.of(10) } };
  const plan = planFor(parseShape(pattern), { pattern, ignoreCase: false, word: false, ansi: "keep" }, format);
  const texts = plan?.literals.map((bytes) => Buffer.from(bytes).toString());
  if (!literals) expect(texts).toBeUndefined();
  else
    expect(literals.map((literal) => texts.some((text) => text.includes(literal)))).toEqual(literals.map(() => true));
});

test("nested repetitions are not multiplied out", () => {
  const shape = parseShape(new RegExp(`${"(".repeat(8)}a${"){4}".repeat(8)}`));
  expect(JSON.stringify(shape).match(/character/g)).toHaveLength(4);
});

test("thousands of alternatives are found", async () => {
  const names = Array.from({ length: 20_000 }, (_, i) => `id-${(i * 7919).toString(36)};`);
  const wanted = names.filter((_, i) => i % 4 === 0);
  const file = await open(Buffer.from(names.map((name) => `saw ${name}\n`).join("")));
  expect(await file.search(new RegExp(wanted.join("|"))).toArray()).toEqual(wanted.map((name) => `saw ${name}`));
});

test.each(["id", /id/, /id/u, /ID/i])("a letter beyond the basic plane is part of a word, for %s", (pattern) => {
  const file = openSync(Buffer.from("𠮷id\nid𐐨\n𝟘id\nid\u{e0100}\n😀id😀\néid\nid\n"));
  expect(file.search(pattern, { word: true }).toArray()).toEqual(["😀id😀", "id"]);
});

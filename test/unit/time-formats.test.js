// The table of stamp formats, against its samples and the manual.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { open } from "../../dist/index.js";
import { formatTable, TIME_PAGE } from "../../scripts/time-formats.js";
import { knownFormats } from "../../src/features/time/formats.ts";
import { HINTS } from "../../src/features/time/hints.ts";
import { SAMPLES } from "../../src/features/time/samples.ts";

const lastModified = Date.parse("2024-03-15T23:00:00Z");

test("every format has samples, and every sample a format", () => {
  const sampled = Object.keys(SAMPLES).filter((name) => SAMPLES[name].length > 0);
  expect(sampled).toEqual(knownFormats().map(({ name }) => name));
});

test("a hint matches whatever its format does", () => {
  const lines = Object.values(SAMPLES).flatMap((samples) =>
    samples.map(([, text]) => text.split("\n").at(-1).slice(0, 70)),
  );
  const slips = ["", " ", ".", ",", "-", "/", ":", "_", "t", "1", "th ", " PM", "ember"];
  const hinted = knownFormats().filter(({ hint }) => hint);
  expect(hinted.map(({ name }) => name)).toEqual(Object.keys(HINTS));
  const missed = [];
  for (const line of lines) {
    const edits = Array.from(line, (_, at) =>
      [0, 1].flatMap((cut) => slips.map((slip) => line.slice(0, at) + slip + line.slice(at + cut))),
    );
    for (const text of edits.flat()) {
      for (const { name, pattern, hint } of hinted)
        if (!hint.test(text) && pattern.next(text, 0)) missed.push([name, text]);
    }
  }
  expect(missed.slice(0, 10)).toEqual([]);
});

test("the manual's table is up to date; `node scripts/time-formats.js` writes it", async () => {
  const unpadded = (text) => text.replace(/ +\|/g, " |").replace(/-{3,}/g, "---");
  expect(unpadded(readFileSync(TIME_PAGE, "utf8"))).toContain(await formatTable());
});

describe.each(Object.entries(SAMPLES))("%s", (name, samples) => {
  test.each(samples)("%s: %j", async (...[, text, time, given]) => {
    const record = text.split("\n").at(-1);
    // Twice, as the second is judged by its bytes.
    const lines = [record, "    at the same time", record];
    const content = `${text}\n${lines.slice(1).join("\n")}\n`;
    const file = await open(new File([content], "sample", { lastModified }), { onWarning() {} });
    const options = { timeZone: "UTC", ...given };
    const { first, last, format } = await file.times(options);
    expect({ first, last }).toEqual({ first: new Date(time), last: new Date(time) });
    expect(format.replace(/( \(.*\))?, (at|in|after the key|inside) .*/, "")).toBe(name);
    const ms = Date.parse(time);
    expect(await file.during(ms, ms + 1, options).toArray()).toEqual(lines);
    expect(await file.during(ms + 1, undefined, options).toArray()).toEqual([]);
  });
});

// A known sequence of records is written through each way of naming rotations, with reboots, changes of the clock and
// compression. Read back as a set and as a merge, it is that sequence, or there is a warning.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openAll } from "../../dist/index.js";

const MINUTE = 60_000;
const START = Date.UTC(2026, 2, 10, 22);
const dayOf = (ms) => new Date(ms).toISOString().slice(0, 10);
const counted = (numberOf) => (rotated) => [
  ...rotated.map((_, i) => `app.log.${numberOf(i, rotated.length)}`),
  "app.log",
];

/** By logger, the names of a series, oldest first, given when each rotated file was begun by a clock that is right. */
const LOGGERS = {
  logrotate: counted((i, count) => count - i),
  newsyslog: counted((i, count) => count - i - 1),
  log4j2: counted((i) => i + 1),
  "a count that starts afresh": counted((i, count) => ((i + 2) % count) + 1),
  winston: (rotated) => ["app.log", ...rotated.map((_, i) => `app.log.${i + 1}`)],
  dateext: (rotated) => [...rotated.map((ms) => `app.log-${dayOf(ms).replaceAll("-", "")}-${ms / 1000}`), "app.log"],
  "Spring Boot": (rotated) => [
    ...rotated.map(
      (ms, i) => `app.log.${dayOf(ms)}.${rotated.slice(0, i).filter((other) => dayOf(other) === dayOf(ms)).length}`,
    ),
    "app.log",
  ],
  padded: counted((i) => String(i + 8).padStart(5, "0")),
};

/** What befalls a file. A boot stamps its first lines 1970, and a clock is changed in mid-file. */
const file = fc.record({
  isCompressed: fc.boolean(),
  event: fc.constantFrom("none", "none", "none", "none", "boot", "clock back", "clock forward"),
});

function written(files) {
  let [now, drift] = [START, 0];
  return files.map(({ event }) => {
    const begun = now;
    const records = Array.from({ length: 4 }, (_, i) => {
      if (i === 2) drift += { "clock back": -200 * MINUTE, "clock forward": 200 * MINUTE }[event] ?? 0;
      now += 10 * MINUTE;
      const time = event === "boot" && i < 2 ? i * 1000 : now + drift;
      return [`${new Date(time).toISOString()} record ${now}`, ...(i === 1 ? [`  trace of ${now}`] : [])];
    });
    return { begun, lines: records.flat() };
  });
}

async function readBack(logger, files) {
  const texts = written(files);
  const names = LOGGERS[logger](texts.slice(0, -1).map(({ begun }) => begun));
  const inputs = texts.map(({ lines }, i) => {
    const text = `${lines.join("\n")}\n`;
    const isCompressed = files[i].isCompressed && i < files.length - 1;
    return isCompressed ? new File([gzipSync(text)], `${names[i]}.gz`) : new File([text], names[i]);
  });
  const warnings = [];
  const byName = inputs.toSorted((a, b) => a.name.localeCompare(b.name));
  const set = await openAll(byName, { order: "oldest", onWarning: ({ message }) => warnings.push(message) });
  const reads = { set: await set.toArray(), merge: await set.merged().toArray() };
  reads["merge from the end"] = (await set.merged().reverse().toArray()).reverse();
  return { expected: texts.flatMap(({ lines }) => lines), reads, warnings };
}

const history = {
  logger: fc.constantFrom(...Object.keys(LOGGERS)),
  files: fc.array(file, { minLength: 2, maxLength: 7 }),
};
const options = { seed: 20261, numRuns: Number(process.env.LINESLICE_FUZZ_RUNS ?? 200) };

test("with a clock that is never set back, it is the sequence and there is no warning", () =>
  fc.assert(
    fc.asyncProperty(fc.record(history), async ({ logger, files }) => {
      const calm = files.map((one) => ({ ...one, event: one.event === "clock forward" ? one.event : "none" }));
      const { expected, reads, warnings } = await readBack(logger, calm);
      expect({ ...reads, warnings }).toEqual({
        set: expected,
        merge: expected,
        "merge from the end": expected,
        warnings: [],
      });
    }),
    { ...options, numRuns: options.numRuns / 2 },
  ));

test("with reboots and changes of the clock, it is the sequence or there is a warning", () =>
  fc.assert(
    fc.asyncProperty(fc.record(history), async ({ logger, files }) => {
      const { expected, reads, warnings } = await readBack(logger, files);
      for (const [name, lines] of Object.entries(reads)) {
        if (warnings.length === 0) expect(lines, name).toEqual(expected);
        else expect(lines.toSorted(), name).toEqual(expected.toSorted());
      }
    }),
    options,
  ));

test.each(Object.keys(LOGGERS))("a long series of %s is put in order", async (logger) => {
  const { expected, reads, warnings } = await readBack(logger, Array(40).fill({ event: "none" }));
  expect([reads.set, warnings]).toEqual([expected, []]);
});

test("a file that its stamps put elsewhere than any logger would is moved, with a warning", async () => {
  const hours = { "app.log.3": 1, "app.log.2": 3, "app.log.1": 4, "app.log.4": 2, "app.log": 5 };
  const files = Object.entries(hours).map(([name, hour]) => new File([`2026-03-10T0${hour}:00:00Z up\n`], name));
  const warnings = [];
  const set = await openAll(files, { order: "oldest", onWarning: ({ message }) => warnings.push(message) });
  expect(set.files.map((name) => hours[name])).toEqual([1, 2, 3, 4, 5]);
  expect(warnings).toEqual([expect.stringMatching(/^app\.log\.3: begins before app\.log\.4, .* go by their stamps/)]);
});

// What is guessed about a log's time is held against its stamps: years, zones, order, and where a record begins.
import { equal, fails, fc, ok, property } from "./check.js";
import { chunksOf, countingSource, fileOf, streamOf } from "./inputs.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const UTC = { timeZone: "UTC" };
const BERLIN = { timeZone: "Europe/Berlin" };
const START = Date.UTC(2024, 2, 1, 10);
const iso = (ms) => new Date(ms).toISOString();
const bare = (ms) => iso(ms).slice(0, 19).replace("T", " ");
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function syslog(ms) {
  const [, day, month, , clock] = new Date(ms).toUTCString().split(" ");
  return `${month} ${day.replace(/^0/, " ")} ${clock} host`;
}

function sourceOf(lines, name, modified = Date.UTC(2024, 11, 1)) {
  const source = countingSource(fileOf(lines));
  return Object.assign(source, { name, stat: () => ({ size: source.data.length, modified }) });
}

/** What `open` gives for the input, with the warnings that it has drawn in `warnings`. */
async function watched(open, input, options) {
  const warnings = [];
  const opened = await open(input, { ...options, onWarning: ({ message }) => warnings.push(message) });
  return Object.assign(opened, { warnings });
}

const logOf = (lib, lines, modified, options) => watched(lib.open, sourceOf(lines, "log", modified), options);
const pipeOf = (lib, lines, size = 50) => watched(lib.open, streamOf(chunksOf(fileOf(lines), size)));
const setOf = (lib, logs) =>
  watched(
    lib.openAll,
    logs.map((lines, i) => sourceOf(lines, `log-${"abc"[i]}`)),
  );

function warns({ warnings }, pattern) {
  ok(warnings.length === 1 && pattern.test(warnings[0]), `the one warning is ${pattern}; received ${warnings}`);
}

async function bothWays(view, expected, what) {
  equal(await view.toArray(), expected, what);
  equal(await view.reverse().toArray(), expected.toReversed(), `${what}, from the end`);
}

/** So many records a second apart, each about 100 bytes long. */
const stretch = (from, count) => times(count, (i) => `${iso(from + i * SECOND)} ${"x".repeat(75)}`);

export const stampEvidence = {
  async "stamps: a boot with an unset clock is no New Year, on any day and in any zone"({ lib }) {
    const boots = { UTC: ["01-01T00:00:05"], Tokyo: ["01-01T09:00:05"], "New York": ["12-31T19:00:05"] };
    boots["set twice"] = ["01-01T00:00:05", "02-14T10:12:00"];
    for (const day of ["01-03", "01-20", "08-20", "12-20", "12-28"]) {
      const start = Date.parse(`2024-${day}T10:00Z`);
      const [before, after] = [start, start + HOUR].map((from) => times(100, (i) => syslog(from + i * SECOND)));
      for (const [zone, clocks] of Object.entries(boots)) {
        const boot = clocks.flatMap((clock) => times(3, (i) => syslog(Date.parse(`1970-${clock}Z`) + i * SECOND)));
        const log = await logOf(lib, [...before, ...boot, ...after], start + 2 * HOUR);
        const range = log.during(start, start + 2 * HOUR, UTC);
        await bothWays(range, [...before, ...after], `${day} in ${zone}`);
        if (clocks.length === 1) equal([await log.during(start, undefined, UTC).count(), log.warnings], [200, []]);
      }
    }
  },

  async "stamps: a boot at a log's end or in its depths moves no year, and a doubt is warned of"({ lib }) {
    const start = Date.UTC(2024, 7, 20);
    const day = times(20_000, (i) => `${syslog(start + i * SECOND)} ${"x".repeat(60)}`);
    const boot = times(5, (i) => syslog((5 + i) * SECOND));
    const countIn = (log) => log.during("2024-08-20", "2024-08-21", UTC).count();
    for (const at of [1, 7000, 20_000]) {
      const log = await logOf(lib, day.toSpliced(at, 0, ...boot), start + DAY);
      equal([await countIn(log), log.warnings], [20_000, []], `at line ${at}`);
    }
    const few = day.slice(0, 5);
    const copied = await logOf(lib, [...few, ...boot], start + 60 * DAY);
    const buildDay = await logOf(lib, [...few, "Feb 14 10:12:00 host", day[100]], start + DAY);
    equal([await countIn(copied), await countIn(buildDay)], [5, 6]);
    for (const log of [copied, buildDay]) warns(log, /wrong clock/);

    const quiet = ["Dec 20 10:00:00 host", "Jan  1 00:00:01 host", "Jan  9 10:00:00 host"];
    const newYear = await logOf(lib, quiet, Date.UTC(2024, 0, 10));
    equal([await newYear.during("2024-01-01", undefined, UTC).toArray(), newYear.warnings], [quiet.slice(1), []]);
  },

  async "stamps: one behind NULs or a BOM begins its record"({ lib }) {
    const styles = [iso, syslog, (ms) => JSON.stringify({ time: iso(ms) })];
    for (const filler of ["\0".repeat(700), "\ufeff"]) {
      for (const style of styles) {
        const lines = times(40, (i) => (i === 30 ? filler : "") + style(START + i * MINUTE));
        const log = await logOf(lib, lines);
        await bothWays(log.during(START + 30 * MINUTE, undefined, UTC), lines.slice(30), lines[0]);
        equal([await log.records().count(), await log.records({ start: /^[\w{]/ }).count()], [40, 40]);
      }
    }
  },

  async "stamps: a W3C log is in UTC, unless its header says otherwise"({ lib }) {
    const rows = times(600, (i) => `${bare(START + i * MINUTE)} 10.0.0.4 GET`);
    const fields = "#Fields: date time s-ip cs-method";
    const clocks = ["#Date: 2024-03-01 10:00:00", "#Fields: time s-ip", ...rows.map((row) => row.slice(11))];
    const quarter = [START + 300 * MINUTE, START + 315 * MINUTE];
    for (const [timeZone, hoursEast] of [
      ["America/New_York", -5],
      ["Asia/Tokyo", 9],
    ]) {
      const within = (log, shift = 0) => log.during(...quarter.map((ms) => ms - shift * HOUR), { timeZone }).toArray();
      const expected = rows.slice(300, 315);
      equal(await within(await logOf(lib, [fields, ...rows])), expected);
      equal(await within(await pipeOf(lib, [fields, ...rows], 4096)), expected);
      equal(await within(await logOf(lib, clocks)), clocks.slice(302, 317));
      equal(await within(await logOf(lib, ["#GMT-Offset: -0800", fields, ...rows]), -8), expected);
      equal(await within(await logOf(lib, ["#Time Format: Local", fields, ...rows]), hoursEast), expected);
      const index = await (await logOf(lib, [fields, ...rows])).exportIndex({ times: true });
      const indexed = await logOf(lib, [fields, ...rows], undefined, { index });
      equal([await within(indexed), indexed.warnings], [expected, []]);
    }
  },

  async "stamps: JSON over several lines gives whole records, wherever their stamp stands"({ lib }) {
    const shapes = [
      (time, n) => ({ time, n }),
      (time, n) => ({ n, tags: [{ a: 1 }], time }),
      (time, n) => ({ n, cause: { time: iso(0) }, time, done: true }),
    ];
    for (const [indent, shape] of shapes.flatMap((shape) => [
      ["", shape],
      ["  ", shape],
    ])) {
      const linesOf = (n) => JSON.stringify(shape(iso(START + n * MINUTE), n), null, 2).split("\n");
      const records = times(30, (n) => linesOf(n).map((line) => indent + line));
      const texts = records.map((lines) => lines.join("\n"));
      const range = (lines) => lines.during(START + 10 * MINUTE, START + 13 * MINUTE);
      const start = new RegExp(`^${indent}\\{`);
      const log = await logOf(lib, records.flat());
      await bothWays(range(log), records.slice(10, 13).flat(), texts[0]);
      equal(await range(await pipeOf(lib, records.flat(), 7)).toArray(), records.slice(10, 13).flat());
      await bothWays(log.records(), texts, "records");
      for (const view of [range(log).records(), range(log).records({ start }), range(log.records({ start }))])
        await bothWays(view, texts.slice(10, 13), "a range of records");
      const halves = [0, 1].map((half) => records.filter((_, n) => n % 2 === half).flat());
      await bothWays((await setOf(lib, halves)).merged(), records.flat(), "merged");
      equal(log.warnings, []);
    }
  },

  async "stamps: records that open above their stamp stay whole across blocks and saved spans"({ lib }) {
    const padding = times(6, () => `  "pad": "${"x".repeat(3000)}",`);
    const records = times(150, (n) => ["{", ...padding, `  "time": "${iso(START + n * MINUTE)}"`, "}"]);
    const log = await logOf(lib, records.flat());
    const indexed = await logOf(lib, records.flat(), undefined, { index: await log.exportIndex({ times: true }) });
    equal(
      (await log.records().reverse().toArray()).reverse(),
      records.map((lines) => lines.join("\n")),
    );
    for (const n of [0, 54, 57, 58, 149]) {
      const bounds = [START + n * MINUTE, START + (n + 1) * MINUTE];
      await bothWays(log.during(...bounds, { sorted: true }), records[n], `record ${n}`);
      equal(await indexed.during(...bounds).toArray(), records[n]);
    }

    const events = times(9, (n) => `-----\nid ${n}\n${bare(START + n * MINUTE)} done`);
    const lines = events.join("\n").split("\n");
    for (const input of [await logOf(lib, lines), await pipeOf(lib, lines)]) {
      const range = input.during("2024-03-01 10:03", "+2m", UTC);
      equal(await range.records({ start: /^-----/ }).toArray(), events.slice(3, 5));
    }
  },

  async "stamps: ^ and $ hold at each line of a record"({ lib }) {
    const lines = [
      `${iso(START)} failed`,
      "Caused by: disk",
      "  at write",
      `${iso(START + 1)} not Caused by: disk full`,
    ];
    const trace = lines.slice(0, 3).join("\n");
    for (const input of [await logOf(lib, lines), (await setOf(lib, [lines, [iso(START)]])).merged()]) {
      for (const pattern of [/^Caused by/, /disk$/, /failed\nCaused/])
        equal(await input.records().search(pattern).toArray(), [trace], String(pattern));
    }
    const parted = await lib.open(new TextEncoder().encode("a\nb\0b\0"), { delimiter: "\0" });
    equal(await parted.map(String).search(/^b/).toArray(), ["b"]);
  },

  async "stamps: an until with a plus is counted from since"({ lib }) {
    const lines = times(120, (i) => bare(START + i * MINUTE));
    const log = await logOf(lib, lines);
    for (const since of ["10:40", "2024-03-01 10:40", "Mar 1 10:40", START + 40 * MINUTE])
      equal(await log.during(since, "+10m", UTC).toArray(), lines.slice(40, 50), String(since));
    equal([await log.during("10:00", "+1h 30min", UTC).count(), log.warnings], [90, []]);
    equal(await (await setOf(lib, [lines, lines])).merged(UTC).during("10:40", "+10m").count(), 20);
    const spring = await logOf(
      lib,
      times(30, (i) => iso(Date.UTC(2024, 2, 31) + i * 10 * MINUTE)),
    );
    equal(await spring.during("2024-03-31 01:30", "+2h", BERLIN).count(), 12);
    for (const bounds of [[undefined, "+10m"], ["+10m"]])
      await fails(() => log.during(...bounds), "BAD_RANGE", /counted from since/);
    for (const until of ["+10", "+10m ago", "+-10m"])
      await fails(() => log.during("10:00", until), "BAD_RANGE", /is not a time/);
  },

  async "stamps: a bound with no zone is explained once, where the log is in another"({ lib }) {
    // No machine is at this offset.
    const lines = times(3, (i) => `${bare(START + i * HOUR)} -0945 x`);
    for (const input of [await logOf(lib, lines), await setOf(lib, [lines, lines])]) {
      await input.during("2024-03-01 10:41", undefined, UTC).count();
      await input.during("2024-03-01 10:41Z", "1h").count();
      equal(input.warnings, []);
      await input.during("2024-03-01 10:41").count();
      warns(input, /"2024-03-01 10:41" is taken as 2024-03-01 10:41:00[+-].* timeZone option to -09:45/);
    }
  },

  async "stamps: a format that comes back is named once"({ lib }) {
    const styles = [iso, syslog, (ms) => `[${new Date(ms).toUTCString()}]`];
    const lines = times(60, (i) => `${styles[Math.floor(i / 5) % 3](START + i * SECOND)} x`);
    const log = await logOf(lib, lines);
    const { format } = await log.times(UTC);
    equal(await log.records(UTC).count(), 60);
    equal(format.split("; also ").length, 3, format);
  },

  async "stamps: a merge's range scans a log whose stamps speak against its order"({ lib }) {
    const [early, late] = [stretch(START, 600), stretch(START + HOUR, 6)];
    const old = stretch(START - DAY, 1000);
    const logs = [
      [...early, ...stretch(0, 3000), ...late],
      [...old, ...early, ...stretch(0, 12_000), ...late],
      [...stretch(0, 1000), ...early, ...stretch(HOUR, 12_000), ...late, ...stretch(DAY, 1000)],
      [...old, ...early, ...stretch(Date.UTC(2000, 0), 12_000), ...late],
      [...old, ...early, ...stretch(Date.UTC(2036, 0), 12_000), ...late, ...stretch(START + DAY, 1000)],
    ];
    for (const [i, lines] of logs.entries()) {
      const set = await setOf(lib, [lines, [iso(START - 1)]]);
      const range = set.merged().during(START, START + 2 * HOUR);
      equal(await range.tail(7).toArray(), [early.at(-1), ...late], `the tail of log ${i}`);
      equal([await range.toArray(), await range.count(), set.warnings], [[...early, ...late], 606, []], `log ${i}`);
    }
    const told = await setOf(lib, [logs[1]]);
    await told.merged().during(START, undefined, { sorted: true }).count();
    warns(told, /drop the sorted option/);
  },

  async "stamps: a merge's range gives the lines that it skipped, when disorder shows late"({ lib }) {
    const [strays, rest] = [stretch(START + 5 * HOUR, 3), stretch(START, 9000)];
    const lines = [...stretch(START - DAY, 12_000).toSpliced(2500, 0, ...strays), ...rest.toSpliced(5000, 0, iso(0))];
    const set = await setOf(lib, [lines]);
    equal(await set.merged().during(START).toArray(), [...rest, ...strays]);
    warns(set, /showed late/);
  },

  async "stamps: a long line makes no sorted file seem out of order"({ lib }) {
    for (const style of [iso, syslog]) {
      for (const [count, length] of [
        [600, 70_000],
        [4000, 70_000],
        [600, 1_200_000],
      ]) {
        const lines = times(count, (i) => `${style(START + i * SECOND)} ${"x".repeat(i === 300 ? length : 30)}`);
        const set = await setOf(lib, [lines]);
        for (const sorted of [undefined, true])
          equal(
            await set
              .merged(UTC)
              .during(START + SECOND, undefined, { sorted })
              .count(),
            count - 1,
          );
        equal(set.warnings, []);
      }
    }
  },

  async "stamps: in a merge, the second pass of a repeated hour comes after the first"({ lib }) {
    const change = Date.UTC(2024, 9, 27, 1);
    const inBerlin = (ms) => bare(ms + (ms < change ? 2 : 1) * HOUR);
    const writers = [inBerlin, inBerlin, iso];
    for (const [step, padding] of [
      [5 * MINUTE, ""],
      [5 * SECOND, "x".repeat(100)],
    ]) {
      const moments = times((4 * HOUR) / step, (i) => change - 2 * HOUR + i * step);
      const lines = moments.map((ms, i) => `${writers[i % 3](ms)} ${i} ${padding}`);
      const logsUpTo = (end) => writers.map((_, file) => lines.slice(0, end).filter((_, i) => i % 3 === file));
      const logs = logsUpTo(lines.length);
      const set = await setOf(lib, logs);
      const merged = set.merged(BERLIN);
      await bothWays(merged, lines, "all");
      await bothWays(merged.records(), lines, "records");
      await bothWays(
        merged.search(/ \d*7 /),
        lines.filter((_, i) => i % 10 === 7),
        "matches",
      );
      await bothWays(merged.during("2024-10-27 01:30"), lines.slice(lines.length / 8), "a range");
      const piped = await watched(
        lib.openAll,
        logs.map((log) => streamOf(chunksOf(fileOf(log), 500))),
      );
      equal(await piped.merged(BERLIN).toArray(), lines, "piped");
      const midSecondPass = (lines.length * 5) / 8;
      const cut = await setOf(lib, logsUpTo(midSecondPass));
      await bothWays(cut.merged(BERLIN), lines.slice(0, midSecondPass), "ending in the second pass");
      equal([set.warnings, piped.warnings, cut.warnings], [[], [], []]);
    }
    const silent = await setOf(lib, [["2024-10-27 01:00:00", "2024-10-27 02:30:00", "2024-10-27 04:00:00"]]);
    await silent.merged(BERLIN).toArray();
    warns(silent, /comes twice.*does not show which/);
  },

  async "stamps: a range read from its end has the same lines and places, in a log in any order"({ lib }) {
    const stretches = fc.array(fc.tuple(fc.nat(9), fc.constantFrom(1, 2, 40, 400), fc.nat(3)), {
      minLength: 1,
      maxLength: 12,
    });
    await property(12, { stretches, from: fc.nat(9), length: fc.nat(9) }, async ({ stretches, from, length }) => {
      const rows = stretches.flatMap(([hour, count, under]) =>
        times(count, (i) => [`${iso(START + hour * HOUR + i)} ${"x".repeat(99)}`, ...times(under, (n) => `  at ${n}`)])
          .flat()
          .map((value) => ({ value, hour })),
      );
      const isIn = ({ hour }) => hour >= from && hour < from + length;
      const expected = rows.flatMap((row, index) => (isIn(row) ? [[index, row.value]] : [])).reverse();
      const log = await logOf(
        lib,
        rows.map(({ value }) => value),
      );
      const timestamp = (line) => (line[0] === " " ? undefined : Date.parse(line.slice(0, 24)));
      for (const options of [{}, { timestamp }]) {
        const range = log.during(START + from * HOUR, START + (from + length) * HOUR, options);
        const placed = async (view) => (await view.entries().toArray()).map(({ index, value }) => [index, value]);
        equal(await placed(range.reverse()), expected);
        equal(await placed(range.tail(5)), expected.slice(0, 5).reverse());
      }
    });
  },

  async "stamps: the last record is found under a long trace"({ lib }) {
    const lines = [...stretch(START, 2000), ...times(30_000, (n) => `  at frame ${n}`)];
    equal((await (await logOf(lib, lines)).times()).last, new Date(START + 1999 * SECOND));
  },
};

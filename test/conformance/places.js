// Places in a log: the time at an offset, and the offset of a time.
import { equal, fails, fc, ok, property } from "./check.js";
import { countingSource, encode, fileOf, gzip, join, streamOf, utf8 } from "./inputs.js";

const MINUTE = 60_000;

/** `count` stamps a minute apart, from `start` on and in its offset from UTC. */
function stampsFrom(start, count) {
  const first = Date.parse(`${start.slice(0, 16)}Z`);
  return Array.from(
    { length: count },
    (_, i) => new Date(first + i * MINUTE).toISOString().slice(0, 23) + start.slice(16),
  );
}

const placeIn = async (file, at, options) => (await file.times({ ...options, at })).at;

/** Lines of one length, so that a line's offset is a multiple of it. */
const WIDTH = 1000;
const evenLog = (stamps) => fileOf(stamps.map((stamp) => `${stamp} `.padEnd(WIDTH - 1, "x")));

export const places = {
  async "faults that share a code are told apart by their topics"({ lib }) {
    const times = (options) => (file) => file.times(options);
    const count = (file) => file.count();
    const pair = (first, second) => utf8(`${first} a\n${second} b\n`);
    const faults = [
      ["ENCODING fallback", Uint8Array.of(0x61, 0xe9, 0x0a), (file) => file.toArray()],
      ["UNSUPPORTED archive", utf8(`PK\x03\x04${"x".repeat(40)}`), count],
      ["UNSUPPORTED noStamps", utf8("plain\n"), times()],
      ["UNSUPPORTED format", utf8("plain\n"), times({ format: "%Y-%m-%d" })],
      ["UNSUPPORTED field", utf8("plain\n"), times({ field: "when" })],
      ["UNSUPPORTED dateOrder", pair("01/02/2024 10:00:00", "01/03/2024 10:00:00"), times()],
      ["UNSUPPORTED wrongDateOrder", pair("01/22/2024 10:00:00", "01/23/2024 10:00:00"), times({ dateOrder: "dmy" })],
      ["BAD_RANGE zone", pair("2024-03-01 10:00:00 IST", "2024-03-01 11:00:00 IST"), times()],
      ["BAD_RANGE order", pair("2024-03-01 11:00:00", "2024-03-01 10:00:00"), times({ at: { time: "10:30" } })],
      ["BAD_RANGE undefined", pair("2024-03-01 10:00:00", "2024-03-01 11:00:00"), times({ at: { time: "soon" } })],
    ];
    for (const [expected, bytes, read] of faults) {
      const heard = [];
      const hear = ({ code, topic }) => heard.push(`${code} ${topic}`);
      await lib.open(bytes, { onWarning: hear }).then(read).catch(hear);
      equal(heard, [expected]);
    }
  },

  async "the place of an offset is the record that it lies in"({ openBytes }) {
    const trace = "  at main (/srv/app/main.js:41:7)\n".repeat(3000);
    const records = ["a banner\n", `2024-03-01 10:00:00 +0530 one\n${trace}`, "2024-03-01 10:00:01.250 -0800 two\n"];
    const [first, second] = [records[0].length, records[0].length + records[1].length];
    const one = { offset: first, time: new Date("2024-03-01T04:30Z"), written: "2024-03-01T10:00:00.000+05:30" };
    const two = { offset: second, time: new Date("2024-03-01T18:00:01.25Z"), written: "2024-03-01T10:00:01.250-08:00" };
    for (const bytes of [utf8(records.join("")), await gzip(utf8(records.join("")))]) {
      const file = await openBytes(bytes);
      for (const offset of [0, first, first + 1, second - 1]) equal(await placeIn(file, { offset }), one, `${offset}`);
      for (const offset of [second, second + 5, Infinity]) equal(await placeIn(file, { offset }), two, `${offset}`);
      await file.close();
    }
  },

  async "a stamp with no zone is written with none, and a BOM goes with the first record"({ lib }) {
    const text = "2024-03-01 10:00:00 one\n2024-03-01 10:05:00 two\n";
    const tokyo = { timeZone: "Asia/Tokyo" };
    const file = await lib.open(encode(`\ufeff${text}`, "utf-16le"));
    const first = { offset: 0, time: new Date("2024-03-01T01:00Z"), written: "2024-03-01T10:00:00.000" };
    equal(await placeIn(file, { offset: 4 }, tokyo), first);
    equal(await placeIn(file, { time: "10:00" }, tokyo), first);
    equal((await placeIn(file, { time: "2024-03-01T01:01Z" }, tokyo)).offset, 50);
    const epochs = await lib.open(utf8("1709254800.000 one\n1709255100.000 two\n"));
    equal(await placeIn(epochs, { time: "10:00" }, tokyo), first);
  },

  async "the place of a time is the first record that is written so or later, wherever the clocks change"({ lib }) {
    const stamps = [
      ...stampsFrom("2023-03-12T00:00-05:00", 120),
      ...stampsFrom("2023-03-12T03:00-04:00", 120),
      ...stampsFrom("2023-11-05T00:00-04:00", 120),
      ...stampsFrom("2023-11-05T01:00-05:00", 150),
    ];
    const file = await lib.open(evenLog(stamps));
    const offsetOf = (index) => WIDTH * (index < 0 ? stamps.length : index);
    const asked = {
      day: fc.constantFrom("2023-03-12", "2023-11-05"),
      minute: fc.nat(320),
      second: fc.constantFrom(0, 30),
    };
    await property(50, asked, async ({ day, minute, second }) => {
      const clock = new Date(Date.parse(day) + minute * MINUTE + second * 1000).toISOString().slice(0, 23);
      const place = await placeIn(file, { time: clock }, { timeZone: "Asia/Tokyo" });
      equal(place.offset, offsetOf(stamps.findIndex((stamp) => stamp >= clock)), clock);
      equal(new Date(place.written), place.time, clock);
      equal((await placeIn(file, { time: place.time })).offset, place.offset, `the instant of ${clock}`);
      const instant = new Date(`${clock}-05:00`);
      const next = stamps.findIndex((stamp) => new Date(stamp) >= instant);
      equal((await placeIn(file, { time: instant })).offset, offsetOf(next), `${clock}-05:00`);
    });
    const written = async (time) => (await placeIn(file, { time })).written;
    equal(await written("2023-03-12 02:30"), "2023-03-12T03:00:00.000-04:00", "a time that the clocks skip");
    equal(await written("Nov 5 01:30"), "2023-11-05T01:30:00.000-04:00", "one that comes twice");
    equal(await written("03:15"), "2023-11-05T03:15:00.000-05:00", "a clock time");
    equal(await written("2023-11-05T06:30Z"), "2023-11-05T01:30:00.000-05:00", "one with a zone");
  },

  async "a time is found by bisection, among the lines from start up to end"({ lib }) {
    const source = countingSource(evenLog(stampsFrom("2024-03-01T00:00+01:00", 8000)));
    const file = await lib.open(source);
    const time = "2024-03-03 02:00";
    equal((await placeIn(file, { time })).offset, 3000 * WIDTH);
    ok(source.bytes < source.data.length / 4, `it read ${source.bytes} bytes`);
    equal((await placeIn(file, { time, start: 4000 * WIDTH - 1 })).offset, 4000 * WIDTH);
    equal((await placeIn(file, { time, end: 10 * WIDTH })).offset, 10 * WIDTH);
  },

  async "a stamp with no year has its own at any offset, with a saved index too"({ lib }) {
    const months = ["Jul", "Oct", "Jan", "Apr", "Jul", "Oct"];
    const bytes = join(months.map((month) => evenLog(Array(300).fill(`${month}  1 10:00:00 host app:`))));
    const options = { year: 2024, timeZone: "UTC" };
    const index = await (await lib.open(bytes)).exportIndex({ times: options });
    for (const file of [await lib.open(bytes), await lib.open(bytes, { index })]) {
      const dateAt = async (line) => (await placeIn(file, { offset: line * WIDTH }, options)).written.slice(0, 10);
      equal([await dateAt(150), await dateAt(750), await dateAt(1350)], ["2023-07-01", "2024-01-01", "2024-07-01"]);
    }
  },

  async "a place is refused in a stream or for what is none, is absent from an empty file, and warns of disorder"({
    lib,
  }) {
    const bytes = evenLog(stampsFrom("2024-03-01T00:00+01:00", 9).reverse());
    const warnings = [];
    const file = await lib.open(bytes, { onWarning: ({ code }) => warnings.push(code) });
    await fails(() => placeIn(file, 5), TypeError, /an offset or a time/);
    await fails(() => placeIn(file, { offset: -1 }), RangeError, /offset/);
    await fails(() => placeIn(file, { time: "soon" }), "BAD_RANGE", /not a time/);
    await fails(async () => placeIn(await lib.open(streamOf([bytes])), { offset: 0 }), "NOT_SEEKABLE");
    await fails(async () => placeIn(await lib.open(utf8("plain\n")), { offset: 0 }), "UNSUPPORTED");
    equal(await placeIn(await lib.open(utf8("")), { offset: 0 }), undefined);
    await placeIn(file, { offset: 0 });
    equal(warnings, []);
    await placeIn(file, { time: "00:05" });
    equal(warnings, ["BAD_RANGE"]);
  },
};

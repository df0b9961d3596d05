// Unsorted time ranges on 1 GB of each kind of log, timed inside the process so that the runtime's start is left out.
// LINESLICE_BENCH_MB sets another size, for a trial.
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { open } from "../../dist/node.js";
import { dataFile, LOG_START } from "../data.js";
import { figure, median, printTable } from "../report.js";
import { benchRuntimes, runWorkload } from "../runtimes.js";

const MEGABYTES = Number(process.env.LINESLICE_BENCH_MB ?? 1000);
const ROUNDS = 3;

/** Ten seconds, some way into every file. Lines are 10 ms apart. */
const SINCE = LOG_START + MEGABYTES * 30_000;
const UNTIL = SINCE + 10_000;
const EXPECTED = 1000;

function awk(path) {
  const [since, until] = [SINCE, UNTIL].map((ms) => new Date(ms).toISOString());
  const program = `$1 >= "${since}" && $1 < "${until}" { n++ } END { print n }`;
  const start = performance.now();
  const output = execFileSync("awk", [program, path], { env: { ...process.env, LC_ALL: "C" } });
  return { ms: performance.now() - start, peak: 0, result: Number(output) };
}

/** The median time and the peak memory of each task. They take turns, and each must find the same records. */
function measure(tasks) {
  const runs = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const run = task();
      if (run.result !== EXPECTED) throw new Error(`${name} found ${run.result} records, not ${EXPECTED}`);
      runs[name].push(run);
    }
  }
  const summary = (all) => ({ ms: median(all.map(({ ms }) => ms)), peak: Math.max(...all.map(({ peak }) => peak)) });
  return Object.fromEntries(Object.entries(runs).map(([name, all]) => [name, summary(all)]));
}

/** The time and the peak memory of reading a range that is nearly all of a file, last line first. */
function reversed(runtime, megabytes) {
  const path = dataFile("log", megabytes);
  const run = runWorkload(runtime, "time.js", "reversed", path, String(LOG_START + 100));
  const share = run.result / statSync(path).size;
  if (!(share > 0.9 && share < 1)) throw new Error(`the reversed range has ${run.result} characters`);
  return run;
}

function column(runtime) {
  const task = (work, path) => () => runWorkload(runtime, "time.js", work, path, String(SINCE), String(UNTIL));
  // One file at a time beside the ISO one, so that both stay in the page cache.
  const [iso, syslog, access] = ["log", "syslog", "access"].map((kind) => {
    const isoPath = dataFile("log", MEGABYTES);
    return measure({ ours: task("during", dataFile(kind, MEGABYTES)), theirs: () => awk(isoPath) });
  });
  const jsonPath = dataFile("json", MEGABYTES);
  const json = measure({ ours: task("during", jsonPath), theirs: task("readline", jsonPath) });
  const half = measure({ ours: task("during", dataFile("log", MEGABYTES / 2)) });
  const [small, large] = [MEGABYTES / 10, MEGABYTES].map((megabytes) => reversed(runtime, megabytes));
  const ratio = ({ ours, theirs }, atLeast) => figure(theirs.ms / ours.ms, "×", { atLeast });
  return [
    ratio(iso, 3),
    ratio(syslog, 2),
    ratio(access, 2),
    ratio(json, 3),
    figure(Math.max(...[iso, syslog, access, json].map(({ ours }) => ours.peak)), "MB"),
    figure(Math.max(0, iso.ours.peak - half.ours.peak), "MB", { atMost: 16 }),
    figure(small.peak, "MB"),
    figure(large.peak, "MB", { atMost: 200 }),
    figure(large.ms / small.ms, "×", { atMost: 12 }),
  ];
}

/** The bytes that the process reads for a sorted range, as Linux counts them. */
async function sortedBytes(path) {
  const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync("/proc/self/io", "utf8"))[1]);
  const before = bytesRead();
  const file = await open(path);
  const count = await file.during(SINCE, UNTIL, { sorted: true }).count();
  await file.close();
  if (count !== EXPECTED) throw new Error(`bisection found ${count} records, not ${EXPECTED}`);
  return bytesRead() - before;
}

const runtimes = benchRuntimes();
const columns = runtimes.map(column);
const rows = [
  ["ISO stamps, against `awk` comparing the first field", "3×"],
  ["syslog, against that `awk` on the ISO file", "2×"],
  ["an access log, against the same", "2×"],
  ["JSON Lines, against readline with `JSON.parse`", "3×"],
  ["peak memory of the process, the most of the four", ""],
  ["peak memory above that for half the file", "at most 16 MB"],
  ["peak memory for a reversed range, on a tenth of the file", ""],
  ["the same on all of it", "at most 200 MB"],
  ["its time on all, against that on a tenth", "at most 12×"],
].map((row, i) => [...row, ...columns.map((column) => column[i])]);
const isoPath = dataFile("log", MEGABYTES);
rows.push(["read for 1,000 lines with `sorted`", "", figure((await sortedBytes(isoPath)) / 1e6, "MB")]);
const size = Math.round(statSync(isoPath).size / 1e6);
printTable(`Time ranges, on ${size} MB`, ["work", "target", ...runtimes.map(({ name }) => name)], rows);

// Sets, through the command: 1 GB in 100 files beside the same in one, one id in a folder and in a merge, a merge of 8
// beside sort and lnav, the tail of a long series, and idle following. LINESLICE_BENCH_MB sets another size, for a trial.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { root, systemTool } from "../../scripts/tools.js";
import { dataFile, dataFolder, LOG_START, RARE_TEXT } from "../data.js";
import { idleShare } from "../idle.js";
import { figure, printTable, timeInTurns } from "../report.js";
import { benchRuntimes } from "../runtimes.js";

const MEGABYTES = Number(process.env.LINESLICE_BENCH_MB ?? 1000);

/** lnav indexes all of its input before it prints, so it is given a tenth. */
const SMALL = Math.ceil(MEGABYTES / 10);

const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
const env = { ...inherited, LC_ALL: "C", HOME: dataFolder };
const whole = dataFile("messages", MEGABYTES);

/** The paths in a folder that `fill` makes once. */
function folderOf(name, fill) {
  const folder = join(dataFolder, name);
  if (!existsSync(folder)) {
    rmSync(`${folder}.draft`, { recursive: true, force: true });
    mkdirSync(`${folder}.draft`);
    fill(`${folder}.draft`);
    renameSync(`${folder}.draft`, folder);
  }
  return { folder, paths: readdirSync(folder).map((file) => join(folder, file)) };
}

/** `l/100` cuts it into consecutive parts, and `r/8` deals its lines out in turn, which is the most work for a merge. */
const split = (path, megabytes, how) =>
  folderOf(`split-${megabytes}-${how.replace("/", "")}`, (folder) =>
    execFileSync("split", ["-n", how, "-d", "-a", "4", "--additional-suffix=.log", path, join(folder, "part-")]),
  );
const hundred = split(whole, MEGABYTES, "l/100");
const eight = split(whole, MEGABYTES, "r/8");
const eightSmall = split(dataFile("messages", SMALL), SMALL, "r/8");
const quarter = dataFile("messages", Math.ceil(MEGABYTES / 4));
/** No name says which file is older, so their order takes their stamps. */
const hosts = folderOf(`hosts-${MEGABYTES}`, (folder) =>
  execFileSync("split", ["-n", "l/250", "--additional-suffix=.log", quarter, join(folder, "host-")]),
);
const fifteen = folderOf(`fifteen-${MEGABYTES}`, (folder) => {
  execFileSync("split", ["-n", "r/15", "--additional-suffix=.log", whole, join(folder, "host-")]);
  execFileSync("gzip", readdirSync(folder).slice(0, 5), { cwd: folder });
});
/** Only one line has this stamp. */
const ID = new Date(LOG_START + MEGABYTES * 7000).toISOString();
const emptyPath = join(dataFolder, "empty.txt");
writeFileSync(emptyPath, "");
const opening = execFileSync("head", ["-n", "200", whole]);
const thousand = (name, nameOf) =>
  folderOf(name, (folder) => {
    for (let i = 0; i < 1000; i++) writeFileSync(join(folder, nameOf(i)), opening);
  });
const series = thousand("series", (i) => (i === 0 ? "app.log" : `app.log.${i}`));
const services = thousand("services", (i) => `host${i}.log`);

/** Archives of a few lines each, which all overlap in time. */
const tinyArchives = [500, 5000].map((count) =>
  folderOf(`tiny-${count}`, (folder) => {
    const line = (i, n) =>
      `${new Date(LOG_START + n * 60_000 + i).toISOString()} INFO host${i} answered request ${n} in 12 ms\n`;
    for (let i = 0; i < count; i++)
      writeFileSync(
        join(folder, `host${i}.log.gz`),
        gzipSync(Array.from({ length: 10 }, (_, n) => line(i, n)).join("")),
      );
  }),
);
/** One stamp with so many megabytes of lines under it, beside an ordinary log. */
const longRecords = [30, 300].map((megabytes) =>
  folderOf(`record-${megabytes}`, (folder) => {
    writeFileSync(join(folder, "other.log"), opening);
    writeFileSync(
      join(folder, "trace.log"),
      opening + "    at com.example.Service.call(Service.java:123)\n".repeat(megabytes * 20_000),
    );
  }),
);

/** Runs a command into a pipe. Gives the checksum of its output if `check`, and its peak memory in MB. */
function run(words, check = false) {
  const script = `set -o pipefail; "$0" -f %M "$@" | ${check ? "cksum" : "cat > /dev/null"}`;
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, systemTool("time"), ...words], {
    env,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${words.slice(0, 5).join(" ")} failed: ${stderr}`);
  return { checksum: stdout, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1000 };
}

/** How many times as fast `ours` is. They must print the same, or the times mean nothing. */
async function speedBeside(ours, theirs, rounds = 5) {
  if (run(ours, true).checksum !== run(theirs, true).checksum) throw new Error(`${ours.join(" ")} prints otherwise`);
  const times = await timeInTurns({ ours: () => run(ours), theirs: () => run(theirs) }, rounds);
  return times.theirs / times.ours;
}

/** The time of one command over that of another that prints the same: less that of `empty`, and as whole processes. */
async function timeOver(ours, other, empty, atMost) {
  if (run(ours, true).checksum !== run(other, true).checksum) throw new Error(`${ours.join(" ")} prints otherwise`);
  const times = await timeInTurns({ ours: () => run(ours), other: () => run(other), empty: () => run(empty) }, 15);
  const net = (times.ours - times.empty) / (times.other - times.empty);
  return `${figure(net, "×", { atMost })}, ${figure(times.ours / times.other, "×")}`;
}

function timeAndMemory(words) {
  const start = performance.now();
  const { megabytes } = run(words);
  return `${figure(performance.now() - start, "ms")}, ${figure(megabytes, "MB")}`;
}

async function idleFollowing([command, ...args]) {
  const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "inherit"], detached: true });
  await once(child.stdout, "data");
  await sleep(6000);
  return await idleShare(child, 20).finally(() => process.kill(-child.pid));
}

const lnav = systemTool("lnav");

async function column({ command }) {
  const lineslice = (...args) => [...command, join(root, "dist/bin.js"), ...args];
  const asOne = async (...args) =>
    figure(await speedBeside(lineslice("-q", ...args, hundred.folder), lineslice(...args, whole)), "×", {
      atLeast: 0.9,
    });
  const merge = ({ folder }) => lineslice("--merge", folder);
  const findId = (...inputs) => lineslice("-q", "-F", "-g", ID, ...inputs);
  const tails = await speedBeside(
    lineslice("--tail", "20", series.folder),
    lineslice("--tail", "20", join(series.folder, "app.log")),
    15,
  );
  return [
    await asOne(),
    await asOne("-c"),
    await asOne("-F", "-g", RARE_TEXT),
    await timeOver(findId(hosts.folder), findId(quarter), findId(emptyPath), 1.5),
    await timeOver(findId("--merge", fifteen.folder), findId(fifteen.folder), findId(emptyPath), 1.2),
    figure(await speedBeside(merge(eight), ["sort", "-m", ...eight.paths], 3), "×", { atLeast: 1 }),
    figure(await speedBeside(merge(eightSmall), [lnav, "-n", ...eightSmall.paths], 1), "×", { atLeast: 3 }),
    [eightSmall, eight].map((files) => figure(run(merge(files)).megabytes, "MB")).join(", "),
    tinyArchives.map((files) => timeAndMemory(merge(files))).join("; "),
    longRecords.map((files) => timeAndMemory([...merge(files), "--tail", "3"])).join("; "),
    figure(1 / tails, "×", { atMost: 2 }),
    figure(await idleFollowing(lineslice("-f", "--tail", "1", services.folder)), "%", { atMost: 2 }),
  ];
}

const ROWS = [
  ["printing 100 files, against the same in one", "0.9×"],
  ["counting them", "0.9×"],
  ["searching them for a rare literal", "0.9×"],
  ["the time for one id in 250 files of 1 MB, over one file's: less the start, whole", "at most 1.5×"],
  ["the time for one id in a merge of 15, 5 gzipped, over unmerged: less the start, whole", "at most 1.2×"],
  ["merging 8 files, against `sort -m`", "1×"],
  [`the same on ${SMALL} MB, against \`lnav -n\``, "3×"],
  [`the merge's peak memory on ${SMALL} MB and on all`, "flat"],
  ["merging 500 tiny gzip files; 5,000", "linear"],
  ["the tail of a merge with a record of 30 MB; 300 MB", "flat memory"],
  ["the time for the tail of a series of 1,000, over that for one file", "at most 2×"],
  ["following 1,000 idle files, of a core", "at most 2%"],
];

const runtimes = benchRuntimes();
const columns = [];
for (const runtime of runtimes) columns.push(await column(runtime));
printTable(
  `Sets, on ${MEGABYTES} MB, whole processes`,
  ["work", "target", ...runtimes.map(({ name }) => name)],
  ROWS.map((row, i) => [...row, ...columns.map((cells) => cells[i])]),
);

// Search, count and a deep line on 1 GB of varied log messages, beside ripgrep, grep, wc and sed: through the command,
// through the library's `open`, and as bare reads. LINESLICE_BENCH_MB sets another size, for a trial.
import { execFileSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { root, systemTool } from "../../scripts/tools.js";
import { dataFile, dataFolder, RARE_TEXT } from "../data.js";
import { measure, run } from "../processes.js";
import { figure, printTable, timeInTurns } from "../report.js";
import { benchRuntimes, runWorkload } from "../runtimes.js";

const MEGABYTES = Number(process.env.LINESLICE_BENCH_MB ?? 1000);
const ROUNDS = 9;
const START_ROUNDS = 15;

const processor = cpus()[0].model;
const path = dataFile("messages", MEGABYTES);
const smallPath = join(dataFolder, "messages-small.txt");
writeFileSync(smallPath, execFileSync("head", ["-n", "200", path]));
const emptyPath = join(dataFolder, "empty.txt");
writeFileSync(emptyPath, "");
const rg = systemTool("ripgrep");

/** A row for arguments that ripgrep takes too. `targets` are for one thread and for the default. */
const likeRipgrep = (title, targets, flags, pattern, library) => ({
  title: `${title}, against \`rg\``,
  targets,
  ours: [...flags, "-g", pattern],
  peer: [rg, "--no-config", "--include-zero", ...flags, "-e", pattern, path],
  library: { source: pattern, flags: flags.includes("-F") ? undefined : "", ...library },
});

const NO_LITERAL = "[A-Z][a-z]{12,}[0-9]|[0-9]{9}[a-z]{4}";
const DEEP_LINE = MEGABYTES * 5000;

const WORK = [
  likeRipgrep("a rare literal", [0.7, 1], ["-F"], RARE_TEXT),
  likeRipgrep("the same, ignoring case", [0.7, 1], ["-F", "-i"], RARE_TEXT, { options: { ignoreCase: true } }),
  likeRipgrep("three literals as alternatives", [0.6, 0.8], [], "deadlock|segfault|OutOfMemoryError"),
  likeRipgrep("a group with a literal after it", [0.6, 0.8], [], "(Failed|Invalid) password for \\w+"),
  likeRipgrep("a literal with `-n -C 2`", [0.6, 0.8], ["-F", "-n", "-C", "2"], RARE_TEXT, {
    options: { before: 2, after: 2 },
  }),
  likeRipgrep("`-c -v`", [1, 1.2], ["-F", "-c", "-v"], RARE_TEXT, { options: { invert: true }, counts: true }),
  {
    title: "a pattern with no literal, against `grep -E`",
    targets: [1, 1],
    ours: ["-c", "-g", NO_LITERAL],
    peer: ["grep", "-c", "-E", NO_LITERAL, path],
    library: { source: NO_LITERAL, flags: "", counts: true },
  },
  {
    title: "`-c`, against `wc -l`",
    targets: [0.8, 1],
    ours: ["-c"],
    peer: ["sh", "-c", 'wc -l < "$0"', path],
    library: { counts: true },
  },
  {
    title: `line ${DEEP_LINE.toLocaleString("en-US")}, against \`sed\``,
    targets: [3, 3],
    ours: [String(DEEP_LINE)],
    peer: ["sed", "-n", `${DEEP_LINE}{p;q}`, path],
    library: { line: DEEP_LINE },
  },
];

const STARTS = [["--tail", "10"], ["-c"], ["-g", "timeout"]];

const lineslice = ({ command }, args, file) => [...command, join(root, "dist/bin.js"), ...args, file];

/** One row's times, on every runtime. The command must print what the peer does, or they mean nothing. */
function timesOf({ ours, peer, library }) {
  let expected;
  function checked(command) {
    const { ms, output } = run(command);
    expected ??= output;
    if (!output.equals(expected)) throw new Error(`${command.join(" ")} does not print what ${peer[0]} does`);
    return ms;
  }
  function throughLibrary(runtime) {
    const { result, ms } = runWorkload(runtime, "scan.js", path, JSON.stringify(library));
    const lines = expected.toString().trimEnd().split("\n");
    const wanted = library.counts || library.line ? lines[0] : lines.filter((line) => line !== "--").length;
    if (String(result) !== String(wanted)) throw new Error(`the library gives ${result}, and ${peer[0]} ${wanted}`);
    return ms;
  }
  const tasks = { peer: () => checked(peer) };
  for (const [i, runtime] of runtimes.entries()) {
    tasks[`empty ${i}`] = () => run(lineslice(runtime, ours, emptyPath)).ms;
    tasks[`one ${i}`] = () => checked(lineslice(runtime, ["--threads", "1", ...ours], path));
    tasks[`usual ${i}`] = () => checked(lineslice(runtime, ours, path));
    tasks[`library ${i}`] = () => throughLibrary(runtime);
  }
  tasks.reads = () => runWorkload(runtimes[0], "scan.js", path, JSON.stringify({ bare: true })).ms;
  return measure(tasks, ROUNDS);
}

async function startsOf(runtime) {
  const [program] = runtime.command;
  const bare = [program, program.endsWith("deno") ? "eval" : "-e", "0"];
  const commands = [bare, ...STARTS.map((args) => lineslice(runtime, args, smallPath))];
  const tasks = commands.map((words) => () => run(words));
  const [bareMs, ...startMs] = Object.values(await timeInTurns(tasks, START_ROUNDS));
  return startMs.map((ms) => figure(ms - bareMs, "ms", { atMost: 40 }));
}

const runtimes = benchRuntimes();
const names = runtimes.map(({ name }) => name);
const rows = WORK.map((work) => ({ ...work, times: timesOf(work) }));
const eachRuntime = (cell) => runtimes.map((_, i) => cell(i));

printTable(
  `The command on ${Math.round(statSync(path).size / 1e6)} MB and ${cpus().length} cores of ${processor}, less its time on an empty file: one thread, default`,
  ["work", "targets", "the peer", "bare reads", ...names],
  rows.map(({ title, targets, times }) => {
    const ratio = (ms, i, atLeast) => figure(times.peer / Math.max(1, ms - times[`empty ${i}`]), "×", { atLeast });
    return [
      title,
      targets.map((target) => `${target}×`).join(", "),
      figure(times.peer, "ms"),
      figure(times.peer / times.reads, "×"),
      ...eachRuntime((i) => `${ratio(times[`one ${i}`], i, targets[0])}, ${ratio(times[`usual ${i}`], i, targets[1])}`),
    ];
  }),
);
printTable(
  "The same with the default threads: the command's whole process, the library's `open`",
  ["work", ...names],
  rows.map(({ title, times }) => [
    title,
    ...eachRuntime((i) =>
      [`usual ${i}`, `library ${i}`].map((name) => figure(times.peer / times[name], "×")).join(", "),
    ),
  ]),
);
const starts = [];
for (const runtime of runtimes) starts.push(await startsOf(runtime));
printTable(
  "The command on a small file, above starting the runtime",
  ["work", "target", ...names],
  STARTS.map((args, i) => [`\`${args.join(" ")}\``, "at most 40 ms", ...starts.map((cells) => cells[i])]),
);

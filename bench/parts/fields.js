// Conditions and counts on 500 MB of JSON Lines, an access log and CSV, as whole processes, beside jq, awk, Miller and
// DuckDB. LINESLICE_BENCH_MB sets another size, for a trial.
import { join } from "node:path";
import { condaTool, root, systemTool } from "../../scripts/tools.js";
import { dataFile, RARE_USER } from "../data.js";
import { measure, run } from "../processes.js";
import { figure, printTable } from "../report.js";
import { benchRuntimes } from "../runtimes.js";

const MEGABYTES = Number(process.env.LINESLICE_BENCH_MB ?? 500);
const ROUNDS = 3;

const [json, access, csv] = ["requestsJson", "requestsAccess", "requestsCsv"].map((kind) => dataFile(kind, MEGABYTES));
const jq = systemTool("jq");
const duckdb = (query) => [condaTool("duckdb"), "-noheader", "-list", "-separator", " ", "-c", query];
const inJson = `read_ndjson('${json}')`;

const WORK = [
  {
    title: "JSON Lines, a field equal to a rare value, against `jq`",
    targets: [20, 1],
    ours: ["--where", `user=${RARE_USER}`, "--fields", "id", json],
    peer: [jq, `select(.user == "${RARE_USER}") | .id`, json],
    duckdb: duckdb(`select id from ${inJson} where "user" = '${RARE_USER}'`),
  },
  {
    title: "JSON Lines, `status>=500`, against `jq`",
    targets: [8, 0.7],
    ours: ["--where", "status>=500", "--fields", "id", json],
    peer: [jq, "select(.status >= 500) | .id", json],
    duckdb: duckdb(`select id from ${inJson} where status >= 500`),
  },
  {
    title: "JSON Lines, `--count-by path`, against `jq \\| sort \\| uniq -c`",
    targets: [8, 0.7],
    ours: ["--count-by", "path", json],
    peer: ["sh", "-c", '"$0" -r .path "$1" | sort | uniq -c', jq, json],
    duckdb: duckdb(`select count(*), path from ${inJson} group by path`),
  },
  {
    title: "an access log, `status>=500` by path, against `awk`",
    targets: [2],
    ours: ["--where", "status>=500", "--count-by", "path", access],
    peer: ["awk", "$9 >= 500 { n[$7]++ } END { for (path in n) print n[path], path }", access],
    duckdb: duckdb(
      `select count(*), split_part(column5, ' ', 2) as path from read_csv('${access}', delim = ' ', header = false)
       where column6 >= 500 group by path`,
    ),
  },
  {
    title: "CSV, a condition on one column, against Miller",
    targets: [4],
    ours: ["--where", "status>=500", "--fields", "id", csv],
    peer: [systemTool("miller"), "--icsv", "--onidx", "filter", "$status >= 500", "then", "cut", "-f", "id", csv],
    duckdb: duckdb(`select id from read_csv('${csv}') where status >= 500`),
  },
];

/** The tools space and order their counts differently. */
function rowsOf(output) {
  const rows = output.toString().trim().split("\n");
  return rows.map((row) => row.trim().replace(/\s+/g, " ")).sort();
}

/** One row's times. All must print the same, or they mean nothing. */
function timesOf({ ours, peer, duckdb }) {
  let expected;
  const checked = (command) => () => {
    const { ms, output } = run(command);
    const rows = rowsOf(output).join("\n");
    expected ??= rows;
    if (rows === "" || rows !== expected) throw new Error(`${command.join(" ")} does not print what ${peer[0]} does`);
    return ms;
  };
  const tasks = { peer: checked(peer), duckdb: checked(duckdb) };
  for (const { name, command } of runtimes) tasks[name] = checked([...command, join(root, "dist/bin.js"), ...ours]);
  return measure(tasks, ROUNDS);
}

const runtimes = benchRuntimes();
printTable(
  `Fields on ${MEGABYTES} MB: against the peer, against DuckDB`,
  ["work", "targets", "the peer", "DuckDB", ...runtimes.map(({ name }) => name)],
  WORK.map((work) => {
    const times = timesOf(work);
    const ratios = ({ name }) =>
      [times.peer, times.duckdb].map((ms, i) => figure(ms / times[name], "×", { atLeast: work.targets[i] })).join(", ");
    const targets = work.targets.map((target) => `${target}×`).join(", ");
    return [work.title, targets, figure(times.peer, "ms"), figure(times.duckdb, "ms"), ...runtimes.map(ratios)];
  }),
);

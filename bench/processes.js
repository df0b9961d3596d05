// Timing whole processes.
import { spawnSync } from "node:child_process";
import { median } from "./report.js";

/** Work that takes longer than this is timed once, as chance matters less to it. */
const SLOW_MS = 1500;

// Reading extra certificates would be most of Node's start, and hide the command's share in its noise.
const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
const env = { ...inherited, LC_ALL: "C.UTF-8" };

/** Output comes down a pipe, since grep stops early when it sees /dev/null. */
export function run([command, ...args]) {
  const start = performance.now();
  const { status, stdout: output, stderr } = spawnSync(command, args, { env, maxBuffer: 2 ** 30 });
  // The greps exit with 1, in silence, when nothing matches.
  if (status !== 0 && (status !== 1 || stderr.length > 0)) throw new Error(`${command} failed: ${stderr}`);
  return { ms: performance.now() - start, output };
}

/** By name, the median of the times that each task gives. They take turns, so that a slow spell hits all alike. */
export function measure(tasks, rounds) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++)
    for (const [name, task] of Object.entries(tasks)) if (!(times[name][0] > SLOW_MS)) times[name].push(task());
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

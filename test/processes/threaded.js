// Scans a file while watching its helper threads, and prints what happened as JSON.
import fs from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const threads = createRequire(import.meta.url)("node:worker_threads");
const [entry, scan, path, helper] = process.argv.slice(2);
const report = { started: 0, helped: 0 };
const pause = new Int32Array(new SharedArrayBuffer(4));

// As in src/features/threads/shared-results.ts.
const [DUE, STATES, SLOTS, READY, MOST_AHEAD] = [1, 2, 14, 2, 12];
let shared;

/** The helper is given the time to do every task that it may take, so that the result is its work. */
function letHelperLead() {
  if (!shared) return;
  const words = new Int32Array(shared.memory, 0, STATES + SLOTS);
  const owed = Math.min(shared.tasks, words[DUE] + MOST_AHEAD) - 1 - report.helped;
  if (owed <= 0) return;
  const ready = () => words.subarray(STATES).filter((state) => state === READY).length;
  for (let turn = 0; turn < 3000 && ready() < owed; turn++) Atomics.wait(pause, 0, 0, 10);
  report.helped += ready();
}

function onStart() {
  report.started++;
  if (helper === "refused") throw new Error("no threads here");
}

function asTold(assignment) {
  if (helper === "first") shared = assignment;
  const missing = assignment.files.map((file) => ({ ...file, path: `${file.path}.missing` }));
  return helper === "failing" ? { ...assignment, files: missing } : assignment;
}

if (globalThis.Worker) {
  globalThis.Worker = class extends globalThis.Worker {
    constructor(...given) {
      onStart();
      super(...given);
    }

    postMessage(assignment) {
      super.postMessage(asTold(assignment));
      letHelperLead();
    }
  };
} else {
  threads.Worker = class extends threads.Worker {
    constructor(script, options) {
      onStart();
      super(script, { ...options, workerData: asTold(options.workerData) });
      letHelperLead();
    }
  };
}

const bytesRead = () => Number(/rchar: (\d+)/.exec(fs.readFileSync("/proc/self/io", "utf8"))[1]);

const numbered = (entries) => entries.map(({ index, value }) => `${index + 1}:${value}`);
const scans = {
  count: async (file) => [await file.count(), await file.at(Number(await file.count()) - 1001)],
  matches: (file) => file.search(/\d{4}[^\d\s]/).count(),
  others: (file) => file.search("needle", { invert: true }).count(),
  context: async (file) => numbered(await file.search("needle", { before: 2, after: 3 }).entries().toArray()),
  tested: async (file) =>
    numbered(
      await file
        .search(/\d{4}[^\d\s]/)
        .entries()
        .toArray(),
    ),
  named: async (set) =>
    (await set.search("needle").entries().toArray()).map((one) => `${one.file}:${one.index + 1}:${one.value}`),
  stop: (file) => file.search("needle").head(30).count(),
  async abort(file, controller) {
    try {
      for await (const _ of file.search("needle")) if (report.started > 0) controller.abort();
    } catch (error) {
      return error.name;
    }
  },
};

const lib = await import(entry);
const controller = new AbortController();
const options = { threads: helper === "none" ? 1 : 2, signal: controller.signal };
const isFolder = fs.statSync(path).isDirectory();
const file = await (isFolder ? lib.openAll : lib.open)(path, { ...options, onProgress: letHelperLead });
const before = bytesRead();
report.result = await scans[scan](file, controller);
report.read = bytesRead() - before;
await file.close();

function isOurs(fd) {
  try {
    return fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(path);
  } catch {
    return false;
  }
}

// A helper that is only now starting opens the file for a moment.
for (let turn = 0; turn < 100 && report.open !== 0; turn++) {
  await new Promise((resolve) => setTimeout(resolve, 100));
  report.open = fs.readdirSync("/proc/self/fd").filter(isOurs).length;
}
console.log(JSON.stringify(report));

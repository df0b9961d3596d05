// Counts or reverses the records in a time range in a fresh process, and prints its milliseconds and peak memory in MB.
import fs from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";
import { drainPages, withFile } from "./runtime.js";

const [work, path, ...bounds] = process.argv.slice(2);
const [since, until] = bounds.map(Number);

const works = {
  during: () => withFile(path, (file) => file.during(since, until, { timeZone: "UTC", year: 2026 }).count()),
  reversed: () => withFile(path, (file) => drainPages(file.during(since).reverse().pages())),
  async readline() {
    const [from, to] = [since, until].map((ms) => new Date(ms).toISOString());
    let count = 0;
    for await (const line of createInterface({ input: fs.createReadStream(path) })) {
      const { time } = JSON.parse(line);
      if (time >= from && time < to) count++;
    }
    return count;
  },
};

const start = performance.now();
const result = await works[work]();
const ms = performance.now() - start;
const peak = Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]) / 1024;
console.log(JSON.stringify({ ms, peak, result }));

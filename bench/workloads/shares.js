// Runs the command with the arguments given, and prints on standard error how long it spent reading and in the kernel.
import fs from "node:fs";
import process from "node:process";

const spent = { read: 0, kernel: 0 };

const timed =
  (name, call) =>
  (...args) => {
    const start = performance.now();
    const result = call(...args);
    spent[name] += performance.now() - start;
    return result;
  };

fs.readSync = timed("read", fs.readSync);
const { Instance } = WebAssembly;
WebAssembly.Instance = class {
  constructor(...args) {
    const calls = Object.entries(new Instance(...args).exports);
    this.exports = Object.fromEntries(calls.map(([name, call]) => [name, timed("kernel", call)]));
  }
};

const start = performance.now();
process.on("exit", () => fs.writeSync(2, `${JSON.stringify({ ...spent, all: performance.now() - start })}\n`));
await import("../../dist/bin.js");

// One scan through the library's `open` in a new process, or the bare reads that it needs. It prints the result and the time.
import fs from "node:fs";
import process from "node:process";
import { lib } from "./runtime.js";

const [path, workAsJson] = process.argv.slice(2);
const { bare, line, source, flags, options, counts } = JSON.parse(workAsJson);

function readAll() {
  const fd = fs.openSync(path);
  // It starts on a page, as the kernel's buffers do. Some processors copy several times as slowly to one that is just past.
  const buffer = new Uint8Array(new WebAssembly.Memory({ initial: 64 }).buffer);
  let size = 0;
  for (let length = 1; length > 0; size += length) length = fs.readSync(fd, buffer, 0, buffer.length, size);
  return size;
}

async function scan(file) {
  const lines = source ? file.search(flags === undefined ? source : new RegExp(source, flags), options) : file;
  if (line) return await file.at(line - 1);
  return counts ? await lines.count() : (await lines.entries().toArray()).length;
}

async function openAndScan() {
  const file = await lib.open(path);
  return await scan(file).finally(() => file.close());
}

const start = performance.now();
const result = bare ? readAll() : await openAndScan();
console.log(JSON.stringify({ result, ms: performance.now() - start }));

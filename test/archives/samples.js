// Archives as real programs write them, whole and spoiled, and the names by which cases.js knows them.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { installSystemTools } from "../../scripts/tools.js";
import { seekTable, skippable } from "../conformance/zstd-frames.js";

const hex = (n) => (Math.imul(n + 1, 2654435761) >>> 0).toString(16);

/** 3.5 MB, so four spans. */
const LINES = Array.from(
  { length: 70_000 },
  (_, i) => `${i} é ${hex(i)} GET /items/${i % 977} ${"ab".repeat(i % 19)}\n`,
);

function cut(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

export function writeSamples(folder) {
  installSystemTools(["pigz", "isal", "tabix", "zstd"]);
  const text = Buffer.from(LINES.join(""));
  const put = (name, ...parts) => writeFileSync(join(folder, name), Buffer.concat(parts));
  const shell = (command, input = text) =>
    execFileSync("sh", ["-c", command], { cwd: folder, input, maxBuffer: 2 ** 26, stdio: "pipe" });
  const zstd = (input) => shell("zstd -q", input);
  put("text", text);

  put("gzip", shell("gzip -9 -c text", ""));
  put("pigz", shell("pigz"));
  put("pigz-independent", shell("pigz -i -b 32"));
  for (const level of [0, 1, 2, 3]) put(`igzip-${level}`, shell(`igzip -${level} -c`));
  put("bgzip", shell("bgzip"));
  put("stored", gzipSync(text, { level: 0 }));
  put("members-at-spans", ...cut(text, 2 ** 20).flatMap((part) => [gzipSync(part), gzipSync("")]));

  const parts = cut(text, 300_000);
  const frames = parts.map(zstd);
  const sizes = frames.map((frame, i) => [frame.length, parts[i].length]);
  const empty = zstd("");
  put("zstd", shell("zstd -qc text", ""));
  put("zstd-piped", shell("zstd -q --no-check"));
  put("pzstd", shell("pzstd -q -1 -p 2 -c"));
  put("frames", ...frames);
  put("frames-at-spans", ...cut(text, 2 ** 20).flatMap((part) => [zstd(part), empty]));
  put("tiny-frames", empty, ...cut(text.subarray(0, 12), 1).map(zstd), empty, zstd(text.subarray(12)), empty);
  put("skippable", skippable(new Uint8Array(70_000)), ...frames.flatMap((frame) => [frame, skippable([1, 2, 3])]));
  put("seekable", ...frames, seekTable(sizes));
  put("seekable-joined", frames[0], seekTable(sizes.slice(0, 1)), ...frames.slice(1), seekTable(sizes.slice(1)));

  const lying = (changes) =>
    seekTable(sizes.map(([stored, size], i) => [stored + (changes[i]?.[0] ?? 0), size + (changes[i]?.[1] ?? 0)]));
  put("lie-longer", ...frames, lying({ 2: [0, 1000] }));
  put("lie-shorter", ...frames, lying({ 11: [0, -1000] }));
  put("lie-moved-text", ...frames, lying({ 2: [0, 1000], 5: [0, -1000] }));
  put("lie-moved-frame", ...frames, lying({ 2: [9, 0], 5: [-9, 0] }));
  put("lie-huge", ...frames, lying({ 2: [0, 4e9] }));
  put("lie-empty", ...frames, seekTable(sizes.map(([stored]) => [stored, 0])));

  put("big-frame", shell("for i in 1 2 3 4 5 6 7 8 9 10; do cat text; done > big; zstd -q -1 -c big", ""));
  put("wide-window", shell("zstd -q --long=30"));
  put("raw-dictionary", shell("head -c 99999 text > raw; head -c 300000 text | zstd -q -D raw", ""));
  put(
    "dictionary",
    shell("head -c 300000 text > few; zstd -q --train -B1000 few -o words; zstd -q -D words -c few", ""),
  );
}

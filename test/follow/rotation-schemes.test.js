// Sets and followers are held to the samples in the table of rotation schemes.
import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { open, openAll } from "../../dist/node.js";
import { SCHEMES } from "../../src/features/follow/rotation-schemes.ts";
import { scratchFolder } from "../support/scratch.js";

const scratch = scratchFolder();
const rows = Object.values(SCHEMES);

/** Each file holds its own name, and was written a minute after the one before. */
function writeSeries(folder, names) {
  for (const [i, name] of names.entries()) {
    const path = join(folder, name);
    const time = Date.now() / 1000 + (i + 1) * 60;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, name.endsWith(".gz") ? gzipSync(`${name}\n`) : `${name}\n`);
    utimesSync(path, time, time);
  }
}

test.each(Object.entries(SCHEMES))("the oldest sample of %s fits no scheme before it", (name, { samples }) => {
  const oldest = samples[0].replace(/\.gz$/, "");
  expect(Object.keys(SCHEMES).find((scheme) => oldest.match(SCHEMES[scheme].pattern))).toBe(name);
});

test.each(rows.filter(({ rank }) => rank))("a set is in order by the names of $loggers", async ({ samples }) => {
  const folder = mkdtempSync(join(scratch, "set-"));
  const newestFirst = samples.toReversed();
  writeSeries(folder, newestFirst);
  const paths = newestFirst.map((name) => join(folder, name));
  const set = await openAll(paths, { order: "series" });
  expect(await set.toArray().finally(() => set.close())).toEqual(samples);
});

test.each(rows.filter(({ suffix, infix }) => suffix || infix))(
  "a follower whose place is gone finds the rotations of $loggers by their names",
  async ({ samples }) => {
    const folder = mkdtempSync(join(scratch, "follow-"));
    const live = join(folder, samples.at(-1));
    async function follow(count, checkpoint) {
      const file = await open(live);
      const follower = file.follow(0, { checkpoint, onEvent() {} });
      const lines = await follower.view().head(count).toArray();
      await file.close();
      return { lines, checkpoint: follower.checkpoint };
    }
    writeFileSync(live, "a line that was read\n");
    const { checkpoint } = await follow(1);
    rmSync(live);
    writeSeries(folder, samples);
    expect((await follow(samples.length, checkpoint)).lines).toEqual(samples);
  },
);

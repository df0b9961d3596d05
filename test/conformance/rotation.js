// Following a path through renames. These cases need a folder.
import fs from "node:fs";
import { join } from "node:path";
import { equal, eventually, fails, ok, sleep } from "./check.js";
import { reader } from "./following.js";
import { encode } from "./inputs.js";

function logIn(folder, text) {
  const path = join(folder(), "app.log");
  fs.writeFileSync(path, text);
  return path;
}

/** Moves each numbered file up, and the log to `.1`. */
function rotate(path, text, how = fs.renameSync) {
  for (let n = 5; n > 0; n--) if (fs.existsSync(`${path}.${n}`)) fs.renameSync(`${path}.${n}`, `${path}.${n + 1}`);
  how(path, `${path}.1`);
  fs.writeFileSync(path, text);
}

async function checkpointAfter(lib, path, count) {
  const file = await lib.open(path);
  const follower = file.follow();
  let seen = 0;
  for await (const _ of follower) if (++seen === count) break;
  await file.close();
  return JSON.parse(JSON.stringify(follower.checkpoint));
}

export const rotation = {
  async "lines written just after follow is called are new ones"({ lib, folder }) {
    const path = logIn(folder, "old\n");
    const read = reader(await lib.open(path), Infinity);
    fs.appendFileSync(path, "new\n");
    await read.has(["new"]);
    await read.stop();
  },

  async "a renamed file is drained, late writes and half a line included, before the new one"({ lib, folder }) {
    const path = logIn(folder, "a\n");
    const read = reader(await lib.open(path), 0);
    await read.has(["a"]);
    rotate(path, "new\n");
    await sleep(30);
    fs.appendFileSync(`${path}.1`, "late\nhalf");
    await read.has(["a", "late", "half", "new"]);
    equal(read.events, [{ type: "rotate", path: `${path}.1` }]);
    await read.stop();
  },

  async "the old file is kept while the new one is empty, and notifications alone suffice"({ lib, folder }) {
    const path = logIn(folder, "a\nhalf");
    const read = reader(await lib.open(path), 0, { pollInterval: 3_600_000 });
    await read.has(["a"]);
    rotate(path, "");
    await read.has(["a", "half"]);
    fs.appendFileSync(`${path}.1`, "much later\n");
    await read.has(["a", "half", "much later"]);
    fs.appendFileSync(path, "new\n");
    await read.has(["a", "half", "much later", "new"]);
    await read.stop();
  },

  async "rotations between two looks are found among the siblings, and older files left alone"({ lib, folder }) {
    for (const how of [fs.renameSync, fs.copyFileSync]) {
      const path = logIn(folder, "ancient\n");
      rotate(path, "a\n");
      const read = reader(await lib.open(path), 0);
      await read.has(["a"]);
      await read.idle();
      fs.appendFileSync(path, "unread\n");
      for (const text of ["b\n", "c\n", "d\n"]) rotate(path, text, how);
      await read.has(["a", "unread", "b", "c", "d"]);
      equal(
        read.events.map(({ type }) => type),
        Array(3).fill(how === fs.renameSync ? "rotate" : "truncate"),
      );
      await read.stop();
    }
  },

  async "a slow consumer still gets files that were deleted meanwhile"({ lib, folder, openPaths }) {
    const path = logIn(folder, "0\n");
    const file = await lib.open(path);
    const lines = file.follow(0, { pollInterval: 10 })[Symbol.asyncIterator]();
    await lines.next();
    for (const n of [1, 2, 3]) {
      fs.writeFileSync(`${path}.new`, `${n}\n`);
      fs.renameSync(`${path}.new`, path);
      // The count alone could include a file that is open twice for a moment. The deleted ones are listed as such.
      await eventually(() => openPaths(path).length > n && openPaths(path).includes(path));
    }
    for (const n of ["1", "2", "3"]) equal((await lines.next()).value, n);
    await eventually(() => openPaths(path).join() === path);
    await lines.return();
    await eventually(() => openPaths(path).length === 0);
    // The file that was opened has been let go, so the name stands for the present one.
    equal(await file.toArray(), ["3"]);
    await file.close();
  },

  async "a swapped symlink is followed, unless byName is off"({ lib, folder }) {
    const [first, second] = [logIn(folder, "a\n"), logIn(folder, "b\n")];
    const link = join(folder(), "current");
    fs.symlinkSync(first, link);
    const [byName, byFile] = [reader(await lib.open(link), 0), reader(await lib.open(link), 0, { byName: false })];
    await byName.has(["a"]);
    fs.symlinkSync(second, `${link}.new`);
    fs.renameSync(`${link}.new`, link);
    await byName.has(["a", "b"]);
    fs.appendFileSync(first, "still\n");
    await byFile.has(["a", "still"]);
    await Promise.all([byName.stop(), byFile.stop()]);
  },

  async "a file that does not exist yet is waited for"({ lib, folder }) {
    const path = join(folder(), "later", "app.log");
    const file = await lib.open(path, { wait: true });
    await fails(() => file.count(), "NOT_FOUND");
    const read = reader(file, -1);
    await read.idle();
    fs.mkdirSync(join(path, ".."));
    fs.writeFileSync(path, "a\nb\n");
    await read.has(["a", "b"]);
    equal([read.events, await file.count()], [[{ type: "missing" }], 2]);
    await read.stop();
  },

  async "a checkpoint resumes through files renamed or copied meanwhile"({ lib, folder }) {
    for (const how of [fs.renameSync, fs.copyFileSync]) {
      const path = logIn(folder, "a\nb\n");
      const checkpoint = await checkpointAfter(lib, path, 1);
      for (const text of ["c\n", "d\n"]) rotate(path, text, how);
      const read = reader(await lib.open(path), 0, { checkpoint });
      await read.has(["b", "c", "d"]);
      equal(
        read.events.map((event) => [event.path, event.lost]),
        [
          [`${path}.2`, undefined],
          [`${path}.1`, undefined],
        ],
      );
      await read.stop();
    }
  },

  async "an event says when a file after the checkpoint cannot be read"({ lib, folder }) {
    const path = logIn(folder, "a\nb\n");
    const checkpoint = await checkpointAfter(lib, path, 1);
    for (const text of ["c\n", "d\n"]) rotate(path, text);
    fs.rmSync(`${path}.1`);
    fs.writeFileSync(`${path}.1.xz`, Uint8Array.of(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0, 0, 4));
    for (const expected of [["b", "d"], ["d"]]) {
      const read = reader(await lib.open(path), 0, { checkpoint });
      await read.has(expected);
      equal(
        read.events.map(({ type, lost }) => [type, lost]),
        [["rotate", true]],
      );
      await read.stop();
      fs.rmSync(`${path}.2`, { force: true });
    }
  },

  async "a checkpoint resumes in any naming scheme, also when all the files have one time"({ lib, folder }) {
    for (const names of [
      ["app-2026-03-01T10-00-00.000.log", "app-2026-03-01T11-00-00.000.log"],
      ["app.2.log", "app.1.log"],
      ["app.log.00001", "app.log.00002"],
    ]) {
      const path = logIn(folder, "a1\n");
      const checkpoint = await checkpointAfter(lib, path, 1);
      fs.appendFileSync(path, "a2\n");
      for (const [i, name] of names.entries()) {
        fs.renameSync(path, join(path, "..", name));
        fs.writeFileSync(path, ["b1\n", "c1\n"][i]);
      }
      fs.writeFileSync(join(path, "..", "app-error.log"), "another log\n");
      const read = reader(await lib.open(path), 0, { checkpoint });
      await read.has(["a2", "b1", "c1"]);
      equal(
        read.events.filter(({ lost }) => lost),
        [],
      );
      await read.stop();
    }
  },

  async "files that all begin with one header are told apart"({ lib, folder }) {
    for (const how of [fs.renameSync, fs.copyFileSync]) {
      const path = logIn(folder, "id\n1\n");
      rotate(path, "id\n", how);
      await sleep(20);
      const checkpoint = await checkpointAfter(lib, path, 1);
      await sleep(20);
      fs.appendFileSync(path, "2\n");
      rotate(path, "id\n3\n", how);
      const read = reader(await lib.open(path), 0, { checkpoint });
      await read.has(["2", "id", "3"]);
      await read.stop();
    }
  },

  async "a longer copy renamed over the file is read on from the same place"({ lib, folder }) {
    const path = logIn(folder, "a\nb\nha");
    const read = reader(await lib.open(path), 0);
    await read.has(["a", "b"]);
    for (const lines of [
      ["a", "b", "half"],
      ["a", "b", "half", "d"],
    ]) {
      fs.writeFileSync(`${path}.part`, `${lines.join("\n")}\n`);
      fs.renameSync(`${path}.part`, path);
      await read.has(lines);
    }
    equal(read.events, []);
    await read.stop();
  },

  async "NULs are room for lines to come, at the end or for a while before other text"({ lib, folder }) {
    for (const [encoding, start] of [
      ["utf-8", 0],
      ["utf-8", -1],
      ["utf-16le", 0],
      ["utf-16be", Infinity],
    ]) {
      const path = logIn(folder, new Uint8Array(65_536));
      const fd = fs.openSync(path, "r+");
      const width = encoding === "utf-8" ? 1 : 2;
      const put = (text, at) => fs.writeSync(fd, encode(text, encoding), 0, text.length * width, at * width);
      if (start !== 0) put("old\nlast\n", 0);
      const from = start === 0 ? 0 : 9;
      const read = reader(await lib.open(path), start);
      const first = start === -1 ? ["last"] : [];
      await read.idle();
      put("one\ntw", from);
      await read.has([...first, "one"]);
      put("four\n", from + 24);
      await sleep(40);
      put("o\nthree, at last!\n", from + 6);
      await read.has([...first, "one", "two", "three, at last!", "four"]);
      equal(read.events, []);
      fs.closeSync(fd);
      await read.stop();
    }
  },

  async "NULs that are never filled pass as text, with a warning"({ lib, folder }) {
    const path = logIn(folder, "a\n");
    const warnings = [];
    const read = reader(await lib.open(path, { onWarning: ({ message }) => warnings.push(message) }), 0);
    await read.has(["a"]);
    fs.appendFileSync(path, `${"\0".repeat(20)}b\n`);
    await read.has(["a", `${"\0".repeat(20)}b`]);
    ok(/20 NUL bytes at offset 2/.test(warnings[0]), warnings[0]);
    await read.stop();
  },

  async "a write to a rotated file after it was left is reported"({ lib, folder }) {
    const path = logIn(folder, "a\n");
    const read = reader(await lib.open(path), 0);
    await read.has(["a"]);
    rotate(path, "b\n");
    await read.has(["a", "b"]);
    fs.appendFileSync(`${path}.1`, "late\n");
    await eventually(() => read.events.length === 2);
    equal(read.events[1], { type: "rotate", path: `${path}.1`, lost: true });
    await read.stop();
  },

  async "a deleted file is closed once it is drained, whether or not another takes its name"({
    lib,
    folder,
    openPaths,
  }) {
    const path = logIn(folder, "a\n");
    const read = reader(await lib.open(path), 0);
    await read.has(["a"]);
    rotate(path, "b\n");
    await read.has(["a", "b"]);
    fs.rmSync(`${path}.1`);
    await eventually(() => openPaths(path).join() === path);
    fs.appendFileSync(path, "c\n");
    fs.rmSync(path);
    await eventually(() => openPaths(path).length === 0);
    fs.writeFileSync(path, "d\n");
    await read.has(["a", "b", "c", "d"]);
    await read.stop();
  },

  async "a key index follows a file through rename and copytruncate"({ lib, folder, openPaths }) {
    const path = logIn(folder, "#a\n1\n");
    const file = await lib.open(path);
    const index = new lib.KeyIndex({ keys: (line) => (line[0] === "#" ? line.slice(1) : undefined) });
    await index.watch(file, { pollInterval: 10 });
    equal(await index.get("a"), "#a");
    rotate(path, "#b\n2\n");
    await eventually(() => index.get("b"));
    rotate(path, "3\n#c\n4\n", fs.copyFileSync);
    await eventually(() => index.get("c"));
    equal(await index.between("a", "c").toArray(), ["#a", "1", "#b", "2", "3", "#c"]);
    await index.close();
    await file.close();
    equal(openPaths(path), []);
  },
};

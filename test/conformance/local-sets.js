// Sets of real files: globs, folders, rotation under an open set, and following.
import fs from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { SET_CHECKPOINT_V1, SET_FILES } from "../fixtures/set-checkpoint-v1.js";
import { equal, eventually, fails, ok, sleep } from "./check.js";

/** A folder with these files, and the ways in which a logger changes it. */
function logsIn({ folder }, files = {}) {
  const root = folder();
  const at = (name) => join(root, name);
  const logs = {
    root,
    at,
    write(name, content) {
      fs.mkdirSync(join(at(name), ".."), { recursive: true });
      fs.writeFileSync(at(name), content);
    },
    append: (name, text) => fs.appendFileSync(at(name), text),
    rename: (from, to) => fs.renameSync(at(from), at(to)),
    pack(name) {
      logs.write(`${name}.gz`, gzipSync(fs.readFileSync(at(name))));
      fs.rmSync(at(name));
    },
    namesOf: (set) => set.files.map((path) => path.slice(root.length + 1)),
  };
  for (const [name, content] of Object.entries(files)) logs.write(name, content);
  return logs;
}

/** Gathers what a follower gives, as `file:line`, until it is stopped. */
function gather(set, start, options = {}, view = (follower) => follower.view()) {
  const seen = { lines: [], events: [], isCaughtUp: false };
  const onCaughtUp = () => Object.assign(seen, { isCaughtUp: true });
  const follower = set.follow(start, {
    pollInterval: 20,
    onCaughtUp,
    onEvent: (event) => seen.events.push(event),
    ...options,
  });
  let failure;
  const done = view(follower)
    .entries()
    .forEach(({ file, value }) => seen.lines.push(`${basename(file)}:${value}`))
    .catch((error) => {
      if (error.code !== "CLOSED") failure = error;
    });
  const until = (condition) =>
    eventually(
      () => failure || condition(),
      () => JSON.stringify(seen),
    ).then(() => failure && Promise.reject(failure));
  return {
    seen,
    caughtUp: () => until(() => seen.isCaughtUp),
    async gets(...lines) {
      await until(() => seen.lines.length >= lines.length);
      equal(seen.lines.splice(0), lines);
    },
    async stop() {
      await set.close();
      await done;
      equal([seen.lines, seen.events.filter(({ lost }) => lost)], [[], []], "nothing more, and nothing lost");
      return JSON.parse(JSON.stringify(follower.checkpoint));
    },
  };
}

export const localSets = {
  async "sets: globs and folders name their files, without indexes, links or binaries"(env) {
    const { lib } = env;
    const binary = Uint8Array.from({ length: 4000 }, (_, i) => (i * 37) % 251);
    const files = {
      "a.log": "a\n",
      "a.log.1": "a1\n",
      "b[1].txt": "b\n",
      ".hidden": "h\n",
      "sub/deep/c.log": "c\n",
      core: binary,
    };
    const logs = logsIn(env, { ...files, "a.log.lsidx": "" });
    fs.symlinkSync("a.log", logs.at("0-current"));
    const warnings = [];
    const names = async (pattern) => {
      const set = await lib.openAll(logs.at(pattern), { onWarning: ({ message }) => warnings.push(message) });
      await set.close();
      return logs.namesOf(set);
    };
    equal(await names(""), ["a.log.1", "a.log", "b[1].txt"]);
    ok(
      warnings.some((message) => /core: is not text/.test(message)),
      warnings.join(),
    );
    equal(await names("a.log*"), ["a.log.1", "a.log"]);
    equal(await names("**/*.log"), ["a.log", "sub/deep/c.log"]);
    equal(await names("{b*,s?b/*/[a-c].log}"), ["b[1].txt", "sub/deep/c.log"]);
    equal(
      [await names("b[1].txt"), await names("[!a0c]*"), await names(".h*")],
      [["b[1].txt"], ["b[1].txt"], [".hidden"]],
    );
    await fails(() => names("*.csv"), "NOT_FOUND", /\*\.csv: matches no text file/);
    await fails(() => names("sub"), "NOT_FOUND", /sub: has no text files.*sub\/\*\*/);
    await fails(() => names("none"), "NOT_FOUND", /none: no such file or folder/);
    equal(env.openPaths(logs.root), []);
  },

  async "sets: an array with folders or globs is read as one folder"(env) {
    const stamped = (minute) => `2026-03-01T10:0${minute}:00Z up\n`;
    const logs = logsIn(env, {
      "web/app.log": stamped(3),
      "web/app.log.1": stamped(1),
      "web/core": Uint8Array.from({ length: 4000 }, (_, i) => (i * 37) % 251),
      "db/db.log": stamped(2),
    });
    const warnings = [];
    async function names(paths, options) {
      const onWarning = ({ code }) => warnings.push(code);
      const set = await env.lib.openAll(paths.map(logs.at), { onWarning, ...options });
      await set.close();
      return logs.namesOf(set).join(" ");
    }
    const byAge = "web/app.log.1 db/db.log web/app.log";
    equal([await names(["web", "db"]), warnings.splice(0)], [byAge, ["UNSUPPORTED"]]);
    equal([await names(["web/app*", "none", "*/*.log"]), warnings.splice(0)], [byAge, ["NOT_FOUND"]]);
    equal(await names(["web/app*", "db"], { order: "series" }), "web/app.log.1 web/app.log db/db.log");
    equal(await names(["web/app*", "db"], { exclude: (path) => path.endsWith(".1") }), "db/db.log web/app.log");

    const plain = ["web/app.log", "web/core", "web/app.log.1", "web/app.log", "none[1]"];
    equal(await names(plain), plain.join(" "));
    equal(await names(plain, { asFolder: true }), "web/app.log.1 web/app.log");
    equal(await names(["web", "*.csv"], { asFolder: false }), "web/app.log web/app.log.1 web/core *.csv");
    await fails(() => names(["none", "*.csv"], { asFolder: true }), "NOT_FOUND", /none: no such file/);
    await fails(() => names(["web"], { exclude: 1 }), TypeError, /exclude/);
    equal(env.openPaths(logs.root), []);
  },

  async "sets: a folder that is opened for one search gives the same matches"(env) {
    const logs = logsIn(env, { "a.log": "errors\n", "b.log": "an Error\n", "c.log": "ok\nerror\n" });
    const options = { ignoreCase: true, word: true };
    const set = await env.lib.openAll(logs.root, { onlyMatching: { pattern: "error", ...options }, blocking: true });
    equal(await set.search("error", options).toArray(), ["an Error", "error"]);
    equal(logs.namesOf(set), ["b.log", "c.log", "a.log"]);
    await set.close();
  },

  async "sets: a file, a set and a merge give their bytes in chunks"(env) {
    const [first, second, third] = [1, 2, 3].map((minute) => `2026-03-01T10:0${minute}:00Z é\n`);
    const logs = logsIn(env, { "a.log": first + third, "b.log": second.trim() });
    async function textOf(chunks) {
      let text = "";
      for await (const chunk of chunks) text += new TextDecoder().decode(chunk);
      return text;
    }
    const file = await env.lib.open(logs.at("a.log"), { blocking: true });
    const set = await env.lib.openAll(logs.root);
    equal(await textOf(file.chunks({ reverse: true })), third + first);
    equal(await textOf(set.slice(1).chunks()), third + second.trim());
    equal(await textOf(set.merged().chunks()), first + second + third);
    const prefix = (name) => `${basename(name)}:`;
    equal(await textOf(set.merged().during("2026-03-01T10:02Z").chunks({ prefix })), `b.log:${second}a.log:${third}`);
    await Promise.all([file.close(), set.close()]);
    equal(env.openPaths(logs.root), []);
  },

  async "an index is saved by writeLines, and opened unless its file was edited after it"(env) {
    const { lib } = env;
    const logs = logsIn(env, { "a.log": "a\nb\n", precious: "kept\n" });
    const [log, saved] = [logs.at("a.log"), logs.at("saved")];
    const scanned = await lib.open(log);
    const bytes = await scanned.exportIndex().finally(() => scanned.close());
    fs.symlinkSync("precious", saved);
    await lib.writeLines(saved, bytes, { followLinks: false });
    equal([[...fs.readFileSync(saved)], fs.readFileSync(logs.at("precious"), "utf8")], [[...bytes], "kept\n"]);
    await fails(() => lib.writeLines(logs.root, bytes, { followLinks: false }), "NOT_A_FILE");

    const file = await lib.open(log, { index: await lib.openIndex(saved, { of: log }), strictIndex: true });
    equal(await file.count().finally(() => file.close()), 2);
    fs.utimesSync(saved, 1000, 1000);
    await fails(() => lib.openIndex(saved, { of: log }), "BAD_INDEX", /written to after/);
    await fails(() => lib.openIndex(logs.at("none")), "NOT_FOUND");
    equal(env.openPaths(logs.root), []);
  },

  async "sets: a folder leaves out what cannot be unpacked, and an archive only if it is a copy"(env) {
    const lz4 = Uint8Array.of(4, 0x22, 0x4d, 0x18, 1, 2, 3, 4, 5, 6, 7);
    const logs = logsIn(env, {
      "a.lz4": lz4,
      "b.log.1": "b\n",
      "b.log.1.gz": gzipSync("b\n"),
      "c.log.1": "c\n",
      "c.log.1.gz": gzipSync("older\n"),
    });
    const warnings = [];
    const set = await env.lib.openAll(logs.root, {
      onWarning: ({ message }) => warnings.push(basename(message.split(":")[0])),
    });
    equal(
      [await set.toArray(), warnings],
      [
        ["b", "older", "c"],
        ["a.lz4", "b.log.1.gz"],
      ],
    );
    await set.close();
  },

  async "sets: files that are numbered by process or worker are each followed"(env) {
    const logs = logsIn(env, { "app.log.4711": "a\n", "app.log.4712": "b\n", "worker.1": "c\n" });
    const following = gather(await env.lib.openAll(logs.root), 0);
    await following.gets("app.log.4711:a", "app.log.4712:b", "worker.1:c");
    for (const name of ["app.log.4711", "worker.1", "worker.2"]) {
      logs.append(name, "more\n");
      await following.gets(`${name}:more`);
    }
    await following.stop();
  },

  async "sets: an index beside a file is used, unless the file was edited after it"(env) {
    const text = Array.from({ length: 300_000 }, (_, i) => `line ${i}\n`).join("");
    const logs = logsIn(env, { "big.log": text });
    const file = await env.lib.open(logs.at("big.log"));
    logs.write("big.log.lsidx", await file.exportIndex());
    await file.close();
    async function deepLine() {
      let read = 0;
      const onProgress = ({ bytesRead }) => (read = Math.max(read, bytesRead));
      const set = await env.lib.openAll(logs.root, { onProgress });
      return [await set.at(290_000).finally(() => set.close()), read < 20 * 64 * 1024];
    }
    equal(await deepLine(), ["line 290000", true]);
    logs.write("big.log", text.replace("line 150000", "line\n150000"));
    fs.utimesSync(logs.at("big.log.lsidx"), 1000, 1000);
    equal(await deepLine(), ["line 289999", false]);
  },

  async "sets: a rotation under an open set loses and doubles nothing, or is SOURCE_CHANGED"(env) {
    const opened = async () => {
      const logs = logsIn(env, { "app.log.2": "a\n", "app.log.1": "b\n", "app.log": "c\n" });
      return [logs, await env.lib.openAll(logs.at("app.log*"))];
    };
    const shift = (logs) => [2, 1].map((n) => logs.rename(`app.log.${n}`, `app.log.${n + 1}`));
    const [renamed, same] = await opened();
    shift(renamed);
    renamed.rename("app.log", "app.log.1");
    renamed.write("app.log", "d\n");
    equal(await same.toArray(), ["a", "b", "c"]);

    const [packed, gone] = await opened();
    shift(packed);
    packed.pack("app.log.2");
    packed.rename("app.log", "app.log.1");
    const seen = [];
    await fails(() => gone.forEach((line) => seen.push(line)), "SOURCE_CHANGED", /app\.log\.1: was rotated/);
    equal(seen, ["a"]);

    const [copied, cut] = await opened();
    shift(copied);
    copied.write("app.log.1", "c\n");
    copied.write("app.log", "a longer line\n");
    await fails(() => cut.toArray(), "SOURCE_CHANGED", /app\.log: was cut short/);

    const [deleted, short] = await opened();
    fs.rmSync(deleted.at("app.log.2"));
    await fails(() => short.toArray(), "NOT_FOUND", /app\.log\.2: was deleted/);
    await Promise.all([same, gone, cut, short].map((set) => set.close()));
  },

  async "sets: one read sees a growing file at one size, and the next at its new one"(env) {
    const logs = logsIn(env, { "app.log.1": "a\nb\n", "app.log": "c\n" });
    const set = await env.lib.openAll([logs.at("app.log.1"), logs.at("app.log")]);
    const grow = (line) => logs.append("app.log", "d\n") ?? line;
    equal(await set.tail(2).map(grow).toArray(), ["b", "c"]);
    equal(await set.count(), 5);
    await set.close();
  },

  async "sets: follow gives old files in order, then new lines and new files, and a rotation once"(env) {
    const logs = logsIn(env, {
      "app.log.2.gz": gzipSync("a\nb\n"),
      "app.log.1": "c\n",
      "app.log": "d\n",
      "db.log": "x\n",
    });
    const following = gather(await env.lib.openAll(logs.root), 1);
    await following.gets("app.log.2.gz:b", "app.log.1:c", "app.log:d", "db.log:x");
    logs.append("db.log", "y\n");
    await following.gets("db.log:y");
    logs.write("web.log", "new\n");
    await following.gets("web.log:new");
    logs.append("app.log", "e\n");
    logs.rename("app.log.2.gz", "app.log.3.gz");
    logs.rename("app.log.1", "app.log.2");
    logs.pack("app.log.2");
    logs.rename("app.log", "app.log.1");
    logs.write("app.log", "f\n");
    await following.gets("app.log:e", "app.log:f");
    logs.rename("web.log", "web.log.old");
    logs.write("web.log", "newer\n");
    await following.gets("web.log:newer");
    await sleep(100);
    await following.stop();
    await eventually(() => env.openPaths(logs.root).length === 0);
  },

  async "sets: one checkpoint resumes every file, through rotation and packing"(env) {
    const logs = logsIn(env, {
      "app.log": "a\n",
      "day-2026-03-01.log.gz": gzipSync("old\n"),
      "day-2026-03-02.log": "m\n",
      "idle.log": "i\n",
    });
    const follow = async (options) => gather(await env.lib.openAll(logs.root), Infinity, options);
    const first = await follow();
    await first.caughtUp();
    logs.append("app.log", "b\n");
    await first.gets("app.log:b");
    const checkpoint = await first.stop();

    logs.append("app.log", "c\n");
    logs.rename("app.log", "app.log.1");
    logs.pack("app.log.1");
    logs.write("app.log", "d\n");
    logs.append("day-2026-03-02.log", "n\n");
    logs.pack("day-2026-03-02.log");
    logs.write("day-2026-03-03.log", "o\n");
    const second = await follow({ checkpoint });
    await second.gets("app.log:c", "app.log:d", "day-2026-03-02.log.gz:n", "day-2026-03-03.log:o");
    await second.caughtUp();
    const third = await follow({ checkpoint: await second.stop() });
    await third.caughtUp();
    await third.stop();
  },

  async "sets: a follower that stops after any line resumes with the next"(env) {
    const logs = logsIn(env, {
      "app.log.2.gz": gzipSync("1\n2\n"),
      "app.log.1": "3\n4\n",
      "app.log": "5\n6\n",
      "z.log.gz": gzipSync("7\n8\n"),
    });
    const all = ["1", "2", "3", "4", "5", "6", "7", "8"];
    ["app.log.2.gz", "app.log.1", "app.log"].map((name, i) => fs.utimesSync(logs.at(name), 1e9 + i * 60, 1e9 + i * 60));
    let checkpoint;
    for (const expected of all) {
      const set = await env.lib.openAll(logs.root);
      const follower = set.follow(0, { checkpoint, onEvent: (event) => ok(!event.lost, JSON.stringify(event)) });
      const lines = follower[Symbol.asyncIterator]();
      equal((await lines.next()).value, expected);
      await lines.return();
      checkpoint = JSON.parse(JSON.stringify(follower.checkpoint));
      await set.close();
    }
  },

  async "sets: a stored checkpoint of version 1 resumes, and others are refused"(env) {
    const logs = logsIn(env, { ...SET_FILES, "done.log.gz": gzipSync("done\n") });
    const files = Object.entries(SET_CHECKPOINT_V1.files).map(([name, place]) => [logs.at(name), place]);
    const set = await env.lib.openAll(logs.root);
    await fails(() => set.follow(0, { checkpoint: { version: 2, files: {} } }), "UNSUPPORTED", /version 2/);
    await fails(() => set.follow(0, { checkpoint: SET_CHECKPOINT_V1.files["app.log"] }), TypeError, /set's follower/);
    const following = gather(set, 0, { checkpoint: { ...SET_CHECKPOINT_V1, files: Object.fromEntries(files) } });
    await following.gets("app.log:three", "later.log:all of it");
    equal(Object.keys(await following.stop()), Object.keys(SET_CHECKPOINT_V1));
  },

  async "sets: a followed record comes whole after a quiet time, from each file by itself"(env) {
    const logs = logsIn(env, { "a.log": "2026-03-01 10:00:00 ERROR a\n  at a\n", "b.log": "" });
    const records = (follower) => follower.view().records().search("ERROR");
    const following = gather(await env.lib.openAll(logs.root), 0, {}, records);
    await following.gets("a.log:2026-03-01 10:00:00 ERROR a\n  at a");
    logs.append("b.log", '{"time":"2026-03-01T10:00:01Z"}\n{"time":"2026-03-01T10:00:02Z"}\n  ERROR b\n');
    await following.gets('b.log:{"time":"2026-03-01T10:00:02Z"}\n  ERROR b');
    const { files } = await following.stop();
    equal(files[logs.at("b.log")].offset, fs.statSync(logs.at("b.log")).size);
  },

  async "a followed file's last record comes without waiting for the next, and its checkpoint only then"(env) {
    const live = env.live("2026-03-01 10:00:00 a\n2026-03-01 10:00:01 b\n  at b\n");
    const file = await live.open();
    const follower = file.follow(0, { pollInterval: 20 });
    const records = follower.view().records()[Symbol.asyncIterator]();
    equal([(await records.next()).value, follower.checkpoint.offset], ["2026-03-01 10:00:00 a", 22]);
    equal([(await records.next()).value, follower.checkpoint.offset], ["2026-03-01 10:00:01 b\n  at b", 51]);
    await file.close();
  },
};

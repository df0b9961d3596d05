// Runs lineslice after patching in another platform's documented behaviour. Arguments: the scene, and a folder.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import process from "node:process";

const [scene, folder] = process.argv.slice(2);
const log = join(folder, "app.log");
const fault = (code) => Object.assign(new Error(code), { code });

function openPaths() {
  return fs.readdirSync("/proc/self/fd").flatMap((fd) => {
    try {
      return fs.readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return [];
    }
  });
}

/** Node on Windows, with `folder` as a short name for the folder that it links to. */
function likeWindows() {
  Object.defineProperty(process, "platform", { value: "win32" });
  const inodes = [];
  // NTFS keeps a counter in an id's top bits, where a number rounds the rest away. libuv's `dev` depends on the call.
  for (const [name, dev] of Object.entries({ statSync: 0, fstatSync: 77 })) {
    const real = fs[name];
    fs[name] = (target, options) => {
      const stat = real(target, options);
      if (!stat) return stat;
      if (!inodes.includes(Number(stat.ino))) inodes.push(Number(stat.ino));
      const id = 2n ** 63n + BigInt(inodes.indexOf(Number(stat.ino)));
      const as = options?.bigint ? BigInt : Number;
      return Object.assign(stat, { ino: as(id), dev: as(dev), birthtimeMs: as(0) });
    };
  }
  // MoveFileEx does not replace a file that is open.
  const { rename } = fs.promises;
  fs.promises.rename = async (from, to) => {
    if (fs.existsSync(to) && openPaths().includes(fs.realpathSync(to))) throw fault("EPERM");
    await rename(from, to);
  };
  const { watch } = fs;
  fs.watch = (path, listener) => (path === fs.realpathSync(path) ? watch(path, listener) : process.exit(3));
  // A handle in append mode may not truncate.
  const { ftruncateSync } = fs;
  fs.truncateSync = (path, size) => ftruncateSync(fs.openSync(path, "r+"), size);
  fs.ftruncateSync = () => {
    throw fault("EPERM");
  };
  syncBuiltinESMExports();
}

/** A system on which only the device differs between a path and its descriptor, as on some overlay mounts. */
function withTwoDevices() {
  const { fstatSync } = fs;
  fs.fstatSync = (fd, options) => Object.assign(fstatSync(fd, options), { dev: options?.bigint ? 77n : 77 });
  syncBuiltinESMExports();
}

/** Windows keeps a deleted file's name, and refuses every use of it, until the file is closed. */
function withLingeringDeletes() {
  const real = join(fs.realpathSync(folder), "app.log");
  const isHeld = () => openPaths().includes(`${real} (deleted)`);
  for (const [owner, name] of [
    ...["statSync", "lstatSync", "openSync"].map((name) => [fs, name]),
    [fs.promises, "open"],
  ]) {
    const call = owner[name];
    owner[name] = (path, ...rest) => {
      if (path === log && isHeld()) throw fault("EPERM");
      return call(path, ...rest);
    };
  }
  syncBuiltinESMExports();
  return isHeld;
}

async function twoRotations(simulate) {
  const lib = await import("../../dist/node.js");
  simulate();
  fs.writeFileSync(log, "a\n");
  const file = await lib.open(log);
  const seen = [];
  for await (const line of file.follow(0, { onEvent: ({ lost }) => lost && seen.push("lost") })) {
    seen.push(line);
    if (line === "c") break;
    for (const next of line === "a" ? ["b\n", "c\n"] : []) {
      if (fs.existsSync(`${log}.1`)) fs.renameSync(`${log}.1`, `${log}.2`);
      fs.renameSync(log, `${log}.1`);
      fs.writeFileSync(log, next);
    }
  }
  await file.close();
  return seen;
}

const scenes = {
  windowsTwoRotations: () => twoRotations(likeWindows),
  twoDevicesTwoRotations: () => twoRotations(withTwoDevices),
  async windowsDeletion() {
    const lib = await import("../../dist/node.js");
    likeWindows();
    const isHeld = withLingeringDeletes();
    fs.writeFileSync(log, "a\n");
    const seen = [];
    const file = await lib.open(log, { onWarning: ({ message }) => seen.push(message) });
    const logger = setInterval(() => !isHeld() && !fs.existsSync(log) && fs.writeFileSync(log, "b\n"), 100);
    let late;
    for await (const line of file.follow(0, { onEvent: ({ type }) => type === "missing" && seen.push(type) })) {
      seen.push(line);
      if (line === "b") break;
      fs.rmSync(log);
      late = await lib.open(log, { wait: true });
    }
    clearInterval(logger);
    seen.push(await late.at(0));
    await Promise.all([file.close(), late.close()]);
    return seen;
  },
  async windowsRotation() {
    const lib = await import("../../dist/node.js");
    likeWindows();
    fs.writeFileSync(log, "a\n");
    const file = await lib.open(log);
    const seen = [];
    for await (const line of file.follow(0, { onEvent: ({ type }) => type !== "missing" && seen.push(type) })) {
      seen.push(line);
      if (line === "b") break;
      fs.renameSync(log, `${log}.1`);
      fs.writeFileSync(log, "b\n");
    }
    await file.close();
    return seen;
  },
  async windowsRewrite() {
    const lib = await import("../../dist/node.js");
    likeWindows();
    fs.writeFileSync(log, "a\r\nb\r\n");
    const file = await lib.open(log, { writable: true });
    await file.append("c");
    const tooLong = await file.append("x".repeat(2e6)).catch(({ code }) => code);
    await lib.writeLines(log, file.tail(2));
    const stale = await file.append("d").catch(({ code }) => code);
    await file.close();
    return [fs.readFileSync(log, "utf8"), fs.readdirSync(folder), tooLong, stale];
  },
  async denoWithoutChmod() {
    Deno.chmod = Deno.chown = () => Promise.reject(new Deno.errors.NotSupported("not supported"));
    const lib = await import("../../dist/deno.js");
    fs.writeFileSync(log, "a\n");
    await lib.writeLines(log, ["b"]);
    return fs.readFileSync(log, "utf8");
  },
  /** Safari's limit is 2 GiB. */
  async wornDecoder() {
    globalThis.TextDecoder = class extends TextDecoder {
      #total = 0;
      decode(bytes) {
        this.#total += bytes.length;
        if (this.#total > 2 ** 18) throw new RangeError("Bad value");
        return super.decode(bytes);
      }
    };
    const { open } = await import("../../dist/index.js");
    const lines = { "utf-8": [0xc3, 0xa9, 10], "utf-16le": [0xe9, 0, 10, 0], shift_jis: [0x93, 0xfa, 10] };
    const read = async ([encoding, line]) => {
      const all = await (await open(Uint8Array.from(Array(300_000).fill(line).flat()), { encoding })).toArray();
      return [all.length, ...new Set(all)];
    };
    return await Promise.all(Object.entries(lines).map(read));
  },
};

console.log(JSON.stringify(await scenes[scene]()));

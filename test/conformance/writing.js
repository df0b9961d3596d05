// Writing harms nothing: `writeLines` and `append` on local files.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { equal, fails } from "./check.js";
import { encode, numbered, utf8 } from "./inputs.js";

const latin1 = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));
const bytesAt = (path) => new Uint8Array(fs.readFileSync(path));
const textAt = (path) => fs.readFileSync(path, "utf8");

function write(folder, content) {
  const path = join(folder(), "file.txt");
  fs.writeFileSync(path, content);
  return path;
}

/** The file's bytes after `view` of it has been written over it. */
async function rewritten({ lib, folder }, content, view, { opening, writing, open = lib.open } = {}) {
  const path = write(folder, content);
  const file = await open(path, { onWarning() {}, ...opening });
  try {
    await lib.writeLines(path, view(file), writing);
    return bytesAt(path);
  } catch (error) {
    equal([bytesAt(path), fs.readdirSync(dirname(path))], [content, ["file.txt"]], "a refusal changes nothing");
    throw error;
  } finally {
    await file.close();
  }
}

const endedBy = (eol, lines) => lines.map((line) => line + eol).join("");

/** By name: the bytes of some lines in that form, and the options that open them. */
const FORMS = {
  CRLF: [(lines) => utf8(endedBy("\r\n", lines))],
  CR: [(lines) => utf8(endedBy("\r", lines))],
  "UTF-8 with a BOM": [(lines) => utf8(`\ufeff${endedBy("\n", lines)}`)],
  "UTF-16 with a BOM": [(lines) => encode(`\ufeff${endedBy("\r\n", lines)}`, "utf-16be")],
  "UTF-16 with none": [(lines) => encode(endedBy("\n", lines), "utf-16le")],
  "windows-1252, named": [(lines) => latin1(endedBy("\r\n", lines)), { encoding: "windows-1252" }],
  "windows-1252, by fallback": [(lines) => latin1(endedBy("\n", lines))],
  "a delimiter": [(lines) => utf8(endedBy("||", lines)), { delimiter: "||" }],
  keepEnds: [(lines) => utf8(endedBy("\r\n", lines)), { keepEnds: true }],
};

/** Each as a view, and as the same on an array. */
const VIEWS = [
  [(file) => file, (lines) => lines],
  [(file) => file.tail(2), (lines) => lines.slice(-2)],
  [(file) => file.head(2), (lines) => lines.slice(0, 2)],
  [(file) => file.head(0), () => []],
  [(file) => file.reverse(), (lines) => lines.toReversed()],
  [(file) => file.search("é"), (lines) => lines.filter((line) => line.includes("é"))],
  [(file) => file.select("3,1"), (lines) => [lines[2], lines[0]]],
  [(file) => file.map((line) => line.replace("two", "2")), (lines) => lines.map((line) => line.replace("two", "2"))],
];

export const writing = {
  async "a view written over its own file keeps the file's form"(env) {
    const lines = ["one café", "two", "", "thé last"];
    for (const [name, [spell, opening]] of Object.entries(FORMS)) {
      for (const [view, oracle] of VIEWS) {
        for (const open of [env.lib.open, env.lib.openSync])
          equal(await rewritten(env, spell(lines), view, { opening, open }), spell(oracle(lines)), `${name}: ${view}`);
      }
    }
  },

  async "each line that is written back keeps its own terminator, and the last gets one"(env) {
    const mixed = utf8("a\r\nb\nc\r\nd");
    equal(await rewritten(env, mixed, (file) => file.tail(3)), utf8("b\nc\r\nd\r\n"));
    for (const opening of [{}, { keepEnds: true }, { newline: "any" }, { newline: "unicode" }])
      equal(await rewritten(env, mixed, (file) => file.reverse(), { opening }), utf8("d\r\nc\r\nb\na\r\n"));
    const byPattern = { opening: { delimiter: /[,;]/ } };
    equal(await rewritten(env, utf8("a,b;c,"), (file) => file.tail(2), byPattern), utf8("b;c,"));
    await fails(() => rewritten(env, utf8("a,b;"), (file) => file.reverse(), byPattern), "UNSUPPORTED", /pass eol/);
  },

  async "a view written over its own gzip file stays gzip"(env) {
    const lines = numbered(40_000);
    const packed = new Uint8Array(gzipSync(endedBy("\r\n", lines)));
    for (const [view, oracle] of VIEWS)
      equal(gunzipSync(await rewritten(env, packed, view)).toString(), endedBy("\r\n", oracle(lines)), String(view));
    const failing = (file) => file.map((line) => (line === lines[30_000] ? JSON.parse(line) : line));
    await fails(() => rewritten(env, packed, failing), SyntaxError);
    await fails(() => rewritten(env, packed.slice(0, -100), (file) => file), "ENCODING", /cut off/);
  },

  async "records written over their own file keep the line ends inside them"(env) {
    const lines = ["# café", "  one", "  two", "# last", "  three"];
    const records = (file) => file.records({ start: /^#/ });
    const changed = (file) => records(file).map((record) => record.replace("two", "2"));
    for (const [name, [spell, opening]] of Object.entries(FORMS)) {
      equal(await rewritten(env, spell(lines), records, { opening }), spell(lines), name);
      if (name.includes("fallback")) continue;
      equal(await rewritten(env, spell(lines), changed, { opening }), spell(lines.with(2, "  2")), name);
    }
    const rows = (file) => file.records({ quote: '"' }).map((row) => row.replace("a", "A"));
    equal(await rewritten(env, utf8('1,"a\nb\r\nc"\r\n2,x\r\n'), rows), utf8('1,"A\nb\r\nc"\r\n2,x\r\n'));
    for (const opening of [{}, { keepEnds: true }]) {
      const asCrlf = { opening, writing: { eol: "\r\n" } };
      equal(await rewritten(env, utf8("# a\n b\n"), records, asCrlf), utf8("# a\r\n b\r\n"));
    }
    const unclear = () => rewritten(env, utf8("# a\nb|two|"), changed, { opening: { delimiter: "|" } });
    await fails(unclear, "UNSUPPORTED", /keepEnds/);
  },

  async "lines that kept their ends are written to another file with each end once"({ lib, folder }) {
    const [path, copy] = [write(folder, "a\r\nb\nc"), write(folder, "")];
    for (const [view, writing, expected, opening] of [
      [(file) => file, {}, "a\r\nb\nc"],
      [(file) => file, {}, "a\r\nb\nc", { delimiter: /[ab]/ }],
      [(file) => file.filter(() => true), {}, "a\r\nb\nc"],
      [(file) => file.reverse(), {}, "c\nb\na\r\n"],
      [(file) => file.map((line) => line.trim()), {}, "a\nb\nc\n"],
      [(file) => file, { eol: "" }, "a\r\nb\nc"],
      [(file) => file, { eol: "\r\n" }, "a\r\nb\r\nc\r\n"],
      [(file) => file, { finalNewline: true }, "a\r\nb\nc\n"],
      [(file) => file.head(2), { finalNewline: false }, "a\r\nb"],
    ]) {
      for (const open of [lib.open, lib.openSync]) {
        const file = await open(path, { keepEnds: true, ...opening });
        await lib.writeLines(copy, view(file), writing);
        await file.close();
        equal(textAt(copy), expected, `${view} ${JSON.stringify(writing)}`);
      }
    }
  },

  async "a file that is named as an archive gets gzip, or is refused"({ lib, folder }) {
    const root = folder();
    await lib.writeLines(`${root}/x.gz`, ["a", "b"]);
    equal(gunzipSync(bytesAt(`${root}/x.gz`)).toString(), "a\nb\n");
    fs.symlinkSync("x.gz", `${root}/link`);
    await lib.writeLines(`${root}/link`, ["c"]);
    equal(gunzipSync(bytesAt(`${root}/x.gz`)).toString(), "c\n");
    for (const name of ["x.zst", "x.xz", "X.ZIP"])
      await fails(() => lib.writeLines(`${root}/${name}`, ["a"]), "UNSUPPORTED", /use \.gz/);
    equal(fs.readdirSync(root).sort(), ["link", "x.gz"]);
    await lib.writeLines(`${root}/x.zst`, utf8("as it is"));
    equal(textAt(`${root}/x.zst`), "as it is");
    const empty = await lib.open(`${root}/new.gz`, { writable: true });
    await fails(() => empty.append("a"), "NOT_SEEKABLE", /named as an archive/);
    await empty.close();
  },

  async "an option of writeLines changes only what it names"(env) {
    const content = encode("\ufeffé\r\nb\r\n", "utf-16le");
    for (const [writing, expected] of [
      [{ eol: "\n" }, encode("\ufeffé\nb\n", "utf-16le")],
      [{ encoding: "utf-8" }, utf8("é\r\nb\r\n")],
      [{ bom: false }, encode("é\r\nb\r\n", "utf-16le")],
      [{ finalNewline: false }, encode("\ufeffé\r\nb", "utf-16le")],
    ])
      equal(await rewritten(env, content, (file) => file, { writing }), expected);
    equal(await rewritten(env, latin1("é\n"), (file) => file, { writing: { encoding: "utf-8" } }), utf8("é\n"));
    const truncating = { opening: { maxLineBytes: 2, longLines: "truncate" } };
    equal(await rewritten(env, utf8("abc\r\nd\r\n"), (file) => file, truncating), utf8("ab\r\nd\r\n"));
  },

  async "changed text is refused where the file's encoding is unknown or lacks it"(env) {
    const upper = (file) => file.map((line) => line.toUpperCase());
    await fails(() => rewritten(env, latin1("café\n"), upper), "ENCODING", /give open the file's encoding/);
    const opening = { encoding: "windows-1252" };
    equal(await rewritten(env, latin1("café\n"), upper, { opening }), latin1("CAFÉ\n"));
    await fails(() => rewritten(env, latin1("a\n"), (file) => file.map(() => "日"), { opening }), "ENCODING");
  },

  async "a file is known as a view's own through a link, a handle, or an earlier rewrite"({ lib, folder, handles }) {
    const path = write(folder, "a\r\nb\r\nc\r\n");
    fs.symlinkSync(path, `${path}.link`);
    const file = await lib.open(path);
    await lib.writeLines(`${path}.link`, file.tail(2));
    equal(textAt(path), "b\r\nc\r\n");
    await lib.writeLines(path, file.head(2));
    equal(textAt(path), "a\r\nb\r\n");
    const other = write(folder, "x\r\n");
    await lib.writeLines(other, file.tail(1));
    equal(textAt(other), "c\n");
    await file.close();
    const opened = await handles(path);
    const byHandle = await lib.open(opened[0].handle);
    await lib.writeLines(path, byHandle.tail(1));
    equal(textAt(path), "b\r\n");
    await byHandle.close();
    for (const { close } of opened) await close();
  },

  async "links and .. lead where the kernel says"({ lib, folder }) {
    const root = folder();
    fs.mkdirSync(`${root}/rel/v1`, { recursive: true });
    fs.symlinkSync("rel/v1", `${root}/cur`);
    fs.symlinkSync("cur/../log", `${root}/link`);
    fs.symlinkSync(`${root}/cur/../log`, `${root}/absolute`);
    fs.writeFileSync(`${root}/log`, "bystander\n");
    for (const name of ["link", "absolute", "cur/../log", "cur/../../link"]) {
      await lib.writeLines(`${root}/${name}`, [name]);
      const file = await lib.open(`${root}/${name}`, { writable: true });
      await file.append("more");
      for await (const line of file.follow(0)) {
        equal(line, name);
        break;
      }
      await file.close();
      equal([textAt(`${root}/rel/log`), textAt(`${root}/log`)], [`${name}\nmore\n`, "bystander\n"]);
    }
    fs.symlinkSync("loop", `${root}/loop`);
    await fails(() => lib.writeLines(`${root}/loop`, ["a"]), "IO");
    await fails(() => lib.writeLines(`${root}/log/../log`, ["a"]), "NOT_FOUND");
    equal([fs.readlinkSync(`${root}/loop`), textAt(`${root}/log`)], ["loop", "bystander\n"]);
  },

  async "append is refused once the path names another file, or none"({ lib, folder }) {
    const changes = [
      (path, file) => lib.writeLines(path, file.tail(1)),
      (path) => fs.rmSync(path),
      (path) => fs.renameSync(path, `${path}.1`),
    ];
    for (const open of [lib.open, lib.openSync]) {
      for (const change of changes) {
        const path = write(folder, "a\nb\n");
        const file = await open(path, { writable: true });
        await change(path, file);
        await fails(() => file.append("x"), "SOURCE_CHANGED", /open it again/);
        equal(await file.text(), "a\nb\n");
        await file.close();
      }
    }
  },

  async "append through a handle goes to the end, whatever its mode, until its file is deleted"({ lib, folder }) {
    const path = write(folder, "a\nb\n");
    const handle = await (globalThis.Deno?.open(path, { read: true, write: true }) ?? fs.promises.open(path, "r+"));
    const file = await lib.open(handle, { writable: true });
    await file.append("x");
    await file.append("y");
    equal(textAt(path), "a\nb\nx\ny\n");
    fs.rmSync(path);
    await fails(() => file.append("z"), "SOURCE_CHANGED");
    await file.close();
    await handle.close();
  },

  async "append refuses lines that would change how the file reads"({ lib, folder }) {
    for (const [content, line, fault] of [
      [utf8("a\rb\r"), "c\nd", RangeError],
      [utf8("a\r".repeat(50_000)), "c\nd", RangeError],
      [utf8("a\n"), "b\0".repeat(50), RangeError],
      [utf8(""), "PK\x03\x04", RangeError],
      [latin1("café\n"), "thé", "ENCODING"],
      [latin1(`${"a\n".repeat(5000)}café\n`), "thé", "ENCODING"],
    ]) {
      const path = write(folder, content);
      const file = await lib.open(path, { writable: true });
      await fails(() => file.append(line), fault);
      equal(bytesAt(path), content);
      await file.close();
    }
  },

  async "append leaves the lines before it as they read"({ lib, folder }) {
    for (const [content, options, line] of [
      [utf8("a\nb\r"), {}, "c"],
      [utf8("a\nb\r"), { newline: "any" }, ""],
      [latin1("café\n"), {}, "tea"],
      [Uint8Array.of(...utf8("thé\n"), 0xff, 10), {}, "é"],
      [utf8(`${"a".repeat(4095)}é\né${"b".repeat(254)}\n`), {}, "é"],
    ]) {
      const file = await lib.open(write(folder, content), { ...options, writable: true, onWarning() {} });
      const before = await file.toArray();
      await file.append(line);
      equal(await file.toArray(), [...before, line]);
      await file.close();
    }
  },
};

import { Buffer } from "node:buffer";
import { type Entry, LineRange, type Lines, type MergedLines, type SetRange } from "../../src/mod.ts";
import type { Job, Search } from "../job.ts";
import { matchPainter, paintFile, paintMatch, paintNumber, wantsColour } from "../output/colour.ts";
import { printable } from "../output/messages.ts";
import type { Output } from "../output/output.ts";
import { type Ends, endsFor, lineCountOf, linesOfRecord, withoutEnd } from "./ends.ts";
import { matchFinder } from "./matches.ts";
import type { Source } from "./selection.ts";

type Written = Promise<void> | undefined;

/** Prints selections, from any number of inputs, in the job's style. */
export class Printer {
  /** Whether any line has been printed, counted or noted. */
  hasSelected = false;
  readonly #job: Job;
  readonly #output: Output;
  readonly #colour: boolean;
  /** The terminator that the last line printed lacks. As in `sed`, it is added only if more follows. */
  #owed: string | Uint8Array = "";
  /** The latest table's header, and with its terminator if it is yet to be printed. */
  #header: string | undefined;
  #due = "";
  #named: Source | undefined;
  #last: { source: Source; file: string | undefined; first: number; last: number } | undefined;

  constructor(job: Job, output: Output) {
    this.#job = job;
    this.#output = output;
    this.#colour = job.exec === undefined ? wantsColour(job.printing) : job.printing.colour === "always";
  }

  async print(source: Source, selection: Lines<string>): Promise<void> {
    const { printing } = this.#job;
    const { style } = printing;
    if (style === "count") return this.count(source, await selection.count());
    if (style === "files-with-matches") return this.#name(source, selection);
    this.#announce(source);
    if (printing.report) return this.#report(source, selection);
    const ends = endsFor(this.#job, source);
    if (source.header !== undefined) return this.#belowHeader(source, source.header, selection, ends);
    return this.#printLines(source, selection, ends);
  }

  async #report(source: Source, selection: Lines<string>): Promise<void> {
    const report = await import("./report.ts");
    const prefixOf = (entry: Entry<unknown>): string => this.#prefixes(source, entry as Entry<string>)(0);
    const write = (text: string): Written => {
      this.hasSelected = true;
      this.#announce(source);
      return this.#put(text + (this.#job.printing.eol ?? "\n"));
    };
    await report.printReport(selection, this.#job, {
      write,
      prefixOf,
      hasPrefix: this.#hasPrefix(source),
      columns: source.columns,
    });
  }

  /** Inputs with one header make one table. A follower's comes with its first row, as it may have none. */
  async #belowHeader(source: Source, header: string, selection: Lines<string>, ends: Ends): Promise<void> {
    const { printing, follow, checkpoint } = this.#job;
    const isNew = header !== this.#header || printing.names;
    this.#header = header;
    if (isNew) this.#due = header + ends.eol;
    const rows = printing.keepsHeader ? selection.filter((line) => withoutEnd(line, ends) !== header) : selection;
    await this.#printLines(source, rows, ends);
    if (this.#due && !follow && checkpoint === undefined) await this.#put("");
  }

  #hasPrefix(source: Source): boolean {
    const { number, separators, showsTime } = this.#job.printing;
    return !!(number || separators || showsTime) || this.#showsFiles(source);
  }

  #entries(lines: Lines<string>): Lines<Entry<string>> {
    return lines.entries({ time: !!this.#job.printing.showsTime && (this.#job.content.stamps ?? true) });
  }

  async #printLines(source: Source, selection: Lines<string>, ends: Ends): Promise<void> {
    const { printing, reverse } = this.#job;
    const { style } = printing;
    const lines = reverse ? selection.reverse() : selection;
    const chunks = this.#chunks(source, selection, ends);
    if (chunks) return this.#copy(chunks, ends);
    if (style === "raw") return this.#raw(source, lines, ends);
    const { search } = this.#job.content;
    if (search && printing.onlyMatching) return this.#matches(source, lines, ends, search);
    if (style === "json") return this.#json(source, lines, ends);
    const paint = this.#painter();
    const isPlain = !this.#hasPrefix(source);
    if (isPlain && !this.#job.content.records)
      return lines.forEach((line) => this.#line(source, "", line, ends, paint));
    if (isPlain) return lines.forEach((record) => this.#lines(source, record, () => "", ends, paint));
    return this.#entries(lines).forEach((entry) =>
      this.#lines(source, entry.value, this.#prefixes(source, entry), ends, paint),
    );
  }

  #showsFiles({ files }: Source): boolean {
    const { printing, follow } = this.#job;
    if (printing.fileNames !== "sets") return !!printing.fileNames;
    // A followed set may come to have more.
    return files !== undefined && (files.length > 1 || !!follow);
  }

  #fileName(name: string): string {
    return this.#colour ? paintFile(printable(name)) : printable(name);
  }

  /** The selection as bytes, if it is consecutive lines, or a merge, that go out as they are. */
  #chunks(source: Source, selection: Lines<string>, ends: Ends): AsyncIterable<Uint8Array> | undefined {
    const { printing, reading, reverse } = this.#job;
    const { maxLineBytes, longLines, newline = "auto", delimiter } = reading.format;
    const isRaw = printing.style === "raw";
    const isChanged =
      !isRaw &&
      !!(printing.style || printing.number || printing.showsTime || printing.eol || maxLineBytes || longLines);
    const showsFiles = this.#showsFiles(source);
    const options = { reverse, utf8: !isRaw };
    if (selection instanceof LineRange)
      return isRaw || !(isChanged || ends.convert || showsFiles) ? selection.chunks(options) : undefined;
    const hasPlainEnds = newline === "auto" && delimiter === undefined;
    // Naming the classes of sets would make every run load them.
    if (!("chunks" in selection) || isChanged || !hasPlainEnds) return undefined;
    if (this.#job.set !== "merge") return showsFiles ? undefined : (selection as SetRange).chunks(options);
    if (isRaw || reverse || (showsFiles && this.#job.content.records)) return undefined;
    return (selection as MergedLines).chunks({ prefix: showsFiles ? (name) => `${this.#fileName(name)}:` : undefined });
  }

  /** Prints the input's name, if names are wanted and the last one printed was another. */
  #announce(source: Source): void {
    if (!this.#job.printing.names || this.#named === source) return;
    this.#put(`${this.#named ? "\n" : ""}==> ${printable(source.name)} <==\n`);
    this.#named = source;
  }

  #put(data: string | Uint8Array): Written {
    if (this.#owed.length > 0) this.#output.write(this.#owed);
    if (this.#due) this.#output.write(this.#due);
    this.#owed = this.#due = "";
    return this.#output.write(data);
  }

  /** After a checkpoint, what follows may be printed by another run, which would not know of the debt. */
  #owe(terminator: string | Uint8Array): void {
    if (this.#job.checkpoint === undefined) this.#owed = terminator;
    else this.#output.write(terminator);
  }

  count({ name }: Source, count: number): Written {
    const { names, eol = "\n" } = this.#job.printing;
    if (count > 0) this.hasSelected = true;
    return this.#put(`${names ? `${printable(name)}:` : ""}${count}${eol}`);
  }

  /** Of one file, it reads no further than the first line. */
  async #name({ name, files }: Source, selection: Lines<string>): Promise<void> {
    const printed = new Set<string>();
    const printOnce = (file: string): Written => {
      if (printed.has(file)) return undefined;
      printed.add(file);
      this.hasSelected = true;
      return this.#put(printable(file) + (this.#job.printing.eol ?? "\n"));
    };
    if (files) await selection.entries().forEach(({ file = name }) => printOnce(file));
    else if (await selection.some(() => true)) await printOnce(name);
  }

  /** The fast way: consecutive lines go out as bytes, however long they are, and no string is made. */
  async #copy(chunks: AsyncIterable<Uint8Array>, { eol }: Ends): Promise<void> {
    const utf8 = this.#job.printing.style !== "raw";
    const mark = Buffer.from(eol === "\r\n" ? "\n" : eol);
    let tail = mark;
    for await (const chunk of chunks) {
      if (chunk.length === 0) continue;
      this.hasSelected = true;
      tail = Buffer.concat([tail, chunk.subarray(-mark.length)]).subarray(-mark.length);
      const written = this.#job.set === "merge" ? this.#output.writeInTurn(chunk) : this.#put(chunk);
      if (written) await written;
    }
    if (utf8 && !tail.equals(mark)) this.#owed = eol;
  }

  /** As `stream()` does, it keeps the BOM before a file's first line, and parts lines that would otherwise join. */
  async #raw({ info }: Source, lines: Lines<string>, ends: Ends): Promise<void> {
    const { encoding = "utf-8" } = info ?? {};
    const encode =
      encoding === "utf-8"
        ? (text: string) => Buffer.from(text)
        : (await import("../output/encoder.ts")).encoderFor(encoding);
    const eol = await encode(this.#job.reading.format.delimiter instanceof RegExp ? "" : (info?.eol ?? ends.eol));
    let bom = await encode(info?.bom && !this.#job.reverse ? "\ufeff" : "");
    await lines.entries({ bytes: true }).forEach(({ value, index, bytes }) => {
      this.hasSelected = true;
      if (index === 0 && bom.length > 0) this.#put(bom);
      bom = bom.subarray(0, 0);
      const written = this.#put(bytes as Uint8Array);
      if (ends.length(value) === 0) this.#owe(eol);
      return written;
    });
    this.#owed = "";
  }

  /** A function that gives one line of JSON. `column` is for a match. */
  #recorder({ name }: Source): (entry: Entry<string>, text: string, column?: number) => string {
    const { eol = "\n", fileNames } = this.#job.printing;
    const ownName = this.#job.inputs.length > 1 || fileNames === true ? name : undefined;
    return ({ index, offset, time, file: from = ownName }, text, column) => {
      const file = from === undefined ? "" : `"file":${JSON.stringify(from)},`;
      const place = `"line":${index + 1},"offset":${offset}${column === undefined ? "" : `,"column":${column}`}`;
      const moment = this.#job.printing.showsTime ? `,"time":${JSON.stringify(time ?? null)}` : "";
      return `{${file}${place}${moment},"text":${JSON.stringify(text)}}${eol}`;
    };
  }

  #json(source: Source, lines: Lines<string>, ends: Ends): Promise<void> {
    const record = this.#recorder(source);
    return this.#entries(lines).forEach((entry) => {
      this.hasSelected = true;
      return this.#put(record(entry, withoutEnd(entry.value, ends)));
    });
  }

  /** Prints each match on a line of its own. */
  #matches(source: Source, lines: Lines<string>, ends: Ends, { regExp }: Search): Promise<void> {
    const { printing } = this.#job;
    // As in grep, a match does not take the CR of its line's CRLF with it.
    const eol = printing.eol ?? (ends.eol === "\r\n" ? "\n" : ends.eol);
    const matchesIn = matchFinder(regExp);
    const printAll = (line: string, show: (match: RegExpExecArray) => string): Written => {
      this.hasSelected = true;
      this.#announce(source);
      return this.#inTurn(matchesIn(withoutEnd(line, ends)), (match) => this.#put(show(match)));
    };
    const asText = ([match]: RegExpExecArray): string => (this.#colour ? paintMatch(match) : match) + eol;
    if (printing.style === "json") {
      const record = this.#recorder(source);
      return lines
        .entries()
        .forEach((entry) => printAll(entry.value, (match) => record(entry, match[0], match.index + 1)));
    }
    if (!printing.number && !this.#showsFiles(source)) return lines.forEach((line) => printAll(line, asText));
    return lines.entries().forEach((entry) => {
      const prefixOf = this.#prefixes(source, entry);
      const lineOf = ({ index }: RegExpExecArray): number =>
        this.#job.content.records ? lineCountOf(`${entry.value.slice(0, index)}.`, this.#job) - 1 : 0;
      return printAll(entry.value, (match) => prefixOf(lineOf(match)) + asText(match));
    });
  }

  /** A line may have millions of matches, and a record as many lines, so the output is waited for between them. */
  #inTurn<T>(items: Iterator<T>, print: (item: T) => Written): Written {
    let written: Written;
    for (let item = items.next(); !item.done; item = items.next()) {
      written = print(item.value);
      // A place that was saved meanwhile would be past the whole line or record.
      if (written && this.#job.checkpoint === undefined) return written.then(() => this.#inTurn(items, print));
    }
    return written;
  }

  #painter(): ((text: string) => string) | undefined {
    const { search } = this.#job.content;
    return this.#colour && search && !search.invert ? matchPainter(search.regExp) : undefined;
  }

  /** What `grep` puts before each line of a value: `--` after a gap, then `name:12:` for a match or `name-12-` for its context. */
  #prefixes(source: Source, entry: Entry<string>): (line: number) => string {
    const { printing } = this.#job;
    const { index, isContext, file = source.name } = entry;
    const gap = printing.separators && this.#followsGap(source, entry) ? `--${printing.eol ?? "\n"}` : "";
    const mark = isContext ? "-" : ":";
    const name = this.#showsFiles(source) ? this.#fileName(file) + mark : "";
    const numbered = (number: number): string =>
      printing.number ? `${this.#colour ? paintNumber(number) : number}${mark}` : "";
    const time = printing.showsTime ? (entry.time?.toISOString() ?? "-") + (printing.report ? "\t" : " ") : "";
    return (line) => (line === 0 ? gap : "") + name + numbered(index + line + 1) + time;
  }

  /** Whether lines lie between this value and the one printed before it. */
  #followsGap(source: Source, { value, index, file }: Entry<string>): boolean {
    const before = this.#last;
    const last = index + (this.#job.content.records ? lineCountOf(value, this.#job) - 1 : 0);
    this.#last = { source, file, first: index, last };
    if (!before) return false;
    if (before.source !== source || before.file !== file) return !this.#job.printing.names;
    return index > before.last + 1 || last < before.first - 1;
  }

  /** Prints a line, or each line of a record. */
  #lines(
    source: Source,
    value: string,
    prefixOf: (line: number) => string,
    ends: Ends,
    paint?: (text: string) => string,
  ): Written {
    if (!this.#job.content.records) return this.#line(source, prefixOf(0), value, ends, paint);
    let i = 0;
    return this.#inTurn(linesOfRecord(value, this.#job), (line) =>
      this.#line(source, prefixOf(i++), line, ends, paint),
    );
  }

  #line(source: Source, prefix: string, line: string, ends: Ends, paint?: (text: string) => string): Written {
    this.hasSelected = true;
    this.#announce(source);
    let length = ends.length(line);
    let text = line;
    if (paint || ends.convert) {
      const bare = line.slice(0, line.length - length);
      const end = ends.convert?.(line.slice(bare.length)) ?? line.slice(bare.length);
      text = (paint?.(bare) ?? bare) + end;
      length = end.length;
    }
    const written = this.#put(prefix + text);
    if (length === 0) this.#owe(ends.eol);
    return written;
  }
}

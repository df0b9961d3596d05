// `lineslice/lite`, which gives what the full entries do or says that it cannot.
import * as lite from "../../dist/lite.js";
import { collect, equal, fails, fc, property } from "./check.js";
import { chunkSize, encode, fileOf, gzip, index, numbered, plainText, splitOracle, streamOf, utf8 } from "./inputs.js";

const NAMES_FULL_ENTRY = /lineslice\/lite does not read; import from lineslice/;

export const liteCases = {
  "lite agrees with an array of lines": () =>
    property(
      100,
      { text: plainText, bom: fc.constantFrom("", "\ufeff"), start: index, end: index, chunkSize },
      async ({ text, bom, start, end, chunkSize }) => {
        const lines = splitOracle(text).map((line) => line.text);
        const file = await lite.open(utf8(bom + text), { chunkSize });
        const views = (all) => [
          all.slice(start, end),
          all.slice(start, end).reverse(),
          all.map((line, i) => `${i} ${line}`).slice(start, end),
          all.filter((line) => line.includes("a")).slice(start, end),
        ];
        equal(await Promise.all(views(file).map((view) => view.toArray())), views(lines));
        equal([await file.count(), await file.at(start ?? 0)], [lines.length, lines.at(start ?? 0)]);
        equal([await collect(file), (await collect(file.pages(3))).flat()], [lines, lines]);
        equal(await collect(streamOf([utf8(bom + text)]).pipeThrough(new lite.LineSplitStream())), lines);
      },
    ),

  async "lite pages a long file, and stops reading once it is closed"() {
    const lines = numbered(30_000);
    const file = await lite.open(new Blob([fileOf(lines)]));
    equal(
      [await file.page(20).toArray(), await file.tail(3).toArray()],
      [lines.slice(20_000, 21_000), lines.slice(-3)],
    );
    const pages = streamOf([fileOf(lines)]).pipeThrough(new lite.LinePageStream({ size: 25_000 }));
    equal(await collect(pages.pipeThrough(new lite.LineSliceStream(-1))), [lines.slice(25_000)]);
    await file.close();
    await fails(() => file.count(), "CLOSED");
  },

  async "lite refuses what only a full entry reads, and names that entry"() {
    const zstd = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x24, 2, 0x11, 0x61, 0x0a, 1, 2, 3);
    const wide = ["\ufeffone\ntwo\n", "one\ntwo\n"].map((text) => encode(text, "utf-16le"));
    for (const bytes of [await gzip(utf8("a\n")), zstd, ...wide]) {
      await fails(() => lite.open(bytes, { name: "app.log" }), "UNSUPPORTED", /^app\.log: .*import from lineslice/);
      await fails(
        () => collect(streamOf([bytes]).pipeThrough(new lite.LineSplitStream())),
        "UNSUPPORTED",
        NAMES_FULL_ENTRY,
      );
    }
    for (const options of [
      { encoding: "latin1" },
      { delimiter: ";" },
      { newline: "any" },
      { index: new Uint8Array(9) },
    ])
      await fails(() => lite.open(utf8("a\n"), options), "UNSUPPORTED", NAMES_FULL_ENTRY);
    await fails(() => lite.open(streamOf([])), TypeError, /a Blob, bytes or a ByteSource/);
    equal(await (await lite.open(utf8("a\0b\nc\n"), { encoding: "utf-8" })).toArray(), ["a\0b", "c"]);
  },
};

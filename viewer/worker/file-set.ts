// What the library's `openAll` does for several files: their order, and their lines interleaved by time.

import { failureOf, type Reading, type Row, type Source } from "../messages.ts";
import type { OnePassText } from "./copy.ts";
import { openSources } from "./open-source.ts";
import type { Reader } from "./reader.ts";

/** Lines for each chunk of the copy, and for each page of its origins. */
const PAGE_LENGTH = 4096;

/** Which file each line of a merged copy is from, at two bytes a line. */
export class Origins {
  /** Each page has its lines' files, and how many lines each file gave before it. */
  readonly #pages: { files: Uint16Array; before: number[] }[] = [];
  readonly #given: number[];
  #length = 0;

  constructor(fileCount: number) {
    this.#given = Array(fileCount).fill(0);
  }

  add(file: number): void {
    const within = this.#length++ % PAGE_LENGTH;
    if (within === 0) this.#pages.push({ files: new Uint16Array(PAGE_LENGTH), before: [...this.#given] });
    this.#pages[this.#pages.length - 1].files[within] = file;
    this.#given[file]++;
  }

  at(index: number): Row["origin"] {
    if (index >= this.#length) return undefined;
    const { files, before } = this.#pages[Math.floor(index / PAGE_LENGTH)];
    const within = index % PAGE_LENGTH;
    const file = files[within];
    let earlier = before[file];
    for (let i = 0; i < within; i++) if (files[i] === file) earlier++;
    return { file, index: earlier };
  }
}

/** The files by the rotation scheme of their names, else by their first stamps, else by name. */
export async function oldestFirst(readers: Reader[], { encoding }: Reading): Promise<Reader[]> {
  const sources = readers.map(({ source }) => source);
  const set = await openSources(sources, { encoding, order: "oldest" });
  await set.close();
  const rankOf = ({ source }: Reader): number => set.files.indexOf(source.name);
  return readers.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The library knows the files of a set by `setNames`, which for URLs are whole addresses. */
function withOwnNames(error: unknown, setNames: readonly string[], sources: Source[]): unknown {
  const { message, code, topic } = failureOf(error);
  const file = setNames.findIndex((name) => message.startsWith(`${name}: `));
  if (file < 0) return error;
  return Object.assign(new Error(sources[file].name + message.slice(setNames[file].length)), { code, topic });
}

/** The files' records in time order, as UTF-8. It notes in `origins` where each line is from. */
export async function* mergedText(
  readers: Reader[],
  reading: Reading,
  origins: Origins,
  signal: AbortSignal,
): OnePassText {
  // An archive's size is not known yet, but its start shows how well it packs.
  const expected = readers.reduce((total, { state }) => total + state.size / (state.passed || 1), 0);
  for (const reader of readers) if (reader.state.copied !== undefined) await reader.findEnd();
  const sources = readers.map(({ source }) => source);
  const set = await openSources(sources, { encoding: reading.encoding, order: "given", longLines: "truncate", signal });
  const numberOf = new Map(set.files.map((name, i) => [name, i]));
  const encoder = new TextEncoder();
  let size = 0;
  try {
    for await (const page of set.merged(reading.time).entries().pages(PAGE_LENGTH)) {
      for (const { file } of page) origins.add(numberOf.get(file as string) ?? 0);
      const chunk = encoder.encode(`${page.map(({ value }) => value).join("\n")}\n`);
      size += chunk.length;
      yield { chunk, share: Math.min(0.99, size / expected) };
    }
  } catch (error) {
    throw withOwnNames(error, set.files, sources);
  }
  await set.close();
}

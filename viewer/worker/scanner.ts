import type { LineFile } from "../../adapters/browser.ts";
import type { Criteria, Part, Report } from "../messages.ts";
import { LineFilter } from "./line-filter.ts";
import { openSource } from "./open-source.ts";

/** Matches go to the page this often, and in batches no larger than this, so that no task of its is long. */
const REPORT_MS = 150;
const REPORT_MATCHES = 2 ** 16;

/** Finds the lines that meet some criteria, and later those that have been added. */
export class Scanner {
  readonly #report: (report: Report) => void;
  /** The last file scanned, which is the one that may grow. */
  #earlier: { base: number; file: LineFile } | undefined;
  #offsets: number[] = [];
  #context: number[] = [];
  #searched = 0;
  #reportedAt = 0;

  constructor(report: (report: Report) => void) {
    this.#report = report;
  }

  /** Reports the lines that start from `from` up to `to`. Gives the offset from which further text could change that. */
  async scan(parts: Part[], criteria: Criteria, from: number, to: number): Promise<number> {
    this.#searched = from;
    this.#reportedAt = performance.now();
    let resumeAt = from;
    for (const part of parts) {
      const [start, end] = [Math.max(0, from - part.base), Math.min(part.size, to - part.base)];
      if (start < end) resumeAt = part.base + (await this.#scanPart({ ...part, size: end }, criteria, start));
    }
    this.#flush();
    return resumeAt;
  }

  async #scanPart(part: Part, criteria: Criteria, start: number): Promise<number> {
    const { readable, base, size, window } = part;
    const earlier = this.#earlier?.base === base ? this.#earlier.file : undefined;
    const begins = Math.max(start, window?.start ?? 0);
    const file = await openSource(readable, {
      scans: true,
      longLines: "truncate",
      // An entry has an index, which without this would cost a count from the start each time.
      index: readable.index ?? (await earlier?.exportIndex()),
      onProgress: ({ bytesRead, textRead = bytesRead }) => {
        this.#searched = Math.max(this.#searched, base + Math.min(size, begins + textRead));
        if (performance.now() - this.#reportedAt > REPORT_MS) this.#flush();
      },
    });
    const filter = new LineFilter(file, part, criteria);
    await filter.forEach(start, size, ({ index, offset }, isContext) => {
      // The first row includes the BOM.
      const place = base + (index === 0 ? 0 : offset);
      if (isContext) this.#context.push(place);
      if (this.#offsets.push(place) === REPORT_MATCHES) this.#flush();
    });
    this.#earlier = { base, file };
    const [lastLine] = await file.byteRange(start, size).tail(1).partitions(1);
    return await filter.reachAbove(lastLine?.start ?? start);
  }

  #flush(): void {
    const [offsets, context] = [this.#offsets, this.#context].map((list) => Float64Array.from(list.splice(0)));
    this.#report({ type: "matches", offsets, context, searched: this.#searched });
    this.#reportedAt = performance.now();
  }
}

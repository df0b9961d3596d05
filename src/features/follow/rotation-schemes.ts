// How loggers name the files that they rotate. Sets order their files by this table, and a follower looks for a log's
// rotations by it. `test/follow/rotation-schemes.test.js` holds both to each row's samples.

export interface RotationScheme {
  loggers: string;
  /** The names of one series, oldest first. */
  samples: string[];
  /** The part of a name that changes from file to file. */
  pattern: RegExp;
  /** From that part, what sorts oldest first. Without it the names do not tell, and the stamps have to. */
  rank?(part: string): number[];
  /** Each file took over from the one before. Numbered parts and batches may be written side by side. */
  isSuccessive?: boolean;
  /** Its last number is a count, which other loggers run the other way or start afresh. The stamps tell. */
  isCounted?: boolean;
  /** What such a rotation adds after the live name, or before its extension, that can hardly be anything else. */
  suffix?: RegExp;
  infix?: RegExp;
}

const DAY = String.raw`(?:19|2\d)\d\d[-_./]?(?:0[1-9]|1[0-2])[-_./]?[0-3]\d`;

/** Logpush names an object after the first and last second of its batch. */
const WINDOW = /(\d{8}T\d{6}Z)_(\d{8}T\d{6}Z)[^/]*$/;

export type SchemeName = "datedCounter" | "shifting" | "logpush" | "dated" | "padded" | "yearLast" | "inner";

/** They are tried in this order. */
export const SCHEMES: Record<SchemeName, RotationScheme> = {
  datedCounter: {
    loggers: "Spring Boot, logback",
    samples: ["app.log.2026-03-09.0.gz", "app.log.2026-03-10.0.gz", "app.log.2026-03-10.1.gz", "app.log"],
    pattern: new RegExp(String.raw`[-_.]${DAY}\.(?:0|[1-9]\d{0,2})$`),
    rank: dateRank,
    isSuccessive: true,
    isCounted: true,
    suffix: /^[._-]\d[\d._-]*\.\d+$/,
  },
  // log4j2 and winston use the same names, and count upward.
  shifting: {
    loggers: "logrotate, Python",
    samples: ["app.log.10.gz", "app.log.2.gz", "app.log.1", "app.log"],
    // Not the end of `10.0.0.3`.
    pattern: /(?<!\d\.\d+)\.(?:0|[1-9]\d{0,4})$/,
    // Each rotation moves every file up by one.
    rank: (part) => [-numbersIn(part)[0]],
    isSuccessive: true,
    isCounted: true,
    suffix: /^\.\d+$/,
  },
  logpush: {
    loggers: "Cloudflare Logpush",
    samples: [
      "20260228/20260228T235930Z_20260301T000000Z_f00dcafe.log.gz",
      "20260301/20260301T100000Z_20260301T100030Z_1a2b3c4d.log.gz",
    ],
    pattern: new RegExp(`(?:${DAY}/)?${WINDOW.source}`),
    rank: (part) => windowOf(part) ?? [],
  },
  dated: {
    loggers: "logrotate's dateext, lumberjack, winston, log4j",
    samples: ["app-2025-12-31T23-00-00.000.log.gz", "app-2026-03-01T10-00-00.000.log", "app.log"],
    // Also `app.log-20260301`, `2026/03/01/app.log`, and the epoch's seconds in `app.log-1772359200`.
    pattern: new RegExp(String.raw`[-_.]?(?<!\d)(?:${DAY}(?:[-_.:T ]?\d+)*Z?|1\d{9}(?:\d{3})?(?!\d))`, "g"),
    rank: dateRank,
    isSuccessive: true,
    suffix: /^[._-]\d[\d._:TZ-]*$/,
    infix: /^[._-]\d{4}[\d._:TZ-]{4,}$/,
  },
  padded: {
    loggers: "split -d, Hadoop, and other counters",
    samples: ["app.log.00009", "app.log.00010", "app.log"],
    // Also `part-0001.csv`.
    pattern: /[-_.]?(?<!\d)0\d{2,}(?=(?:\.[a-z]\w*)*$)/i,
    rank: numbersIn,
    suffix: /^[._-]\d+$/,
  },
  // The day may come before the month, or after it.
  yearLast: {
    loggers: "log4j2's manual",
    samples: ["app-12-31-2025-1.log.gz", "app-03-01-2026-1.log.gz", "app-03-01-2026-2.log", "app.log"],
    pattern: /[-_.][0-3]\d[-_.][0-3]\d[-_.]2\d{3}(?:[-_.]\d+)*(?=(?:\.\w+)?$)/,
    infix: /^[-_.]\d\d[-_.]\d\d[-_.]\d{4}[\d._-]*$/,
  },
  // The numbers rise with age under some loggers, and fall under others. `app2.log` and `app-2.log` may be another program's.
  inner: {
    loggers: "logrotate's extension, logback, spdlog",
    samples: ["app.2.log.gz", "app.1.log", "app.log"],
    pattern: /\.\d+(?=\.\w+$)/,
    infix: /^\.\d+$/,
  },
};

/** What compressing a file adds to its name, of the kinds that can be read. */
export const READABLE_ARCHIVE: RegExp = /\.(gz|zst|xz|bz2)$/;

/** The same of any kind. A follower has to know of a rotation even if it cannot read it. */
export const ANY_ARCHIVE: RegExp = /\.(gz|zst|xz|bz2|zip|lz4|br|Z)$/;

function numbersIn(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}

/** A date's digits, in steps that compare alike however it is punctuated. */
function dateRank(text: string): number[] {
  const day = new RegExp(DAY).exec(text);
  if (day?.index !== text.search(/\d/)) return numbersIn(text);
  return [Number(day[0].replace(/\D/g, "")), ...numbersIn(text.slice(day.index + day[0].length))];
}

/** The epoch milliseconds from which, and up to which, a Logpush object has records. */
export function windowOf(name: string): [from: number, to: number] | undefined {
  const moment = (text: string): number => Date.parse(text.replace(/(....)(..)(..T..)(..)/, "$1-$2-$3:$4:"));
  const [, from, to] = WINDOW.exec(name) ?? [];
  return from && moment(from) <= moment(to) ? [moment(from), moment(to) + 1000] : undefined;
}

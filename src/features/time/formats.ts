// The stamp formats that are known. To add one, add a row here, and its sample lines to `samples.ts`.

import { HINTS } from "./hints.ts";
import { type Match, Pattern } from "./pattern.ts";

export interface StampFormat {
  name: string;
  pattern: Pattern;
  /** Text that this does not match has no such stamp. */
  hint?: RegExp | undefined;
}

const raw = String.raw;

/** After a comma, so few digits are more likely the next column. */
const FRACTION = raw`(?:(?:\.|,(?=\d{3}|\d+[Z+-])|:(?=\d{3}(?!\d)))%f)?`;

/** A number ends here. A full stop may end its sentence. */
const ENDS = raw`(?!\.?\w)`;

/** After a space, a number needs more signs of being an offset: `10:00:00 -12 degrees` has none. */
const OFFSET = raw`(?:(?=[+-](?:0\d|1[0-4])(?::?[0134][05])?(?!\.?\d))| ?(?=Z\b|(?:UTC|GMT)(?:[+-]| [+-]\d\d?:?[034][05]\b))| (?=[+-](?:(?:0\d|1[0-4]):?[0134][05]|\d:[034][05](?!:)|0\d)${ENDS}|(?:\+1[0-4]|-1[0-2](?! [a-z]{5}))(?![\w.])))%z`;
const NAMED_ZONE = raw` ?%Z(?![\w-])`;

/** Square brackets more often hold a tag, such as `[WEST]`, so few names count there. */
const BRACKETED_ZONE = raw` ?\((?:(?=UTC|GMT)%z|%Z)\)| ?\[(?=UTC|GMT|\w+/)%Z\]`;
const ZONE = `(?:${OFFSET}|${NAMED_ZONE}|${BRACKETED_ZONE})?`;

const CLOCK = raw`%H:%M(?:[:.]%S${FRACTION})?(?:\s?%p)?`;
const PACKED_CLOCK = `%H%M(?:%S${FRACTION})?`;
const DOTTED_CLOCK = raw`(?=\d\d?[.-]\d\d[.-]\d\d)%H[.-]%M[.-]%S${FRACTION}(?: ?%p)?`;

/** Between a date and its clock time, which may be in the next column. */
const THEN = raw`(?:[T_:+@-]|"?[,;|]?\s*(?:- |at |@ )?"?)`;
const TIME = `${THEN}(?<!\\d)(?:%p ?)?(?:${CLOCK}|${DOTTED_CLOCK})${ZONE}`;

const WEEKDAY = "(?<![a-z])(?:%a,? +)?";

/** A clock that was never set shows 1969 west of Greenwich. */
const YEAR = raw`(?=1969|19[7-9]|2[01])%Y`;

/** Right beside a month and a day, four digits are surely a year, even of birth. */
const ANY_YEAR = "(?=1[89]|2[01])%Y";

/** Three numbers with dots are more often a version, if the last is no likely year or a package's revision follows. */
const DOTTED_DATE = raw`\d+\.\d+\.(?:1[5-9]|20|99)?\d\d(?!\d|[-+~]\d\d?(?:[+~)]|[a-z]{2}))`;

/** By name: a RegExp with strftime's directives in it. Of two that match as much, the earlier is taken. */
const PATTERNS: Record<string, string> = {
  "ISO 8601": raw`${WEEKDAY}${ANY_YEAR}(?:[-/.\\]%m[-/.\\]|:(?=\d\d:\d\d[- ]\d\d:)%m:)%d(?:${TIME}|(?:T(?=\d{4})|_(?=[0-2]\d[0-5]\d[0-5]\d(?!\d)))${PACKED_CLOCK}${ZONE}|T%H${ZONE})?`,
  "ISO 8601, packed": raw`${YEAR}%m%d(?:[T_. :-]?(?=\d{6}|(?<=T)\d{4})${PACKED_CLOCK}|[T_ :-]${CLOCK})${ZONE}`,
  "ISO 8601, by day of the year": `${YEAR}-%jT${CLOCK}${ZONE}`,
  "ISO 8601, by week": `${YEAR}-W%V-%u(?:T${CLOCK}${ZONE})?`,
  glog: raw`(?<!\w)[IWEF](?:${YEAR})?%m%d ${CLOCK}`,
  Chromium: raw`(?<![\w./])%m%d/%H%M%S(?:\.%f)?(?=[:"])`,
  "day, month name, year": raw`${WEEKDAY}%d(?:\.? |[-/]|(?:st|nd|rd|th) )?%b\.?[-/ ,]{0,2}${ANY_YEAR}(?:${TIME})?`,
  "day, month name, short year": raw`%d[-/]%b[-/]%y(?![\d:])(?:${TIME})?`,
  // Without its zone, this could as well be a count and then a syslog stamp.
  "RFC 822": raw`${WEEKDAY}(?<![\w.:])%d %b %y ${CLOCK}(?:${OFFSET}|${NAMED_ZONE})(?![:\]]| \d{4})`,
  "day, month name": raw`${WEEKDAY}%d[ /-]%b ${CLOCK}`,
  "year, month name, day": raw`(?:${YEAR}[-/ ]|${ANY_YEAR}[-/])%b[-/ ]+%d(?:${TIME})?`,
  "month name, day, year": raw`${WEEKDAY}%b\.?[-/ ]+%d(?:st|nd|rd|th)?,?[-/ ]+${ANY_YEAR}(?:${TIME})?`,
  "month name, day, short year": raw`(?<![\w/-])%b[-/]%d[-/]%y(?![\d:])(?:${TIME})?`,
  // A host may be called anything, so with no year a zone's name counts only where no host stands.
  syslog: raw`(?:(?<=\[)%Z )?${WEEKDAY}%b\.?[- ]+%d,? +${CLOCK}(?:${ZONE} ${YEAR}(?!-)${ENDS}${ZONE}|(?=[+-])${OFFSET}| %Z(?=[:\]]))?`,
  logcat: raw`(?<![\d-])(?=[01]\d-\d\d )%m-%d ${CLOCK}(?:(?= [+-]\d{4})${OFFSET})?`,
  "numeric date": raw`(?<![\w./-])(?=\d+/\d+/|\d+-\d+-|${DOTTED_DATE})%1[-/.]%2[-/.]%3(?![./]\d)(?:${TIME})?`,
  "numeric date, after the time": raw`${CLOCK},? %1[-/.]%2[-/.]%3`,
  "numeric date, no year": raw`(?<![\w./-])%1[/.]%2\.?[ -](?=\d\d:\d\d:\d\d)${CLOCK}`,
  "packed date, short year": raw`(?<![\w.])%y%m%d +(?:(?=\d{6}\b)${PACKED_CLOCK}|(?=\d\d?:\d\d:\d\d)${CLOCK})`,
  "Chinese and Japanese": `${YEAR} ?[年년] ?%m ?[月월] ?%d ?[日일](?: ?(?:%p ?)?(?:${CLOCK}|%H[時时]%M分(?:%S${FRACTION}秒)?)${ZONE})?`,
  epoch: raw`(?<![\w.-])(?=(?:9\d{8}|[12]\d{9})(?:\d{3}){0,3}(?!\d))%s(?![\w-])`,
  "epoch, with an exponent": raw`(?<![\w.-])%E`,
  TAI64N: "@%N",
  // An offset counts only where it ends a quoted field, as `10:00:00-10:05` is more often two times.
  "clock time": raw`(?<![\w:.])(?=\d\d?:\d\d(?::\d\d|\s?[AP]M))${CLOCK}(?![:.]\w\w[:.])(?:(?=(?:Z|\+\d\d:?\d\d|-\d\d:?00)")%z)?`,
};

let formats: StampFormat[] | undefined;

export function knownFormats(): StampFormat[] {
  formats ??= Object.entries(PATTERNS).map(([name, source]) => ({
    name,
    pattern: new Pattern(source),
    hint: HINTS[name],
  }));
  return formats;
}

export interface FormatMatch extends Match {
  format: StampFormat;
}

const LONGEST_STAMP = 80;

function likelyIn(text: string, among: StampFormat[]): StampFormat[] {
  return among.filter(({ hint }) => hint?.test(text) ?? true);
}

/** The longest stamp that begins at `start`. */
export function stampAt(text: string, start: number, among: StampFormat[]): FormatMatch | undefined {
  let best: FormatMatch | undefined;
  for (const format of likelyIn(text.slice(start, start + LONGEST_STAMP), among)) {
    const match = format.pattern.at(text, start);
    if (match && match.end > (best?.end ?? 0)) best = { ...match, format };
  }
  return best;
}

/** Every stamp in `text`, from left to right. Where two overlap, the longer is taken. */
export function stampsIn(text: string, among: StampFormat[]): FormatMatch[] {
  const all: FormatMatch[] = [];
  for (const format of likelyIn(text, among)) {
    for (
      let match = format.pattern.next(text, 0);
      match;
      match = format.pattern.next(text, Math.max(match.end, match.start + 1))
    )
      all.push({ ...match, format });
  }
  const taken: FormatMatch[] = [];
  for (const match of all.sort((a, b) => b.end - b.start - (a.end - a.start))) {
    if (taken.every(({ start, end }) => match.end <= start || match.start >= end)) taken.push(match);
  }
  return taken.sort((a, b) => a.start - b.start);
}

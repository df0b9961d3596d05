// The flags of `lineslice grep`: GNU grep's, and those of lineslice that say how to read a log.

import type { FlagTable } from "../arguments/flags.ts";
import { READING_FLAGS } from "../arguments/reading.ts";
import { SELECTION_FLAGS } from "../arguments/selection.ts";
import { TIME_FLAGS, TIME_HELP } from "../arguments/time.ts";

export const GNU_FLAGS: FlagTable = {
  "extended-regexp": { type: "boolean", short: "E" },
  "fixed-strings": { type: "boolean", short: "F" },
  "basic-regexp": { type: "boolean", short: "G" },
  "perl-regexp": { type: "boolean", short: "P" },
  regexp: { type: "string", short: "e" },
  file: { type: "string", short: "f", values: "files" },
  "ignore-case": { type: "boolean", short: "i" },
  "no-ignore-case": { type: "boolean" },
  "word-regexp": { type: "boolean", short: "w" },
  "line-regexp": { type: "boolean", short: "x" },
  "invert-match": { type: "boolean", short: "v" },
  "max-count": { type: "string", short: "m" },
  count: { type: "boolean", short: "c" },
  "files-with-matches": { type: "boolean", short: "l" },
  "files-without-match": { type: "boolean", short: "L" },
  "only-matching": { type: "boolean", short: "o" },
  quiet: { type: "boolean", short: "q" },
  "no-messages": { type: "boolean", short: "s" },
  "with-filename": { type: "boolean", short: "H" },
  "no-filename": { type: "boolean", short: "h" },
  label: { type: "string" },
  "line-number": { type: "boolean", short: "n" },
  "byte-offset": { type: "boolean", short: "b" },
  null: { type: "boolean", short: "Z" },
  // Its value may be left out, so the next argument is never taken for it.
  color: { type: "boolean" },
  "line-buffered": { type: "boolean" },
  "after-context": { type: "string", short: "A" },
  "before-context": { type: "string", short: "B" },
  context: { type: "string", short: "C" },
  "group-separator": { type: "string" },
  "no-group-separator": { type: "boolean" },
  recursive: { type: "boolean", short: "r" },
  "dereference-recursive": { type: "boolean", short: "R" },
  include: { type: "string" },
  exclude: { type: "string" },
  "exclude-from": { type: "string", values: "files" },
  "exclude-dir": { type: "string" },
  directories: { type: "string", short: "d", values: ["read", "recurse", "skip"] },
  devices: { type: "string", short: "D", values: ["read", "skip"] },
  text: { type: "boolean", short: "a" },
  "binary-files": { type: "string", values: ["binary", "text", "without-match"] },
  binary: { type: "boolean", short: "U" },
  "null-data": { type: "boolean", short: "z" },
  help: { type: "boolean" },
  version: { type: "boolean", short: "V" },
};

function rowsOf(table: FlagTable, ...names: string[]): FlagTable {
  return Object.fromEntries(names.map((name) => [name, table[name]]));
}

export const FLAGS: FlagTable = {
  ...GNU_FLAGS,
  ...rowsOf(SELECTION_FLAGS, "since", "until", "sorted", "records", "record-start", "record-quote"),
  ...TIME_FLAGS,
  ...rowsOf(READING_FLAGS, "encoding", "no-decompress", "threads", "header"),
};

export const HELP = `Usage: lineslice grep [options] PATTERNS [file | url | -]...

GNU grep's flags, patterns, output and exit codes, on all that lineslice reads:
gzip, zstd, xz, bzip2, UTF-16 and URLs too.

Examples:
  lineslice grep -c 'timeout\\|refused' app.log app.log.1.gz
  lineslice grep -rn --include='*.log*' -E 'user [[:alpha:]]+' logs
  lineslice grep --since 1h --records '^Caused by' app.log

Patterns, one a line:
  -G, --basic-regexp      POSIX basic patterns; the default
  -E, --extended-regexp   POSIX extended patterns
  -F, --fixed-strings     plain texts
  -P, --perl-regexp       one JavaScript pattern; what only Perl has is refused
  -e, --regexp PATTERNS   may be repeated
  -f, --file FILE         patterns from a file, or - for stdin
  -i, --ignore-case       in either case; --no-ignore-case undoes it
  -w, --word-regexp       only whole words
  -x, --line-regexp       only whole lines
  -v, --invert-match      the lines that do not match
  -m, --max-count N       stop reading each file after N selected lines

Output:
  -c, --count             only how many lines of each file
  -l, --files-with-matches   only the names of files with a selected line
  -L, --files-without-match  only the names of the others
  -o, --only-matching     only the matches, each on a line
  -q, --quiet             nothing; exit at the first selected line
  -s, --no-messages       nothing about files that cannot be read
  -H, --with-filename     name:text; the default for several files
  -h, --no-filename       no names
      --label NAME        what to call stdin
  -n, --line-number       12:text
  -b, --byte-offset       the offset of the line, or with -o of the match
  -Z, --null              a NUL after each name
      --color[=WHEN]      auto, always or never
      --line-buffered     changes nothing, as no line is held back
  -A, --after-context N   lines after each selected one
  -B, --before-context N  lines before it
  -C, --context N         both; also -N, as in -3
      --group-separator TEXT  between groups of lines; --no-group-separator for none

Files:
  -r, --recursive         search folders; with no file, the current one
  -R, --dereference-recursive  and follow the links in them
      --include GLOB      only files with such names
      --exclude GLOB      not those; --exclude-from FILE takes a list
      --exclude-dir GLOB  not folders with such names
  -d, --directories ACTION  read, recurse or skip
  -D, --devices ACTION    read or skip
  -a, --text              print the lines of binary files
      --binary-files TYPE  binary, text, or without-match, which is also -I
  -U, --binary            changes nothing, as a CR is always kept
  -z, --null-data         lines end in NUL

Beyond grep:
      --since TIME        with --until TIME: log records, by 2026-01-31T09:00, 09:00 or 15m ago
      --sorted            the file is in time order, so bisect it
      --records           take a stamped line and those under it, such as a stack trace, as one
      --record-start RE   records begin where this JavaScript pattern matches
      --record-quote CHAR  records are rows of CSV
      --encoding NAME     such as windows-1252 or shift_jis
      --no-decompress     read an archive as the bytes it is
      --threads N         how many may scan a large file
      --header 'K: V'     sent to a URL; may be repeated

${TIME_HELP}
      --help   -V, --version

Exit code: 0 if a line is selected, 1 if none is, 2 on any error, unless -q has found a line.
`;

import manifest from "../../jsr.json" with { type: "json" };
import { TIME_HELP } from "./time.ts";

export const VERSION: string = `lineslice ${manifest.version}\n`;

export const HELP = `Usage: lineslice [options] [ranges] [file | folder | glob | url | -]...

Prints chosen lines of text of any size. With no range, every line.

Examples:
  lineslice 10..20 app.log                lines 10 to 20
  lineslice -10.. app.log                 the last ten
  lineslice '/BEGIN/../END/' notes.txt    from one match to the next
  lineslice -g ERROR --tail 5 -n app.log  the last five errors, numbered
  lineslice --since 15m --sorted app.log  the last quarter of an hour
  lineslice -f app.log other.log          follow both through rotation
  lineslice --concat --tail 99 app.log*   the end of a rotated series
  lineslice --merge --since 1h logs/      the last hour of every log, in time order

Ranges count from 1, or from -1 at the end, and include both bounds:
  5  -1  10..20  10-20  10..  ..20  4..-3  10..+5  10:5  50../END/i  1,5,-1  90%..

Several inputs are each cut by itself, unless they are made one:
      --concat            one array, oldest first; a folder is read so
      --merge             interleaved by their time stamps
      --order given       keep the order of the operands, rather than oldest first
      --exclude GLOB      leave out the files that match, such as '*.gz'; may be repeated

Select by content, before ranges apply:
  -g, --grep RE           lines that match a JavaScript RegExp; may be repeated
      --grep-file FILE    patterns, one a line, or - for stdin (grep's -f; here -f follows)
      --not RE            leave out the lines that match, after -g; may be repeated
  -F, --fixed             the patterns are plain text
  -i, --ignore-case
  -w, --word              only whole words, in any script
  -m, --max-count N       stop reading each input after N matching lines
  -A, --after-context N   also -B, --before-context N and -C, --context N
      --from TEXT         with --to TEXT: lines that begin with text between those
      --since TIME        with --until TIME: log records, by 2026-01-31T09:00, 09:00 or 15m ago;
                          --until +10m counts from --since
      --sorted            the file is in that order, so bisect it
      --records           take a stamped line and those under it, such as a stack trace, as one
      --record-start RE   records begin where this matches; --record-quote '"' for rows of CSV
      --strip-ansi        match and print lines without their terminal escapes

Fields (JSON, logfmt, CSV, access, W3C, syslog and ALB logs are detected):
      --where COND        such as 'status>=500 and path~^/api'; may be repeated
      --level LEVEL       that severity or worse: trace, debug, info, warn, error, fatal
      --fields A,B        print these with tabs between, or as objects with --json; * for all
      --count-by NAME     print each value's count, most first
      --every STEP        print the count for each 30s, 5m, 1h or 1d
      --show-time         put the record's time before each line
      --keep-header       print a table's header above any selection
      --layout NAME       name the layout; or --pattern RE, with named groups
      --separator C       of CSV; --escape '\\' where a quote is written \\"

Select by position, after ranges and in the order given:
      --head N            the first N; with -N, all but the last N
      --tail N            the last N; with +N, from line N on
      --page N            page N, of --page-size M lines (default 1000)
      --step N            every Nth line
  -v, --invert            the lines that the pattern, or else the range, leaves out
      --exclusive         without the lines that a range's bounds name
      --reverse           print the selection last line first
  -f, --follow            as tail -F: the last ten, or your selection, then new lines
      --checkpoint FILE   start where the last run with FILE stopped; without -f, exit at the end
      --exec COMMAND      give the lines to COMMAND, and save the checkpoint only if it succeeds

Output:
  -n, --number            12:text
  -c, --count             only how many
  -o, --only-matching     only the matches, each on a line
  -l, --files-with-matches  only the name of each input that has a selected line
      --json              JSON Lines of { line, offset, text }
      --raw               the input's exact bytes
      --eol lf|crlf       end every line so
      --output-encoding NAME[,bom|,nobom]
      --names             ==> name <== above each input; -q, --no-names for none
  -H, --with-filename     name:text, as a search of a folder or of --concat and --merge has it
      --color WHEN        auto, always or never
      --no-group-separator, --no-progress

${TIME_HELP}
Input (gzip, zstd, xz, bzip2, BOMs, UTF-16 and line ends are detected):
      --encoding NAME     such as windows-1252 or shift_jis
      --invalid MODE      fallback, replace or throw
      --newline MODE      auto, lf, any or unicode
      --delimiter TEXT    with \\n, \\t, \\0 and \\xNN; or --delimiter-regex RE
  -z, --zero-terminated   lines end in NUL
      --max-line-bytes N  default 64M; --long-lines error, truncate or split
      --no-decompress     read an archive as the bytes it is
      --threads N         how many may scan a large file; default one a core, up to 4
      --index PATH        a saved index; FILE.lsidx is found by itself
      --header 'K: V'     sent to a URL; may be repeated

Other commands, each with its own --help:
  lineslice grep RE FILE  search with grep's own flags, patterns and exit codes
  lineslice info FILE     show how a file is read, and the times that it covers
  lineslice index FILE    save an index, so that any line is reached at once
  lineslice view [FILE]   show files or a folder in the browser
  lineslice completions bash | zsh | fish   print a shell's completions
  lineslice line | dk-lines | tween ...   take those tools' own arguments

  -h, --help   -V, --version

A file named like a range or a command is written ./10.
Exit code: 0 on success, 1 on a failed input, 2 on bad usage.
`;

// A format's RegExp takes some 3 ms to compile, and a log has no use for most of them. So each of the larger ones has
// a hint: a small RegExp that matches wherever it does. A format with no hint is always tried.
// Letters are escaped, as one that is not ASCII in a RegExp literal makes the whole command slower to load.

export const HINTS: Partial<Record<string, RegExp>> = {
  "ISO 8601": /\d{4}[-/.:\\]\d\d?[-/.:\\]\d/,
  "ISO 8601, packed": /(?<!\d)(?:19|2[01])\d{6}[Tt_. :-]?\d[\d:]/,
  "ISO 8601, by day of the year": /\d-\d{3}T/i,
  "ISO 8601, by week": /\d-W\d/i,
  glog: /[IWEF]\d{4,8} \d\d?:/i,
  Chromium: /\d{4}\/\d{6}/,
  "day, month name, year": /\d[-/. ]{0,2}(?:[a-z]{2} )?[a-z\xe0-\xff]{3,9}[-/ ,.]{0,3}(?:1[89]|2[01])\d\d/i,
  "day, month name, short year": /\d[-/][a-z\xe0-\xff]{3,9}[-/]\d\d/i,
  "RFC 822": /\d [a-z\xe0-\xff]{3,9} \d\d \d\d?:/i,
  "day, month name": /\d[ /-][a-z\xe0-\xff]{3,9} \d\d?:\d/i,
  "year, month name, day": /\d{4}[-/ ][a-z\xe0-\xff]{3,9}[-/ ]+\d/i,
  "month name, day, year": /[a-z]\.?[-/ ]+\d\d?(?:[a-z]{2})?,?[-/ ]+\d{4}/i,
  "month name, day, short year": /[a-z][-/]\d\d?[-/]\d\d/i,
  syslog: /[a-z]\.?[- ]+\d\d?,? +\d\d?:\d/i,
  logcat: /(?<![\d-])\d\d-\d\d \d\d?:/,
  "numeric date": /(?<![\w./-])\d\d?[-/.]\d\d?[-/.]\d\d/,
  "numeric date, after the time": /[\dMm.],? \d\d?[-/.]\d\d?[-/.]\d\d/,
  "numeric date, no year": /(?<![\w./-])\d\d?[/.]\d\d?\.?[ -]\d\d:/,
  "packed date, short year": /(?<![\w.])\d{6} +\d[\d:]/,
  "Chinese and Japanese": /[\u5e74\ub144]/,
};

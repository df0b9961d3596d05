// For each layout: who writes it, the first lines of a file, and the fields of the last of them. They are its tests.

import type { FieldValues, LayoutName } from "./options.ts";

export const SAMPLES: Record<LayoutName, [writer: string, lines: string[], fields: FieldValues][]> = {
  json: [
    [
      "pino",
      ['{"level":50,"time":1772359200123,"req":{"id":7},"msg":"say \\"no\\""}'],
      { level: 50, time: 1772359200123, req: { id: 7 }, msg: 'say "no"' },
    ],
    [
      "anyone",
      ['{"a":-5,"ok":true,"n":1e3,"id":12345678901234567890}'],
      { a: -5, ok: true, n: 1000, id: 12345678901234567890n },
    ],
    ["Docker Compose", ['api-1  | {"msg": "up", "tags": ["a", null]}'], { msg: "up", tags: ["a", null] }],
    ["rsyslog", ['Mar  1 10:00:00 web api[12]: {"msg":"up"}'], { msg: "up" }],
  ],
  w3c: [
    [
      "IIS",
      [
        "#Software: Microsoft Internet Information Services 10.0",
        "#Fields: date time cs-method cs-uri-stem sc-status",
        "2026-03-01 10:00:00 GET /a 404",
      ],
      { date: "2026-03-01", time: "10:00:00", "cs-method": "GET", "cs-uri-stem": "/a", "sc-status": "404" },
    ],
    [
      "CloudFront",
      ["#Version: 1.0", "#Fields: date time sc-bytes cs(Referer)", "2026-03-01\t10:00:00\t392\t-"],
      { date: "2026-03-01", time: "10:00:00", "sc-bytes": "392", "cs(Referer)": "-" },
    ],
  ],
  alb: [
    [
      "an Application Load Balancer",
      [
        'https 2026-03-01T10:00:00.186641Z app/lb/50dc 10.0.0.9:2817 10.0.0.1:80 0.086 0.048 0.037 502 - 34 366 "GET https://example.com:443/ HTTP/1.1" "curl/8.5.0"',
      ],
      {
        type: "https",
        time: "2026-03-01T10:00:00.186641Z",
        elb: "app/lb/50dc",
        client: "10.0.0.9:2817",
        target: "10.0.0.1:80",
        request_processing_time: "0.086",
        target_processing_time: "0.048",
        response_processing_time: "0.037",
        status: "502",
        target_status: "-",
        received_bytes: "34",
        bytes: "366",
        method: "GET",
        path: "https://example.com:443/",
        protocol: "HTTP/1.1",
        agent: "curl/8.5.0",
      },
    ],
  ],
  access: [
    [
      "nginx",
      ['10.0.0.9 - ann [01/Mar/2026:10:00:00 +0000] "GET /a b HTTP/1.1" 200 12 "-" "say \\x22hi\\x22"'],
      {
        ip: "10.0.0.9",
        user: "ann",
        time: "01/Mar/2026:10:00:00 +0000",
        method: "GET",
        path: "/a b",
        protocol: "HTTP/1.1",
        status: "200",
        bytes: "12",
        referer: "-",
        agent: 'say "hi"',
      },
    ],
    [
      "Apache, to a scanner",
      ['::1 - - [01/Mar/2026:10:00:00 +0000] "\\x16\\x03" 400 -'],
      { ip: "::1", user: "-", time: "01/Mar/2026:10:00:00 +0000", status: "400", bytes: "-" },
    ],
  ],
  syslog: [
    [
      "syslogd",
      ["Mar  1 10:00:00 web sshd[12]: Accepted key"],
      { time: "Mar  1 10:00:00", host: "web", app: "sshd", pid: "12", message: "Accepted key" },
    ],
    [
      "RFC 5424",
      ['<165>1 2026-03-01T10:00:00Z web app - ID47 [a b="c"] up'],
      {
        priority: "165",
        time: "2026-03-01T10:00:00Z",
        host: "web",
        app: "app",
        pid: "-",
        msgid: "ID47",
        data: '[a b="c"]',
        message: "up",
      },
    ],
  ],
  logfmt: [
    [
      "Go's slog",
      ['time=2026-03-01T10:00:00Z level=WARN msg="a=b \\"c\\"" http.status=502 empty='],
      { time: "2026-03-01T10:00:00Z", level: "WARN", msg: 'a=b "c"', "http.status": "502", empty: "" },
    ],
    ["a message with pairs", ['2026-03-01 10:00:00 INFO said "x=1" to user=ann ms=12'], { user: "ann", ms: "12" }],
  ],
  csv: [
    ["RFC 4180", ["id,note", '1,"two', 'lines, ""quoted"""'], { id: "1", note: 'two\nlines, "quoted"' }],
    ["Excel", ["sep=;", "Sales;;", ";;", "id;price;price", "1;2,5;3"], { id: "1", price: "2,5", price_2: "3" }],
    ["Spark", ["id,note,n", '1,"say \\"a,b\\" twice",2'], { id: "1", note: 'say "a,b" twice', n: "2" }],
    ["a person", ["# made by hand", "id, name", '7, "Ann, B"'], { id: "7", name: "Ann, B" }],
  ],
};

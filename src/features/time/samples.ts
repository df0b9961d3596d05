// For each row of `formats.ts`, lines as programs write them. The tests read every one, and the manual's table of
// formats is made from them. No product code imports this.

import type { TimeOptions } from "./options.ts";

/**
 * Who writes it, its line, and the time that it means in UTC. A stamp with no zone is read in UTC, and one with no year
 * or date in a file last written at the end of 2024-03-15. Lines before the last are a header.
 */
export type Sample = [writer: string, text: string, time: string, options?: TimeOptions];

const SECOND = "2024-03-15T14:05:09Z";
const MILLI = "2024-03-15T14:05:09.123Z";
const MINUTE = "2024-03-15T14:05:00Z";
const MIDNIGHT = "2024-03-15T00:00:00Z";

// biome-ignore format: one sample a line
export const SAMPLES: Record<string, Sample[]> = {
  "ISO 8601": [
    ["Sophos UTM", "2024:03:15-14:05:09 gw ulogd[4121]: packet dropped", SECOND],
    ["RFC 3339", "2024-03-15T14:05:09Z started", SECOND],
    ["RFC 3339", "2024-03-15t14:05:09.123z started", MILLI],
    ["RFC 3339", "2024-03-15 19:35:09+05:30 started", SECOND],
    ["RFC 3339", "2024-03-15T17:05:09,123456789+03 started", MILLI],
    ["RFC 3339", "2024-03-15T14:05Z started", MINUTE],
    ["RFC 5424 syslog", "<165>1 2024-03-15T07:05:09.123-07:00 web1 evntslog - ID47 - started", MILLI],
    ["rsyslog", "2024-03-15T15:05:09.123456+01:00 web1 sshd[812]: Accepted publickey", MILLI],
    ["journalctl", "2024-03-15T15:05:09+0100 web1 systemd[1]: Started cron.", SECOND],
    ["journalctl", "Fri 2024-03-15 15:05:09 CET web1 systemd[1]: Started cron.", SECOND],
    ["nginx errors", "2024/03/15 14:05:09 [error] 31#31: *7 open() failed (2: No such file)", SECOND],
    ["log4j", "2024-03-15 14:05:09,123 INFO [main] org.apache.hadoop.mapreduce.v2.app.MRAppMaster: Created", MILLI],
    ["ZooKeeper", "2024-03-15 14:05:09,123 - INFO  [QuorumPeer[myid=1]/0:0:0:0:0:0:0:0:2181:FastLeaderElection@774] - Notification", MILLI],
    ["Python", "INFO 2024-03-15 14:05:09,123 views 4121 140735 served", MILLI],
    ["Python", "[2024-03-15 14:05:09 +0000] [8] [INFO] Booting worker with pid: 8", SECOND],
    ["Go", "2024/03/15 14:05:09.123456 main.go:31: listening", MILLI],
    ["Go", "2024-03-15 07:05:09.123456789 -0700 PDT m=+0.000 started", MILLI],
    ["Ruby", "I, [2024-03-15T14:05:09.123456 #4121]  INFO -- : Started GET", MILLI],
    ["PostgreSQL", "2024-03-15 07:05:09.123 PDT [77] LOG:  checkpoint starting: time", MILLI],
    ["PostgreSQL", "2024-03-15 17:05:09 +03 LOG:  checkpoint starting: time", SECOND],
    ["MySQL", "2024-03-15T14:05:09.123456Z 0 [System] [MY-010116] [Server] starting", MILLI],
    ["MongoDB", '{"t":{"$date":"2024-03-15T15:05:09.123+01:00"},"s":"I","c":"NETWORK","msg":"Listening"}', MILLI],
    ["Windows CBS", "2024-03-15 14:05:09, Info                  CBS    Loaded Servicing Stack v6.1.7601.23505", SECOND],
    ["IIS and W3C", "#Date: 2024-03-15 00:00:00\n#Fields: date time s-ip cs-method\n2024-03-15 14:05:09 10.0.0.4 GET", SECOND],
    ["CloudFront", "#Version: 1.0\n#Fields: date time x-edge-location\n2024-03-15\t14:05:09\tLAX1", SECOND],
    ["AWS load balancers", 'https 2024-03-15T14:05:09.123456Z app/lb/50dc 10.0.0.9:2817 200 "GET / HTTP/1.1" 0 2024-03-15T14:05:08.364000Z "forward"', MILLI],
    ["Envoy", '[2024-03-15T14:05:09.123Z] "GET /api HTTP/2" 204 - 154 0 226', MILLI],
    ["CRI", "2024-03-15T14:05:09.123456789Z stdout F 2020/01/01 00:00:00 replayed", MILLI],
    ["Docker", '{"log":"2020-01-01 00:00:00 replayed\\n","stream":"stdout","time":"2024-03-15T14:05:09.123456789Z"}', MILLI],
    ["Docker Compose", "db-1   | 2024-03-15 14:05:09.123 UTC [1] LOG:  ready", MILLI],
    ["JSON Lines", '{"born":"1999-01-01T00:00:00Z","@timestamp":"2024-03-15T14:05:09.123Z","message":"hello"}', MILLI],
    ["logfmt", 'level=info ts=2024-03-15T14:05:09.123Z msg="up since 2020-01-01 00:00:00"', MILLI],
    ["logfmt", 'time="2024-03-15T15:05:09+01:00" level=info msg=started', SECOND],
    ["Rust tracing", "\x1b[2m2024-03-15T14:05:09.123456Z\x1b[0m \x1b[32m INFO\x1b[0m app: started", MILLI],
    ["OpenStack", "nova-api.log.1.2024-03-16_13:53:08 2024-03-15 14:05:09.123 25746 INFO nova.osapi_compute.wsgi.server [-] GET", MILLI],
    ["Db2", "2024-03-15-14.05.09.123456 I1234E567 LEVEL: Warning", MILLI],
    ["CSV", "id,date,time,total\n7,2024-03-15,14:05:09,9.50", SECOND],
    ["CSV", 'name,when\n"Doe, J",2024-03-15', MIDNIGHT],
  ],
  "ISO 8601, packed": [
    ["AWS signatures", "20240315T140509Z signed", SECOND],
    ["Android apps", "20240315-14:5:9:123|Step_LSC|30002312|onStandStepChanged 3579", MILLI],
    ["FIX engines", "20240315-14:05:09.123 : 8=FIX.4.4|9=65|35=A", MILLI],
    ["Zabbix", "  4121:20240315:140509.123 server #1 started", MILLI],
    ["batch jobs", "20240315140509 done", SECOND],
  ],
  "ISO 8601, by day of the year": [["CCSDS telemetry", "2024-075T14:05:09.123Z lock acquired", MILLI]],
  "ISO 8601, by week": [["`date +%G-W%V-%uT%T`", "2024-W11-5T14:05:09 shift began", SECOND]],
  glog: [
    ["glog", "E0315 14:05:09.123456 1952452992 server.cc:41] failed", MILLI],
    ["glog", "I20240315 14:05:09.123456  4121 server.cc:41] started", MILLI],
    ["glog", "Log file created at: 2019/03/15 14:05:00\nI0315 14:05:09.123456 7 a.go:1] started", "2019-03-15T14:05:09.123Z"],
    ["klog", 'W0315 14:05:09.123456       1 reflector.go:424] "Watch ended" at="2020-01-01 00:00:00"', MILLI],
  ],
  Chromium: [
    ["Chrome", "[4121:4188:0315/140509.123456:ERROR:gpu_init.cc(523)] Passthrough is not supported", MILLI],
    ["Electron", "[0315/140509.123:WARNING:dns_config_service.cc(67)] Failed to read DnsConfig", MILLI],
  ],
  "day, month name, year": [
    ["Apache and nginx access", '10.0.0.9 - frank [15/Mar/2024:07:05:09 -0700] "GET / HTTP/1.1" 200 2326', SECOND],
    ["HAProxy", '10.0.0.9:33317 [15/Mar/2024:14:05:09.123] http-in static/srv1 10/0/30/69/109 200', MILLI],
    ["S3 access", "79a59df9 photos [15/Mar/2024:14:05:09 +0000] 192.0.2.3 - 3E57427F REST.GET.OBJECT", SECOND],
    ["Redis", "1:M 15 Mar 2024 14:05:09.123 * Ready to accept connections", MILLI],
    ["Tomcat", "15-Mar-2024 14:05:09.123 INFO [main] org.apache.catalina.startup.Catalina.start", MILLI],
    ["PHP", "[15-Mar-2024 14:05:09 UTC] PHP Warning:  Undefined variable", SECOND],
    ["Django", '[15/Mar/2024 14:05:09] "GET / HTTP/1.1" 200 10', SECOND],
    ["RFC 5322", "Fri, 15 Mar 2024 15:05:09 +0100 delivered", SECOND],
    ["CSV", "15 Mar 2024,coffee,3.20", MIDNIGHT],
  ],
  "day, month name, short year": [
    ["Excel", "15-Mar-24,coffee,3.20", MIDNIGHT],
    ["Oracle", "15-MAR-24 02.05.09.123000 PM job ran", MILLI],
  ],
  "RFC 822": [["mail, Go", "15 Mar 24 09:05 EST started", MINUTE]],
  "day, month name": [["Redis 2 to 4", "[4018] 15 Mar 14:05:09.123 * Background saving started", MILLI]],
  "year, month name, day": [
    ["Boost.Log", "[2024-Mar-15 14:05:09.123456] [0x00007f] [info] started", MILLI],
    ["Cisco NX-OS", "2024 Mar 15 14:05:09 sw1 %ETHPORT-5-IF_UP: up", SECOND],
  ],
  "month name, day, year": [
    ["java.util.logging", "Mar 15, 2024 2:05:09 PM org.example.Main start", SECOND],
    ["Cisco ASA", "Mar 15 2024 14:05:09: %ASA-6-302013: Built connection", SECOND],
    ["JavaScript", "Fri Mar 15 2024 15:05:09 GMT+0100 (Central European Standard Time) started", SECOND],
  ],
  "month name, day, short year": [["ASSP", "Mar-15-24 14:05:09 [Worker_1] connected", SECOND]],
  syslog: [
    ["Cisco IOS", "*Mar 15 07:05:09.123 PDT: %SYS-5-CONFIG_I: Configured from console", MILLI],
    ["Monit", "[CET Mar 15 15:05:09] info     : started", SECOND],
    ["RFC 3164 syslog", "Mar 15 14:05:09 web1 sshd[812]: Accepted publickey", SECOND],
    ["RFC 3164 syslog", "<34>Mar  5 14:05:09 web1 su: failed", "2024-03-05T14:05:09Z"],
    ["RFC 3164 syslog", "Mar 15 14:05:09 combo ftpd[29504]: connection from 10.0.0.9 () at Fri Jun 17 07:07:00 2005", SECOND],
    ["journalctl", "Mar 15 14:05:09.123456 web1 systemd[1]: Started cron.", MILLI],
    ["Apache errors", "[Fri Mar 15 14:05:09.123456 2024] [core:error] [pid 35708:tid 4328636416] failed", MILLI],
    ["`date`", "Fri Mar 15 10:05:09 EDT 2024 backup done", SECOND],
    ["`dmesg -T`", "[Fri Mar 15 14:05:09 2024] usb 1-1: new device", SECOND],
    ["Rust tracing", "\x1b[2mMar 15 14:05:09.123\x1b[0m INFO app: started", MILLI],
  ],
  logcat: [["Android", "03-15 14:05:09.123  1702  2395 D WindowManager: printFreezingDisplayLogs", MILLI]],
  "numeric date": [
    ["Windows events", "Information\t3/15/2024 2:05:09 PM\tService Control Manager\t7036", SECOND],
    ["Excel", "Date,Total\n3/15/2024 14:05,9.50", MINUTE],
    ["Excel", "Datum;Betrag\n05.03.2024 14:05;9,50", "2024-03-05T14:05:00Z"],
    ["Excel", 'Item,Date\n"tea, green",15/03/2024', MIDNIGHT],
    ["Spark", "24/03/15 14:05:09 INFO executor.Executor: Running task 0.0", SECOND, { dateOrder: "ymd" }],
  ],
  "numeric date, after the time": [["Windows batch files", "14:05:09.12 15/03/2024 copy done", "2024-03-15T14:05:09.120Z"]],
  "numeric date, no year": [
    ["Proxifier", "[03.15 14:05:09] chrome.exe - proxy.example.com:5070 open through proxy", SECOND],
    ["Windows Netlogon", "03/15 14:05:09 [LOGON] [4121] SamLogon: Network logon", SECOND],
  ],
  "packed date, short year": [
    ["HDFS", "240315 140509 148 INFO dfs.DataNode$PacketResponder: PacketResponder 1 for block blk_38865049064139660 terminating", SECOND],
    ["MySQL 5", "240315 14:05:09 [Note] InnoDB: started", SECOND],
  ],
  "Chinese and Japanese": [["localised programs", "2024年3月15日 14時05分09秒 開始", SECOND]],
  epoch: [
    ["Squid", "1710511509.123    120 10.0.0.9 TCP_MISS/200 4512 GET http://example.com/", MILLI],
    ["auditd", "type=SYSCALL msg=audit(1710511509.123:24287): arch=c000003e syscall=2", MILLI],
    ["Nagios", "[1710511509] SERVICE ALERT: web1;HTTP;OK", SECOND],
    ["Zeek", "#open\t2024-03-15-14-00-00\n#fields\tts\tuid\n1710511509.123456\tCHhAvVGS1DHFjwGM9", MILLI],
    ["zap", 'web-1  | {"level":"info","ts":1710511509.123,"msg":"started"}', MILLI],
    ["pino", '{"level":30,"time":1710511509123,"pid":657,"msg":"started"}', MILLI],
    ["journalctl", '{"__MONOTONIC_TIMESTAMP":"1552452992","__REALTIME_TIMESTAMP":"1710511509123456","MESSAGE":"x"}', MILLI],
    ["Cloudflare", '{"ClientIP":"192.0.2.3","EdgeEndTimestamp":1710511510000000000,"EdgeStartTimestamp":1710511509123000000}', MILLI],
    ["OpenTelemetry", '{"observedTimeUnixNano":"1710511510000000000","timeUnixNano":"1710511509123000000"}', MILLI],
    ["logfmt", "level=info ts=1710511509123 msg=started", MILLI],
    ["HPC clusters", "- 1710511509 2024.03.15 R02-M1-N0 2024-03-15-07.05.09.123456 R02-M1-N0 RAS KERNEL INFO parity error", SECOND],
    ["HPC clusters", "134681 node-246 unix.hw state_change.unavailable 1710511509 1 Component State Change", SECOND],
    ["HPC clusters", "- 1710511509 2024.03.15 dn228 Mar 15 07:05:09 dn228/dn228 crond[2915]: session closed", SECOND],
  ],
  "epoch, with an exponent": [["zap, Kubernetes operators", "1.710511509123e+09\tINFO\tsetup\tstarting manager", MILLI]],
  TAI64N: [["daemontools and s6", "@4000000065f4559f0754d4c0 status: 1/40", MILLI]],
  "clock time": [
    ["Logback", "14:05:09.123 [main] INFO org.example.Main - started", MILLI],
    ["Serilog", "[14:05:09 INF] Now listening", SECOND],
    ["zerolog", "2:05PM INF started", MINUTE],
    ["strace", "4121 14:05:09.123456 close(3) = 0", MILLI],
  ],
};

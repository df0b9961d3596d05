import { offsetOf } from "./zones.ts";

const FIELDS = /^#Fields:(?:.*\s)?(?:date|time|date-time)(?:\s|$)/;

/** Windows Firewall writes `#Time Format: Local`, and some proxies `#GMT-Offset: -0800`. */
const ZONE = /^#(?:Time[ -]?(?:Format|Zone)|GMT-Offset): *(\S+)/i;

/** The milliseconds east of UTC of a W3C log's stamps, which are in UTC unless its header says otherwise. */
export function offsetByHeader(lines: string[]): number | undefined {
  const directives = lines.filter((line) => line[0] === "#");
  if (!directives.some((line) => FIELDS.test(line))) return undefined;
  const stated = directives.map((line) => ZONE.exec(line)?.[1]).find(Boolean);
  return stated === undefined ? 0 : offsetOf(stated);
}

/** So many milliseconds east of UTC, as `+05:30`. */
export function offsetName(utcOffset: number): string {
  return (utcOffset < 0 ? "-" : "+") + new Date(Math.abs(utcOffset)).toISOString().slice(11, 16);
}

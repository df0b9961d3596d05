// A large file is shared among threads in segments, which are cut with no regard to its lines.

export interface Range {
  start: number;
  end: number;
}

/** Large enough that handing its result over costs little, and small enough to share the work evenly. */
const SEGMENT_SIZE = 2 ** 23;

export function segmentCount({ start, end }: Range): number {
  return Math.ceil(end / SEGMENT_SIZE) - Math.floor(start / SEGMENT_SIZE);
}

export function segmentOf({ start, end }: Range, task: number): Range {
  const base = (Math.floor(start / SEGMENT_SIZE) + task) * SEGMENT_SIZE;
  return { start: Math.max(start, base), end: Math.min(end, base + SEGMENT_SIZE) };
}

// What every part of the benchmark shares: timing, and a table of figures beside their targets.

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** The median milliseconds of each task. They take turns, so that a slow spell of the machine hits all alike. */
export async function timeInTurns(tasks, rounds = 5) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const start = performance.now();
      await task();
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export function round(value) {
  return value >= 100
    ? Math.round(value).toLocaleString("en-US")
    : String(Number(value.toPrecision(value >= 1 ? 3 : 2)));
}

/** A figure for a table cell, marked if it misses its target. */
export function figure(value, unit, { atLeast = -Infinity, atMost = Infinity } = {}) {
  const text = `${round(value)}${unit === "×" || unit === "%" ? "" : " "}${unit}`.trim();
  return value >= atLeast && value <= atMost ? text : `**${text} (missed)**`;
}

/** Prints a Markdown table. docs/performance.md takes the headline figures, and leaves out the targets. */
export function printTable(title, head, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`### ${title}`, "", line(head), line(head.map(() => "---")), ...rows.map(line), ""].join("\n"));
}

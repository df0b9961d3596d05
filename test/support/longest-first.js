import { BaseSequencer } from "vitest/node";

/** The files that take longest, in that order. Most are short texts, which Vitest would start last in a fresh checkout. */
const LONGEST = [
  "runners/local",
  "package/install",
  "runners/firefox",
  "runners/workerd",
  "runners/webkit",
  "processes/threads",
  "remote/nginx",
  "viewer/follow",
  "viewer/browsers",
  "archives/programs",
  "processes/logrotate",
];

function rank({ moduleId }) {
  const place = LONGEST.findIndex((name) => moduleId.endsWith(`/${name}.test.js`));
  return place < 0 ? LONGEST.length : place;
}

/** So that no core is idle at the end of a run, while one long file finishes. */
export class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

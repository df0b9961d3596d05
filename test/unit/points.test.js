import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { SPAN_SIZE } from "../../src/core/codec.ts";
import { LONGEST_STATE } from "../../src/features/archive/gzip.ts";
import { Points } from "../../src/features/archive/points.ts";

test("points stay under 32 MB and evenly spread, though their windows cannot be packed", () => {
  const points = new Points();
  const spans = 5000;
  let most = 0;
  for (let offset = SPAN_SIZE; offset < spans * SPAN_SIZE; offset += SPAN_SIZE) {
    if (!points.wants(offset)) continue;
    points.add({ offset, stored: offset, check: 0 }, new Uint8Array(randomBytes(LONGEST_STATE)));
    most = Math.max(
      most,
      points.all.reduce((sum, { state }) => sum + state.length, 0),
    );
  }
  expect(most).toBeLessThan(32e6);
  const gaps = points.all.map(({ offset }, i, all) => (offset - (all[i - 1]?.offset ?? 0)) / SPAN_SIZE);
  expect([new Set(gaps), gaps.length]).toEqual([new Set([8]), spans / 8 - 1]);
});

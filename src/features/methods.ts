// The part of each feature that every entry loads at once: what checks a call's arguments, so that a wrong one throws there.

import type { Features, Loadables } from "../core/features.ts";
import { Neighbours } from "../core/sequence/neighbours.ts";
import { parseCondition } from "./fields/condition.ts";
import { checkedFieldOptions, checkedNames } from "./fields/options.ts";
import { Follower } from "./follow/follower.ts";
import { withFeature } from "./late-sequence.ts";
import { checkedSearch } from "./search/options.ts";
import { checkedBetween } from "./select/between-options.ts";
import { checkedClean } from "./select/clean-options.ts";
import { itemsFrom } from "./select/parse-ranges.ts";
import { sliceBounds } from "./select/slice-bounds.ts";
import { checkedDuring } from "./time/during-options.ts";
import { timeSettings } from "./time/options.ts";
import { checkedRecords } from "./time/record-options.ts";

export function featuresFrom(loadables: Loadables): Features {
  const { fields, search, select, time } = loadables;
  return {
    ...loadables,
    neighboursIn: (lines, file) => new Neighbours(lines, file),
    methods: {
      search(lines, pattern, options) {
        const checked = checkedSearch(pattern, options);
        return withFeature(search, lines, ({ searched }, lines) => searched(lines, checked));
      },

      select(lines, spec, given) {
        const [items, options] = [itemsFrom(spec), { ...given }];
        // One range of line numbers is a slice, which keeps its random access.
        const bounds = items.length === 1 && !options.invert && sliceBounds(items[0], options.exclusive);
        if (bounds) return lines.slice(...bounds);
        return withFeature(select, lines, ({ selected }, lines) => selected(lines, items, options));
      },

      between(lines, { settings }, bounds, options) {
        const checked = checkedBetween(bounds, options);
        return withFeature(select, lines, ({ between }, lines) => between(lines, checked, settings));
      },

      clean(lines, options) {
        const checked = checkedClean(options);
        return withFeature(select, lines, ({ Cleaned }, lines) => new Cleaned(lines, checked));
      },

      during(lines, file, bounds, options) {
        const checked = checkedDuring(bounds, options);
        return withFeature(time, lines, ({ during }, lines) => during(lines, file, checked));
      },

      records(lines, file, options) {
        const checked = checkedRecords(options);
        return withFeature(time, lines, ({ records }, lines) => records(lines, file, checked));
      },

      timed(entries, file, options) {
        const settings = timeSettings(options);
        return withFeature(time, entries, ({ TimedEntries }, entries) => new TimedEntries(entries, file, settings));
      },

      where(lines, file, text, given) {
        const [condition, options] = [parseCondition(text), checkedFieldOptions(given)];
        return withFeature(fields, lines, ({ where }, lines) => where({ lines, file, options }, condition));
      },

      fields(lines, file, given, givenOptions) {
        const [names, options] = [checkedNames(given), checkedFieldOptions(givenOptions)];
        return withFeature(fields, lines, ({ picked }, lines) => picked({ lines, file, options }, names));
      },

      follow: (file, start, options) => new Follower(file, start, options),
    },
  };
}

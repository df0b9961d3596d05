// A W3C log names its columns again each time that its server starts, and they may be others by then.

import { each, type Task } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Snapshot } from "../../core/locate/snapshot.ts";
import { bareText, lineOf } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { checkedSearch } from "../search/options.ts";
import { searched } from "../search/search.ts";
import { FIELDS_DIRECTIVE, LAYOUTS, type Layout, type Section } from "./layouts.ts";

const sectionsBySnapshot = new WeakMap<Snapshot, Section[]>();

function* findSections(file: FileState): Task<Section[]> {
  const snapshots = new Snapshots();
  snapshots.isUnasked = true;
  const directives = searched(new RangeSequence(file), checkedSearch(FIELDS_DIRECTIVE, {}));
  const found: { text: string; line: number; base(): Task<number> }[] = [];
  yield* each(directives.batches(snapshots, { places: true }), (batch) => {
    for (const [i, text] of bareText(batch).entries())
      if (text !== found.at(-1)?.text) found.push({ text, line: lineOf(batch, i), base: batch.decodedRun.base });
  });
  const sections: Section[] = [];
  for (const { text, line, base } of found)
    sections.push({ line: (yield* base()) + line, layout: LAYOUTS.w3c.make({ name: "", lines: [text] }, {}) });
  return sections;
}

/** The same layout, with its `sections` if the columns change. CloudFront, which writes tabs, never changes them. */
export function* withSections(layout: Layout, file: FileState, snapshots: Snapshots): Task<Layout> {
  const { rows } = layout;
  if (!rows?.directive || rows.dialect.separator !== " ") return layout;
  const opened = yield* snapshots.open(file);
  if (!(opened instanceof Locator)) return layout;
  const sections = sectionsBySnapshot.get(opened.snapshot) ?? (yield* findSections(file));
  sectionsBySnapshot.set(opened.snapshot, sections);
  if (sections.length < 2) return layout;
  const names = [...new Set(sections.flatMap((section) => section.layout.names ?? []))];
  return { ...layout, names, sections, rows: { ...rows, mayChangeColumns: true } };
}

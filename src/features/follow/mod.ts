// Following a name as its file grows, is truncated and is replaced. `rotation-chain.ts` keeps the files that
// have had the name, `path-finder.ts` finds those that came and went unseen, `watcher.ts` says when to look,
// `tail.ts` reads one file, and `follow.ts` drives them.

export { followBytes, followEntries, followForView, followLines, Given } from "./deliveries.ts";

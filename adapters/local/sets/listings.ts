// The two ways to take the operands of `openAll`: as the files of one folder, or each as it is given.

import type { Listing, Member, SetOptions } from "../../../src/adapter-api.ts";
import { excluder, settingsFrom } from "../../../src/adapter-api.ts";
import { type Host, statOrNothing } from "../host.ts";
import type { FileOptions } from "../open.ts";
import { folderOf, type Walk } from "./glob.ts";
import type { LocalFiles } from "./local-files.ts";
import { distinctFiles, isPattern, nothingAt, search } from "./search.ts";

/** A path, which may be a folder or a glob, or any other input. */
export type Operand = string | Member;

type ListingOptions = FileOptions & SetOptions;

function isPath(operand: Operand): operand is string {
  return typeof operand === "string";
}

function missingPaths(host: Host, walks: Map<string, Walk>): string[] {
  const empty = [...walks].filter(([, { found }]) => distinctFiles(host, found).length === 0);
  return empty.map(([path]) => path).filter((path) => statOrNothing(host, path)?.kind !== "file");
}

/** The files that some paths, folders and globs name, each once. Other members may stand among them. */
export function folderListing(host: Host, given: Operand[], files: LocalFiles, options: ListingOptions): Listing {
  const operands = [...new Set(given)];
  const [first, ...rest] = operands.map((operand) => (isPath(operand) ? operand : operand.name));
  let folders: Set<string> | undefined;

  function warnOf(missing: string[]): void {
    // If nothing is left, the set's own error names the first.
    const unreported = missing.length === operands.length ? missing.slice(1) : missing;
    for (const path of unreported) settingsFrom(options, path).onWarning(nothingAt(host, path));
  }

  function list(): Member[] {
    const isFirstList = folders === undefined;
    const walks = new Map(operands.filter(isPath).map((path) => [path, search(host, path, !!options.onFileError)]));
    if (isFirstList && rest.length > 0 && !options.wait) warnOf(missingPaths(host, walks));
    if (isFirstList) for (const walk of walks.values()) for (const fault of walk.faults) options.onFileError?.(fault);
    folders = new Set([...walks.values()].flatMap((walk) => [...walk.folders]));
    const kept = new Set(
      distinctFiles(
        host,
        [...walks.values()].flatMap(({ found }) => found),
      ),
    );
    const membersAt = (path: string): Member[] =>
      (walks.get(path) as Walk).found.filter((file) => kept.has(file)).map((file) => files.member(file));
    return operands.flatMap((operand) => (isPath(operand) ? membersAt(operand) : operand));
  }

  return {
    name: rest.length === 0 ? first : `${first} and the rest`,
    kind: "folder",
    list,
    emptyError: options.wait ? undefined : nothingAt(host, first),
    close: () => files.close(),
    ...(operands.every(isPath) && files.abilities(() => folders ?? [])),
  };
}

/** Each operand in its place, whatever it is. A folder or a glob stands for its files, by name. */
export function givenListing(host: Host, given: Operand[], files: LocalFiles, options: ListingOptions): Listing {
  const isExcluded = excluder(options.exclude);
  function expanded(path: string): string[] {
    const found = isPattern(host, path) ? distinctFiles(host, search(host, path).found) : [];
    return found.length > 0 ? found.map((file) => file.path).filter((name) => !isExcluded(name)) : [path];
  }
  const operands = given.flatMap<Operand>((operand) => (isPath(operand) ? expanded(operand) : operand));
  const list = (): Member[] => operands.map((operand) => (isPath(operand) ? files.named(operand) : operand));
  const listing: Listing = { name: "the set", kind: "array", list, close: () => files.close() };
  if (operands.every(isPath)) return { ...listing, ...files.abilities(() => new Set(operands.map(folderOf))) };
  // Without names to look up again, its files are the same for good.
  const members = list();
  return { ...listing, list: () => members };
}

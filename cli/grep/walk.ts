// From operands to the inputs that are searched, through folders under `-r`.

import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { isUrl } from "../arguments/paths.ts";
import { printable, say } from "../output/messages.ts";
import type { NameFilter } from "./globs.ts";

export interface WalkOptions {
  folders: "read" | "recurse" | "skip";
  /** By default, those among the operands are read and those in folders are not. */
  devices: "read" | "skip" | undefined;
  /** Whether links in folders are followed. Those among the operands always are. */
  followsLinks: boolean;
  takesFile: NameFilter;
  takesFolder: NameFilter;
  /** What standard input is called. */
  label: string;
}

export interface Input {
  /** A path, a URL, or `-`. */
  operand: string;
  /** What is printed for it. */
  name: string;
  /** `"other"` is a pipe, a device or a URL. */
  kind: "file" | "folder" | "other";
  isInFolder: boolean;
}

/** A file or folder that cannot be looked at. */
export interface Failure {
  error: Error;
}

/** The system's reason, as in "ENOENT: no such file or directory, stat 'x'", under the name that the user knows. */
export function systemFailure(name: string, cause: unknown): Error {
  const { message } = cause as Error;
  return new Error(`${name}: ${/^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message}`, { cause });
}

function kindOf(entry: Stats | Dirent): Input["kind"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

/** `prefix` goes before the names in it. `above` has the real paths of the folders that led here by links. */
function* inFolder(path: string, prefix: string, options: WalkOptions, above: string[]): Generator<Input | Failure> {
  let entries: Dirent[];
  const trail = [...above];
  try {
    if (options.followsLinks) trail.push(realpathSync(path));
    if (above.includes(trail[above.length])) return say(printable(`${path}: leads back to a folder above it`));
    entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    return yield { error: systemFailure(path, error) };
  }
  for (const entry of entries) {
    if (entry.isSymbolicLink() && !options.followsLinks) continue;
    const name = prefix + entry.name;
    const operand = name === "-" ? "./-" : name;
    let kind = kindOf(entry);
    try {
      if (entry.isSymbolicLink()) kind = kindOf(statSync(operand));
    } catch (error) {
      if (options.takesFile(entry.name)) yield { error: systemFailure(name, error) };
      continue;
    }
    if (kind === "folder") {
      if (options.takesFolder(entry.name)) yield* inFolder(operand, `${name}/`, options, trail);
    } else if (options.takesFile(entry.name) && (kind === "file" || options.devices === "read"))
      yield { operand, name, kind, isInFolder: true };
  }
}

function* atPath(name: string, options: WalkOptions): Generator<Input | Failure> {
  let [path, kind]: [string, Input["kind"]] = [name, "other"];
  try {
    if (name.startsWith("file://")) path = fileURLToPath(name);
    kind = kindOf(statSync(path));
  } catch (error) {
    return yield { error: systemFailure(name, error) };
  }
  const takes = kind === "folder" ? options.takesFolder : options.takesFile;
  const action = { file: "read", folder: options.folders, other: options.devices }[kind];
  if (!takes(path) || action === "skip") return;
  if (action === "recurse") yield* inFolder(path, path.replace(/\/*$/, "/"), options, []);
  else yield { operand: path, name, kind, isInFolder: false };
}

/** A folder's files come in the order of their names. Nothing is looked at before its turn. */
export function* inputsOf(operands: string[], options: WalkOptions): Generator<Input | Failure> {
  if (operands.length === 0 && options.folders === "recurse") return yield* inFolder(".", "", options, []);
  for (const operand of operands.length > 0 ? operands : ["-"]) {
    if (operand === "-") yield { operand, name: options.label, kind: "other", isInFolder: false };
    else if (isUrl(operand)) yield { operand, name: operand, kind: "other", isInFolder: false };
    else yield* atPath(operand, options);
  }
}

// `openAll` for Node, Deno and Bun.

import type { ByteSource, LineFile, LineSet, Listing, Member, SetOptions } from "../../../src/adapter-api.ts";
import {
  arrayListing,
  INDEX_HEAD_SIZE,
  INDEX_SUFFIX,
  memberOf,
  memberOptions,
  openListing,
  predatesEdit,
  quietly,
  wrongType,
} from "../../../src/adapter-api.ts";
import type { Host } from "../host.ts";
import { absolutePath } from "../links.ts";
import { type FileOptions, notAFile, openLocal, pathOf } from "../open.ts";
import { isWithheld } from "../permissions.ts";
import { threadHost } from "../threads.ts";
import { Descriptors, type OpenSource } from "./descriptors.ts";
import type { Found, Walk } from "./glob.ts";
import { distinctFiles, nothingAt, search, statOrNothing } from "./search.ts";

/** What `openAll` takes for local files. With `wait`, a glob may match nothing yet. */
export interface FileSetOptions extends Omit<FileOptions, "index" | "writable">, SetOptions {
  /** @internal Opens a regular file, for a caller that has a faster way than the runtime's own. */
  openSource?: (path: string) => ByteSource | undefined;
  /** @internal Whether a file of a folder or a glob is the caller's own, and no part of the set. */
  isLeftOut?: (path: string) => boolean;
}

type Open<T> = (input: T, options: FileOptions) => Promise<LineFile>;

/** Makes the members of one set. */
class LocalFiles {
  readonly #host: Host;
  readonly #options: FileOptions;
  readonly #descriptors: Descriptors;
  readonly #local: Listing["local"];

  constructor(host: Host, options: FileSetOptions) {
    const openSource: OpenSource = (path) => options.openSource?.(path) ?? host.open(path, "read");
    this.#host = host;
    this.#options = memberOptions(options);
    this.#descriptors = new Descriptors(host, openSource);
    // Opening a FIFO would block.
    const openFile: OpenSource = (path) =>
      host.stat(path).kind === "file" ? host.open(path, "read") : Promise.reject(notAFile(path));
    this.#local = {
      open: (path) => options.openSource?.(path) ?? openFile(path),
      threads: threadHost,
      platform: host.platform,
    };
  }

  /** A regular file, which stays the same one if it is renamed. */
  member(found: Found): Member {
    const { path: name, stat } = found;
    const path = absolutePath(name);
    let input: ByteSource | undefined;
    const open = async (): Promise<LineFile> => {
      input ??= this.#descriptors.source({ name, path, stat });
      return await openLocal(this.#host, { input }, { ...this.#options, name, index: await this.#indexOf(found) });
    };
    return { name, path, stat, open };
  }

  /** What an array names by a path. If that is no regular file, `open` says so when its lines are due. */
  named(path: string): Member {
    const stat = statOrNothing(this.#host, path);
    if (stat?.kind === "file") return this.member({ path, stat });
    return {
      name: path,
      isStream: stat?.kind === "stream",
      open: () => openLocal(this.#host, { path }, this.#options),
    };
  }

  /** The rest of a listing, whose files are in these folders. */
  abilities(folders: () => Iterable<string>): Pick<Listing, "openName" | "watch" | "close" | "local"> {
    const host = this.#host;
    return {
      openName: (path) => openLocal(host, { path }, { ...this.#options, wait: true }),
      watch(onChange) {
        const stops = Array.from(folders(), (prefix) =>
          quietly(() => host.watch(prefix || ".", (name) => onChange(name && prefix + name))),
        );
        return () => {
          for (const stop of stops) stop.then((unwatch) => (unwatch as (() => void) | undefined)?.());
        };
      },
      close: () => this.#descriptors.close(),
      local: this.#local,
    };
  }

  /** The index beside a file, unless it cannot be read or trusted. */
  async #indexOf({ path, stat }: Found): Promise<ByteSource | undefined> {
    const beside = path + INDEX_SUFFIX;
    const saved = isWithheld(beside) ? undefined : statOrNothing(this.#host, beside);
    if (saved?.kind !== "file") return undefined;
    const index = this.#descriptors.source({ name: beside, path: absolutePath(beside), stat: saved });
    const head = (await quietly(() => index.read(0, INDEX_HEAD_SIZE))) as Uint8Array | undefined;
    return head && !predatesEdit(head, saved.modified ?? 0, stat) ? index : undefined;
  }
}

/** The files that some paths, folders and globs name, as one listing. Other members may stand among them. */
export function patternListing(host: Host, operands: (string | Member)[], options: FileSetOptions): Listing {
  const files = new LocalFiles(host, options);
  let folders = new Set<string>();
  function list(): Member[] {
    const walks = operands.map((operand) => (typeof operand === "string" ? search(host, operand) : undefined));
    const distinct = new Set(
      distinctFiles(
        host,
        walks.flatMap((walk) => walk?.found ?? []),
      ),
    );
    folders = new Set(walks.flatMap((walk) => [...(walk?.folders ?? [])]));
    const membersOf = ({ found }: Walk): Member[] =>
      found.filter((file) => distinct.has(file) && !options.isLeftOut?.(file.path)).map((file) => files.member(file));
    return walks.flatMap((walk, i) => (walk ? membersOf(walk) : (operands[i] as Member)));
  }
  const names = operands.map((operand) => (typeof operand === "string" ? operand : operand.name));
  const name = names.length === 1 ? names[0] : `${names[0]} and the rest`;
  const { close, ...following } = files.abilities(() => folders);
  const isLocal = operands.every((operand) => typeof operand === "string");
  const emptyError = options.wait ? undefined : nothingAt(host, names[0]);
  return { name, kind: "folder", list, emptyError, close, ...(isLocal && following) };
}

function inputListing<T>(host: Host, inputs: readonly T[], options: FileSetOptions, open: Open<T>): Listing {
  const files = new LocalFiles(host, options);
  const each = memberOptions(options);
  const pathIn = (input: T): string | undefined =>
    typeof input === "string" || input instanceof URL ? pathOf(input) : undefined;
  const given = arrayListing(inputs, (input, index) => {
    const path = pathIn(input);
    return path === undefined ? memberOf(input, index, (one, name) => open(one, { ...each, name })) : files.named(path);
  });
  const paths = inputs.flatMap((input) => pathIn(input) ?? []);
  const abilities = files.abilities(() => new Set(paths.map((path) => path.replace(/[^\\/]*$/, ""))));
  const close = async (): Promise<void> => void (await Promise.all([given.close?.(), abilities.close?.()]));
  if (paths.length < inputs.length) return { ...given, close };
  return { ...given, ...abilities, list: () => paths.map((path) => files.named(path)), close };
}

export async function openAllLocal<T>(
  host: Host,
  inputs: string | URL | readonly T[],
  options: FileSetOptions,
  open: Open<T>,
): Promise<LineSet> {
  if (typeof inputs === "string" || inputs instanceof URL)
    return await openListing(patternListing(host, [pathOf(inputs)], options), options);
  if (!Array.isArray(inputs)) throw wrongType("the inputs", "a glob, a folder or an array", inputs);
  return await openListing(inputListing(host, inputs, options, open), options);
}

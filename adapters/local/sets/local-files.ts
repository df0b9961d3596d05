import type { ByteSource, LineFile, Listing, Member } from "../../../src/adapter-api.ts";
import { INDEX_SUFFIX, memberOptions, quietly } from "../../../src/adapter-api.ts";
import { openBlocking } from "../blocking.ts";
import { type Host, statOrNothing } from "../host.ts";
import { absolutePath } from "../links.ts";
import { type FileOptions, notAFile, openLocal } from "../open.ts";
import { isOutdated } from "../open-index.ts";
import { isWithheld } from "../permissions.ts";
import { threadHost } from "../threads.ts";
import { Descriptors, type OpenSource } from "./descriptors.ts";
import type { Found } from "./glob.ts";

/** Makes the members of one set. */
export class LocalFiles {
  readonly #host: Host;
  readonly #options: FileOptions;
  /** A set that waits for its files is followed without end, and one slow file must not hold up the rest. */
  readonly #followsBlocking: boolean;
  readonly #descriptors: Descriptors;
  readonly #local: Listing["local"];

  constructor(host: Host, options: FileOptions) {
    const openSource: OpenSource = (path) => (options.blocking ? openBlocking(host, path) : host.open(path, "read"));
    // Opening a FIFO would block.
    const open: OpenSource = (path) =>
      host.stat(path).kind === "file" ? openSource(path) : Promise.reject(notAFile(path));
    this.#host = host;
    this.#followsBlocking = !!options.blocking && !options.wait;
    this.#options = memberOptions(options);
    this.#descriptors = new Descriptors(host, openSource);
    this.#local = { open, threads: threadHost, platform: host.platform };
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
  abilities(folders: () => Iterable<string>): Pick<Listing, "openName" | "watch" | "local" | "closeIdle"> {
    const host = this.#host;
    return {
      openName: (path) => openLocal(host, { path }, { ...this.#options, wait: true, blocking: this.#followsBlocking }),
      watch(onChange) {
        const stops = Array.from(folders(), (prefix) =>
          quietly(() => host.watch(prefix || ".", (name) => onChange(name && prefix + name))),
        );
        return () => {
          for (const stop of stops) stop.then((unwatch) => (unwatch as (() => void) | undefined)?.());
        };
      },
      local: this.#local,
      closeIdle: () => this.#descriptors.closeIdle(0),
    };
  }

  close(): Promise<void> {
    return this.#descriptors.close();
  }

  /** The index beside a file, unless it cannot be read or trusted. */
  async #indexOf({ path, stat }: Found): Promise<ByteSource | undefined> {
    const beside = path + INDEX_SUFFIX;
    const saved = isWithheld(beside) ? undefined : statOrNothing(this.#host, beside);
    if (saved?.kind !== "file") return undefined;
    const index = this.#descriptors.source({ name: beside, path: absolutePath(beside), stat: saved });
    return (await isOutdated(index, stat).catch(() => true)) ? undefined : index;
  }
}

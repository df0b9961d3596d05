// The files of a set as sources that share a few descriptors. Each is opened when it is read, and closed again when
// others have been read since, so any number can be in use at once.

import { dirname, join } from "node:path";
import type { ByteSource, MaybePromise, SourceStat } from "../../../src/adapter-api.ts";
import { LineSliceError, quietly, sourceError } from "../../../src/adapter-api.ts";
import type { Host } from "../host.ts";

/** A quarter of the 256 that macOS allows a process by default. */
const MOST_OPEN = 64;

export type OpenSource = (path: string) => MaybePromise<ByteSource>;

/** A file as it was listed. */
export interface Listed {
  name: string;
  path: string;
  stat: SourceStat;
}

interface Opened {
  opening: Promise<ByteSource>;
  source?: ByteSource;
  users: number;
}

/** A deleted file's id may pass to a new one. */
function isSame(a: SourceStat, b: SourceStat | undefined): boolean {
  return a.id === b?.id && a.created === b?.created;
}

export class Descriptors {
  readonly #host: Host;
  readonly #openSource: OpenSource;
  /** The least recently used first. */
  readonly #opened = new Map<Listed, Opened>();
  readonly #closing = new Set<Promise<unknown>>();
  #isClosed = false;

  constructor(host: Host, openSource: OpenSource) {
    this.#host = host;
    this.#openSource = openSource;
  }

  /** The file that was listed, whatever has its name by the time it is read. */
  source(file: Listed): ByteSource {
    return {
      name: file.name,
      get openedPath() {
        return file.path;
      },
      stat: () => this.#use(file, (source) => source.stat()),
      read: (offset, length, buffer) => this.#use(file, (source) => source.read(offset, length, buffer)),
    };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.closeIdle(0);
    await Promise.all(this.#closing);
  }

  #use<T>(file: Listed, call: (source: ByteSource) => MaybePromise<T>): MaybePromise<T> {
    if (this.#isClosed) throw new LineSliceError("CLOSED", `${file.name}: its set has been closed; open it again`);
    const opened = this.#opened.get(file) ?? { opening: this.#open(file), users: 0 };
    this.#opened.delete(file);
    this.#opened.set(file, opened);
    const once = (source: ByteSource): MaybePromise<T> => {
      opened.source = source;
      return call(source);
    };
    const result = opened.source ? once(opened.source) : opened.opening.then(once);
    if (!(result instanceof Promise)) return result;
    opened.users++;
    return result.finally(() => {
      opened.users--;
      if (!opened.source) this.#opened.delete(file);
      this.closeIdle(this.#isClosed ? 0 : MOST_OPEN);
    });
  }

  closeIdle(most: number): void {
    for (const [file, { source, users }] of this.#opened) {
      if (this.#opened.size <= most) break;
      if (users > 0) continue;
      this.#opened.delete(file);
      const closing: Promise<unknown> = quietly(() => source?.close?.()).then(() => this.#closing.delete(closing));
      this.#closing.add(closing);
    }
  }

  async #open(file: Listed): Promise<ByteSource> {
    const path = this.#hasName(file, file.path) ? file.path : this.#renamed(file);
    const source = await this.#openSource(path);
    file.path = path;
    if (this.#hasName(file, path)) return source;
    await source.close?.();
    return this.#open(file);
  }

  #hasName({ stat }: Listed, path: string): boolean {
    try {
      return isSame(stat, this.#host.stat(path));
    } catch (cause) {
      if (sourceError(cause, path).code === "NOT_FOUND") return false;
      throw cause;
    }
  }

  /** Where in its folder a rotation has moved it. */
  #renamed(file: Listed): string {
    const folder = dirname(file.path);
    const paths = this.#host.list(folder).map((name) => join(folder, name));
    const path = paths.find((path) => this.#hasName(file, path));
    if (path !== undefined) return path;
    // Its lines may be in an archive by now.
    const isReplaced = paths.some((other) => other === file.path || other.startsWith(`${file.path}.`));
    const [code, what] = isReplaced
      ? (["SOURCE_CHANGED", "rotated or replaced"] as const)
      : (["NOT_FOUND", "deleted or moved"] as const);
    throw new LineSliceError(code, `${file.name}: was ${what} after the set was opened; open it again`);
  }
}

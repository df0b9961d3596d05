// Finding the files that a glob or a folder names, through a `Host`, as the runtimes have no glob in common.

import { sep } from "node:path";
import { globSource, type LineSliceError, sourceError, withoutBraces } from "../../../src/adapter-api.ts";
import type { Host, HostStat } from "../host.ts";

export interface Found {
  path: string;
  stat: HostStat;
}

/** Whether the text has a wildcard, a class or a choice in braces. */
export function isGlob(text: string): boolean {
  return /[*?]|\[.+\]|\{.*,.*\}/.test(text);
}

/** The folder of a path, as the prefix of its files' paths. */
export function folderOf(path: string): string {
  return path.replace(/[^\\/]*$/, "");
}

/** What one step of a path matches. As in a shell, only a dot matches the dot that hides a file. */
function matcherOf(step: string): RegExp {
  return new RegExp(`^${step[0] === "." ? "" : "(?!\\.)"}${globSource(step)}$`, "su");
}

/** Walks folders, and notes those in which a new file could match. */
export class Walk {
  readonly found: Found[] = [];
  /** Each as the prefix of its files' paths. */
  readonly folders = new Set<string>();
  /** Why some paths could not be looked at. */
  readonly faults: LineSliceError[] = [];
  readonly #host: Host;
  /** By folder that was listed, when its entries had last changed by then. */
  readonly #versions = new Map<string, string>();

  constructor(host: Host) {
    this.#host = host;
  }

  file(path: string): this {
    const stat = this.#statOf(path);
    if (stat) this.found.push({ path, stat });
    this.folders.add(folderOf(path));
    return this;
  }

  /** The entries of a folder, but for hidden ones. */
  folder(path: string): this {
    this.#match(path.endsWith(sep) || path.endsWith("/") ? path : path + sep, ["*"]);
    return this;
  }

  glob(pattern: string): this {
    // On Windows a backslash parts folders, and elsewhere it escapes.
    for (const one of withoutBraces(sep === "/" ? pattern : pattern.replaceAll(sep, "/")))
      this.#match("", one.split("/"));
    return this;
  }

  /** Whether a folder has gained, lost or renamed an entry since it was listed. */
  wasDisturbed(): boolean {
    return [...this.#versions].some(([folder, version]) => this.#versionOf(folder) !== version);
  }

  #versionOf(folder: string): string {
    const { modified, version } = this.#statOf(folder) ?? {};
    return `${modified} ${version}`;
  }

  /** What is at a path, unless nothing is. */
  #statOf(path: string): HostStat | undefined {
    return this.#attempt(path, () => this.#host.stat(path));
  }

  #attempt<T>(path: string, look: () => T): T | undefined {
    try {
      return look();
    } catch (cause) {
      const error = sourceError(cause, path);
      const isNew = !this.faults.some(({ message }) => message === error.message);
      if (error.code !== "NOT_FOUND" && isNew) this.faults.push(error);
      return undefined;
    }
  }

  #match(prefix: string, [step, ...rest]: string[]): void {
    if (step === "**") {
      this.#match(prefix, rest.length > 0 ? rest : ["*"]);
      // Links are not followed, as they may lead in a circle.
      const isFolder = (path: string): boolean => this.#statOf(path)?.kind === "folder" && !this.#host.readLink(path);
      for (const path of this.#paths(prefix, "*").filter(isFolder)) this.#match(`${path}/`, [step, ...rest]);
      return;
    }
    if (rest.length === 0) this.folders.add(prefix);
    for (const path of this.#paths(prefix, step)) {
      const stat = rest.length === 0 ? this.#statOf(path) : undefined;
      if (stat) this.found.push({ path, stat });
      else if (rest.length > 0) this.#match(`${path}/`, rest);
    }
  }

  #paths(prefix: string, step: string): string[] {
    if (!isGlob(step)) return [prefix + step.replace(/\\(.)/gs, "$1")];
    const matcher = matcherOf(step);
    const folder = prefix || ".";
    this.#versions.set(folder, this.#versionOf(folder));
    const names = this.#attempt(folder, () => this.#host.list(folder)) ?? [];
    return names
      .filter((name) => matcher.test(name))
      .sort()
      .map((name) => prefix + name);
  }
}

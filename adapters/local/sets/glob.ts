// Finding the files that a glob or a folder names, through a `Host`, as the runtimes have no glob in common.

import { sep } from "node:path";
import { sourceError } from "../../../src/adapter-api.ts";
import type { Host, HostStat } from "../host.ts";

/** A wildcard, a class, an escaped character, or any other. */
const TOKEN = /\*+|\?|\[[!^]?\]?[^\]]*\]|\\.|./gsu;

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

/** `a{b,c}` as `ab` and `ac`. */
function withoutBraces(pattern: string): string[] {
  const [whole, choices] = /(?<!\\)\{([^{}]*,[^{}]*)\}/.exec(pattern) ?? [];
  return whole
    ? choices.split(",").flatMap((choice) => withoutBraces(pattern.replace(whole, () => choice)))
    : [pattern];
}

function sourceOf(token: string): string {
  if (token[0] === "*") return ".*";
  if (token === "?") return ".";
  const [, not, members] = /^\[([!^]?)(.+)\]$/su.exec(token) ?? [];
  if (members) return `[${not && "^"}${members.replace(/[\\[\]]/g, "\\$&")}]`;
  return token.replace(/^\\(?=.)/su, "").replace(/[$()*+.?[\\\]^{|}]/, "\\$&");
}

/** What one step of a path matches. As in a shell, only a dot matches the dot that hides a file. */
function matcherOf(step: string): RegExp {
  const source = (step.match(TOKEN) ?? []).map(sourceOf).join("");
  return new RegExp(`^${step[0] === "." ? "" : "(?!\\.)"}${source}$`, "su");
}

/** Walks folders, and notes those in which a new file could match. */
export class Walk {
  readonly found: Found[] = [];
  /** Each as the prefix of its files' paths. */
  readonly folders = new Set<string>();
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
    return unlessMissing(path, () => this.#host.stat(path));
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
    const names = unlessMissing(folder, () => this.#host.list(folder)) ?? [];
    return names
      .filter((name) => matcher.test(name))
      .sort()
      .map((name) => prefix + name);
  }
}

/** A folder that cannot be listed is an error, since its files would be missed. */
function unlessMissing<T>(path: string, look: () => T): T | undefined {
  try {
    return look();
  } catch (cause) {
    const error = sourceError(cause, path);
    if (error.code === "NOT_FOUND") return undefined;
    throw error;
  }
}

// `openAll` for Node, Deno and Bun.

import type { LineFile, LineSet, SetOptions } from "../../../src/adapter-api.ts";
import { closerOf, memberOf, memberOptions, openListing, wrongType } from "../../../src/adapter-api.ts";
import type { HttpOptions } from "../../http/options.ts";
import { type Host, statOrNothing } from "../host.ts";
import { type FileOptions, isWebUrl, pathOf } from "../open.ts";
import { folderListing, givenListing, type Operand } from "./listings.ts";
import { LocalFiles } from "./local-files.ts";
import { isPattern, search } from "./search.ts";

/** What `openAll` takes for local files, and for the URLs among them. With `wait`, a glob may match nothing yet. */
export interface FileSetOptions
  extends Omit<FileOptions, "index" | "writable">,
    SetOptions,
    Omit<HttpOptions, "index"> {
  /**
   * Whether an array's files are taken as a folder's are: each once, oldest first, and without those that are missing
   * or not text. Default: whether it names a folder or a glob.
   */
  asFolder?: boolean;
}

type Open<T> = (input: T, options: FileOptions) => Promise<LineFile>;

const STDIN = "standard input";

function isLocalPath(input: unknown): input is string | URL {
  return typeof input === "string" || (input instanceof URL && !isWebUrl(input));
}

/** A missing file may only look like a glob, so one counts if it matches or is waited for. */
function namesPattern(host: Host, inputs: unknown[], { wait }: FileSetOptions): boolean {
  const paths = inputs.filter(isLocalPath).map(pathOf);
  return paths.some((path) => isPattern(host, path) && (wait || search(host, path).found.length > 0));
}

async function openArray<T>(host: Host, inputs: T[], options: FileSetOptions, open: Open<T>): Promise<LineSet> {
  const files = new LocalFiles(host, options);
  const each = memberOptions(options);
  const asFolder = inputs.length > 0 && (options.asFolder ?? namesPattern(host, inputs, options));
  // Loaded on demand, as it brings all of the HTTP adapter.
  const urls = inputs.some(isWebUrl) ? new (await import("../../http/open.ts")).UrlMembers(each) : undefined;
  const openAs = (input: T, name: string): Promise<LineFile> => open(input, { ...each, name });

  function operandOf(input: T, index: number): Operand {
    if (urls && isWebUrl(input)) return urls.member(input);
    if (input === 0 && asFolder) return { name: STDIN, isStream: true, open: () => openAs(input, STDIN) };
    if (!isLocalPath(input)) return memberOf(input, index, openAs);
    const path = pathOf(input);
    // A folder has only regular files, but a pipe that is named is wanted.
    const isPipe = asFolder && !isPattern(host, path) && statOrNothing(host, path)?.kind === "stream";
    return isPipe ? files.named(path) : path;
  }

  const operands = inputs.map(operandOf);
  const listing = (asFolder ? folderListing : givenListing)(host, operands, files, options);
  const closeInputs = closerOf(inputs);
  const close = async (): Promise<void> => void (await Promise.all([closeInputs(), files.close(), urls?.close()]));
  // A stream cannot show its age without being read.
  const hasStream = operands.some((operand) => typeof operand !== "string" && operand.isStream);
  const order = options.order ?? (asFolder && hasStream ? "series" : undefined);
  return openListing({ ...listing, close }, { ...options, order });
}

export async function openAllLocal<T>(
  host: Host,
  inputs: string | URL | readonly T[],
  options: FileSetOptions,
  open: Open<T>,
): Promise<LineSet> {
  if (typeof inputs === "string" || inputs instanceof URL)
    return await openListing(folderListing(host, [pathOf(inputs)], new LocalFiles(host, options), options), options);
  if (!Array.isArray(inputs)) throw wrongType("the inputs", "a glob, a folder or an array", inputs);
  return await openArray(host, [...inputs], options, open);
}

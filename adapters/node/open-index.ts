import type { ByteSource } from "../../src/adapter-api.ts";
import { nodeHost, nodeTarget } from "../local/node-host.ts";
import { type OpenIndexOptions, openIndexLocal } from "../local/open-index.ts";

/** A saved index at a path, a URL or standard input (0), for `open`'s `index`. It is read by ranges, and needs no closing. */
export function openIndex(index: string | URL | 0, options: OpenIndexOptions = {}): Promise<ByteSource> {
  return openIndexLocal(nodeHost, index, options, nodeTarget);
}

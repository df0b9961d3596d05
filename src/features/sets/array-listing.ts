import { wrongType } from "../../core/arguments.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { isBuffer } from "../../core/flow/chunks.ts";
import { quietly } from "../../core/flow/flow.ts";
import { isByteSource } from "../../core/locate/file-state.ts";
import type { LineFile } from "../../core/views/line-file.ts";
import type { Listing, Member } from "./member.ts";

/** The same source, which closing a file leaves open. */
function lent(source: ByteSource): ByteSource {
  const { name, immutable, chunkSize, location } = source;
  const [stat, read] = [source.stat.bind(source), source.read.bind(source)];
  return { name, immutable, chunkSize, location, stat, read, stream: source.stream?.bind(source) };
}

function isStream(input: object): boolean {
  if (ArrayBuffer.isView(input) || isBuffer(input) || isByteSource(input)) return false;
  return (
    !("arrayBuffer" in input) && ("getReader" in input || Symbol.asyncIterator in input || Symbol.iterator in input)
  );
}

/** A member for whatever `open` takes. One with no name of its own is called by its place. */
export function memberOf<T>(input: T, index: number, open: (input: T, name: string) => Promise<LineFile>): Member {
  const object: object & { name?: unknown } = Object(input);
  const name = typeof object.name === "string" && object.name !== "" ? object.name : `input ${index + 1}`;
  const openable = isByteSource(object) ? (lent(object) as T) : input;
  return { name, open: () => open(openable, name), isStream: isStream(object) };
}

async function closeInput(input: unknown): Promise<void> {
  const object = Object(input);
  if (isByteSource(object)) await object.close?.();
  else if ("getReader" in object && !object.locked) quietly(() => object.cancel());
}

/** A function that closes the sources among `inputs`, and cancels the streams that were never read, once. */
export function closerOf(inputs: readonly unknown[]): () => Promise<void> {
  const distinct = [...new Set(inputs)];
  let closing: Promise<unknown> | undefined;
  return async () => {
    closing ??= Promise.all(distinct.map(closeInput));
    await closing;
  };
}

export function arrayListing<T>(inputs: readonly T[], toMember: (input: T, index: number) => Member): Listing {
  if (!Array.isArray(inputs)) throw wrongType("the inputs", "an array", inputs);
  const members = [...inputs].map(toMember);
  return { name: "the set", kind: "array", list: () => members, close: closerOf(inputs) };
}

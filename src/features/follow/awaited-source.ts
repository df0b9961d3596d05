import type { ByteSource, SourceLocation } from "../../core/byte-source.ts";
import { quietly } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";

/** A file that is opened at its first use, once it exists. */
export function awaitedSource(location: SourceLocation, name: string | undefined): ByteSource {
  let opening: Promise<ByteSource> | undefined;
  const source = (): Promise<ByteSource> => {
    opening ??= Promise.resolve(location.open()).catch((error) => {
      opening = undefined;
      throw error;
    });
    return opening;
  };
  return {
    name,
    location,
    stat: async () => (await source()).stat(),
    read: async (offset, length, buffer) => (await source()).read(offset, length, buffer),
    close: async () => (await opening?.catch(() => undefined))?.close?.(),
  };
}

/** Closes `deleted` if it is the file's source and no one holds it. Later reads open whatever has the name by then. */
export function closeDeleted(file: FileState, deleted: ByteSource): boolean {
  if (file.source !== deleted) return true;
  const { location, name, append } = deleted;
  if (!location || append || !file.switchTo(awaitedSource(location, name))) return false;
  quietly(() => deleted.close?.());
  return true;
}

// Loaded on demand, as it brings sets.

import { openAll, systemCodecs } from "../../adapters/node.ts";
import { report } from "../output/messages.ts";

/** As a shell expands it: by name, and as it is if nothing matches. */
export async function filesMatching(glob: string, exclude: string[] = []): Promise<readonly string[]> {
  const set = await openAll([glob], { asFolder: false, exclude, onWarning() {} });
  await set.close();
  return set.files;
}

/** As a set has them: oldest first, and without those that are not text. */
export async function textFilesAt(folderOrGlob: string): Promise<readonly string[]> {
  const set = await openAll(folderOrGlob, { codecs: systemCodecs, onWarning: report });
  await set.close();
  return set.files;
}

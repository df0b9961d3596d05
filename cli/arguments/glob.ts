// Loaded on demand, as it brings sets.

import { openAll } from "../../adapters/node.ts";

/** As a shell expands it: by name, and as it is if nothing matches. */
export async function filesMatching(glob: string): Promise<readonly string[]> {
  const set = await openAll([glob], { asFolder: false, onWarning() {} });
  await set.close();
  return set.files;
}

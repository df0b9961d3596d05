import { join } from "node:path";
import { describe } from "vitest";
import { runtimes } from "../../scripts/tools.js";
import { testCasesIn } from "../support/case-process.js";
import { scratchFolder } from "../support/scratch.js";
import { localCases } from "./local-cases.js";

const folder = scratchFolder();

describe.each(Object.entries(runtimes()))("conformance on %s", (_, runtime) => {
  testCasesIn([...runtime, join(import.meta.dirname, "local.js"), folder], Object.keys(localCases));
});

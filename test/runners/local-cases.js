import { localFiles } from "../conformance/local-files.js";
import { localSets } from "../conformance/local-sets.js";
import { rotation } from "../conformance/rotation.js";
import { liveCases } from "../conformance/suite.js";

/** The suite for a runtime that has a file system. */
export const localCases = { ...liveCases, ...localFiles, ...localSets, ...rotation };

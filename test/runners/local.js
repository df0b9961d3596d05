// Runs each case that a line of its input names, on the runtime that runs this script, and prints the outcome as a line
// of JSON. The argument is a folder to work in.

import process from "node:process";
import { createInterface } from "node:readline";
import { outcomeOf } from "../conformance/suite.js";
import { localCases } from "./local-cases.js";
import { localEnv } from "./local-env.js";

const env = localEnv(process.argv[2]);
for await (const name of createInterface({ input: process.stdin }))
  console.log(JSON.stringify(await outcomeOf(localCases[name], env)));

import process from "node:process";
import { createInterface } from "node:readline";
import { outcomeOf } from "../conformance/suite.js";

/** Runs each case that a line of standard input names, and prints its outcome as a line of JSON. */
export async function answerCases(cases, env) {
  for await (const name of createInterface({ input: process.stdin }))
    console.log(JSON.stringify(await outcomeOf(cases[name], env)));
}

// The suite, on the runtime that runs this script. The argument is a folder to work in.
import process from "node:process";
import { answerCases } from "../support/answer-cases.js";
import { localCases } from "./local-cases.js";
import { localEnv } from "./local-env.js";

await answerCases(localCases, localEnv(process.argv[2]));

// cases.js, on the runtime that runs this script. Arguments: the folder of samples, and "open" or "openSync".
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { answerCases } from "../support/answer-cases.js";
import { cases } from "./cases.js";

const lib = await import(`../../dist/${globalThis.Deno ? "deno" : globalThis.Bun ? "bun" : "node"}.js`);
const [folder, opener] = process.argv.slice(2);
const read = (name) => new Uint8Array(readFileSync(join(folder, name)));
const lines = new TextDecoder().decode(read("text")).split("\n").slice(0, -1);

await answerCases(cases, { open: lib[opener], read, lines });

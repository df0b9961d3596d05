// Arguments as GNU's getopt reads them, which `parseArgs` does not: a long name may be cut short, and `-3` is a flag.

import { Flags, unknownFlag } from "../arguments/flags.ts";
import { UsageError } from "../arguments/usage-error.ts";
import { FLAGS, GNU_FLAGS } from "./flags.ts";

const OTHER_NAMES = new Map([
  ["colour", "color"],
  ["silent", "quiet"],
  ["fixed-regexp", "fixed-strings"],
]);

/** Letters that have no long name of their own. */
const SHORTHANDS = new Map([
  ["I", { name: "binary-files", value: "without-match" }],
  ["y", { name: "ignore-case", value: "" }],
]);

/** GNU grep has these, and this command does not. */
const REFUSED = [
  { name: "initial-tab", short: "T" },
  { name: "unix-byte-offsets", short: "u" },
];

const GNU_NAMES = [...Object.keys(GNU_FLAGS), ...OTHER_NAMES.keys(), ...REFUSED.map(({ name }) => name)];

/** The flag that a long name, or the start of one, stands for. What is enough for GNU grep is enough here. */
function fullName(typed: string): string {
  if (Object.hasOwn(FLAGS, typed)) return typed;
  for (const names of [GNU_NAMES, Object.keys(FLAGS)]) {
    const begun = names.filter((name) => name.startsWith(typed));
    const fitting = [...new Set(begun.map((name) => OTHER_NAMES.get(name) ?? name))];
    if (fitting.length === 1) return fitting[0];
    if (fitting.length > 1) throw new UsageError(`--${typed} is ambiguous; it begins --${fitting.join(", --")}`);
  }
  throw unknownFlag(`--${typed}`, FLAGS);
}

function nameOfLetter(letter: string): string {
  const name = Object.keys(FLAGS).find((name) => FLAGS[name].short === letter);
  const known = name ?? REFUSED.find(({ short }) => short === letter)?.name;
  if (known) return known;
  throw new UsageError(`unknown option -${letter}`);
}

function takesValue(name: string, spelling: string): boolean {
  if (Object.hasOwn(FLAGS, name)) return FLAGS[name].type === "string";
  throw new UsageError(`${spelling} is a flag of GNU grep's that lineslice grep does not have`);
}

export class GrepFlags extends Flags {
  /** The arguments yet to be read, the next one last. */
  readonly #left: string[];

  constructor(args: string[]) {
    super([], FLAGS);
    this.#left = [...args].reverse();
    let hasEnded = false;
    for (let arg = this.#left.pop(); arg !== undefined; arg = this.#left.pop()) {
      if (hasEnded || arg === "-" || !arg.startsWith("-")) this.operands.push(arg);
      else if (arg === "--") hasEnded = true;
      else if (arg.startsWith("--")) this.#readLong(arg);
      else this.#readLetters(arg.slice(1));
    }
  }

  #nextValue(spelling: string): string {
    const value = this.#left.pop();
    if (value === undefined) throw new UsageError(`${spelling} needs a value`);
    return value;
  }

  #readLong(arg: string): void {
    const [, typed, joined] = /^--([^=]*)(?:=(.*))?$/s.exec(arg) as (string | undefined)[];
    const [name, spelling] = [fullName(typed as string), `--${typed}`];
    if (name === "color") this.all.push({ name, spelling, value: joined ?? "auto" });
    else if (takesValue(name, spelling)) this.all.push({ name, spelling, value: joined ?? this.#nextValue(spelling) });
    else if (joined === undefined) this.all.push({ name, spelling, value: "" });
    else throw new UsageError(`${spelling} takes no value`);
  }

  #readLetters(letters: string): void {
    for (const { 0: token, index } of letters.matchAll(/\d+|./gsu)) {
      const spelling = `-${token}`;
      const shorthand = /\d/.test(token) ? { name: "context", value: token } : SHORTHANDS.get(token);
      const { name, value } = shorthand ?? { name: nameOfLetter(token), value: "" };
      if (!shorthand && takesValue(name, spelling)) {
        this.all.push({ name, spelling, value: letters.slice(index + 1) || this.#nextValue(spelling) });
        return;
      }
      this.all.push({ name, spelling, value });
    }
  }
}

import { parseArgs } from "node:util";
import { UsageError } from "./usage-error.ts";

export interface FlagRow {
  type: "string" | "boolean";
  short?: string;
  /** What a shell offers as its value. */
  values?: readonly string[] | "files";
}

/** By long name. */
export type FlagTable = Record<string, FlagRow>;

export interface Flag {
  name: string;
  /** As it was typed. */
  spelling: string;
  /** Empty for a flag that takes none. */
  value: string;
}

/** No argument can hold a NUL, so one in front hides a negative number from `parseArgs`. */
const SHIELD = "\0";

/** grep's flags that the main command lacks. The long ones are known by how they begin or end. */
const OF_GREP =
  /^-[EGPeRrLxsbaIZdDU]$|regexp$|recursive$|^--(include|exclude-|fixed-|invert-|files-without|binary|line-|label|quiet|silent|null|byte-|no-(file|mess))/;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}

export function unknownFlag(typed: string, table: FlagTable): UsageError {
  const word = typed.replace(/^-+|=.*/gs, "").toLowerCase();
  const distance = (name: string): number => (name.startsWith(word) ? 0.5 : editDistance(word, name));
  const [nearest] = Object.keys(table).sort((a, b) => distance(a) - distance(b));
  const hint = distance(nearest) <= Math.max(1, word.length / 2) ? `; did you mean --${nearest}?` : "";
  return new UsageError(`unknown option ${typed.replace(/=.*/s, "")}${hint}`);
}

/** Arguments, sorted into flags and operands. `-10..` is an operand. */
export class Flags {
  /** In the order given. */
  readonly all: Flag[] = [];
  readonly operands: string[] = [];

  constructor(given: string[], table: FlagTable) {
    const args = given.map((arg) => (/^-\d/.test(arg) ? SHIELD + arg : arg));
    for (const token of parseArgs({ args, options: table, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.operands.push(token.value.replace(SHIELD, ""));
      if (token.kind !== "option") continue;
      const { name, rawName: spelling, value } = token;
      if (!Object.hasOwn(table, name)) {
        if (table.grep && OF_GREP.test(spelling))
          throw new UsageError(`unknown option ${spelling}; it is grep's, so use \`lineslice grep\``);
        throw unknownFlag(args[token.index] ?? spelling, table);
      }
      if ((table[name].type === "string") !== (value !== undefined))
        throw new UsageError(`${spelling} ${value === undefined ? "needs a value" : "takes no value"}`);
      this.all.push({ name, spelling, value: value?.replace(SHIELD, "") ?? "" });
    }
  }

  /** The last one given of the flags with these names. */
  last(...names: string[]): Flag | undefined {
    return this.all.findLast((flag) => names.includes(flag.name));
  }

  has(name: string): boolean {
    return this.last(name) !== undefined;
  }

  value(name: string): string | undefined {
    return this.last(name)?.value;
  }

  /** What `parse` makes of the flag, if it was given. */
  read<T>(name: string, parse: (flag: Flag) => T): T | undefined {
    const flag = this.last(name);
    return flag && parse(flag);
  }

  every(...names: string[]): Flag[] {
    return this.all.filter((flag) => names.includes(flag.name));
  }

  /** Refuses `name` beside any of `others`. */
  forbid(name: string, ...others: string[]): void {
    const [flag, other] = [this.last(name), this.last(...others)];
    if (flag && other) throw new UsageError(`${flag.spelling} cannot be used with ${other.spelling}`);
  }

  /** Refuses any of `names` unless one of `needed` is there too. */
  require(names: string[], ...needed: string[]): void {
    const flag = this.last(...names);
    if (flag && !this.last(...needed))
      throw new UsageError(`${flag.spelling} needs ${needed.map((name) => `--${name}`).join(" or ")}`);
  }
}

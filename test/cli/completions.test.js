// Each shell completes for itself: bash and zsh at a terminal, as Tab is typed, and fish through `complete -C`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { systemTool } from "../../scripts/tools.js";
import { shellIn } from "./shell.js";

const { folder, out, refuses, run, write } = shellIn({ "app.log": "", "videos.txt": "", "my notes.txt": "" });
const longFlagsIn = (text) => [...new Set(text.match(/(?<![\w-])--[a-z][a-z-]*/g))].sort();

/** What is typed before Tab, and what that becomes. */
const CASES = [
  ["--ignore-c", "--ignore-case"],
  ["-n --color al", "-n --color always"],
  ["--long-lines=tr", "--long-lines=truncate"],
  ["--tail 3 ap", "--tail 3 app.log"],
  ["--grep-file ap", "--grep-file app.log"],
  ["--tail ap", "--tail ap"],
  ["my", "my notes.txt"],
  ["inf", "info"],
  ["vi", "vi"],
  ["app.log inf", "app.log inf"],
  ["index --ext", "index --extend"],
  ["index --rev", "index --rev"],
  ["info --date-order y", "info --date-order ymd"],
  ["view --no-o", "view --no-open"],
  ["grep --exclude-d", "grep --exclude-dir"],
  ["dk-lines --one", "dk-lines --one-stream"],
  ["completions z", "completions zsh"],
];

/** Types each case, Tab and Enter, where `lineslice` only notes its arguments. */
function typedInto(shell, setUp) {
  write("set-up", `${setUp}\nlineslice() { echo "$*" >> typed; }\n`);
  write("typed", "");
  const keys = [". ./set-up", ...CASES.map(([typed]) => `lineslice ${typed}\t`), "exit", ""].join("\n");
  const { code, out } = run(`HOME=$PWD script -qec '${shell}' /dev/null`, keys);
  expect(code, out).toBe(0);
  return readFileSync(join(folder, "typed"), "utf8").split("\n").slice(0, -1);
}

describe("Tab completes flags, values, commands and files", () => {
  const expected = CASES.map(([, completed]) => completed);

  test("in bash", () => {
    expect(typedInto("bash --norc -i", 'eval "$(lineslice completions bash)"')).toEqual(expected);
  });

  test.each([
    ["sourced", 'compinit -u -D; eval "$(lineslice completions zsh)"'],
    ["from fpath", "mkdir .fp; lineslice completions zsh > .fp/_lineslice; fpath+=($PWD/.fp); compinit -u -D"],
  ])("in zsh, %s", (_, setUp) => {
    const zsh = `${systemTool("zsh")} -f -i`;
    expect(typedInto(zsh, `unsetopt auto_list; autoload compinit; ${setUp}`)).toEqual(expected);
  });

  test("in fish", () => {
    const asks = CASES.map(([typed]) => `echo (complete -C 'lineslice ${typed}' | cut -f1 | string join /)`);
    write("ask.fish", ["lineslice completions fish | source", ...asks].join("\n"));
    const offers = out(`HOME=$PWD ${systemTool("fish")} --no-config ask.fish`).split("\n");
    // fish also offers what merely has the typed letters in order.
    const completed = CASES.map(([typed], i) => {
      const word = typed.split(" ").at(-1);
      const fitting = offers[i].split("/").filter((offer) => offer.startsWith(word));
      return fitting.length === 1 ? typed.slice(0, -word.length) + fitting[0] : typed;
    });
    expect(completed).toEqual(expected);
  });
});

test.each(["", "view", "grep"])("every flag in the help of `lineslice %s` is offered", (command) => {
  const words = `lineslice ${command} --`;
  const offered = out(`eval "$(lineslice completions bash)"; COMP_WORDS=(${words})
    COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _lineslice; echo "\${COMPREPLY[*]}"`);
  expect(longFlagsIn(offered)).toEqual(longFlagsIn(`${out(`lineslice ${command} --help`)} --help`));
});

test("the values on offer are those that each flag takes", () => {
  const rows = out("lineslice completions fish").matchAll(/(runs grep')? -l (\S+) -x -a '(.*?)'/g);
  const offers = new Map(Array.from(rows, ([, ofGrep, name, values]) => [name, { ofGrep, values }]));
  expect(offers.size).toBeGreaterThan(5);
  for (const [name, { ofGrep, values }] of offers) {
    const listed = values
      .replace(/ (\S+)$/, "|or|$1")
      .replaceAll(" ", ", ")
      .replaceAll("|", " ");
    refuses(`lineslice ${ofGrep ? "grep a" : "--concat"} --since 1h --${name} wrong app.log`, 2, ` ${listed};`);
  }
});

test("an unknown shell is bad usage", () => refuses("lineslice completions tcsh", 2, /bash, zsh or fish/));

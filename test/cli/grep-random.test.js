// `lineslice grep` against GNU grep, on seeded random flags, patterns and texts. LINESLICE_FUZZ_RUNS lengthens the
// series, and LINESLICE_FUZZ_SEED starts another. What docs/grep.md lists as different is seldom drawn: a series of
// some thousands may meet GNU grep's missed words, or a pattern that backtracks without end.
import { expect, test } from "vitest";
import { grepsIn } from "./grep-oracle.js";
import { shellIn } from "./shell.js";

const RUNS = Number(process.env.LINESLICE_FUZZ_RUNS ?? 300);
let state = Number(process.env.LINESLICE_FUZZ_SEED ?? 1);

function below(n) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * n);
}
const oneOf = (list) => list[below(list.length)];
const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);

const LETTERS = [..."aaabbbccAB  _1-.*+?(){}[]|^$\\\téÉя😀"];
const lineOf = () => some(0, 9, () => oneOf(LETTERS)).join("");
const linesOf = (count, end = "\n") => some(count, count, () => lineOf() + end).join("");

/** Long enough to be searched by its literals, with few lines that any pattern takes. */
const padding = `${"🙂".repeat(5)}\n`.repeat(3200);

const TEXTS = {
  one: linesOf(40),
  two: linesOf(25),
  unended: `${linesOf(10)}ab`,
  crlf: linesOf(15, "\r\n"),
  empty: "",
  zeros: `${linesOf(25, "\0")}a\nb\0`,
  nuls: `${linesOf(12)}abc\0${linesOf(6, "\0")}${linesOf(3)}`,
  large: linesOf(10) + padding + linesOf(10) + padding + linesOf(10),
};
const shell = shellIn({ ...TEXTS, list: "ab\nc \nÉ\n" });

const CLASSES = "alpha digit alnum upper lower space blank punct print graph cntrl xdigit".split(" ");
const MEMBERS = ["a", "b", "a-c", "A-B", "0-9", "é", "\\", "*", "$", "[=a=]", "[.-.]", "_", " "];

function bracket() {
  const members = some(1, 3, () => (below(3) ? oneOf(MEMBERS) : `[:${oneOf(CLASSES)}:]`));
  return `[${oneOf(["", "", "^"])}${oneOf(["", "", "", "]"])}${members.join("")}${oneOf(["", "", "", "-"])}]`;
}

/** `spell` gives an operator as the dialect writes it. */
function pattern(spell, mayBeEmpty, depth = 0) {
  const plain = () =>
    oneOf([..."aaabbbccAB _1-éя", "\\.", "\\*", "\\[", "\\\\", "\\$", spell.plain(oneOf([..."+?(|{"]))]);
  const group = () => spell("(") + pattern(spell, true, depth + 1) + spell(")");
  const sets = [bracket, () => ".", () => oneOf(["\\w", "\\W", "\\s", "\\S"])];
  const atom = () => oneOf([plain, plain, plain, plain, ...sets, ...(depth < 2 ? [group] : [])])();
  const interval = () => spell("{") + oneOf(["2", "1,", ",2", "1,2", "0,1"]) + spell("}");
  const piece = () => atom() + (below(3) ? "" : oneOf(["*", "*", spell("+"), spell("?"), interval()]));
  const pieces = () => some(1, 3, piece).join("") + (mayBeEmpty ? "" : oneOf([plain, ...sets])());
  const edge = (...edges) => (below(7) || depth > 0 ? "" : oneOf(edges));
  const branch = () => edge("^", "\\<", "\\b", "\\B") + pieces() + edge("$", "\\>", "\\b");
  return some(1, below(3) ? 1 : 3, branch).join(spell("|"));
}

const basic = Object.assign((operator) => `\\${operator}`, { plain: (character) => character });
const extended = Object.assign((operator) => operator, { plain: (character) => `\\${character}` });

const withReference = (spell) =>
  `${spell("(")}${oneOf(["a", ".", "[ab]", "\\w", "b."])}${spell(")")}${oneOf(["", ".", "c*", spell("?")])}\\1`;
const posix = (spell) => (mayBeEmpty) => (below(12) ? pattern(spell, mayBeEmpty) : withReference(spell));

const DIALECTS = [
  [[], posix(basic)],
  [["-G"], posix(basic)],
  [["-E"], posix(extended)],
  [["--extended"], posix(extended)],
  [["-F"], () => some(0, 2, () => oneOf(LETTERS)).join("") + oneOf(LETTERS)],
];

const FLAGS = [
  ..."-i -i -v -v -w -x -c -l -L -o -o -o -q -s -h -H -n -n -b -b -a -I -z -Z -m1 -m3 -m0 -A1 -B2 -C1 -2 -A0".split(
    " ",
  ),
  ..."--color=always --color=always --no-group-separator --group-separator=+ --line-num --only --null".split(" "),
];

function randomCase() {
  const [dialect, make] = oneOf(DIALECTS);
  const drawn = some(0, 4, () => oneOf(FLAGS));
  const flags = drawn.filter((flag) => flag !== "-w" || !drawn.includes("-x"));
  const patterns = below(20)
    ? some(1, below(4) ? 1 : 3, () => ["-e", make(!flags.includes("-w"))]).flat()
    : ["-f", "list"];
  // Under -z any other file is one long line, on which nested repeats would backtrack for hours.
  const names = flags.includes("-z") ? ["zeros"] : ["one", "one", "one", "two", "two", ...Object.keys(TEXTS)];
  const files = some(1, 2, () => (below(25) ? oneOf(names) : "missing"));
  return [...dialect, ...flags, ...patterns, ...files];
}

test(`${RUNS} random cases give GNU grep's output and exit code`, () => {
  const cases = Array.from({ length: RUNS }, randomCase);
  expect(grepsIn(shell).differences(cases)).toEqual([]);
});

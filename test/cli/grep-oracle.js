// Runs many argument lists through GNU grep and through `lineslice grep`, with one process of Node for them all.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/tools.js";

const DRIVER = `import { readFileSync, writeSync } from "node:fs";
import { main } from ${JSON.stringify(pathToFileURL(join(root, "dist/cli.js")))};
for (const args of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  const code = await main(["grep", ...args]);
  for (const descriptor of [1, 2]) writeSync(descriptor, "@@end " + code + "\\n");
}`;

const quoted = (arg) => `'${arg.replaceAll("'", "'\\''")}'`;

/** `shell` is what `shellIn` gives. Each case runs in its folder `within`, and gives its exit code, output and messages. */
export function grepsIn({ folder, run, write }, within = ".") {
  function resultsOf(command) {
    const { code, err } = run(`top=$PWD; cd ${within} && exec ${command} < /dev/null > "$top/.out" 2> "$top/.err"`);
    const [outs, errs] = [".out", ".err"].map((name) =>
      readFileSync(join(folder, name), "latin1").split(/@@end (\d+)\n/),
    );
    if (code !== 0) throw new Error(err + errs.at(-1));
    return Array.from({ length: outs.length >> 1 }, (_, i) => ({
      code: Number(outs[2 * i + 1]),
      out: outs[2 * i],
      err: errs[2 * i],
    }));
  }

  function ours(cases) {
    write(".driver.mjs", DRIVER);
    write(".cases.json", JSON.stringify(cases));
    return resultsOf(`"${process.execPath}" "$top/.driver.mjs" "$top/.cases.json"`);
  }

  function gnu(cases) {
    const lines = cases.map((args) => `grep ${args.map(quoted).join(" ")}; end="@@end $?"; echo $end; echo $end >&2\n`);
    write(".cases.sh", lines.join(""));
    return resultsOf('bash "$top/.cases.sh"');
  }

  /** A line for each case on which the two differ: in exit code, in output, or in which binary files they say match. */
  function differences(cases, tidy = (out) => out) {
    const factsOf = ({ code, out, err }) => [
      ...Buffer.from(tidy(out), "latin1").toString().split("\n"),
      `exit ${code}`,
      `binary: ${err.match(/\S+(?=: binary file matches)/g)}`,
      tidy(out),
    ];
    const [mine, theirs] = [ours(cases), gnu(cases)].map((results) => results.map(factsOf));
    return cases.flatMap((args, i) => {
      const at = mine[i].findIndex((fact, j) => fact !== theirs[i][j]);
      const [own, other] = [mine[i][at], theirs[i][at]].map((fact) => JSON.stringify(fact));
      return at < 0 ? [] : [`${args.map(quoted).join(" ")} gives ${own}, and GNU grep ${other}`];
    });
  }

  return { ours, gnu, differences };
}

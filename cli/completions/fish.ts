import type { Command, Option } from "./commands.ts";

function quoted(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&")}'`;
}

function valueWords({ type, values }: Option): string[] {
  if (type === "boolean") return [];
  if (values === "files") return ["-r -F"];
  return values ? ["-x -a", quoted(values.join(" "))] : ["-x"];
}

function completionLines({ options, operands }: Command, condition: string): string[] {
  const start = `complete -c lineslice -n ${quoted(condition)}`;
  const lines = options.map((option) => {
    const words = [start, `-l ${option.name}`, ...valueWords(option)];
    if (option.short) words.push(`-s ${option.short}`);
    if (option.about) words.push(`-d ${quoted(option.about)}`);
    return words.join(" ");
  });
  return operands === "files" ? lines : [...lines, `${start} -f -a ${quoted(operands.join(" "))}`];
}

export function fishScript(main: Command, subcommands: Record<string, Command>): string {
  const names = Object.keys(subcommands).join(" ");
  const lines = [
    `complete -c lineslice -n 'test (count (commandline -opc)) -eq 1' -a '${names}'`,
    ...completionLines(main, `not __lineslice_runs ${names}`),
    ...Object.entries(subcommands).flatMap(([name, command]) => completionLines(command, `__lineslice_runs ${name}`)),
  ];
  return `function __lineslice_runs
    set -l words (commandline -opc)
    contains -- "$words[2]" $argv
end
${lines.join("\n")}
`;
}

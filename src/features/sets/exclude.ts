import { wrongType } from "../../core/arguments.ts";
import { globSource, withoutBraces } from "./glob-syntax.ts";

/** Which files to leave out: a glob, several, or a test of each name as `files` would have it. */
export type Exclusion = string | readonly string[] | ((name: string) => boolean);

/** A glob is matched against a name's last steps. So `*.gz` is any such file, and `old/**` all under any folder `old`. */
function matcherOf(glob: string): RegExp {
  const steps = glob.replace(/^\.\//, "").replace(/\/$/, "/**").split("/");
  const sourceOf = (step: string, i: number): string => {
    const isLast = i === steps.length - 1;
    if (step === "**") return isLast ? ".*" : "(?:.*/)?";
    return globSource(step) + (isLast ? "" : "/");
  };
  return new RegExp(`(?:^|/)${steps.map(sourceOf).join("")}$`, "su");
}

export function excluder(exclusion: Exclusion = []): (name: string) => boolean {
  if (typeof exclusion === "function") return exclusion;
  const globs = [exclusion].flat();
  if (globs.some((glob) => typeof glob !== "string"))
    throw wrongType("exclude", "a glob, an array of globs or a function", exclusion);
  const matchers = globs.flatMap(withoutBraces).map(matcherOf);
  return (name) => matchers.some((matcher) => matcher.test(name) || matcher.test(name.replaceAll("\\", "/")));
}

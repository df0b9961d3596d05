// Where the library's advice is for programmers, the way out for someone at the viewer.

import { type Failure, fileChanged } from "../messages.ts";
import { criteriaOf, filterCount, type View } from "../model/view.ts";

/** What to say, and a command that may mend it, with its button's label. */
export interface Advice {
  message: string;
  remedy?: [command: string, label: string];
}

const TIME_FORMAT: Advice["remedy"] = ["reading", "Time format…"];

type Advise = (message: string) => Advice;

// The library's messages read "file: cause; way out".
const fileIn = (message: string): string => message.slice(0, message.lastIndexOf(": "));
const causeIn = (message: string): string => message.slice(0, message.lastIndexOf("; "));

const correctStamps: Advise = (message) => ({ message: `${causeIn(message)}.`, remedy: TIME_FORMAT });
const unpackFirst: Advise = (message) => ({ message: `${causeIn(message)}. Unpack it first, and open what it holds.` });

/** By an error's topic, or else by its code. */
const ADVICE: Partial<Record<string, Advise>> = {
  SOURCE_CHANGED: () => ({ message: fileChanged().message, remedy: ["reopen", "Open it again"] }),
  REMOTE: (message) => ({ message: `${message}. The server must be running, and allow this page (CORS).` }),
  ranges: () => ({ message: "This server does not give parts of the file, so all of it has to be downloaded." }),
  fallback: () => ({
    message: "Some bytes are not valid UTF-8, and are shown as Windows-1252.",
    remedy: ["reading", "Encoding…"],
  }),
  archive: unpackFirst,
  tar: unpackFirst,
  order: (message) => ({
    message: `${fileIn(message)}: its lines are not in time order, so places by time are approximate.`,
  }),
  noStamps: (message) => ({ message: `${fileIn(message)}: has no time stamps in a known form.`, remedy: TIME_FORMAT }),
  dateOrder: () => ({ message: "It is not clear whether the day or the month comes first.", remedy: TIME_FORMAT }),
  wrongDateOrder: correctStamps,
  format: correctStamps,
  field: correctStamps,
  year: correctStamps,
  zone: correctStamps,
  clock: correctStamps,
  sparse: correctStamps,
  mixed: correctStamps,
};

/** A wrong option is a plain `RangeError`, whose terms are put as the dialog has them. */
const OPTION_TERMS: [term: RegExp, words: string][] = [
  [
    /^timeZone must be .*received (.*)/s,
    "There is no time zone $1. Give a name such as Europe/Paris, or an offset such as +05:30.",
  ],
  [/^format has (.*), which is none of (.*)/s, "The format cannot have $1. It takes $2."],
  [/^format (?=must|needs|has)/, "The format "],
];

export function adviceFor({ code = "", topic = "", message }: Failure): Advice {
  const advise = ADVICE[topic] ?? ADVICE[code];
  return (
    advise?.(message) ?? { message: OPTION_TERMS.reduce((text, [term, words]) => text.replace(term, words), message) }
  );
}

/** What to say of a view that was made for another file of the same name, if it changes what is shown of this one. */
export function carriedOver(view: View): string | undefined {
  const hidesLines = filterCount(criteriaOf(view)) > 0 || (view.matchesOnly && view.search.text !== "");
  const isCorrected = [view.encoding, ...Object.values(view.time)].some((value) => value !== undefined);
  const kept = [hidesLines && "filters", isCorrected && "encoding and time format"].filter(Boolean);
  if (kept.length === 0) return undefined;
  return `This file begins differently from the last one of its name, whose ${kept.join(", ")} are still in use.`;
}

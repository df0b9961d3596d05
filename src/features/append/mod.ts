// Adding lines to a file, in its own format.

export { appendLines } from "./append.ts";

// Text that can only be read from its start: a stream, an archive with no access points, or text cut by a RegExp.

export { ForwardOnly } from "./forward-only.ts";
export { OnePass, replayable } from "./sequential.ts";

// What an operand names.

import { type Stats, statSync } from "node:fs";

interface DenoPermissions {
  querySync(wanted: { name: "read"; path: string }): { state: string };
}

export function isUrl(operand: string): boolean {
  return /^https?:\/\//i.test(operand);
}

/** A local operand, as the library takes it. */
export function pathOrUrl(operand: string): string | URL {
  return operand.startsWith("file://") ? new URL(operand) : operand;
}

/** What is at a path or a `file:` URL, or `undefined` if there is nothing, or no leave to look. */
export function statOf(operand: string): Stats | undefined {
  try {
    return statSync(pathOrUrl(operand));
  } catch {
    return undefined;
  }
}

/** Whether Deno would fail a look at `path`, or stop to ask the user about it. */
export function isWithheld(path: string): boolean {
  const { Deno } = globalThis as { Deno?: { permissions: DenoPermissions } };
  return Deno !== undefined && Deno.permissions.querySync({ name: "read", path }).state !== "granted";
}

export function isFolder(operand: string): boolean {
  return operand !== "-" && !!statOf(operand)?.isDirectory();
}

/** Whether it is a glob that the shell has left as it was: one in quotes, one that matches nothing, or any on Windows. */
export function isUnexpanded(operand: string): boolean {
  const isGlob = /[*?]|\[.+\]|\{.*,.*\}/.test(operand) && !/^[a-z]+:\/\//i.test(operand);
  return isGlob && (isWithheld(operand) || !statOf(operand));
}

/** The arguments are at fault, so the exit code is 2. */
export class UsageError extends Error {}

/** Throws `error` as bad usage of `flag`. */
export function badUsage(flag: string | undefined, error: unknown): never {
  throw new UsageError(`${flag ? `${flag}: ` : ""}${(error as Error).message}`, { cause: error });
}

/** What `check` gives. Whatever it throws is bad usage of `flag`. */
export function asUsage<T>(flag: string | undefined, check: () => T): T {
  try {
    return check();
  } catch (error) {
    return badUsage(flag, error);
  }
}

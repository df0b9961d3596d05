// Assertions and property tests that work on every runtime.
import fc from "fast-check";

export { fc };

const show = (value) =>
  JSON.stringify(value, (_, item) =>
    item instanceof Uint8Array ? `<${item.join(" ")}>` : item === undefined ? "<undefined>" : item,
  );

/** A quick proof that two lists would be shown alike. */
function haveSameItems(a, b) {
  const isList = Array.isArray(a) || a instanceof Uint8Array;
  if (!isList || a.constructor !== b?.constructor || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !haveSameItems(a[i], b[i])) return false;
  return true;
}

export function equal(actual, expected, what = "") {
  if (haveSameItems(actual, expected)) return;
  const [a, b] = [show(actual), show(expected)];
  if (a === b) return;
  let at = 0;
  while (a[at] === b[at]) at++;
  const near = (text) => text.slice(Math.max(0, at - 150), at + 150);
  throw new Error(`${what}\n  expected ${near(b)}\n  received ${near(a)}`);
}

export function ok(condition, what) {
  if (!condition) throw new Error(`not so: ${what}`);
}

/** Gives the error that `action` throws, after checking its code or class and its message. */
export async function fails(action, kind, message = /./) {
  const error = await (async () => action())().then(
    () => undefined,
    (error) => error,
  );
  ok(error !== undefined, `it fails with ${kind.name ?? kind}`);
  ok(
    typeof kind === "string" ? error.code === kind : error instanceof kind,
    `${kind.name ?? kind}; received ${error.code} ${error.stack}`,
  );
  ok(message.test(error.message), `${message} is in "${error.message}"`);
  return error;
}

/** A seeded property test. */
export async function property(runs, arbitraries, check) {
  const details = await fc.check(fc.asyncProperty(fc.record(arbitraries), check), {
    seed: 20261,
    numRuns: runs,
  });
  if (details.failed)
    throw new Error(
      `${fc.stringify(details.counterexample)}\n${details.errorInstance?.message}\n${details.errorInstance?.stack}`,
    );
}

export async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits until `condition` holds. The deadline only catches a hang. */
export async function eventually(condition, what = String(condition)) {
  for (let waited = 0; !(await condition()); waited += 5) {
    ok(waited < 20_000, typeof what === "function" ? what() : what);
    await sleep(5);
  }
}

// Chance that is the same on every runtime. Engines may round `Math.log` and `Math.exp` differently, and one bit can move a
// sample, so these are made of the four operations that IEEE 754 fixes. A change here changes users' samples.

/** What a sample draws on. */
export interface Chance {
  /** From 0 up to, but without, 1. */
  random(): number;
  /** For 0 < x ≤ 1. */
  log(x: number): number;
  /** For -1 ≤ x < 0. */
  log1p(x: number): number;
  /** For x ≤ 0. */
  exp(x: number): number;
}

/** Both series are given at most a third, where they have a double's precision by then. */
const TERMS = 18;

/** log((1 + t) / (1 - t)). */
function logOfRatio(t: number): number {
  let sum = 0;
  for (let k = TERMS; k >= 0; k--) sum = sum * t * t + 1 / (2 * k + 1);
  return 2 * t * sum;
}

function log(x: number): number {
  if (x === 0) return -Infinity;
  return x < 0.5 ? log(x * 2) - Math.LN2 : logOfRatio((x - 1) / (x + 1));
}

function log1p(x: number): number {
  return x < -0.5 ? log(1 + x) : logOfRatio(x / (2 + x));
}

function exp(x: number): number {
  if (x < -0.25) {
    const root = exp(x / 2);
    return root * root;
  }
  let sum = 1;
  for (let k = TERMS; k > 0; k--) sum = 1 + (sum * x) / k;
  return sum;
}

/** So many of the generator's first numbers are dropped, which mixes neighbouring seeds apart. */
const WARM_UP = 16;

/** The generator is Chris Doty-Humphrey's sfc32. */
export function seeded(seed: number): Chance {
  let [a, b, c, counter] = [0, seed | 0, Math.floor(seed / 2 ** 32) | 0, 1];
  function next(): number {
    const result = (a + b + counter++) | 0;
    [a, b, c] = [b ^ (b >>> 9), (c + (c << 3)) | 0, (((c << 21) | (c >>> 11)) + result) | 0];
    return result >>> 0;
  }
  for (let i = 0; i < WARM_UP; i++) next();
  const random = (): number => ((next() >>> 11) * 2 ** 32 + next()) / 2 ** 53;
  return { random, log, log1p, exp };
}

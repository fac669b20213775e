import { noAnswer, type Refusal } from '../refusal.ts';

export interface RootSearch {
  /** What is sought, for the refusal: "the drift that gives the power". */
  sought: string;
  start: number;
  /** A rough positive value of f′ near the root; it sets the first step. */
  slope?: number;
  /** The root is known to lie between these. */
  lower?: number;
  upper?: number;
  /** Accepted error in x, relative once |x| > 1. */
  tolerance?: number;
  /** Accepted |f| at the answer, so that a jump is never taken for a root. */
  residual?: number;
  /** A refusal that says more than the general one. */
  failure?: () => Refusal;
}

const EVALUATION_LIMIT = 200;

/**
 * The root of an increasing function, by inverse quadratic steps kept inside a bracket.
 * f may return ±Infinity for "too high" and "too low". The answer is the last x passed to f,
 * so a caller can keep what that call computed. Throws a refusal sooner than return a non-root.
 */
export function findRoot(f: (x: number) => number, search: RootSearch): number {
  const { tolerance = 1e-11, residual = 1e-9 } = search;
  let { lower = -Infinity, upper = Infinity } = search;
  let x = search.start;
  let [x1, y1, x2, y2] = [Number.NaN, Number.NaN, Number.NaN, Number.NaN];
  let lastStep = Infinity;
  let stepBefore = Infinity;

  for (let count = 0; count < EVALUATION_LIMIT; count++) {
    const y = f(x);
    if (y === 0) return x;
    if (Number.isNaN(y)) break;
    if (y < 0) lower = x;
    else upper = x;

    const secant = (x - x1) / (y - y1);
    let step = count === 0 ? -y / (search.slope ?? 1) : -y * secant;
    const curvature = y * y1 * ((secant - (x1 - x2) / (y1 - y2)) / (y - y2));
    if (Math.abs(curvature) < Math.abs(step)) step += curvature;

    const scale = Math.max(1, Math.abs(x));
    const settled = Math.min(Math.abs(step) || Infinity, upper - lower) <= tolerance * scale;
    if (settled && Math.abs(y) <= residual) return x;

    const inside = x + step > lower && x + step < upper;
    if (Number.isFinite(upper - lower)) {
      if (!inside || Math.abs(step) > stepBefore / 2) step = (lower + upper) / 2 - x;
    } else {
      const longest = count === 0 ? scale : Math.max(scale, 4 * lastStep);
      const wall = y < 0 ? upper : lower;
      if (!inside || Math.abs(step) > longest) {
        step = -Math.sign(y) * Math.min(longest, Math.abs(wall - x) / 2);
      }
    }
    if (x + step === x) {
      if (Math.abs(y) <= residual) return x;
      break;
    }
    x2 = x1;
    y2 = y1;
    x1 = x;
    y1 = y;
    stepBefore = lastStep;
    lastStep = Math.abs(step);
    x += step;
  }
  throw (
    search.failure?.() ??
    noAnswer('', `The search for ${search.sought} did not converge in ${EVALUATION_LIMIT} steps.`)
  );
}

// A posterior of a few parameters by Laplace's method, and evenly spread draws from it.
import { upperQuantile } from '../numerics/normal.ts';
import { Random } from '../numerics/random.ts';

/** The draws over which a forecast is averaged. */
export const DRAWS = 400;

const STEP = 1e-3;
const NEWTON_LIMIT = 60;
const HALVING_LIMIT = 30;

export interface Posterior {
  mode: number[];
  /** The logarithm of the integral of the density, which weighs one model against another. */
  logEvidence: number;
  /** The parameters at independent standard normal deviates. */
  at(deviates: readonly number[]): number[];
}

type LogDensity = (parameters: readonly number[]) => number;

/** The gradient, and L with L Lᵀ = −Hessian. A pivot is kept positive, so that a step always goes uphill. */
function curvature(f: LogDensity, x: readonly number[]): { gradient: number[]; lower: number[][] } {
  const moved = (i: number, a: number, j: number, b: number): number =>
    f(x.map((value, k) => value + STEP * ((k === i ? a : 0) + (k === j ? b : 0))));
  const lower = x.map(() => x.map(() => 0));
  x.forEach((_, i) => {
    for (let j = 0; j <= i; j++) {
      let entry =
        (moved(i, 1, j, -1) + moved(i, -1, j, 1) - moved(i, 1, j, 1) - moved(i, -1, j, -1)) /
        (4 * STEP * STEP);
      for (let k = 0; k < j; k++) entry -= lower[i][k] * lower[j][k];
      lower[i][j] = i === j ? Math.sqrt(Math.max(entry, 0.01)) : entry / lower[j][j];
    }
  });
  return { gradient: x.map((_, i) => (moved(i, 1, i, 0) - moved(i, -1, i, 0)) / (2 * STEP)), lower };
}

/** Solves Lᵀ x = b. */
function backSubstituted(lower: readonly number[][], right: readonly number[]): number[] {
  const x = lower.map(() => 0);
  for (let i = lower.length - 1; i >= 0; i--) {
    x[i] = x.reduce((rest, value, k) => (k > i ? rest - lower[k][i] * value : rest), right[i]) / lower[i][i];
  }
  return x;
}

function newtonStep(lower: readonly number[][], gradient: readonly number[]): number[] {
  const y: number[] = [];
  for (const [i, slope] of gradient.entries())
    y.push(y.reduce((rest, value, k) => rest - lower[i][k] * value, slope) / lower[i][i]);
  return backSubstituted(lower, y);
}

/** Undefined if the data are impossible under the model. */
export function laplace(f: LogDensity, start: readonly number[]): Posterior | undefined {
  let mode = [...start];
  let height = f(mode);
  if (!Number.isFinite(height)) return undefined;
  let shape = curvature(f, mode);
  for (let count = 0; count < NEWTON_LIMIT; count++) {
    const step = newtonStep(shape.lower, shape.gradient);
    const longest = Math.max(...step.map(Math.abs));
    if (!(longest > 1e-4)) break;
    const along = (share: number): number[] => mode.map((value, i) => value + share * step[i]);
    let share = Math.min(1, 2 / longest);
    for (let halvings = 0; halvings < HALVING_LIMIT && !(f(along(share)) >= height); halvings++) share /= 2;
    mode = along(share);
    height = f(mode);
    shape = curvature(f, mode);
  }
  const { lower } = shape;
  const logEvidence = lower.reduce(
    (total, row, i) => total + 0.5 * Math.log(2 * Math.PI) - Math.log(row[i]),
    height,
  );
  if (!Number.isFinite(logEvidence)) return undefined;
  return {
    mode,
    logEvidence,
    at: (deviates) => backSubstituted(lower, deviates).map((shift, i) => mode[i] + shift),
  };
}

export function logNormalDensity(x: number, mean: number, sd: number): number {
  return -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
}

const knownDeviates: number[][] = [];

/** A Latin hypercube with a fixed seed: each stream is the same normal quantiles in an order of its own. */
export function deviates(stream: number): readonly number[] {
  if (!knownDeviates[stream]) {
    const random = new Random(1, stream);
    const keyed = Array.from({ length: DRAWS }, (_, j) => [
      random.uniform(),
      upperQuantile((j + 0.5) / DRAWS),
    ]);
    knownDeviates[stream] = keyed.sort((a, b) => a[0] - b[0]).map(([, deviate]) => deviate);
  }
  return knownDeviates[stream];
}

/** The streams of each source of uncertainty, which must not overlap. */
export const STREAMS = {
  events: [0, 1, 2],
  dropout: [3, 4, 5],
  accrualRate: 6,
  accrualEnd: 7,
  count: 8,
} as const;

/** A gamma variate of unit scale at a normal deviate (Wilson and Hilferty 1931). */
export function gammaAt(shape: number, deviate: number): number {
  return shape * Math.max(0.1, 1 - 1 / (9 * shape) + deviate / Math.sqrt(9 * shape)) ** 3;
}
